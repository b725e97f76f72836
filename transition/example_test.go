package transition_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"

	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// editOfAnOrder returns a PATCH with a number of cups and a note.
func editOfAnOrder() *transition.Transition {
	doc, err := verbose.Parse([]byte(`{"verbose": {"templatedActions": [
		{"name": "edit", "method": "PATCH", "hreft": "/orders/7", "bodyParams": [
			{"name": "cups", "typesOf": ["integer"], "extend": {"min": 1}},
			{"name": "note", "typesOf": ["string"]}]}]}}`))
	if err != nil {
		log.Fatal(err)
	}
	view := transition.NewView(doc, transition.Options{Base: "https://cafe.example/"})
	edit, err := view.Root().One(context.Background(), verbose.By("edit"))
	if err != nil {
		log.Fatal(err)
	}
	return edit
}

// Text takes the type of its field.
func ExampleTransition_Request() {
	request, err := editOfAnOrder().Request(context.Background(), map[string]string{"cups": "3"})
	if err != nil {
		log.Fatal(err)
	}
	body, _ := io.ReadAll(request.Body)
	fmt.Println(request.Method, request.URL, string(body))
	// Output: PATCH https://cafe.example/orders/7 {"cups":3}
}

// A server reads a request by the same declaration that the client made it from.
func ExampleTransition_Decode() {
	request := httptest.NewRequest(http.MethodPatch, "/orders/7", strings.NewReader(`{"cups": 2, "free": true}`))
	request.Header.Set("Content-Type", "application/json")

	var input map[string]any
	if err := editOfAnOrder().Decode(request, &input); err != nil {
		log.Fatal(err)
	}
	fmt.Println(input) // without the member that is not declared
	// Output: map[cups:2]
}

func ExampleOptional() {
	type change struct {
		Cups transition.Optional[int]    `json:"cups"`
		Note transition.Optional[string] `json:"note"`
	}
	for _, input := range []change{{Cups: transition.Some(2)}, {Note: transition.Null[string]()}} {
		request, err := editOfAnOrder().Request(context.Background(), input)
		if err != nil {
			log.Fatal(err)
		}
		body, _ := io.ReadAll(request.Body)
		fmt.Println(string(body))
	}
	// Output:
	// {"cups":2}
	// {"note":null}
}

func ExampleParseURITemplate() {
	template, err := transition.ParseURITemplate("/shops/{shop}/products{?q}")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(template, template.Variables())
	fmt.Println(template.Expand(map[string]any{"shop": 7, "q": "green tea"}))
	fmt.Println(template.Partial(map[string]any{"shop": 7}))
	// Output:
	// /shops/{shop}/products{?q} [shop q]
	// /shops/7/products?q=green%20tea <nil>
	// /shops/7/products{?q} <nil>
}
