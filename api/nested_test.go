package api_test

import (
	"context"
	"errors"
	"net/http"
	"testing"

	"github.com/verbose-go/hypermedia/api"
	"github.com/verbose-go/hypermedia/server"
)

// Item is named as the link relation of a list's items is.
type Item struct {
	ID int64 `json:"id" readOnly:"true"`
}

// serveLines serves two items, each with a line 1 whose text is its item's key.
func serveLines[L any](t *testing.T, path string, line func(of Item) L) (handler http.Handler, edited *Item) {
	a := api.New(api.Options{})
	items := api.Resource(a, "/items/{id}", func(_ context.Context, id int64) (Item, error) { return Item{id}, nil })
	items.List(func(_ context.Context, page api.Page[Item]) ([]Item, error) { return page.Of([]Item{{7}, {8}}), nil })
	lines := api.Nested(items, path, func(_ context.Context, of Item, _ int64) (L, error) { return line(of), nil })
	lines.List(func(_ context.Context, of Item, page api.Page[L]) ([]L, error) { return page.Of([]L{line(of)}), nil })
	edited = new(Item)
	lines.Edit(func(ctx context.Context, changed L) (L, error) {
		*edited, _ = api.Parent[Item](ctx)
		return changed, nil
	})
	handler, err := a.Handler()
	if err != nil {
		t.Fatal(err)
	}
	return handler, edited
}

func TestAKeyThatIsUniqueOnlyInItsParentHasAQualifiedID(t *testing.T) {
	type line struct {
		Number int64 `json:"number" readOnly:"true"`
		Of     int64 `json:"of"`
	}
	handler, edited := serveLines(t, "/lines/{number}", func(of Item) line { return line{1, of.ID} })

	included := send(t, handler, 200, "GET /items?include=lines", "", "Accept: "+jsonAPI).json.Get("included")
	send(t, handler, 200, "PATCH /items/8/lines/1", `{"data":{"type":"lines","id":"8/1"}}`, "Content-Type: "+jsonAPI)
	send(t, handler, 409, "PATCH /items/7/lines/1", `{"data":{"type":"lines","id":"8/1"}}`, "Content-Type: "+jsonAPI)

	wantEqual(t, column(included, "id")+" "+column(included, "attributes", "of"), "7/1,8/1 7,8")
	wantEqual(t, edited.ID, 8)
}

func TestIDsThatRepeatAcrossParentsAreToldApart(t *testing.T) {
	type line struct {
		ID int64 `json:"id" readOnly:"true"`
		Of int64 `json:"of"`
	}
	handler, _ := serveLines(t, "/lines/{id}", func(of Item) line { return line{1, of.ID} })

	included := send(t, handler, 200, "GET /items?include=lines", "", "Accept: "+jsonAPI).json.Get("included")

	wantEqual(t, column(included, "id")+" "+column(included, "attributes", "of"), "1,8/1 7,8")
	wantEqual(t, send(t, handler, 200, "GET /items/7/lines/1", "").link("item"), "")
}

func TestAFailureToEmbedAfterAWriteIsReportedToTheOwner(t *testing.T) {
	var reported error
	broken := errors.New("the disk is gone")
	a := api.New(api.Options{Server: server.Options{OnError: func(_ *http.Request, err error) { reported = err }}})
	scans := api.Resource(a, "/scans/{id}", loadOf[scan, int64])
	scans.Create(same)
	api.Nested(scans, "/reviews/{id}", nestedOf[scan, review]).List(
		func(context.Context, scan, api.Page[review]) ([]review, error) { return nil, broken })
	handler, err := a.Handler()
	if err != nil {
		t.Fatal(err)
	}

	send(t, handler, 201, "POST /scans?include=reviews", "", "Accept: "+halJSON)

	wantEqual(t, reported, broken)
}

func TestASubcollectionIsConfiguredInOneChain(t *testing.T) {
	type line struct {
		ID   int64  `json:"id" readOnly:"true"`
		Text string `json:"text"`
	}
	a := api.New(api.Options{})
	scans := api.Resource(a, "/scans/{id}", loadOf[scan, int64])
	load := func(context.Context, scan, int64) (line, error) { return line{ID: 1, Text: "first"}, nil }
	api.Nested(scans, "/lines/{id}", load).
		Doc("A line of a scan.").
		Title(func(l line) string { return "Line " + l.Text }).
		Version(func(l line) string { return l.Text }).
		Job(func(line) bool { return true }).
		List(func(context.Context, scan, api.Page[line]) ([]line, error) { return nil, nil })
	hidden := api.Nested(scans, "/drafts/{id}", nestedOf[scan, review]).If(api.AllowAnyone(func(scan) bool { return false }))
	hidden.List(func(context.Context, scan, api.Page[review]) ([]review, error) { return nil, nil })
	handler, err := a.Handler()
	if err != nil {
		t.Fatal(err)
	}
	send(t, handler, 200, "GET /scans/1/lines", "")
	send(t, handler, 202, "GET /scans/1/lines/1", "")
	send(t, handler, 403, "GET /scans/1/drafts", "")
}
