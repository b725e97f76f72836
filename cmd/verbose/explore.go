package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/explorer"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

type exploreFlags struct {
	listen, base string
	origins      []string
	remote       remoteFlags
}

func (a *app) exploreCommand() *cobra.Command {
	var flags exploreFlags
	cmd := &cobra.Command{
		Use:   "explore [flags] URL|FILE",
		Short: "Use an API, or look at a document, in a browser",
		Long: `Use an API, or look at a document, in a browser. It prints the address to open, and serves
until it is interrupted. It fetches only from the origin of URL and from those given with --origin.
A FILE is read again for each page; with --base, its links and forms lead to a live API.`,
		Example: `  verbose explore -H "Authorization: Bearer $TOKEN" https://api.example/
  verbose explore --listen 127.0.0.1:9000 order.json`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			options, err := a.exploreOptions(orStdin(args)[0], &flags)
			if err != nil {
				return err
			}
			return a.serveExplorer(cmd.Context(), flags.listen, options)
		},
	}
	cmd.Flags().StringVar(&flags.listen, "listen", "127.0.0.1:0", "serve on this `ADDR`; port 0 picks a free one")
	cmd.Flags().StringArrayVar(&flags.origins, "origin", nil, "also fetch from this `ORIGIN`, without the -H headers; may be repeated")
	cmd.Flags().StringVar(&flags.base, "base", "", "resolve the references of a FILE against this `URL`")
	flags.remote.addHeaders(cmd)
	return cmd
}

func (a *app) exploreOptions(source string, flags *exploreFlags) (options explorer.Options, err error) {
	options = explorer.Options{URL: flags.base, Origins: flags.origins, Media: a.table, Limits: a.limits}
	if options.Header, err = flags.remote.header(); err != nil {
		return options, err
	}
	if _, err := origin.NewSet(flags.origins...); err != nil {
		return options, usagef("--origin: %w", err)
	}
	switch {
	case isURL(source) && flags.base != "":
		return options, usagef("--base is for a file: a URL is its own base")
	case isURL(source):
		options.URL = source
	case flags.base == "" && len(options.Header) > 0:
		return options, usagef("-H needs an origin to go to: give --base")
	default:
		if options.Document, err = a.documentReader(source); err != nil {
			return options, err
		}
		options.Loader = a.siblingLoader(source, flags)
	}
	if _, err := origin.Parse(options.URL); err != nil && options.URL != "" {
		return options, usagef("%s: %w", text.Quote(origin.Redact(options.URL)), err)
	}
	options.Linter, err = (&configFinder{app: a}).linterFor(source)
	return options, err
}

// documentReader reads a file now, to fail early, and then whenever it is shown. A pipe can be read only once.
func (a *app) documentReader(file string) (func() ([]byte, error), error) {
	data, err := a.readFile(file)
	if info, missing := os.Stat(file); file != stdinName && missing == nil && info.Mode().IsRegular() {
		return func() ([]byte, error) { return a.readFile(file) }, err
	}
	return func() ([]byte, error) { return data, nil }, err
}

// siblingLoader reads the files that paths lead to, anew each time. With a base, what is not a file is left to the API.
func (a *app) siblingLoader(file string, flags *exploreFlags) vpath.Loader {
	return func(ctx context.Context, ref string) (*verbose.Document, string, error) {
		doc, servedFrom, err := a.fileLoader(file, flags.base, &flags.remote)(ctx, ref)
		if errors.Is(err, vpath.ErrNotLoaded) || flags.base != "" && errors.As(err, new(openError)) {
			err = fmt.Errorf("%w: %s is neither a file nor at an origin of the API", vpath.ErrNotLoaded, text.Quote(origin.Redact(ref)))
		}
		return doc, servedFrom, err
	}
}

func (a *app) serveExplorer(ctx context.Context, address string, options explorer.Options) error {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return usagef("--listen must be a host and a port, such as 127.0.0.1:9000")
	} else if host == "" {
		host = "127.0.0.1" // leaving out the host is no decision to share credentials with a network
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return fmt.Errorf("%w (choose another address with --listen)", err)
	}
	bound := *listener.Addr().(*net.TCPAddr)
	options.Hosts = hostNames(host, bound.IP)
	if !bound.IP.IsLoopback() {
		fmt.Fprintln(a.stderr, "verbose: warning: whoever can reach this address can use the API as you")
	}
	if bound.IP.IsUnspecified() {
		bound.IP = net.IPv4(127, 0, 0, 1)
	}
	fmt.Fprintf(a.stdout, "http://%s/\n", &bound)
	if decorates(a.stderr) {
		fmt.Fprintln(a.stderr, "Open that address in a browser. Ctrl-C stops the explorer.")
	}
	server := &http.Server{Handler: explorer.New(options), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(listener); ctx.Err() == nil {
		return err
	}
	return nil
}

// hostNames lists what a browser may call a listener. No name on it is one that a stranger can point here.
func hostNames(given string, bound net.IP) []string {
	names := []string{"localhost", "127.0.0.1", "::1", given, bound.String()}
	if !bound.IsUnspecified() {
		return names
	}
	if name, err := os.Hostname(); err == nil {
		names = append(names, name)
	}
	addresses, _ := net.InterfaceAddrs() // with none, loopback still works
	for _, address := range addresses {
		if network, ok := address.(*net.IPNet); ok {
			names = append(names, network.IP.String())
		}
	}
	return names
}
