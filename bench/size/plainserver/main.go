// Plainserver shows and creates orders with the standard library alone.
// It is built to measure its size.
package main

import (
	"encoding/json"
	"log"
	"net/http"
	"time"
)

type order struct {
	ID   string `json:"id"`
	Note string `json:"note"`
}

func main() {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /orders/{id}", func(w http.ResponseWriter, r *http.Request) {
		_ = json.NewEncoder(w).Encode(order{ID: r.PathValue("id")})
	})
	mux.HandleFunc("POST /orders", func(w http.ResponseWriter, r *http.Request) {
		var o order
		if err := json.NewDecoder(r.Body).Decode(&o); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		w.WriteHeader(http.StatusCreated)
		_ = json.NewEncoder(w).Encode(order{ID: "1", Note: o.Note})
	})
	listener := http.Server{Addr: "127.0.0.1:8080", Handler: mux, ReadHeaderTimeout: time.Minute}
	log.Fatal(listener.ListenAndServe())
}
