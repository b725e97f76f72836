package client_test

import (
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/media"
)

func TestOutlineHasWhatFollowingWouldTake(t *testing.T) {
	// Each entry is a label, then the property n of any copy, then "*" for an item and "!" for a warning.
	for _, c := range []struct {
		name, contentType, body string
		want                    []string
	}{
		{
			"relationships", "application/vnd.api+json",
			`{"data":{"type":"a","id":"1","relationships":{
				"one":{"links":{"related":"/1"},"data":{"type":"b","id":"1"}},
				"same":{"data":{"type":"b","id":"1"}},
				"some":{"links":{"related":"/2"},"data":[{"type":"b","id":"1"},{"type":"b","id":"2"}]},
				"none":{"links":{"related":"/3"},"data":null}}},
			"included":[{"type":"b","id":"1","attributes":{"n":7}}]}`,
			[]string{"none", "one7", "same7", "some*"},
		},
		{
			"the only list", "application/hal+json",
			`{"_links":{"next":{"href":" "},"old":{"href":"/o","deprecation":"/why"}},
			"_embedded":{"owner":{"n":1},"pets":[{"n":2}]}}`,
			[]string{"old!", "owner1", "pets2*"},
		},
		{"two lists", "application/hal+json", `{"_embedded":{"a":[{"n":1}],"b":[{"n":2}]}}`, []string{"a1", "b2"}},
		{"an empty last page", "application/hal+json", `{"_links":{"next":{"href":"/"}},"_embedded":{"a":[]}}`, nil},
		{
			"a plain list", "application/json", `{"pets":[{"n":1},{"n":2}],"links":[{"rel":"next","href":"/2"}]}`,
			[]string{"next", "pets1*", "pets2*"},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			header := http.Header{"Content-Type": {c.contentType}}
			served := client.Response{URL: "http://127.0.0.1/", Header: header, Body: []byte(c.body)}
			root, err := client.New(client.Options{}).Restore(served)
			if err != nil {
				t.Fatal(err)
			}
			offers, err := root.Outline(t.Context())
			var got []string
			for _, offer := range offers {
				entry := offer.Label()
				if offer.Copy != nil {
					entry += offer.Copy.Property("n").String()
				}
				if offer.IsItem {
					entry += "*"
				}
				if offer.Warning(t.Context()) != nil {
					entry += "!"
				}
				got = append(got, entry)
			}
			slices.Sort(got)
			if err != nil || !slices.Equal(got, c.want) {
				t.Errorf("got %q and %v, want %q", got, err, c.want)
			}
		})
	}
}

func TestWithOptionsSharesOnlyTheAcceptThatWasLearnt(t *testing.T) {
	var last atomic.Pointer[http.Header]
	var count atomic.Int32
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		last.Store(&r.Header)
		count.Add(1)
		if strings.Contains(r.Header.Get("Accept"), ";q=") {
			w.WriteHeader(http.StatusNotAcceptable)
		}
	}))
	defer site.Close()
	get := func(c *client.Client, wantRequests int32) http.Header {
		t.Helper()
		count.Store(0)
		if _, err := c.Get(t.Context(), site.URL); err != nil || count.Load() != wantRequests {
			t.Fatalf("%d requests, want %d: %v", count.Load(), wantRequests, err)
		}
		return *last.Load()
	}
	first := client.New(client.Options{Headers: map[string]http.Header{site.URL: {"Authorization": {"Bearer ann"}}}})
	get(first, 2)
	header := get(private.Funcs[client.Client]().WithOptions(first, client.Options{}), 1)
	if header["Authorization"] != nil {
		t.Errorf("it has the first client's headers: %v", header)
	}
	fewer := media.Default()
	fewer.Formats = fewer.Formats[:1]
	header = get(private.Funcs[client.Client]().WithOptions(first, client.Options{Media: fewer}), 2)
	if strings.Contains(header.Get("Accept"), "hal") {
		t.Errorf("it asks for the first client's formats: %v", header)
	}
}
