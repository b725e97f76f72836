package api_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/verbose-go/hypermedia/api"
)

func TestANearSpellingOfAParameterIsRefusedInAnyStyle(t *testing.T) {
	type filter struct {
		MaxPrice int      `query:"maxPrice"`
		Source   string   `query:"source"`
		Text     string   `query:"q"`
		Tags     []string `query:"tag_names"`
		Size     struct {
			Least int `json:"least,omitempty"`
		} `query:"size"`
	}
	var got filter
	a := api.New(api.Options{})
	books := api.Resource(a, "/books/{id}", loadOf[book, int64])
	api.Query(books, func(_ context.Context, f filter, _ api.Page[book]) ([]book, error) {
		got = f
		return nil, nil
	}).Sort("year")
	api.Resource(a, "/scans/{id}", loadOf[scan, int64]).List(listOf)
	handler, err := a.Handler()
	if err != nil {
		t.Fatal(err)
	}

	for name, meant := range map[string]string{
		"maxPirce": "maxPrice", "max_price": "maxPrice", "MaxPrice": "maxPrice", "MAX-PRICE": "maxPrice",
		"max_pirce": "maxPrice", "minPrice": "maxPrice", "maxPrice[lte]": "maxPrice", "maxPrice.lte": "maxPrice",
		"sourc": "source", "Q": "q", "tagNames": "tag_names", "tag_names[]": "tag_names", "size.laest": "size",
		"size[least]": "size", "filter.source": "filter[source]", "Filter[source]": "filter[source]",
		"Sort": "sort", "sort_by": "sort", "Include": "include",
		"pageSize": "page[size]", "page_cursor": "page[cursor]",
	} {
		detail := send(t, handler, 400, "GET /books?"+name+"=1", "").json.Get("detail").Text()
		const format = "The query parameter %q is not supported at this address; did you mean %q?"
		wantEqual(t, detail, fmt.Sprintf(format, name, meant))
	}
	wantEqual(t, send(t, handler, 400, "GET /scans?sortBy=id", "").json.Get("detail").Text(),
		`The query parameter "sortBy" is not supported at this address.`)

	const others = "&utm_source=a&_=1&_t=1&v2=1&api_key=k&traceId=1&"
	send(t, handler, 200, "GET /books?maxPrice=3&filter[source]=b&q=c&tag_names[0]=d&size.least=4"+others, "")
	wantEqual(t, fmt.Sprint(got), "{3 b c [d] {4}}")
}
