package client_test

import (
	"errors"
	"net/http"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/transition"
)

func halBody(body string) http.HandlerFunc { return reply(200, "application/hal+json", body) }

// enterWarned serves one page, and returns it with a function that takes the warnings given so far.
func enterWarned(t *testing.T, page http.HandlerFunc) (*client.Resource, func() string) {
	var warnings []string
	options := client.Options{OnWarning: func(w client.Warning) {
		equal(t, w.Kind, client.Incomplete)
		warnings = append(warnings, w.String())
	}}
	take := func() string {
		taken := strings.Join(warnings, "\n")
		warnings = nil
		return taken
	}
	return serve(t, routes{"/1": page}).enter(t, "/1", options), take
}

// mentions demands that a text has a phrase, or is empty if the phrase is.
func mentions(t *testing.T, got, phrase string) {
	t.Helper()
	if !strings.Contains(got, phrase) || phrase == "" && got != "" {
		t.Errorf("got %q, want %q", got, phrase)
	}
}

func TestWhyThereAreNoItems(t *testing.T) {
	const item = `{"rels":["item"],"properties":{"n":"a"}}`
	for name, c := range map[string]struct {
		page      http.HandlerFunc
		rel, says string
		fails     bool
	}{
		"items for item":     {doc(`"includes":[` + item + `]`), "items", `items under "item"`, true},
		"linked items":       {doc(link("item", "/2")), "bikes", `items under "item"`, true},
		"item in HAL":        {halPage("", `"bikes":[{},{}]`), "item", `items under "bikes"`, true},
		"a misspelt HAL rel": {halPage("", `"bikes":[{}]`), "bike", `items under "bikes"`, true},
		"JSON:API data":      {jsonAPI(`{"data":[` + whole("a") + `]}`), "bikes", `items under "item"`, true},
		"a plain array":      {plain(`[{"n":"a"}]`), "items", `items under "item"`, true},
		"a record":           {doc(`"properties":{"id":1,"size":50}`), "item", "is not a list", true},
		"with no rel":        {doc(`"properties":{"n":1},` + link("collection", "/")), "", "is not a list", true},
		"a JSON:API record":  {jsonAPI(`{"data":` + whole("a") + `}`), "item", "is not a list", true},
		"with an embedded record": {halBody(`{"id":1,"_embedded":{"station":{"n":"a"}}}`), "item",
			"is not a list", true},
		"a Collection+JSON record": {reply(200, "application/vnd.collection+json",
			`{"collection":{"version":"1.0","href":"/1","items":[{"href":"/1","data":[{"name":"id","value":1}],
				"links":[{"rel":"self","href":"/1"}]}]}}`), "item", "is not a list", true},
		"an empty collection": {reply(200, "application/vnd.collection+json",
			`{"collection":{"href":"/1","links":[{"rel":"feed","href":"/f"}],"items":[]}}`), "item", "", false},
		"only links":        {doc(link("bikes", "/bikes")), "", `it offers "bikes"`, false},
		"only a title":      {doc(`"properties":{"title":"Inbox"}`), "item", "does not look like a list", false},
		"another list":      {halBody(`{"id":1,"_embedded":{"tags":[{},{}]}}`), "notes", `under "tags"`, false},
		"a list left out":   {halBody(`{"id":1}`), "notes", "", false},
		"an empty document": {doc(link("self", "/1")), "item", "", false},
		"a count of none":   {doc(`"properties":{"id":1,"total":0}`), "item", "", false},
		"an empty array":    {halBody(`{"id":1,"_embedded":{"item":[],"tags":[{},{}]}}`), "item", "", false},
		"a declared list":   {doc(`"properties":{"id":1},"extend":{"lists":["bikes"]}`), "", "", false},
		"empty data":        {jsonAPI(`{"data":[]}`), "item", "", false},
		"an empty plain":    {plain(`[]`), "", "", false},
		"no content":        {status(204), "item", "", false},
	} {
		t.Run(name, func(t *testing.T) {
			page, warnings := enterWarned(t, c.page)
			equal(t, len(must(collect(page.Items(t.Context(), c.rel)))(t)), 0)
			mentions(t, warnings(), c.says)

			var failure error
			for _, err := range client.Items[Bike](t.Context(), page, c.rel) {
				failure = err
			}
			if c.fails {
				is(t, failure, client.ErrNoDocument)
				says(t, failure, c.says)
				mentions(t, warnings(), "")
			} else {
				is(t, failure, nil)
				mentions(t, warnings(), c.says)
			}
		})
	}
}

func TestAWrongRelForTheNextPage(t *testing.T) {
	for _, c := range []struct{ given, has, href, fails, warns string }{
		{"nxt", "next", "/2", `has the link "next"`, ""},
		{"more", "next", "/2", `has the link "next"`, ""},
		{"oldr", "older", "/2", `has the link "older"`, ""},
		{"older", "next", "/2", "", `has the link "next"`},
		{"next", "next_page", "/2", "", `has the link "next_page"`},
		{"next", "text", "/2", "", ""},
		{"prev", "next", "/2", "", ""},
		{"older", "newer", "/2", "", ""},
		{"more", "next", "", "", ""},
	} {
		page, warnings := enterWarned(t, doc(link(c.has, c.href)))
		_, err := collect(page.PagedBy(c.given).Pages(t.Context()))
		mentions(t, warnings(), c.warns)
		if c.fails == "" {
			is(t, err, nil)
			continue
		}
		says(t, err, c.fails)
		equal(t, as[*transition.NotFoundError](t, err).Selector.Rel, c.given)
	}
}

func TestDecodeOfAList(t *testing.T) {
	list, warnings := enterWarned(t, halPage("", `"item":[{"id":1}]`))
	for _, into := range []any{new([]Bike), new(Bike)} {
		is(t, list.Decode(into), nil)
		mentions(t, warnings(), "use Items")
	}
	counted, _ := enterWarned(t, halBody(`{"total":1,"_embedded":{"item":[{"id":1}]}}`))
	says(t, counted.Decode(new([]Bike)), "Items")

	for _, page := range []http.HandlerFunc{doc(`"properties":{"id":1}`), doc(link("self", "/1"))} {
		one, warnings := enterWarned(t, page)
		is(t, one.Decode(new(Bike)), nil)
		mentions(t, warnings(), "")
	}
}

func TestWhyAFormIsMissing(t *testing.T) {
	for reason, page := range map[string]http.HandlerFunc{
		"only to some callers":    doc(`"properties":{"id":1}`),
		"HAL has no forms":        halBody(`{"id":1}`),
		"JSON:API has no forms":   jsonAPI(`{"data":` + whole("a") + `}`),
		"plain JSON has no forms": plain(`{"id":1}`),
	} {
		r, _ := enterWarned(t, page)
		says(t, errOf(r.Submit(t.Context(), "hire", nil)), reason)
	}
	r, _ := enterWarned(t, doc(`"actions":[{"name":"hire","method":"POST"}]`))
	_, err := r.Submit(t.Context(), "hirre", nil)
	equal(t, strings.HasSuffix(err.Error(), `did you mean "hire"?`), true)

	_, err = r.Do(t.Context(), client.Step{Name: "hire", Input: map[string]int{"hours": 2}})
	equal(t, strings.HasPrefix(err.Error(), `"hire" from `), true)
	equal(t, errors.As(err, new(*transition.InputError)), true)
}
