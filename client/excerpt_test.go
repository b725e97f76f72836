package client

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// drawPage returns a page of items, with templates whose paths select them in every way.
func drawPage(t *testing.T, random *rand.Rand) *verbose.Document {
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	selection := func() string {
		return pick("#", "#i1", "#/includes[]", "#/includes[]", "#/includes[0]", "#/includes[ 2 ]", "#/includes[rel=a]",
			"#/includes[rel=p:x]", "#/includes[rel=/r/x]", "#/includes[id=i1]", "#/includes[][rel=a]", "#/links[]",
			"#/includes[].includes[]", "#/includes[].includes[0]", "#/meta")
	}
	var includes []string
	for i := range 4 {
		includes = append(includes, fmt.Sprintf(
			`{"id":"i%d","rels":[%q],"properties":{"n":%[1]d},"includes":[{"properties":{"n":1%[1]d}}]%[3]s}`,
			i, pick("a", "b", "p:x", "/r/x"), pick("", "", `,"prefixes":[{"prefix":"p","href":"/r/"}]`)))
	}
	doc, err := verbose.Parse([]byte(`{"verbose":{"properties":{"n":"page"},"meta":{"properties":{"n":"meta"}},` +
		`"links":[{"properties":{"n":"l0"}},{"properties":{"n":"l1"}}],"includes":[` + strings.Join(includes, ",") + `]}}`))
	if err != nil {
		t.Fatal(err)
	}
	for i := range 1 + random.IntN(2) {
		template := &verbose.Template{Common: verbose.Common{Name: fmt.Sprint(i)}, Fields: []*verbose.Field{{}}}
		for range 1 + random.IntN(2) {
			template.ForEach = append(template.ForEach, selection())
		}
		for range random.IntN(3) {
			start := pick(selection(), template.ForEach[0], "#/includes[]", "#")
			template.Fields[0].MapsTo = append(template.Fields[0].MapsTo, start+"/properties.n")
		}
		doc.Root.Templates = append(doc.Root.Templates, template)
	}
	return doc
}

// applyTemplates returns the templates that apply to an item, and words what their fields stand for.
func applyTemplates(t *testing.T, item *verbose.Place) (templates []*verbose.Place, result string) {
	paths := vpath.NewResolver(item.Document(), vpath.Options{})
	templates, err := paths.Templates(t.Context(), item, verbose.Selector{})
	if err != nil {
		t.Fatal(err)
	}
	for _, template := range templates {
		mapped, err := paths.MapsTo(t.Context(), template.Child("fields", 0), item)
		result += fmt.Sprintf("; template %s, list %v, error %v:", template.Common().Name, mapped.List, err)
		for _, match := range mapped.Matches {
			result += " " + match.Value().String()
		}
	}
	return templates, result
}

func TestAnExcerptAgreesWithItsPage(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	excerpts := 0
	for range 1000 {
		page := drawPage(t, random)
		for item := range page.Top().Children("includes", "links") {
			templates, want := applyTemplates(t, item)
			if len(templates) == 0 {
				continue
			}
			small := excerpt(item, templates)
			if small == nil {
				continue
			}
			excerpts++
			if _, got := applyTemplates(t, small); got != want {
				data, _ := verbose.Marshal(page)
				t.Fatalf("%s in %s\n got %s\nwant %s", item.Pointer(), data, got, want)
			}
		}
	}
	if excerpts < 200 {
		t.Errorf("only %d items had an excerpt", excerpts)
	}
}
