package client_test

import (
	"context"
	"net/http"
	"sync"
	"testing"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/vpath"
)

var profile = doc(`"includes":[{"id":"order","semantics":[{"name":"n","label":"Number"}]}]`)

func typed(profileURL string) string {
	return `"typesOf":["` + profileURL + `#order"],"properties":{"n":1}`
}

func TestProfileIsFetchedOnceForAllPages(t *testing.T) {
	item := `{"rels":["item"],` + typed("/profile") + `}`
	s := serve(t, routes{"/profile": profile, "/1": doc(`"includes":[` + item + `,` + item + `],` + link("next", "2")), "/2": doc(`"includes":[` + item + `]`)})
	var group sync.WaitGroup
	for item, err := range s.enter(t, "/1", client.Options{Headers: map[string]http.Header{s.URL: {"X-Key": {"k"}}}}).Items(t.Context(), "item") {
		is(t, err, nil)
		group.Go(func() {
			if meanings, err := item.Semantics(t.Context()); err != nil || len(meanings) != 1 || meanings[0].Semantic.Label != "Number" {
				t.Errorf("got %v, %v", meanings, err)
			}
		})
	}
	group.Wait()
	seen := s.take()
	equal(t, []any{len(seen), seen[0].header.Get("X-Key"), seen[1].header.Get("X-Key")}, []any{2, "k", "k"})
}

func TestLoaderKeepsToTheOriginThatAsks(t *testing.T) {
	away := serve(t, routes{"/": profile})
	home := serve(t, routes{"/direct": doc(typed(away.URL + "/")), "/indirect": doc(typed("/moved")), "/moved": redirect(302, away.URL)})
	for _, path := range []string{"/direct", "/indirect"} {
		equal(t, len(must(home.enter(t, path).Semantics(t.Context()))(t)), 0)
		away.saw(t)
		equal(t, len(must(home.enter(t, path, client.Options{LoadFrom: []string{away.URL}}).Semantics(t.Context()))(t)), 1)
		away.saw(t, "GET /")
	}
}

func TestLoader(t *testing.T) {
	s := serve(t, routes{"/old": redirect(301, "/profile"), "/profile": profile, "/html": reply(200, "text/html", "<p>")})
	loader := quick(client.Options{Limits: limits.Config{Pages: 3}}).Loader(s.URL + "/page")
	load := func(ctx context.Context, path string) (string, error) {
		_, servedFrom, err := loader(ctx, s.URL+path)
		return servedFrom, err
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	is(t, errOf(load(cancelled, "/old")), context.Canceled)
	for range 2 {
		equal(t, must(load(t.Context(), "/old"))(t), s.URL+"/profile")
		is(t, errOf(load(t.Context(), "/html")), vpath.ErrNotLoaded)
		equal(t, as[*client.StatusError](t, errOf(load(t.Context(), "/gone"))).Status, 404)
	}
	equal(t, as[*limits.Error](t, errOf(load(t.Context(), "/fourth"))).Limit, limits.Pages)
	s.saw(t, "GET /old", "GET /profile", "GET /html", "GET /gone")
}
