package server_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/server"
)

// The examples in this file are those of docs/server.md.

// printAnswer prints the status and the body of the answer to a request with a JSON body.
func printAnswer(handler http.Handler, request, accept, body string) {
	method, target, _ := strings.Cut(request, " ")
	r := httptest.NewRequest(method, target, strings.NewReader(body))
	r.Header.Set("Accept", accept)
	r.Header.Set("Content-Type", "application/json")
	w := httptest.NewRecorder()
	handler.ServeHTTP(w, r)
	fmt.Println(w.Code, w.Body)
}

func Example_guestBook() {
	type guest struct {
		Name string `json:"name"`
	}
	sign := builder.Action("sign", "POST", "/guests", builder.Text("name").Required())

	mux := http.NewServeMux()
	mux.Handle("GET /guests", server.OK(builder.At("/guests").Add(sign)))
	mux.Handle("POST /guests", server.Receive(sign, func(_ *http.Request, in guest) (*server.Response, error) {
		return server.Created(builder.At("/guests/1").Properties(in)), nil
	}))
	mux.Handle("/", server.Unrouted(mux))

	printAnswer(mux, "GET /guests", "application/prs.hal-forms+json", "")
	printAnswer(mux, "POST /guests", "*/*", `{"name": "Ada"}`)
	printAnswer(mux, "POST /guests", "application/problem+json, */*", `{}`)
	// Output:
	// 200 {"_links":{"self":{"href":"/guests"}},"_templates":{"sign":{"method":"POST","target":"/guests","properties":[{"name":"name","required":true}]}}}
	// 201 {"verbose":{"version":"0.4","href":"/guests/1","properties":{"name":"Ada"}}}
	// 422 {"status":422,"title":"Unprocessable Content","detail":"Field \"name\" is required.","errors":[{"field":"name","rule":"required","message":"is required","pointer":"#/name"}]}
}

func Example_errorShapes() {
	handler := server.HandlerFunc(func(*http.Request) (*server.Response, error) {
		return nil, server.Errorf(http.StatusNotFound, "There is no order %d.", 7)
	})

	printAnswer(handler, "GET /orders/7", "*/*", "")
	printAnswer(handler, "GET /orders/7", "application/problem+json", "")
	// Output:
	// 404 {"verbose":{"version":"0.4","errors":{"properties":{"status":404,"title":"Not Found","detail":"There is no order 7."}}}}
	// 404 {"status":404,"title":"Not Found","detail":"There is no order 7."}
}
