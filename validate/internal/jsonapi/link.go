package jsonapi

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

// linkPlace is a place for a links object.
type linkPlace struct {
	owner string   // as in "a resource"
	names []string // the links that are defined there
	newer string   // the one of them that version 1.1 added
}

var (
	pageLinks = []string{"first", "last", "prev", "next"}
	dataLinks = append([]string{"self", "related"}, pageLinks...)

	documentLinks     = linkPlace{"a document", append([]string{"describedby"}, dataLinks...), "describedby"}
	relationshipLinks = linkPlace{"a relationship", dataLinks, ""}
	resourceLinks     = linkPlace{"a resource", []string{"self"}, ""}
	errorLinks        = linkPlace{"an error", []string{"about", "type"}, "type"}

	linkShape   = linkShapeWith(check.Required)
	linkShape10 = linkShapeWith(check.Recommended)
)

func linkShapeWith(href check.Need) check.Shape {
	return check.Shape{Noun: "link", Members: []check.Member{
		{Name: "href", Kind: jsontext.String, Need: href, Check: (*check.Checker).URI},
		{Name: "rel", Kind: jsontext.String, Check: checkRel},
		{Name: "describedby"},
		{Name: "title", Kind: jsontext.String},
		{Name: "type", Kind: jsontext.String, Check: checkMediaType},
		{Name: "hreflang", Check: checkLanguages},
		metaMember,
	}}
}

// links checks a links object, beside which data may stand. It reports whether the object has only pagination links
// and @-members, if any. Any other link is self, related or an extension's, or has a finding.
func (w *walker) links(links jsontext.Node, place *linkPlace, data jsontext.Node) (onlyPages bool) {
	onlyPages = true
	for key, value := range w.Pairs(links) {
		name := key.Text()
		isDefined := slices.Contains(place.names, name)
		isPage := isDefined && slices.Contains(pageLinks, name)
		onlyPages = onlyPages && (isPage || isAtMember(name))
		switch {
		case isPage:
			w.pageLink(key, value, data)
		case isDefined && name == place.newer && w.isVersion10:
			w.reportNew(key, "the link "+text.Quote(name))
		case isDefined:
			w.link(value)
		default:
			w.otherLink(key, value, place)
		}
	}
	return onlyPages
}

func (w *walker) otherLink(key, value jsontext.Node, place *linkPlace) {
	name := key.Text()
	switch {
	case isAtMember(name):
		w.atMember(key)
		return
	case w.IsOwnMember(name):
	case namespaceOf(name) != "":
		w.extensionMember(key)
		return
	case !isName(name):
		w.chosenName(ruleMemberName, key)
	default:
		_, advice := w.Nearest(name, place.names)
		if name == "previous" && slices.Contains(place.names, "prev") {
			advice = `; write "prev"`
		}
		advice = cmp.Or(advice, `, so clients may ignore it; move it into "meta"`)
		w.Report(ruleLinkName, key, "JSON:API defines no link "+text.Quote(name)+" for "+place.owner+advice)
	}
	w.link(value)
}

func (w *walker) pageLink(key, value, data jsontext.Node) {
	switch {
	case value.Kind() == jsontext.Null:
	case value.Raw() == `""`:
		w.Report(rulePagination, value, "an empty link leads to this same page; write null if there is no such page")
	case data.Kind() == jsontext.Object:
		w.Report(ruleSinglePage, key,
			text.Quote(key.Text())+` pages a collection, but "data" is a single resource, so clients may ignore it`)
		w.link(value)
	default:
		w.link(value)
	}
}

func (w *walker) link(value jsontext.Node) {
	switch value.Kind() {
	case jsontext.Invalid:
	case jsontext.String:
		w.URI(value)
	case jsontext.Object:
		w.linkObject(value)
	case jsontext.Null:
		if w.isVersion10 {
			w.reportNew(value, "null for a link other than a page")
		}
	default:
		w.Report(check.WrongType, value, "a link must be a string, an object or null, not "+value.Kind().Noun())
	}
}

func (w *walker) linkObject(value jsontext.Node) {
	shape := &linkShape
	if w.isVersion10 {
		shape = &linkShape10
	}
	link, _ := w.object(value, shape)
	w.newMembers(&link, "rel", "describedby", "title", "type", "hreflang")
	w.meta(link.Get("meta"))
	w.link(link.Get("describedby"))
}

// checkRel checks a link relation type, which by RFC 8288 is a name such as the registered ones, or a URI.
func checkRel(c *check.Checker, value jsontext.Node) {
	rel := value.Text()
	isToken := uri.IsScheme(strings.ReplaceAll(rel, "_", "-")) && !strings.Contains(rel, "+")
	if isToken || uri.IsAbsolute(rel) && uri.Check(rel) == nil {
		c.Rel(value)
		return
	}
	c.Report(ruleLinkRel, value, text.Quote(rel)+" is not a link relation type; give one registered name, or one URI")
}

// checkMediaType checks the type of a link. Section 5.4 allows JSON:API's own type only two parameters.
func checkMediaType(c *check.Checker, value jsontext.Node) {
	c.MediaType(value)
	name, parameters, ok := terms.MediaType(value.Text())
	if !ok || name != "application/vnd.api+json" {
		return
	}
	for _, parameter := range slices.Sorted(maps.Keys(parameters)) {
		if parameter != "ext" && parameter != "profile" {
			c.Report(check.BadMediaType, value,
				`JSON:API's media type allows only "ext" and "profile"; remove `+text.Quote(parameter))
			return
		}
	}
}

func checkLanguages(c *check.Checker, value jsontext.Node) {
	checkOne := func(tag jsontext.Node) {
		if tag.Kind() == jsontext.String {
			c.LanguageTag(tag)
		} else {
			c.Report(check.WrongType, tag, `a language in "hreflang" must be a string, not `+tag.Kind().Noun())
		}
	}
	if value.Kind() != jsontext.Array {
		checkOne(value)
	}
	for tag := range c.Elements(value) {
		checkOne(tag)
	}
}
