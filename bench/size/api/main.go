// Api shows and creates orders with package api.
// It is built to measure its size.
package main

import (
	"context"
	"log"
	"net/http"
	"time"

	"github.com/verbose-go/hypermedia/api"
)

type order struct {
	ID   string `json:"id" readOnly:"true"`
	Note string `json:"note"`
}

func main() {
	a := api.New(api.Options{})
	orders := api.Resource(a, "/orders/{id}", func(_ context.Context, id string) (order, error) {
		return order{ID: id}, nil
	})
	orders.Create(func(_ context.Context, o order) (order, error) { return order{ID: "1", Note: o.Note}, nil })
	handler, err := a.Handler()
	if err != nil {
		log.Fatal(err)
	}
	listener := http.Server{Addr: "127.0.0.1:8080", Handler: handler, ReadHeaderTimeout: time.Minute}
	log.Fatal(listener.ListenAndServe())
}
