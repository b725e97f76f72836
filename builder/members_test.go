package builder_test

import (
	"testing"

	b "github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestTheRarerMembersOfFieldsAndOptionsAreWritten(t *testing.T) {
	green := b.Option("", "g").ID("green").Name("Green").Title("Green tea").Description("Not oxidised").
		Type("tea").Extend("caffeine", true)
	kind := b.Text("kind").Title("Kind").Current("g").Options(green)
	doc, err := b.At("/old").Href("/new").Add(b.Action("edit", "PUT", "/new", kind)).Build()
	if err != nil {
		t.Fatal(err)
	}

	want, err := verbose.ParseValue([]byte(`{"name": "kind", "title": "Kind", "typesOf": ["string"], "currentValue": "g",
		"options": [{"id": "green", "name": "Green", "title": "Green tea", "description": "Not oxidised",
			"typesOf": ["tea"], "value": "g", "extend": {"caffeine": true}}]}`))
	if err != nil {
		t.Fatal(err)
	}
	if got := verbose.NodeOf(doc.Root.Actions[0].BodyParams[0]).Value(); !got.Equal(want) {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if doc.Root.Href != "/new" {
		t.Errorf("the href is %q", doc.Root.Href)
	}
}
