package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"

	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/verbose"
)

// serveSides has each handler make the page anew for every request.
func serveSides(in input) []side {
	orders := workload.Orders(in.orders, in.seed)
	return []side{
		fetcher("`server`", server.HandlerFunc(func(*http.Request) (*server.Response, error) { return server.OK(buildPage(orders)), nil })),
		fetcher("bare `net/http`", http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", verbose.MediaType)
			check(json.NewEncoder(w).Encode(fillTyped(orders)))
		})),
	}
}

// fetcher serves a handler on loopback, and asks it for one uncompressed page after another on one connection.
func fetcher(name string, handler http.Handler) side {
	listener := httptest.NewServer(handler)
	request := must(http.NewRequest(http.MethodGet, listener.URL+"/orders", nil))
	request.Header = http.Header{"Accept": {verbose.MediaType}, "Accept-Encoding": {"identity"}}
	var body bytes.Buffer
	s := newSide(name, func() ([]byte, error) {
		response, err := listener.Client().Do(request)
		if err != nil {
			return nil, err
		}
		defer response.Body.Close()
		if response.StatusCode != http.StatusOK {
			return nil, fmt.Errorf("%s answers %s", name, response.Status)
		}
		body.Reset()
		_, err = body.ReadFrom(response.Body)
		return body.Bytes(), err
	}, asIs)
	s.close = listener.Close
	return s.counting(1)
}
