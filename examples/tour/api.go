package main

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/server"
)

// api serves the page of customers. The declaration that the page shows also decodes the PUT.
func api() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", server.HandlerFunc(func(*http.Request) (*server.Response, error) {
		return server.OK(builder.At("/").Link("collection", "/customers")), nil
	}))
	mux.Handle("GET /customers", server.HandlerFunc(func(*http.Request) (*server.Response, error) {
		doc, err := page([]customer{{1, "Ada", "free"}})
		return server.OK(doc), err
	}))
	mux.Handle("PUT /customers/1", server.HandlerFunc(func(r *http.Request) (*server.Response, error) {
		var edited customer
		if err := server.Decode(r, update, &edited); err != nil {
			return nil, err
		}
		return server.OK(builder.At("/customers/1").Properties(edited)), nil
	}))
	return mux
}

func walk(ctx context.Context) error {
	fmt.Println("\n6. Serve it on loopback, and walk it with a client that knows only the root URL.")
	site := httptest.NewServer(api())
	defer site.Close()

	root, err := client.New(client.Options{}).Get(ctx, site.URL)
	if err != nil {
		return err
	}
	ada, err := root.Follow(ctx, "collection", "item")
	if err != nil {
		return err
	}
	fmt.Println("   following collection, then item:", ada.Property())
	if ada, err = ada.Submit(ctx, "update", map[string]any{"plan": "pro"}); err != nil {
		return err
	}
	fmt.Println("   submitting update with plan=pro:", ada.Property())
	return nil
}
