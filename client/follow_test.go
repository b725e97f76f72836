package client_test

import (
	"iter"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// echo answers with the URL that was asked for as its property n.
func echo(w http.ResponseWriter, r *http.Request) {
	doc(`"properties":{"n":"`+r.RequestURI+`"}`)(w, r)
}

// collect returns the property n of each resource, and the last error.
func collect(all iter.Seq2[*client.Resource, error]) (found []string, last error) {
	for r, err := range all {
		if err != nil {
			last = err
		} else {
			found = append(found, r.Property("n").Text())
		}
	}
	return found, last
}

func TestStepsPickTheirTransition(t *testing.T) {
	s := serve(t, routes{"/": echo, "/{$}": doc(`
		"prefixes":[{"prefix":"ex","href":"https://rels.example/"}],
		"properties":{"ids":[4,5]},
		"links":[{"rels":["a"],"href":"/rel"},{"name":"a","href":"/name"},{"id":"a","href":"/id"},
			{"rels":["b"],"name":"x","href":"/bx"},{"rels":["b"],"name":"y","href":"/by"},
			{"rels":["ex:thing"],"href":"/thing"},{"rels":["edit"],"href":"/form"},{"rels":["both"],"href":"/both"}],
		"queries":[{"rels":["search"],"href":"/find?v=1","queryParams":[{"name":"q"}]}],
		"templatedLinks":[{"rels":["one"],"hreft":"/one/{id}"},
			{"rels":["each"],"hreft":"/each/{id}","uriParams":[{"name":"id","mapsTo":["#/properties.ids[]"]}]}],
		"actions":[{"name":"edit","method":"POST","href":"/edit"},{"name":"drop","method":"DELETE","href":"/drop"},{"rels":["both"],"method":"POST","href":"/both"}]`)})
	root := s.enter(t, "/")
	for want, step := range map[string]client.Step{
		"/id": {To: "a"}, "/name": {Name: "a"}, "/rel": {Rel: "A"}, "/bx": {To: "b"}, "/by": {Rel: "b", Name: "y"},
		"/thing": {To: "https://rels.example/thing"}, "/form": {To: "edit"}, "/both": {To: "both"}, "/each/4": {To: "each"},
		"/find?v=1&q=a%20b": {To: "search", Input: struct {
			Q string `json:"q"`
		}{"a b"}},
		"/one/a%2Fb": {To: "one", Input: map[string]string{"id": "a/b"}},
	} {
		equal(t, must(root.Walk(t.Context(), step))(t).Property("n").Text(), want)
		s.saw(t, "GET "+want)
	}
	equal(t, must(collect(root.FollowAll(t.Context(), client.Step{Rel: "b"})))(t), []string{"/bx", "/by"})
	equal(t, must(collect(root.FollowAll(t.Context(), client.Step{Rel: "each"})))(t), []string{"/each/4", "/each/5"})
	equal(t, must(collect(root.FollowAll(t.Context(), client.Step{Rel: "none"})))(t), nil)
	equal(t, []bool{root.Has(t.Context(), "drop"), root.Has(t.Context(), "none"), root.Has(t.Context(), "")}, []bool{true, false, false})
	s.take()

	is(t, errOf(root.Follow(t.Context(), "drop")), client.ErrUnsafe)
	is(t, errOf(root.Submit(t.Context(), "b", nil)), transition.ErrNotOne)
	says(t, errOf(root.Submit(t.Context(), "", nil)), "no id, name or rel")
	_ = as[*transition.InputError](t, errOf(root.Follow(t.Context(), "one")))
	s.saw(t)
	must(root.Submit(t.Context(), "both", nil))(t)
	s.saw(t, "POST /both")
}

func TestChainSaysWhichHopFailed(t *testing.T) {
	s := serve(t, routes{"/{$}": doc(link("orders", "/orders")), "/orders": doc(`"links":[{"rels":["next"],"href":"/gone"},{"rels":["help"],"href":"/"}]`)})
	root := s.enter(t, "/")
	for _, name := range []string{"nxt", "next"} {
		err := errOf(root.Follow(t.Context(), "orders", name, "more"))
		failed := as[*client.StepError](t, err)
		equal(t, []any{failed.Hop, failed.Hops, failed.From.URL(), failed.Offered}, []any{2, 3, s.URL + "/orders", []string{"next", "help"}})
		says(t, err, "hop 2 of 3", `offers "next", "help"`, s.URL+"/orders")
	}
	_ = as[*transition.NotFoundError](t, errOf(root.Follow(t.Context(), "nxt")))
	equal(t, as[*client.StatusError](t, errOf(root.Follow(t.Context(), "orders", "next"))).Status, 404)
}

func TestIncludes(t *testing.T) {
	s := serve(t, routes{"/": echo, "/{$}": doc(`
		"prefixes":[{"prefix":"p","href":"/deep/"}],
		"links":[{"rels":["item"],"href":"/1"},{"rels":["item"],"href":"/2"},{"rels":["item"],"href":"/%32"}],
		"templates":[{"name":"drop","method":"DELETE","forEach":["#/includes[]","#/links[]"]}],
		"includes":[{"rels":["item"],"href":"1","properties":{"n":"embedded"},"links":[{"rels":["on"],"href":"p:x"}]},{"rels":["item","bare"],"href":"/3"}],
		"partials":[{"rels":["item"],"href":"/4","properties":{"n":"partial"}}]`, "ETag", `"page"`, "Cache-Control", "max-age=60")})
	root := s.enter(t, "/")
	item := must(root.Follow(t.Context(), "item"))(t)
	s.saw(t)
	equal(t, []any{item.Embedded(), item.URL(), item.ETag(), item.Response.URL}, []any{true, s.URL + "/1", "", s.URL + "/"})
	equal(t, item.Document().Root.Templates[0].Name, "drop")

	equal(t, must(collect(root.FollowAll(t.Context(), client.Step{Rel: "item"})))(t), []string{"embedded", "/2", "/3", "/4"})
	s.saw(t, "GET /2", "GET /3", "GET /4")

	must(item.Follow(t.Context(), "on"))(t)
	equal(t, must(root.Walk(t.Context(), client.Step{To: "item", Fresh: true}))(t).Embedded(), false)
	must(item.Submit(t.Context(), "drop", nil))(t)
	must(must(root.Select(t.Context(), vpath.MustParse("#/links[1]")))(t)[0].Submit(t.Context(), "drop", nil))(t)
	must(must(root.Follow(t.Context(), "bare"))(t).Submit(t.Context(), "drop", nil))(t)
	s.saw(t, "GET /deep/x", "GET /1", "DELETE /1", "DELETE /2", "GET /3", "DELETE /3")
}

func TestBaseIsTheURLThatServedTheDocument(t *testing.T) {
	s := serve(t, routes{"/": echo, "/old": redirect(301, "v2/list"), "/v2/list": doc(`"href":"/canonical/list",` + link("next", "more"))})
	r := s.enter(t, "/old")
	equal(t, []string{r.Response.URL, r.URL(), r.Response.Previous.URL}, []string{s.URL + "/v2/list", s.URL + "/canonical/list", s.URL + "/old"})
	must(r.Follow(t.Context(), "next"))(t)
	s.saw(t, "GET /v2/more")
}

func TestLinkHeadersAddLinks(t *testing.T) {
	header := `<a,b;c>; title="x, y; z"; rel="next Last", </own>; rel=help, </no>; rel=about; anchor="/other", </no>; rel=part; anchor="#x", </yes>; rel=here; anchor="page"`
	s := serve(t, routes{"/": echo, "/dir/page": doc(link("help", "/own"), "Link", header), "/dir/image": reply(200, "image/png", "\x89PNG", "Link", "<page>; rel=up")})
	page := must(s.enter(t, "/dir/image").Follow(t.Context(), "up"))(t)
	for _, rel := range []string{"next", "last", "here"} {
		must(page.Follow(t.Context(), rel))(t)
	}
	s.saw(t, "GET /dir/page", "GET /dir/a,b;c", "GET /dir/a,b;c", "GET /yes")
	equal(t, page.Has(t.Context(), "about") || page.Has(t.Context(), "part"), false)
	equal(t, []int{len(page.Response.Document.Root.Links), len(page.Document().Root.Links)}, []int{1, 3})
	equal(t, page.Document().Link(verbose.ByRel("next")).Title, "x, y; z")
}

func TestAnchorMayBeAnyNameOfTheResource(t *testing.T) {
	s := serve(t, routes{"/": reply(201, verbose.MediaType, `{"verbose":{"href":"/own"}}`, "Location", "/new", "Content-Location", "/content",
		"Link", `</x>; rel=own; anchor="/own", </x>; rel=new; anchor="/new", </x>; rel=content; anchor="/content", </x>; rel=other; anchor="/other"`)})
	created := must(send(t, quick(client.Options{}), "POST", s.URL, ""))(t)
	says(t, errOf(created.Follow(t.Context(), "other")), "from "+s.URL+"/own")
	for rel, want := range map[string]bool{"own": true, "new": true, "content": true, "other": false} {
		equal(t, []any{rel, created.Has(t.Context(), rel)}, []any{rel, want})
	}
}

func TestOnlyHTTPIsFollowed(t *testing.T) {
	for _, target := range []string{"file:///nothing", "javascript:alert(1)", "mailto:a@b.example", "data:,x"} {
		s := serve(t, routes{"/{$}": doc(link("x", target)), "/moved": redirect(302, target)})
		c := client.New(client.Options{})
		is(t, errOf(s.enter(t, "/").Follow(t.Context(), "x")), client.ErrScheme)
		is(t, errOf(c.Get(t.Context(), s.URL+"/moved")), client.ErrScheme)
		is(t, errOf(c.Get(t.Context(), target)), client.ErrScheme)
	}
}

func TestAccept(t *testing.T) {
	s := serve(t, routes{"/": doc(`"links":[{"rels":["csv"],"href":"/x","responseTypes":["text/csv","bad\r\nX: y"]},
		{"rels":["either"],"href":"/x","responseTypes":["text/html","application/json"]}]`)})
	root := s.enter(t, "/")
	must(root.Follow(t.Context(), "csv", "either"))(t)
	seen := s.take()
	equal(t, seen[0].header.Get("Accept"), "text/csv, */*;q=0.1")
	if accept := seen[1].header.Get("Accept"); !strings.HasPrefix(accept, verbose.MediaType+", ") || !strings.HasSuffix(accept, "*/*;q=0.1") {
		t.Errorf("Accept is %q", accept)
	}
	must(s.enter(t, "/", client.Options{Headers: map[string]http.Header{s.URL: {"accept": {"a/b"}}}}).Follow(t.Context(), "csv"))(t)
	equal(t, s.take()[0].header["Accept"], []string{"a/b"})
}

func TestPaging(t *testing.T) {
	page := func(next string, items ...string) http.HandlerFunc {
		for i, n := range items {
			items[i] = `{"rels":["item"],"properties":{"n":"` + n + `"}}`
		}
		members := `"href":"/same-for-all","includes":[` + strings.Join(items, ",") + `]`
		if next != "" {
			members += "," + link("next", next)
		}
		return doc(members)
	}
	s := serve(t, routes{
		"/1": page("2", "a", "b"), "/2": page("3"), "/3": page("", "c"),
		"/self": page("#again", "a"), "/ring": page("ring2", "a"), "/ring2": page("/%72ing", "b"),
		"/turn": page("back", "a"), "/back": redirect(302, "/turn"), "/broken": page("gone", "a"),
	})
	first := s.enter(t, "/1")
	for range 2 {
		equal(t, must(collect(first.Items(t.Context(), "item")))(t), []string{"a", "b", "c"})
		s.saw(t, "GET /2", "GET /3")
	}
	for _, err := range first.Items(t.Context(), "item") {
		is(t, err, nil)
		break
	}
	s.saw(t)
	for start, want := range map[string][]string{"/self": {"a"}, "/ring": {"a", "b"}, "/turn": {"a"}} {
		items, err := collect(s.enter(t, start).Items(t.Context(), "item"))
		equal(t, items, want)
		is(t, err, client.ErrLoop)
	}
	items, err := collect(s.enter(t, "/broken").Items(t.Context(), "item"))
	equal(t, items, []string{"a"})
	says(t, err, "after page 1", "404")
}

func TestSharedByGoroutines(t *testing.T) {
	ctx, root, done := enterCafe()
	defer done()
	order := must(root.Walk(ctx, client.Step{To: "orders"}, client.Step{To: "item", Fresh: true}))(t)
	outcomes := make([]error, 16)
	var group sync.WaitGroup
	for i := range outcomes {
		group.Go(func() {
			if _, err := root.Follow(ctx, "orders", "next", "item"); err != nil {
				t.Error(err)
			}
			outcomes[i] = errOf(order.Submit(ctx, "edit", map[string]int{"cups": 2}))
		})
	}
	group.Wait()
	won := 0
	for _, err := range outcomes {
		if err == nil {
			won++
		} else {
			is(t, err, client.ErrModified)
		}
	}
	equal(t, won, 1)
}

func TestItemsDoNotEndSilentlyAtAPageThatIsNoDocument(t *testing.T) {
	s := serve(t, routes{
		"/1": doc(`"includes":[{"rels":["item"],"properties":{}}]`, "Link", "</2>; rel=next"),
		"/2": reply(200, "application/json", "[]", "Link", "</item>; rel=item, </3>; rel=next"), "/item": doc(``),
		"/3": reply(200, "text/html", "<form>Sign in</form>"),
	})
	var errs []error
	for _, err := range s.enter(t, "/1").Items(t.Context(), "item") {
		errs = append(errs, err)
	}
	equal(t, errs[:len(errs)-1], []error{nil, nil})
	is(t, errs[len(errs)-1], client.ErrNoDocument)
}
