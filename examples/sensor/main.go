// Sensor is an API whose single action accepts JSON, EDN and Hayson. It starts on
// loopback, sends itself one reading in each, and shows what travelled and what arrived.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/hayson"
)

type reading struct {
	Mode        string        `json:"mode"`
	Temperature hayson.Number `json:"temperature"`
	Sequence    int64         `json:"sequence"`
}

var record = builder.Action("record", "POST", "/readings",
	builder.Typed("mode", "edn:keyword").Required(),
	builder.Typed("temperature", "haystack:number").Required(),
	builder.Typed("sequence", "conjure:safelong"),
).Accepts(transition.JSON, edn.MediaType, hayson.MediaType)

func receive(r *http.Request) (*server.Response, error) {
	var in reading
	if err := server.Decode(r, record, &in); err != nil {
		return nil, err
	}
	fmt.Printf("  the server got mode %s, %v %s, sequence %d\n", in.Mode, in.Temperature.Val, in.Temperature.Unit, in.Sequence)
	return server.NoContent(), nil
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	api := httptest.NewServer(server.HandlerFunc(receive))
	defer api.Close()
	declared, err := record.Build()
	if err != nil {
		return err
	}
	action, err := transition.Of(declared, media.Default().TransitionOptions(api.URL, limits.Config{}))
	if err != nil {
		return err
	}
	for _, mediaType := range action.RequestTypes {
		req, err := action.As(mediaType).Request(ctx, reading{"eco", hayson.Number{Val: 21.5, Unit: "°C"}, 7})
		if err != nil {
			return err
		}
		if err := send(api.Client(), req); err != nil {
			return err
		}
	}
	return nil
}

func send(client *http.Client, req *http.Request) error {
	copied, err := req.GetBody()
	if err != nil {
		return err
	}
	body, _ := io.ReadAll(copied) // it is in memory
	fmt.Printf("%s\n  %s\n", req.Header.Get("Content-Type"), body)
	resp, err := client.Do(req)
	if err != nil {
		return err
	}
	defer resp.Body.Close()
	if resp.StatusCode != http.StatusNoContent {
		return errors.New(resp.Status)
	}
	return nil
}
