package server_test

import (
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/verbose"
)

func pagesOf(total int) server.HandlerFunc {
	return func(r *http.Request) (*server.Response, error) {
		page, err := server.Paginate(r, total, 10)
		return server.OK(builder.At(page.Href).Title(fmt.Sprint(page.Start, "-", page.End)).Add(page.Links...)), err
	}
}

func TestPaginate(t *testing.T) {
	for _, c := range []struct {
		total       int
		query, want string
	}{
		{0, "", "0-0 /a"},
		{10, "?page=", "0-10 /a"},
		{11, "", "0-10 /a next=/a?page=2 last=/a?page=2"},
		{25, "?pag%65=2&q=a%26b+c", "10-20 /a?q=a%26b+c&page=2 first=/a?q=a%26b+c prev=/a?q=a%26b+c next=/a?q=a%26b+c&page=3 last=/a?q=a%26b+c&page=3"},
		{25, "?page=3&q={", "20-25 /a?q=%7B&page=3 first=/a?q=%7B prev=/a?q=%7B&page=2"},
		{25, fmt.Sprint("?page=", math.MaxInt), fmt.Sprint("25-25 /a?page=", math.MaxInt, " first=/a prev=/a?page=3")},
	} {
		doc, err := verbose.Parse([]byte(start(t, server.Options{}, pagesOf(c.total)).do("GET /a"+c.query, "").is(200).body))
		if err != nil {
			t.Fatal(err)
		}
		got := doc.Root.Title + " " + doc.Root.Href
		for _, link := range doc.Root.Links {
			got += " " + link.Rels[0] + "=" + link.Href
		}
		if got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
	s := start(t, server.Options{}, pagesOf(25))
	s.do("GET /?page=0", "").refuses("page:min")
	for _, bad := range []string{"x", "1.5", "99999999999999999999", "1&page=2"} {
		s.do("GET /?page="+bad, "").refuses("page:type")
	}
}

func TestPagesUnderAStrippedPrefix(t *testing.T) {
	for _, base := range []string{"", "/v1"} {
		start(t, server.Options{BaseURL: base}, http.StripPrefix("/v1", pagesOf(11))).do("GET /v1/a", "").has(`"href":"/v1/a?page=2"`)
	}
}

func TestHrefWithStaysOnTheHost(t *testing.T) {
	r := httptest.NewRequest(http.MethodGet, "//b.example/[a]?after=1", nil)
	if got, want := server.HrefWith(r, "after", "x&y #"), "/.//b.example/%5Ba%5D?after=x%26y%20%23"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
