package client_test

import (
	"testing"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestWhichRequestsAreGuarded(t *testing.T) {
	const members = `"href":"/own",
		"actions":[{"name":"put","method":"PUT"},{"name":"served","method":"DELETE","href":"/%73erved#x"},{"name":"asked","method":"PUT","href":"/asked"},
			{"name":"post","method":"POST"},{"name":"other","method":"PUT","href":"/other"},{"name":"query","method":"DELETE","href":"/own?id=1"}],
		"templatedActions":[{"name":"patch","method":"PATCH","hreft":"/own"}],
		"templates":[{"name":"flagged","method":"PUT","queryParams":[{"name":"notify","value":"1"}]}]`
	s := serve(t, routes{"/": status(204), "GET /asked": redirect(301, "/served"), "GET /served": doc(members, "ETag", `"1"`), "GET /weak": doc(members, "ETag", `W/"1"`)})
	strong, weak := s.enter(t, "/asked"), s.enter(t, "/weak")
	guard := func(r *client.Resource, step client.Step) string {
		must(r.Do(t.Context(), step))(t)
		return s.take()[0].header.Get("If-Match")
	}
	for name, want := range map[string]string{"put": `"1"`, "served": `"1"`, "asked": `"1"`, "patch": `"1"`, "flagged": `"1"`, "post": "", "other": "", "query": ""} {
		equal(t, name+guard(strong, client.Step{To: name}), name+want)
		equal(t, name+guard(weak, client.Step{To: name}), name)
	}
	equal(t, guard(strong, client.Step{To: "put", ETag: `"seen"`}), `"seen"`)
	equal(t, guard(strong, client.Step{To: "post", ETag: `"seen"`}), "")
	for _, tag := range []string{`W/"1"`, "1", "\"1\"\r\nX: y"} {
		says(t, errOf(strong.Do(t.Context(), client.Step{To: "put", ETag: tag})), "not a strong entity tag")
	}
	s.saw(t)
}

func TestETagTravelsWithTheResourceAndNotTheCache(t *testing.T) {
	const members = `"actions":[{"name":"put","method":"PUT"}]`
	s := serve(t, routes{"GET /": inTurn(doc(members, "ETag", `"1"`), doc(members, "ETag", `"2"`)), "PUT /": status(412)})
	old := s.enter(t, "/")
	equal(t, must(old.Reload(t.Context()))(t).ETag(), `"2"`)
	is(t, errOf(old.Submit(t.Context(), "put", nil)), client.ErrModified)
	equal(t, s.saw(t, "GET /", "PUT /")[1].header.Get("If-Match"), `"1"`)
}

func TestFreshFillsAndGuardsFromTheFetchedCopy(t *testing.T) {
	s := serve(t, routes{"PUT /": status(204), "GET /1": doc(`"properties":{"a":"new","b":"new","open":false},
		"actions":[{"name":"own","method":"PUT","bodyParams":[{"name":"a","currentValue":"fetched"}]},{"name":"detail","method":"PUT"}]`,
		"ETag", `"item"`, "Cache-Control", "max-age=3600"),
		"GET /page": doc(`"templates":[
			{"name":"edit","method":"PUT","forEach":["#/includes[]"],"fields":[{"name":"a"},{"name":"c","mapsTo":["#/includes[].properties.b"]}]},
			{"name":"own","method":"PUT","forEach":["#/includes[0]"]},
			{"name":"close","method":"PUT","forEach":["#/includes[properties.open=true]"]}],
			"includes":[{"rels":["first"],"href":"/1","properties":{}},{"rels":["item"],"href":"/1","properties":{"a":"old","b":"old","open":true},"actions":[
				{"name":"own","method":"PUT","bodyParams":[{"name":"a","currentValue":"old"}]},{"name":"stale","method":"PUT"}]},
				{"rels":["lost"],"properties":{}}]`, "ETag", `"page"`)})
	page := s.enter(t, "/page")
	item := must(page.Follow(t.Context(), "item"))(t)
	sent := func(r *client.Resource, step client.Step, lines ...string) string {
		t.Helper()
		must(r.Do(t.Context(), step))(t)
		put := s.saw(t, append(lines, "PUT /1")...)[len(lines)]
		return put.header.Get("If-Match") + put.body
	}
	equal(t, sent(item, client.Step{To: "edit"}), `{"a":"old","c":"old"}`)
	equal(t, sent(item, client.Step{To: "edit", ETag: `"seen"`}), `"seen"{"a":"old","c":"old"}`)
	equal(t, sent(item, client.Step{To: "edit", Fresh: true}, "GET /1"), `"item"{"a":"new","c":"new"}`)
	equal(t, sent(item, client.Step{To: "own", Fresh: true}, "GET /1"), `"item"{"a":"fetched"}`)
	equal(t, sent(item, client.Step{To: "detail", Fresh: true}, "GET /1"), `"item"`)
	equal(t, sent(must(page.Follow(t.Context(), "first"))(t), client.Step{To: "own", Fresh: true}, "GET /1"), `"item"{"a":"fetched"}`)

	picked := must(item.Place().One(t.Context(), verbose.By("edit")))(t)
	equal(t, sent(page, client.Step{Transition: picked}), `{"a":"old","c":"old"}`)
	equal(t, sent(page, client.Step{Transition: picked, Fresh: true}, "GET /1"), `"item"{"a":"new","c":"new"}`)

	fetched := must(must(item.Reload(t.Context()))(t).Reload(t.Context()))(t)
	offered := must(fetched.Transitions(t.Context()))(t)
	equal(t, []any{len(offered), offered[2].Label()}, []any{3, "edit"})
	equal(t, sent(fetched, client.Step{Transition: offered[2], Fresh: true}, "GET /1", "GET /1"), `"item"{"a":"new","c":"new"}`)

	for _, gone := range []string{"close", "stale"} {
		_ = as[*transition.NotFoundError](t, errOf(item.Do(t.Context(), client.Step{To: gone, Fresh: true})))
		s.saw(t, "GET /1")
	}
	is(t, errOf(must(page.Follow(t.Context(), "lost"))(t).Reload(t.Context())), transition.ErrNoURL)
}

func TestBodyTypes(t *testing.T) {
	s := serve(t, routes{"/": doc(`"actions":[{"name":"a","method":"POST","requestTypes":["application/json","application/x-www-form-urlencoded"],"bodyParams":[{"name":"n"}]}]`)})
	root := s.enter(t, "/")
	must(root.Do(t.Context(), client.Step{To: "a", Type: transition.Form, Input: map[string]int{"n": 1}}))(t)
	post := s.saw(t, "POST /")[0]
	equal(t, []string{post.header.Get("Content-Type"), post.body}, []string{transition.Form, "n=1"})
	picked := must(root.Place().One(t.Context(), verbose.By("a")))(t)
	must(root.Do(t.Context(), client.Step{Transition: picked.As(transition.Form), Input: map[string]int{"n": 2}}))(t)
	equal(t, s.saw(t, "POST /")[0].body, "n=2")
	is(t, errOf(root.Do(t.Context(), client.Step{To: "a", Type: "text/csv"})), transition.ErrMediaType)
	s.saw(t)
}
