package convert_test

import (
	"testing"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestEditsLeaveTheRestAsItWas(t *testing.T) {
	const related = `{"data":{"type":"a","id":"1","relationships":{"by":{"data":[{"type":"p","id":"9"}]},"tags":{"data":[]},"ed":{"data":null}}}}`
	for name, c := range map[string]struct {
		format, source string
		edit           func(root *verbose.Resource)
		want           string
	}{
		"an array stays one with a single element": {"hal", `{"_embedded":{"o":[{"a":1},{"a":2}]}}`,
			func(r *verbose.Resource) { r.Includes = r.Includes[1:] }, `{"_embedded":{"o":[{"a":2}]}}`},
		"and with none": {"hal", `{"_embedded":{"o":[{"a":1}]}}`,
			func(r *verbose.Resource) { r.Includes = nil }, `{"_embedded":{"o":[]}}`},
		"a link takes the place of null": {"hal", `{"_links":{"next":null,"prev":null}}`,
			func(r *verbose.Resource) { r.Links = []*verbose.Link{{Rels: []string{"next"}, Href: "/2"}} }, `{"_links":{"next":{"href":"/2"},"prev":null}}`},
		"the leftovers of self go with it": {"hal", `{"_links":{"self":{"href":"/1","hreflang":"en"}}}`,
			func(r *verbose.Resource) { r.Href = "" }, `{}`},
		"a form keeps its target when its resource moves": {"hal-forms", `{"_links":{"self":{"href":"/1"}},"_templates":{"e":{"method":"PATCH"}}}`,
			func(r *verbose.Resource) { r.Href = "/2" }, `{"_links":{"self":{"href":"/2"}},"_templates":{"e":{"method":"PATCH","target":"/1"}}}`},
		"an entity with an href of its own": {"siren", `{"entities":[{"rel":["item"],"href":"/1","properties":{}}]}`,
			func(r *verbose.Resource) { r.Includes[0].Href = "/2" }, `{"entities":[{"rel":["item"],"href":"/2","properties":{}}]}`},
		"a repeated datum goes whole": {"collection-json", `{"collection":{"items":[{"data":[{"name":"t","value":1},{"name":"e"},{"name":"t","value":2}]}]}}`,
			func(r *verbose.Resource) {
				r.Includes[0].Properties = r.Includes[0].Properties.With("t", verbose.Value{}).With("e", verbose.StringValue("x"))
			}, `{"collection":{"items":[{"data":[{"name":"e","value":"x"}]}]}}`},
		"empty relationships outlive the last full one": {"jsonapi", related, func(r *verbose.Resource) { r.Partials = nil },
			`{"data":{"type":"a","id":"1","relationships":{"by":{"data":[]},"tags":{"data":[]},"ed":{"data":null}}}}`},
		"to-many stays to-many": {"jsonapi", related, func(r *verbose.Resource) { r.Partials[0].Rels = []string{"tags"} },
			`{"data":{"type":"a","id":"1","relationships":{"by":{"data":[]},"tags":{"data":[{"type":"p","id":"9"}]},"ed":{"data":null}}}}`},
	} {
		t.Run(name, func(t *testing.T) {
			roundTrip(t, c.format, []byte(c.source))
			doc := stored(t, c.format, []byte(c.source))
			c.edit(&doc.Root)
			got, _ := write(t, c.format, doc, "")
			sameJSON(t, got, []byte(c.want))
		})
	}
}

func TestAReferenceWithNoAddressLeadsToTheIncludedResource(t *testing.T) {
	const article = `{"type":"a","id":"$i","relationships":{"by":{"data":{"type":"p","id":"9"}}}}`
	doc := stored(t, "jsonapi", []byte(`{"data":[`+repeat(2, article)+`],"included":[{"type":"p","id":"9","attributes":{"name":"Ada"}}]}`))
	view := transition.NewView(doc, media.Default().TransitionOptions("", limits.Config{}))
	by, err := view.At(view.Root().Child("includes", 1)).One(t.Context(), verbose.By("by"))
	if err != nil || by.Embedded() == nil || by.Embedded().Contents().Property("name").Text() != "Ada" {
		t.Errorf("got %v, %v", by, err)
	}
}

func TestTheShapeOfACollection(t *testing.T) {
	for _, c := range []struct{ from, source, to, want string }{
		{"verbose", `{"verbose":{"properties":{"n":0},"includes":[]}}`, "jsonapi", `{"data":[],"meta":{"verbose":{"properties":{"n":0}}}}`},
		{"verbose", `{"verbose":{"properties":{"n":0},"includes":[]}}`, "collection-json", `{"collection":{"version":"1.0","items":[]}}`},
		{"hal", `{"page":{},"_embedded":{"o":[{"a":1}]}}`, "collection-json", `{"collection":{"version":"1.0","items":[{"data":[{"name":"a","value":1}]}]}}`},
		{"hal", `{"id":1,"_links":{"next":{"href":"/2"}},"_embedded":{"by":{"id":2}}}`, "jsonapi",
			`{"data":{"type":"resource","id":"1","relationships":{"by":{"data":{"type":"by","id":"2"}}}},"included":[{"type":"by","id":"2"}],"links":{"next":"/2"}}`},
		{"jsonapi", `{"errors":[{"title":"a"},{"title":"b"}]}`, "collection-json", `{"collection":{"version":"1.0","error":{"title":"a"}}}`},
	} {
		got, _ := write(t, c.to, stored(t, c.from, []byte(c.source)), "")
		sameJSON(t, got, []byte(c.want))
	}
}

func TestABaseKeepsTheDocumentsOwnSelf(t *testing.T) {
	doc := stored(t, "jsonapi", []byte(`{"links":{"self":"/1?include=x"},"data":{"type":"a","id":"1","links":{"self":"/1"}}}`))
	got, _ := write(t, "jsonapi", doc, "http://a/")
	sameJSON(t, got, []byte(`{"links":{"self":"http://a/1?include=x"},"data":{"type":"a","id":"1","links":{"self":"http://a/1"}}}`))
}
