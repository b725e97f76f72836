// Server shows and creates orders with packages server and builder.
// It is built to measure its size.
package main

import (
	"log"
	"net/http"
	"time"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/server"
)

type order struct {
	ID   string `json:"id"`
	Note string `json:"note"`
}

func main() {
	create := builder.Action("create", "POST", "/orders", builder.Text("note"))
	show := func(o order) *builder.Resource { return builder.At("/orders/" + o.ID).Properties(o).Add(create) }
	mux := http.NewServeMux()
	mux.Handle("GET /orders/{id}", server.HandlerFunc(func(r *http.Request) (*server.Response, error) {
		return server.OK(show(order{ID: r.PathValue("id")})), nil
	}))
	mux.Handle("POST /orders", server.Receive(create, func(_ *http.Request, o order) (*server.Response, error) {
		return server.Created(show(order{ID: "1", Note: o.Note})), nil
	}))
	listener := http.Server{Addr: "127.0.0.1:8080", Handler: mux, ReadHeaderTimeout: time.Minute}
	log.Fatal(listener.ListenAndServe())
}
