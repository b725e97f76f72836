package client_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"testing"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

func keptResponse(status int, url, root string) client.Response {
	header := http.Header{"Content-Type": {verbose.MediaType}, "Etag": {`"v1"`}}
	return client.Response{Method: http.MethodGet, URL: url, Status: status, Header: header, Body: []byte(`{"verbose":` + root + `}`)}
}

func TestRestoredCopiesMakeTheSameEdit(t *testing.T) {
	c := client.New(client.Options{})
	page, err := c.Restore(keptResponse(http.StatusOK, "https://api.example/", `{"includes":[{"href":"/1","properties":{"a":"old"}}],
		"templates":[{"name":"edit","method":"PUT","forEach":["#/includes[]"],"queryParams":[{"name":"a"}]}]}`))
	if err != nil {
		t.Fatal(err)
	}
	fetched, err := c.Restore(keptResponse(http.StatusOK, "https://api.example/1", `{"properties":{"a":"new"}}`))
	if err != nil {
		t.Fatal(err)
	}
	items, _ := page.Select(t.Context(), vpath.MustParse("#/includes[0]"))
	req, err := items[0].Reloaded(t.Context(), fetched).Request(t.Context(), client.Step{To: "edit"})
	if err != nil || req.URL.String() != "https://api.example/1?a=new" || req.Header.Get("If-Match") != `"v1"` {
		t.Errorf("%v, %v", req, err)
	}
	if fetched.Has(t.Context(), "edit") {
		t.Error("the fetched copy was changed")
	}
}

func TestRestoreFailsAsARequestDoes(t *testing.T) {
	c := client.New(client.Options{})
	_, err := c.Restore(keptResponse(http.StatusGone, "https://api.example/", `{"errors":{"title":"Sold"}}`))
	if refusal, ok := errors.AsType[*client.StatusError](err); !ok || refusal.Title != "Sold" {
		t.Errorf("a 410 gives %v", err)
	}
	_, err = c.Restore(keptResponse(http.StatusOK, "https://api.example/", `{,}`))
	if _, ok := errors.AsType[*verbose.SyntaxError](err); !ok {
		t.Errorf("a malformed body gives %v", err)
	}
}

func TestWithLoaderTakesTheClientsPlace(t *testing.T) {
	kept, err := client.New(client.Options{}).Restore(keptResponse(http.StatusOK, "", `{"typesOf":["p.json#t"],"properties":{"n":1}}`))
	if err != nil {
		t.Fatal(err)
	}
	meanings, err := kept.WithLoader(func(_ context.Context, ref string) (*verbose.Document, string, error) {
		doc, err := verbose.Parse([]byte(`{"verbose":{"id":"t","semantics":[{"name":"n","label":"` + ref + `"}]}}`))
		return doc, "", err
	}).Semantics(t.Context())
	if err != nil || len(meanings) != 1 || meanings[0].Semantic.Label != "p.json" {
		t.Errorf("%v, %v", meanings, err)
	}
	if meanings, _ := kept.Semantics(t.Context()); len(meanings) != 0 {
		t.Error("the first resource was changed")
	}
}

func TestAFreshEditIsFilledFromInsideAWrapper(t *testing.T) {
	collection := func(value string) string {
		return `{"collection":{"href":"/","items":[{"href":"/1","data":[{"name":"a","value":"` + value + `"}]}],"template":{"data":[{"name":"a"}]}}}`
	}
	const mediaType = "application/vnd.collection+json"
	s := serve(t, routes{"/": reply(200, mediaType, collection("old")), "/1": reply(200, mediaType, collection("fresh"))})
	item := must(s.enter(t, "/").Follow(t.Context(), "item"))(t)
	req := must(item.Request(t.Context(), client.Step{To: "edit", Fresh: true}))(t)
	equal(t, req.URL.Path+" "+string(must(io.ReadAll(req.Body))(t)), `/1 {"template":{"data":[{"name":"a","value":"fresh"}]}}`)
}
