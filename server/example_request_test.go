package server_test

import (
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/server"
)

func ExampleReceive() {
	type order struct {
		Cups int `json:"cups"`
	}
	create := builder.Action("create", "POST", "/orders", builder.Integer("cups").Required().Min(1))
	handler := server.Receive(create, func(_ *http.Request, in order) (*server.Response, error) {
		return server.Created(builder.At("/orders/7").Properties(in)), nil
	})

	for _, body := range []string{`{"cups": 2}`, `{"cups": 0}`} {
		request := httptest.NewRequest(http.MethodPost, "/orders", strings.NewReader(body))
		request.Header.Set("Content-Type", "application/json")
		answer := httptest.NewRecorder()
		handler.ServeHTTP(answer, request)
		fmt.Printf("%d %q\n", answer.Code, answer.Header().Get("Location"))
	}
	// Output:
	// 201 "/orders/7"
	// 422 ""
}

func ExampleDecode() {
	search := builder.Query("search", "/products", builder.Text("q"), builder.Integer("limit").Default(20))
	var query struct {
		Q     string `json:"q"`
		Limit int    `json:"limit"`
	}
	request := httptest.NewRequest(http.MethodGet, "/products?q=tea", nil)
	if err := server.Decode(request, search, &query); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", query)
	// Output: {Q:tea Limit:20}
}

func ExampleIfMatch() {
	show := func(cups int) *server.Response { return server.OK(builder.At("/orders/7").Property("cups", cups)) }
	seen := httptest.NewRecorder()
	show(1).ServeHTTP(seen, httptest.NewRequest(http.MethodGet, "/orders/7", nil))

	edit := httptest.NewRequest(http.MethodPut, "/orders/7", nil)
	edit.Header.Set("If-Match", seen.Header().Get("ETag"))
	fmt.Println("unchanged:", server.IfMatch(edit, show(1)))

	refusal := httptest.NewRecorder()
	server.WriteError(refusal, edit, server.IfMatch(edit, show(2)))
	fmt.Println("changed by someone else:", refusal.Code)
	// Output:
	// unchanged: <nil>
	// changed by someone else: 412
}

func ExamplePaginate() {
	drinks := []string{"tea", "coffee", "cocoa", "juice", "water"}
	page, err := server.Paginate(httptest.NewRequest(http.MethodGet, "/drinks?page=2", nil), len(drinks), 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(drinks[page.Start:page.End])

	doc, err := builder.At(page.Href).Add(page.Links...).Build()
	if err != nil {
		log.Fatal(err)
	}
	for _, link := range doc.Root.Links {
		fmt.Println(link.Rels[0], link.Href)
	}
	// Output:
	// [cocoa juice]
	// first /drinks
	// prev /drinks
	// next /drinks?page=3
	// last /drinks?page=3
}
