package server_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/server"
)

func Example() {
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

	for _, body := range []string{`{"name":"Ada","admin":true}`, `{}`} {
		r, w := httptest.NewRequest(http.MethodPost, "/guests", strings.NewReader(body)), httptest.NewRecorder()
		r.Header.Set("Content-Type", "application/json")
		r.Header.Set("Accept", "application/problem+json, */*")
		mux.ServeHTTP(w, r)
		fmt.Println(w.Code, w.Body)
	}
	// Output:
	// 201 {"verbose":{"version":"0.4","href":"/guests/1","properties":{"name":"Ada"}}}
	// 422 {"status":422,"title":"Unprocessable Content","detail":"Field \"name\" is required.","errors":[{"field":"name","rule":"required","message":"is required","pointer":"#/name"}]}
}

func ExampleOptions_Wrap() {
	mux := http.NewServeMux()
	mux.Handle("GET /", server.OK(builder.At("/orders")))
	handler := server.Options{Absolute: true, BaseURL: "https://api.example/v1"}.Wrap(mux)

	w := httptest.NewRecorder()
	handler.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/orders", nil))
	fmt.Println(w.Body)
	// Output: {"verbose":{"version":"0.4","href":"https://api.example/v1/orders"}}
}
