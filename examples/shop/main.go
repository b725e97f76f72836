// Command shop serves a small tea shop as a hypermedia API, with an explorer at /explorer/.
// The API itself is in the package api.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/verbose-go/hypermedia/examples/shop/api"
	"github.com/verbose-go/hypermedia/explorer"
	"github.com/verbose-go/hypermedia/server"
)

func main() {
	listen := flag.String("listen", "127.0.0.1:8080", "the `address` to serve on; port 0 picks a free one")
	absolute := flag.Bool("absolute", false, "write links as absolute URLs")
	if flag.Parse(); flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := serve(ctx, *listen, site(server.Options{Absolute: *absolute}), os.Stdout)
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "shop:", err)
		os.Exit(1)
	}
}

// site is the API with an explorer beside it.
func site(options server.Options) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("/", api.New(options))
	mux.Handle("/explorer/", explorer.New(explorer.Options{}))
	return mux
}

// serve runs until ctx ends, and then gives the requests that are under way a moment to finish.
func serve(ctx context.Context, address string, handler http.Handler, out io.Writer) error {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return fmt.Errorf("%w (choose another address with -listen)", err)
	}
	fmt.Fprintf(out, "The shop is at http://%[1]s/\nExplore it at http://%[1]s/explorer/\n", listener.Addr())

	s := &http.Server{Handler: handler, ReadHeaderTimeout: 10 * time.Second, WriteTimeout: time.Minute, IdleTimeout: time.Minute}
	failed := make(chan error, 1)
	go func() { failed <- s.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	if err := s.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return s.Close()
}
