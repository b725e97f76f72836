package explorer_test

import (
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"regexp"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/explorer"
	"github.com/verbose-go/hypermedia/server"
)

// With no options, the explorer shows the server that it is mounted in.
func Example() {
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", server.OK(builder.At("/").Title("Welcome")))
	mux.Handle("/explorer/", explorer.New(explorer.Options{}))

	site := httptest.NewServer(mux)
	defer site.Close()
	printHeading(site.URL + "/explorer/")
	// Output: Welcome
}

// An API elsewhere is explored with credentials that the browser never sees.
func ExampleNew() {
	api := httptest.NewServer(server.OK(builder.At("/").Title("Orders")))
	defer api.Close()

	handler := explorer.New(explorer.Options{
		URL:    api.URL,
		Header: http.Header{"Authorization": {"Bearer open-sesame"}},
		Hosts:  []string{"localhost", "127.0.0.1"},
	})

	site := httptest.NewServer(handler)
	defer site.Close()
	printHeading(site.URL)
	// Output: Orders
}

func printHeading(address string) {
	resp, err := http.Get(address)
	if err != nil {
		log.Panic(err)
	}
	defer resp.Body.Close()
	html, err := io.ReadAll(resp.Body)
	if err != nil {
		log.Panic(err)
	}
	fmt.Printf("%s\n", regexp.MustCompile(`<h1>(.*)</h1>`).FindSubmatch(html)[1])
}
