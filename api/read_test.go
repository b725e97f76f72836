package api_test

import (
	"context"
	"encoding/base64"
	"net/http"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/api"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/server/servertest"
)

func TestPlainJSONIsTheStructWithLinkHeaders(t *testing.T) {
	got := newLibrary(t, api.Options{}).send(200, "GET /books/1", "")

	wantJSON(t, got.json, `{"id":1,"title":"Emma","state":"shelved","year":1815,"author":"austen",
		"shelf":{"room":"hall","row":2},"owner":"ann"}`)
	wantEqual(t, got.link("author"), "/writers/austen")
	wantEqual(t, got.link("reviews"), "/books/1/reviews")
	wantEqual(t, got.link("collection"), "/books")
	wantEqual(t, newLibrary(t, api.Options{}).send(200, "GET /books/3", "").link("editors"), "")
}

func TestAnItemHasOneAddress(t *testing.T) {
	l := newLibrary(t, api.Options{})
	for _, path := range []string{
		"/books/9", "/books/01", "/books/+1", "/books/x", "/books/99999999999999999999",
		"/books/9/reviews", "/books/2/reviews/1", "/writers/%2E%2E", "/nothing", "//books/1", "/books/2/../1",
	} {
		l.send(404, "GET "+path, "")
	}
	wantEqual(t, l.send(405, "PUT /books", "").Header().Get("Allow"), "GET, HEAD, POST, OPTIONS")
}

func TestWriteOnlyMembersAreNeverSent(t *testing.T) {
	l := newLibrary(t, api.Options{})
	for _, accept := range append(mediaTypes(), plainJSON) {
		for _, path := range []string{"/writers", "/writers/austen", "/books?include=author", "/profile"} {
			if body := l.send(200, "GET "+path, "", "root", "Accept: "+accept).Body.String(); strings.Contains(body, "s3cret") {
				t.Errorf("%s in %s gives the password away: %s", path, accept, body)
			}
		}
	}
}

func mediaTypes() []string {
	var types []string
	for _, format := range media.Default().Formats {
		types = append(types, format.MediaType)
	}
	return types
}

func TestEveryDocumentLintsInEveryFormat(t *testing.T) {
	l := newLibrary(t, api.Options{PageSize: 2})
	handler := l.handler
	linted := servertest.Lint(t, handler)
	linted = servertest.Options{AsServed: true}.Lint(t, linted)
	for _, accept := range mediaTypes() {
		for _, caller := range []string{"", "ann", "root"} {
			for _, path := range []string{
				"/", "/profile", "/books", "/books?include=reviews,author&sort=-year", "/books/1?include=reviews.book",
				"/books/3", "/books/3/reviews", "/books/1/reviews/2?include=book", "/writers", "/writers/austen",
			} {
				send(t, linted, 200, "GET "+path, "", caller, "Accept: "+accept)
			}
		}
	}
}

// walk returns a member of the items on each page, with bars between the pages.
func (l *library) walk(path, member string, headers ...string) string {
	l.Helper()
	var pages []string
	for path != "" && len(pages) < 20 {
		got := l.send(200, "GET "+path, "", headers...)
		pages = append(pages, column(got.json, member))
		path = got.link("next")
	}
	return strings.Join(pages, "|")
}

func TestPagesKeepTheFilterAndTheOrder(t *testing.T) {
	l := newLibrary(t, api.Options{PageSize: 2})
	for path, want := range map[string]string{
		"/books":                            "1,2|3",
		"/books?utm_source=x&_=1":           "1,2|3",
		"/books?page[size]=3":               "1,2,3",
		"/books?page[size]=1&sort=-year":    "2|1|3",
		"/books?sort=year,-title":           "3,1|2",
		"/books?page[size]=1&state=shelved": "1|3",
		"/books?filter[state]=lent":         "2",
		"/books/1/reviews?page[size]=1":     "1|2",
	} {
		if got := l.walk(path, "id"); got != want {
			t.Errorf("%s gives %s, want %s", path, got, want)
		}
	}
	wantJSON(t, l.send(200, "GET /books/3/reviews", "").json, `[]`)
}

func TestACursorSurvivesTheRemovalOfItsItem(t *testing.T) {
	l := newLibrary(t, api.Options{PageSize: 1})
	next := l.send(200, "GET /books", "").link("next")
	l.send(204, "DELETE /books/1", "", "root")

	wantEqual(t, l.walk(next, "id"), "2|3")
}

func TestBadParametersOfAListAreRefusedByName(t *testing.T) {
	l := newLibrary(t, api.Options{PageSize: 1})
	otherOrder := l.send(200, "GET /books", "").link("next") + "&sort=year"
	forged := func(cursor string) string {
		return "/books?page[cursor]=" + base64.RawURLEncoding.EncodeToString([]byte(cursor))
	}
	for _, c := range []struct {
		path      string
		status    int
		parameter string
	}{
		{"/books?page[size]=0", 400, "page[size]"},
		{"/books?page[size]=101", 400, "page[size]"},
		{"/books?page[size]=many", 400, "page[size]"},
		{"/books?page=2", 400, "page"},
		{"/books?page[number]=2", 400, "page[number]"},
		{"/books?page[cursor]=!", 400, "page[cursor]"},
		{otherOrder, 400, "page[cursor]"},
		{forged(`{"n":-1,"by":["id"],"at":[1]}`), 400, "page[cursor]"},
		{forged(`{"n":1,"by":["id"],"at":["1 OR 1"]}`), 400, "page[cursor]"},
		{"/books?sort=owner", 400, "sort"},
		{"/writers?sort=name", 400, "sort"},
		{"/books?filter[year]=1815", 400, "filter[year]"},
		{"/writers?filter[name]=Jane", 400, "filter[name]"},
		{"/books?include=shelf", 400, "include"},
		{"/books?stat=lent", 400, "stat"},
		{"/books?state=lost", 422, "state"},
		{"/books?filter[state]=lost", 422, "filter[state]"},
	} {
		wantEqual(t, l.send(c.status, "GET "+c.path, "").faults(), c.parameter)
		wantEqual(t, l.send(c.status, "GET "+c.path, "", "Accept: "+jsonAPI).source("parameter"), c.parameter)
	}
}

func TestItemsThatACallerMayNotReadAreLeftOut(t *testing.T) {
	l := newLibrary(t, api.Options{PageSize: 2})
	for _, handle := range []string{"h1", "h2", "h3", "h4", "v1", "h5", "v2", "h6"} {
		l.writers.rows = append(l.writers.rows, writer{Handle: handle, Hidden: handle[0] == 'h'})
	}

	wantEqual(t, l.walk("/writers", "handle"), "austen,v1|v2")
	wantEqual(t, l.walk("/writers?page[size]=5", "handle", "root"), "austen,ghost,h1,h2,h3|h4,v1,h5,v2,h6")
	l.send(401, "GET /writers/ghost", "")
	l.send(403, "GET /writers/ghost", "", "ann")
	included := l.send(200, "GET /books?include=author", "", "Accept: "+jsonAPI).json.Get("included")
	wantEqual(t, column(included, "id"), "austen")
}

func TestAListThatIgnoresItsPageIsReported(t *testing.T) {
	all := []scan{{ID: 1}, {ID: 2}, {ID: 3}, {ID: 4}}
	for want, list := range map[string]func(context.Context, api.Page[scan]) ([]scan, error){
		"Page.Limit is 3": func(context.Context, api.Page[scan]) ([]scan, error) { return all, nil },
		"same page again": func(_ context.Context, page api.Page[scan]) ([]scan, error) { return all[:page.Limit], nil },
	} {
		var reported string
		onError := func(_ *http.Request, err error) { reported = err.Error() }
		a := api.New(api.Options{PageSize: 2, Server: server.Options{OnError: onError}})
		api.Resource(a, "/scans/{id}", new(table[scan, int64]).load).List(list)
		handler, err := a.Handler()
		if err != nil {
			t.Fatal(err)
		}
		path := "/scans"
		if want == "same page again" {
			path = send(t, handler, 200, "GET /scans", "").link("next")
		}
		send(t, handler, 500, "GET "+path, "")
		if !strings.Contains(reported, want) {
			t.Errorf("%q does not say %q", reported, want)
		}
	}
}

func TestRelationsInJSONAPI(t *testing.T) {
	l := newLibrary(t, api.Options{PageSize: 1, MaxPageSize: 1})

	got := l.send(200, "GET /books/1?include=reviews,author", "", "Accept: "+jsonAPI).json
	data := got.Get("data")
	wantJSON(t, data.Get("attributes"),
		`{"title":"Emma","state":"shelved","year":1815,"shelf":{"room":"hall","row":2},"owner":"ann"}`)
	wantEqual(t, data.Get("type").Text()+" "+data.Get("id").String(), `books "1"`)
	wantJSON(t, data.Get("relationships", "author", "data"), `{"type":"writers","id":"austen"}`)
	wantJSON(t, data.Get("relationships", "editors", "data"), `[]`)
	wantJSON(t, data.Get("relationships", "reviews", "data"), `[{"type":"reviews","id":"1"},{"type":"reviews","id":"2"}]`)
	wantEqual(t, column(got.Get("included"), "id"), "austen,1,2")

	bare := l.send(200, "GET /books/3", "", "Accept: "+jsonAPI).json
	wantJSON(t, bare.Get("data", "relationships", "editors", "data"), `[{"type":"writers","id":"austen"}]`)
	wantJSON(t, bare.Get("data", "relationships", "reviews"), `{"links":{"related":"http://example.com/books/3/reviews"}}`)
	wantEqual(t, bare.Get("included").Exists(), false)

	for path, want := range map[string]string{"/books/2": `[{"type":"reviews","id":"3"}]`, "/books/3": `[]`} {
		few := l.send(200, "GET "+path+"?include=reviews", "", "Accept: "+jsonAPI).json
		wantJSON(t, few.Get("data", "relationships", "reviews"),
			`{"links":{"related":"http://example.com`+path+`/reviews"},"data":`+want+`}`)
	}

	further := l.send(200, "GET /books/1/reviews/1?include=book.author", "", "Accept: "+jsonAPI).json
	wantEqual(t, column(further.Get("included"), "type"), "books,writers")
}

func TestEmbeddingInHAL(t *testing.T) {
	l := newLibrary(t, api.Options{})

	one := l.send(200, "GET /books/2?include=reviews", "", "Accept: "+halJSON).json
	wantEqual(t, column(one.Get("_embedded", "reviews"), "_links", "self", "href"), "/books/2/reviews/3")
	wantJSON(t, one.Get("_links", "reviews"), `{"href":"/books/2/reviews"}`)
	wantJSON(t, l.send(200, "GET /books/3?include=reviews", "", "Accept: "+halJSON).json.Get("_embedded"), `{"reviews":[]}`)
}

func TestEmbeddingIsBounded(t *testing.T) {
	l := newLibrary(t, api.Options{MaxPageSize: 5000})
	for i := range 10_000 {
		l.reviews.rows = append(l.reviews.rows, review{ID: int64(10 + i), book: 1})
	}

	wantEqual(t, l.send(400, "GET /books?include=reviews", "", "Accept: "+jsonAPI).source("parameter"), "include")
}

func TestLinksHaveThePrefixUnderAnyRouter(t *testing.T) {
	for name, mount := range map[string]func(*testing.T) http.Handler{
		"stripped": func(t *testing.T) http.Handler {
			return http.StripPrefix("/v1/x", newLibrary(t, api.Options{}).handler)
		},
		"stripped with its slash": func(t *testing.T) http.Handler {
			return http.StripPrefix("/v1/x/", newLibrary(t, api.Options{}).handler)
		},
		"stripped and declared": func(t *testing.T) http.Handler {
			return http.StripPrefix("/v1/x", newLibrary(t, withBase("/v1/x")).handler)
		},
		"left in the path": func(t *testing.T) http.Handler { return newLibrary(t, withBase("/v1/x/")).handler },
	} {
		t.Run(name, func(t *testing.T) {
			handler := mount(t)
			wantEqual(t, send(t, handler, 200, "GET /v1/x/", "").link("books"), "/v1/x/books")
			next := send(t, handler, 200, "GET /v1/x/books?page[size]=2", "").link("next")
			wantEqual(t, column(send(t, handler, 200, "GET "+next, "").json, "id"), "3")
			created := send(t, handler, 201, "POST /v1/x/writers", `{"handle":"a/b ü"}`, "root")
			wantEqual(t, created.Header().Get("Location"), "/v1/x/writers/a%2Fb%20%C3%BC")
			item := send(t, handler, 200, "GET /v1/x/writers/a%2fb%20%c3%bc", "", "Accept: "+halJSON)
			wantEqual(t, item.json.Get("_links", "self", "href").Text(), "/v1/x/writers/a%2Fb%20%C3%BC")
		})
	}
}
