package api_test

import (
	"context"
	"encoding/json"
	"math/big"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/api"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/transition"
)

// wantOrder checks that Select puts values, which are given in ascending order, into that order and its reverse.
func wantOrder[V any](t *testing.T, ascending ...V) {
	t.Helper()
	type row struct {
		ID    int `json:"id"`
		Value V   `json:"value"`
	}
	var rows []row
	for i, value := range ascending {
		rows = append(rows, row{i, value})
	}
	for _, descending := range []bool{false, true} {
		given := slices.Clone(rows)
		slices.Reverse(given)
		page := api.Page[row]{Limit: len(rows), Sort: []server.SortField{{Name: "value", Descending: descending}}}
		for i, got := range page.Select(given) {
			wantEqual(t, got.ID, rows[i].ID)
		}
		wantEqual(t, given[0].ID, rows[len(rows)-1].ID) // the caller's slice is as it was
		rows = given
	}
}

func TestSelectOrdersEachKindOfMember(t *testing.T) {
	noon := time.Date(2026, 3, 4, 12, 0, 0, 0, time.UTC)
	wantOrder(t, -3, 2, 10)
	wantOrder[uint64](t, 2, 10, 1<<63)
	wantOrder(t, -0.5, 2, 10.5)
	wantOrder(t, "", "B", "a", "é")
	wantOrder(t, false, true)
	wantOrder(t, noon.In(time.FixedZone("", 9*3600)), noon.Add(time.Millisecond), noon.Add(time.Hour))
	wantOrder(t, nil, new(-1), new(2))
	wantOrder(t, transition.Null[time.Time](), transition.Some(noon), transition.Some(noon.Add(1)))
	wantOrder[json.Number](t, "2", "10", "1e2")
	wantOrder(t, netip.MustParseAddr("192.0.2.9"), netip.MustParseAddr("192.0.2.10"))
	wantOrder(t, nil, big.NewInt(9), big.NewInt(10))
	wantOrder[any](t, nil, 2, 10.5, "a", "b")
}

func serveBooks(t *testing.T, onError func(*http.Request, error), pick func(api.Page[book], []book) []book) *library {
	all := []book{{ID: 4, Year: 1900}, {ID: 1, Year: 2000}, {ID: 3, Year: 1800}, {ID: 2, Year: 1900}, {ID: 5}}
	a := api.New(api.Options{PageSize: 2, Server: server.Options{OnError: onError}})
	list := func(_ context.Context, page api.Page[book]) ([]book, error) { return pick(page, all), nil }
	api.Resource(a, "/books/{id}", loadOf[book, int64]).List(list).Sort("year", "title")
	handler, err := a.Handler()
	if err != nil {
		t.Fatal(err)
	}
	return &library{T: t, handler: handler}
}

func TestSelectPagesInTheOrderAskedFor(t *testing.T) {
	l := serveBooks(t, nil, api.Page[book].Select)

	wantEqual(t, l.walk("/books", "id"), "1,2|3,4|5")
	wantEqual(t, l.walk("/books?sort=year", "id"), "5,3|2,4|1")
	wantEqual(t, l.walk("/books?sort=title,-year", "id"), "1,2|4,3|5")
}

func TestAListThatIgnoresItsOrderIsReported(t *testing.T) {
	var reported error
	l := serveBooks(t, func(_ *http.Request, err error) { reported = err }, api.Page[book].Of)

	l.send(200, "GET /books", "")
	for _, order := range []string{"year", "-year"} {
		l.send(500, "GET /books?sort="+order, "")
		if reported == nil || !strings.Contains(reported.Error(), `is not sorted by "`+order) {
			t.Errorf("sort=%s is reported as %v", order, reported)
		}
	}
}
