package crawl

import (
	"fmt"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate"
)

// HAL and JSON:API write a rel as one object or as an array. A client is written for one of the two,
// and so breaks on the day when a list has only one entry.

func relShapeRule() validate.Rule {
	return validate.Rule{
		ID: "rel-shape", Severity: validate.Warning,
		Doc: "A rel should be an object everywhere, or an array everywhere (HAL, section 4.1; JSON:API, section 7.2.2.4).",
	}
}

// relName identifies a rel across pages.
type relName struct {
	among string // "_links", "_embedded", or in JSON:API the type of the resource
	rel   string
}

// relShape is the first place on a page where a rel has some shape.
type relShape struct {
	relName
	kind jsontext.Kind // an object or an array
	at   place
}

// shapeFinder gathers the shapes of the rels on one page.
type shapeFinder struct {
	source *source
	most   int
	shapes []relShape
	seen   map[relShape]bool // with no place
}

// relShapes returns the shapes on a page in a format, in the order of its text, and no more than most.
func relShapes(source *source, format string, most int) []relShape {
	f := shapeFinder{source: source, most: most, seen: map[relShape]bool{}}
	switch format {
	case "hal":
		f.halResource(source.root)
	case "jsonapi":
		for _, member := range []string{"data", "included"} {
			for _, resource := range source.root.Get(member).Each() {
				f.relationships(resource)
			}
		}
	}
	return f.shapes
}

func (f *shapeFinder) halResource(resource jsontext.Node) {
	for rel, value := range resource.Get("_links").Pairs() {
		if rel.Text() != "curies" { // lint has a rule for those
			f.add(relName{"_links", rel.Text()}, rel, value)
		}
	}
	for rel, value := range resource.Get("_embedded").Pairs() {
		f.add(relName{"_embedded", rel.Text()}, rel, value)
		for _, embedded := range value.Each() {
			f.halResource(embedded)
		}
	}
}

func (f *shapeFinder) relationships(resource jsontext.Node) {
	resourceType := resource.Get("type").AsString()
	for name, relationship := range resource.Get("relationships").Pairs() {
		f.add(relName{resourceType, name.Text()}, name, relationship.Get("data"))
	}
}

func (f *shapeFinder) add(name relName, key, value jsontext.Node) {
	shape := relShape{relName: name, kind: value.Kind()}
	if shape.kind != jsontext.Object && shape.kind != jsontext.Array || f.seen[shape] || len(f.shapes) == f.most {
		return
	}
	shape.relName = relName{strings.Clone(name.among), strings.Clone(name.rel)} // so that the body can be freed
	f.seen[shape] = true
	shape.at = f.source.placeOf(key)
	f.shapes = append(f.shapes, shape)
}

// reportRelShapes reports, once for each rel, the first place where it has another shape than where it was first met.
func (c *crawler) reportRelShapes() {
	type firstMet struct {
		page     *Page
		shape    relShape
		reported bool
	}
	first := map[relName]*firstMet{}
	for _, page := range c.site.Pages {
		for _, shape := range page.relShapes {
			met := first[shape.relName]
			if met == nil {
				first[shape.relName] = &firstMet{page: page, shape: shape}
			} else if met.shape.kind != shape.kind && !met.reported {
				met.reported = true
				c.report(page, relShapeRule(), shape.at, fmt.Sprintf(
					"the rel %s is %s here, but %s at %s:%d:%d; if there can be several, always write an array",
					text.Quote(shape.rel), shape.kind.Noun(), met.shape.kind.Noun(),
					text.Shorten(met.page.URL, 300), met.shape.at.start.Line, met.shape.at.start.Column))
			}
		}
		page.relShapes = nil
	}
}
