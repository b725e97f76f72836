package client_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/verbose-go/hypermedia/client"
)

type Bike struct {
	ID     int    `json:"id" readOnly:"true"`
	Serial string `json:"serial"`
	State  string `json:"state" readOnly:"true"`
}

// startBikes serves a list with a form to create a bike, and a bike that someone else is always first to hire.
func startBikes() *httptest.Server {
	mux := http.NewServeMux()
	mux.Handle("GET /bikes", doc(`"actions": [{"name": "create", "method": "POST", "bodyParams": [{"name": "serial"}]}]`))
	mux.Handle("POST /bikes", status(http.StatusCreated, "Location", "/bikes/7"))
	mux.Handle("GET /bikes/7", doc(`"properties": {"id": 7, "serial": "B77", "state": "free"},
		"actions": [{"name": "hire", "method": "POST", "href": "/bikes/7/hire", "bodyParams": [{"name": "hours"}]}]`))
	mux.Handle("POST /bikes/7/hire", status(http.StatusConflict))
	return httptest.NewServer(mux)
}

func ExampleResource_Submit_struct() {
	api, ctx := startBikes(), context.Background()
	defer api.Close()
	bikes, err := client.New(client.Options{}).Get(ctx, api.URL+"/bikes")
	if err != nil {
		log.Panic(err)
	}

	created, err := bikes.Submit(ctx, "create", Bike{Serial: "B77"})
	if err != nil {
		log.Panic(err)
	}
	bike, err := client.Get[Bike](ctx, created)
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(bike.ID, bike.Serial, bike.State)
	// Output: 7 B77 free
}

func ExampleResource_Submit_conflict() {
	api, ctx := startBikes(), context.Background()
	defer api.Close()
	bike, err := client.New(client.Options{}).Get(ctx, api.URL+"/bikes/7")
	if err != nil {
		log.Panic(err)
	}

	_, err = bike.Submit(ctx, "hire", map[string]any{"hours": 2})
	refusal, ok := errors.AsType[*client.StatusError](err)
	if ok && refusal.Status == http.StatusConflict {
		fmt.Println("someone else has hired it")
	}
	// Output: someone else has hired it
}
