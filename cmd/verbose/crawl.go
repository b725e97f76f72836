package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/crawl"
)

func (a *app) crawlCommand() *cobra.Command {
	var graph string
	var flags reportFlags
	var remote remoteFlags
	cmd := &cobra.Command{
		Use:   "crawl [flags] URL",
		Short: "Lint a live API, and find its broken links",
		Long: `Lint a live API, and find its broken links. It sends only GET, only to the origin of URL,
and asks for each URL once. Each page is linted in the format that it is served in.
With --graph the graph is the result, and the findings go to standard error.`,
		Example: `  verbose crawl -H "Authorization: Bearer $TOKEN" https://api.example/
  verbose crawl --graph dot --limit pages=50 https://api.example/ | dot -Tsvg > api.svg`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			draw := map[string]func(*crawl.Site, io.Writer) error{"mermaid": (*crawl.Site).WriteMermaid, "dot": (*crawl.Site).WriteDOT}[graph]
			if draw == nil && graph != "" {
				return usagef("--graph must be mermaid or dot")
			}
			options, err := a.crawlOptions(args[0], flags, &remote)
			if err != nil {
				return err
			}
			site, incomplete := crawl.Run(cmd.Context(), args[0], options)
			if options.Progress != nil {
				fmt.Fprint(a.stderr, clearLine)
			}
			if site == nil {
				return incomplete
			}
			findings := a.stdout
			if draw != nil {
				findings, err = a.stderr, draw(site, a.stdout)
			}
			return max(a.writeReport(findings, site.Report(), flags), a.report(err), a.report(incomplete)).orNil()
		},
	}
	cmd.Flags().StringVar(&graph, "graph", "", "draw the API in this `LANGUAGE`: mermaid or dot")
	choices(cmd, "graph", "mermaid", "dot")
	flags.add(cmd)
	remote.addHeaders(cmd)
	return cmd
}

const clearLine = "\r\x1b[K"

func (a *app) crawlOptions(url string, flags reportFlags, remote *remoteFlags) (options crawl.Options, err error) {
	if err := flags.check(); err != nil {
		return options, err
	}
	if options.Client, err = a.clientOptions(remote, url); err != nil {
		return options, err
	}
	if decorates(a.stderr) {
		options.Progress = func(done, known int) { fmt.Fprintf(a.stderr, "%s%d of %d pages", clearLine, done, known) }
	}
	options.Linter, err = (&configFinder{app: a, named: flags.config}).linterFor(url)
	return options, err
}
