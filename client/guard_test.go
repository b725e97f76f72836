package client_test

import (
	"fmt"
	"net/http"
	"runtime"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestEditOfAnAnswerWithNoETagIsGuarded(t *testing.T) {
	state := func(properties string, headers ...string) http.HandlerFunc {
		return doc(`"href":"/","properties":{`+properties+`},"actions":[{"name":"put","method":"PUT"}]`, headers...)
	}
	whole, plain := state(`"n":2`, "Content-Location", "/"), state(`"n":2,"message":"saved"`)
	for name, c := range map[string]struct {
		answer, now http.HandlerFunc
		sent        string // the If-Match of the second edit
		err         error
	}{
		"nobody came between":       {whole, state(`"n":2.0`, "ETag", `"2"`), `"2"`, nil},
		"someone was first":         {whole, state(`"n":3`, "ETag", `"3"`), "", client.ErrModified},
		"someone added a property":  {whole, state(`"n":2,"m":1`, "ETag", `"3"`), "", client.ErrModified},
		"the answer says otherwise": {plain, state(`"n":2,"m":1`, "ETag", `"2"`), `"2"`, nil},
		"and someone was first":     {plain, state(`"n":3`, "ETag", `"3"`), "", client.ErrModified},
		"the server gives no tag":   {whole, state(`"n":3`), "", nil},
	} {
		t.Run(name, func(t *testing.T) {
			s := serve(t, routes{"GET /": inTurn(state(`"n":1`, "ETag", `"1"`), c.now), "PUT /": c.answer})
			saved := must(s.enter(t, "/").Submit(t.Context(), "put", nil))(t)
			is(t, errOf(saved.Submit(t.Context(), "put", nil)), c.err)
			if c.err != nil {
				s.saw(t, "PUT /", "GET /")
			} else {
				equal(t, s.saw(t, "PUT /", "GET /", "PUT /")[2].header.Get("If-Match"), c.sent)
			}
		})
	}
}

func TestAnswerWithItsOwnETagCostsNoRequest(t *testing.T) {
	const members = `"properties":{},"actions":[{"name":"put","method":"PUT"}]`
	s := serve(t, routes{"GET /": doc(members, "ETag", `"1"`), "PUT /": doc(members, "ETag", `"2"`)})
	must(must(s.enter(t, "/").Submit(t.Context(), "put", nil))(t).Submit(t.Context(), "put", nil))(t)
	equal(t, s.saw(t, "PUT /", "PUT /")[1].header.Get("If-Match"), `"2"`)
}

func TestTemplateOfAnotherResourceDoesNotGetThisETag(t *testing.T) {
	s := serve(t, routes{"GET /": doc(`"templates":[{"name":"edit","method":"PUT"}]`, "ETag", `"1"`), "PUT /": status(204)})
	other := must(s.enter(t, "/other").Place().One(t.Context(), verbose.By("edit")))(t)
	must(s.enter(t, "/this").Do(t.Context(), client.Step{Transition: other}))(t)
	equal(t, s.saw(t, "PUT /other")[0].header.Get("If-Match"), "")
}

func TestPagesTemplateOutlivesAnEdit(t *testing.T) {
	ctx, root, stop := enterCafe()
	defer stop()
	order := must(root.Follow(ctx, "orders", "item"))(t)
	for cups := range 3 {
		order = must(order.Submit(ctx, "edit", map[string]int{"cups": cups}))(t)
		equal(t, order.Property().String(), fmt.Sprintf(`{"drink":"tea","cups":%d}`, cups))
	}
	equal(t, as[*transition.NotFoundError](t, errOf(order.Submit(ctx, "edti", nil))).Offered, []string{"edit"})
}

func TestFetchBeforeAnEditHasTheCredentialsOfItsStep(t *testing.T) {
	s := serve(t, routes{"/": doc(`"includes":[{"rels":["item"],"href":"/1","properties":{}}],"actions":[{"name":"put","method":"PUT"}]`)})
	header := http.Header{"Authorization": {"a"}, "Content-Language": {"de"}, "If-None-Match": {"*"}}
	must(must(s.enter(t, "/").Follow(t.Context(), "item"))(t).Do(t.Context(), client.Step{To: "put", Fresh: true, Header: header}))(t)
	get := s.saw(t, "GET /1", "PUT /1")[0].header
	equal(t, []string{get.Get("Authorization"), get.Get("Content-Language"), get.Get("If-None-Match")}, []string{"a", "", ""})
}

func TestInheritedTemplateSeesTheRestOfItsPage(t *testing.T) {
	for mapsTo, want := range map[string]string{
		"#/includes[].properties.n": `"new"`, "#/includes[rel=item].properties.n": `"new"`, "#/properties.n": `"page"`, "#/meta.properties.n": `"meta"`,
		"#/includes[rel=up].properties.n": `"other"`, "#/includes[0].properties.n": `"other"`, "#other/properties.n": `"other"`, "#/links[0].title": `"link"`,
	} {
		s := serve(t, routes{"PUT /": status(204), "GET /1": doc(`"properties":{"n":"new"}`), "GET /page": doc(`
			"properties":{"n":"page"},"meta":{"properties":{"n":"meta"}},"links":[{"title":"link"}],
			"templates":[{"rels":["x:edit"],"method":"PUT","forEach":["#/includes[rel=item]"],"fields":[{"name":"v","mapsTo":["` + mapsTo + `"]}]}],
			"includes":[{"id":"other","rels":["up"],"properties":{"n":"other"},"prefixes":[{"prefix":"x","href":"urn:x:"}]},
				{"rels":["item"],"href":"/0","properties":{"n":"sibling"}},{"name":"it","rels":["item"],"href":"/1","properties":{"n":"old"}}]`)})
		must(must(s.enter(t, "/page").Follow(t.Context(), "it"))(t).Do(t.Context(), client.Step{Rel: "urn:x:edit", Fresh: true}))(t)
		equal(t, mapsTo+s.saw(t, "GET /1", "PUT /1")[1].body, mapsTo+`{"v":`+want+`}`)
	}
}

func TestFreshEditsNarrowMapsToAsThePageDoes(t *testing.T) {
	const page = `"properties":{"n":"page"},"includes":[
		{"id":"first","href":"/0","properties":{"n":"order 0"},"includes":[{"href":"/0/1","properties":{"n":"line 0"}}]},
		{"name":"order","href":"/1","properties":{"n":"order 1"},
			"includes":[{"name":"line","href":"/1/1","properties":{"n":"line 1"}}]}]`
	const orders, lines = `"#/includes[]"`, `"#/includes[].includes[]"`
	for _, c := range []struct{ follow, forEach, mapsTo, embedded, fresh string }{
		{"order", `"#",` + orders, `"#/properties.n","#/includes[].properties.n"`, "order 1", "new"},
		{"order", orders, `"#first/properties.n"`, "order 0", "order 0"},
		{"order", orders, `"#/includes[0].properties.n"`, "order 0", "order 0"},
		{"order", orders, `"#/includes[1].properties.n"`, "order 1", "new"},
		{"order line", lines, `"#/includes[].properties.n"`, "order 1", "order 1"},
		{"order line", lines, `"#/includes[].properties.n","#/includes[].includes[].properties.n"`, "line 1", "new"},
	} {
		template := `{"name":"edit","method":"PUT","forEach":[` + c.forEach + `],"fields":[{"name":"v","mapsTo":[` + c.mapsTo + `]}]}`
		s := serve(t, routes{
			"PUT /":     status(204),
			"GET /":     doc(`"properties":{"n":"new"}`),
			"GET /page": doc(page + `,"templates":[` + template + `]`),
		})
		item := must(s.enter(t, "/page").Follow(t.Context(), strings.Fields(c.follow)...))(t)
		for fresh, want := range map[bool]string{false: c.embedded, true: c.fresh} {
			must(item.Do(t.Context(), client.Step{To: "edit", Fresh: fresh}))(t)
			requests := s.take()
			equal(t, template+requests[len(requests)-1].body, template+`{"v":"`+want+`"}`)
		}
	}
}

// The work is measured by what it allocates, which no other process disturbs.
func TestWorkOnOneItemDoesNotGrowWithItsPage(t *testing.T) {
	cost := func(items int) uint64 {
		s := serve(t, routes{"/1": doc(`"properties":{"n":2}`), "/page": doc(`
			"templates":[{"name":"edit","method":"PUT","forEach":["#/includes[rel=item]"],"fields":[{"name":"v","mapsTo":["#/includes[].properties.n"]}]}],
			"includes":[` + strings.Repeat(`{"rels":["item"],"href":"/1","properties":{"n":1}},`, items) + `{}]`)})
		var all []*client.Resource
		for item, err := range s.enter(t, "/page").Items(t.Context(), "item") {
			all = append(all, must(item, err)(t))
		}
		work := func(item *client.Resource) {
			equal(t, len(item.Document().Root.Templates), 1)
			must(item.Request(t.Context(), client.Step{To: "edit"}))(t)
			must(item.Do(t.Context(), client.Step{To: "edit", Fresh: true}))(t)
		}
		work(all[0])
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		for _, item := range all[items-20:] {
			work(item)
		}
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if small, large := cost(20), cost(5000); large > 2*small {
		t.Errorf("twenty items cost %d bytes on a page of 20, and %d on one of 5,000", small, large)
	}
}
