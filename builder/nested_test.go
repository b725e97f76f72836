package builder_test

import (
	"encoding/json"
	"errors"
	"slices"
	"testing"

	b "github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestNestedFieldsStandInExtend(t *testing.T) {
	rows := b.Typed("rows").MinItems(1).Items(b.Object("unused").Members(b.Integer("n").Default(1)).Members(b.File("f").NotNull()))
	const want = `"actions":[{"name":"a","method":"POST","requestTypes":["multipart/form-data"],"bodyParams":[` +
		`{"name":"rows","typesOf":["array"],"extend":{"minItems":1,"items":{"typesOf":["object"],"extend":{"fields":[` +
		`{"name":"n","typesOf":["integer"],"defaultValue":"1"},{"name":"f","format":"file","extend":{"nullable":false}}]}}}}]}]`
	if got := built(t, b.New().Add(b.Action("a", "POST", "", rows))); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestANestedMistakeHasItsPlace(t *testing.T) {
	row := b.Object("").Members(b.Text("a").Pattern("("), b.Text("a"), b.Text("m").MapsTo("#"), b.Text(""))
	_, err := b.Action("a", "POST", "", b.Array("rows").Items(row), b.Array("wrong").Members(b.Text("a"))).Build()
	mistakes, ok := errors.AsType[*b.Error](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	var got []string
	for _, m := range mistakes.Mistakes {
		got = append(got, m.Pointer)
	}
	const inRow = "/verbose/actions/0/bodyParams/0/extend/items/extend/fields/"
	want := []string{inRow + "0/extend/pattern", inRow + "1/name", inRow + "2/mapsTo", inRow + "3/name", "/verbose/actions/0/bodyParams/1/extend/fields"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNestedFieldsCountAgainstTheLimits(t *testing.T) {
	page := b.New().Add(b.Action("a", "POST", "", b.Object("o").Members(b.Text("a").OneOf("x", "y"), b.Object("b").Members(b.Text("c")))))
	for lim, want := range map[limits.Config]limits.Name{{Items: 8}: "", {Items: 7}: limits.Items, {Depth: 13}: "", {Depth: 12}: limits.Depth} {
		_, err := b.Options{Limits: lim}.Build(page)
		if past, ok := errors.AsType[*limits.Error](err); ok != (want != "") || ok && past.Limit != want {
			t.Errorf("with %+v: got %v, want the limit %q", lim, err, want)
		}
	}
}

func TestBuildAcceptsNothingThatLintCallsAnError(t *testing.T) {
	embedding := func(members string) *b.Resource {
		doc, err := verbose.Parse([]byte(`{"verbose":{` + members + `}}`))
		if err != nil {
			t.Fatal(err)
		}
		return b.New().Embed("item", doc)
	}
	twice := json.RawMessage(`{"a":1,"a":2}`)
	for name, r := range map[string]*b.Resource{
		"one name in the query twice": b.New().Add(b.Template("t", "GET", b.Text("q")).QueryParams(b.Text("q"))),
		"the same with no method":     b.New().Add(b.Template("t", "", b.Text("q")).QueryParams(b.Text("q"))),
		"one name in the body twice":  b.New().Add(b.Template("t", "PUT", b.Text("q")).BodyParams(b.Text("q"))),
		"a template's uriParams":      embedding(`"templates":[{"uriParams":[{"name":"a"},{"name":"a"}]}]`),
		"a repeated property":         b.New().Properties(twice),
		"a repeated key in a struct":  b.New().Properties(struct{ Raw []json.RawMessage }{[]json.RawMessage{twice}}),
		"a repeated key in one":       b.New().Property("p", twice).Extend("e", twice),
		"a repeated key, embedded":    embedding(`"properties":{"a":1,"a":2},"links":[{"href":"/","extend":{"a":1,"a":2},"x":{"a":1,"a":2}}]`),
		"a GET action, embedded":      embedding(`"actions":[{"method":"GET"}]`),
		"a template's href, embedded": embedding(`"templates":[{"href":"/"}]`),
		"an id twice, embedded":       embedding(`"id":"a","links":[{"id":"a","href":"/"}]`),
	} {
		doc, err := r.Build()
		if err != nil {
			continue
		}
		data, err := verbose.Marshal(doc)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		for _, f := range validate.Lint(data) {
			if f.Severity == validate.Error {
				t.Errorf("%s: built, and lint says %s", name, f.Message)
			}
		}
	}
}
