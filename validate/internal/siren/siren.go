// Package siren holds the lint rules of Siren. Its specification has no numbers, so the rules name its headings.
package siren

import (
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

const (
	ruleRel          = "siren-rel"
	ruleLinkRel      = "siren-link-rel"
	ruleActionName   = "siren-action-name"
	ruleEmbeddedLink = "siren-embedded-link"
)

// Rules returns the rules that only Siren has.
func Rules() []check.Rule {
	return []check.Rule{
		{ID: ruleRel, Severity: check.Error, Doc: `A sub-entity's rel must not be empty (Siren, "Sub-Entities").`},
		{ID: ruleActionName, Severity: check.Error, Doc: `The actions of an entity must have different names (Siren, "Actions").`},
		{ID: ruleLinkRel, Severity: check.Warning, Doc: `A link's rel should name at least one relation (Siren, "Links").`},
		{
			ID: ruleEmbeddedLink, Severity: check.Warning,
			Doc: `A sub-entity with an href is a link, and should have no content of its own (Siren, "Embedded Link").`,
		},
	}
}

var (
	class   = check.Member{Name: "class", Kind: jsontext.Array, Strings: true}
	title   = check.Member{Name: "title", Kind: jsontext.String}
	media   = check.Member{Name: "type", Kind: jsontext.String, Check: (*check.Checker).MediaType}
	href    = check.Member{Name: "href", Kind: jsontext.String, Need: check.Required, Check: (*check.Checker).URI}
	name    = check.Member{Name: "name", Kind: jsontext.String, Need: check.Required}
	rel     = check.Member{Name: "rel", Kind: jsontext.Array, Need: check.Required, Strings: true, Check: (*check.Checker).Rel}
	content = []check.Member{
		{Name: "properties", Kind: jsontext.Object},
		{Name: "entities", Kind: jsontext.Array},
		{Name: "links", Kind: jsontext.Array},
		{Name: "actions", Kind: jsontext.Array},
	}

	rootShape      = check.Shape{Noun: "entity", Members: append([]check.Member{class, title}, content...)}
	subEntityShape = check.Shape{Noun: "sub-entity", Members: append([]check.Member{
		rel, class, title, media,
		{Name: "href", Kind: jsontext.String, Check: (*check.Checker).URI},
	}, content...)}
	linkShape   = check.Shape{Noun: "link", Members: []check.Member{rel, href, class, title, media}}
	actionShape = check.Shape{Noun: "action", Members: []check.Member{
		name, href, class, title, media,
		{Name: "method", Kind: jsontext.String, Check: (*check.Checker).Method},
		{Name: "fields", Kind: jsontext.Array},
	}}
	fieldShape = check.Shape{Noun: "field", Members: []check.Member{
		name, class, title,
		{Name: "type", Kind: jsontext.String, Check: (*check.Checker).InputType},
		{Name: "value"},
	}}
	// choiceShape is the "value object" of Siren's JSON Schema.
	choiceShape = check.Shape{Noun: "choice", Members: []check.Member{
		{Name: "value", Need: check.Required},
		{Name: "selected", Kind: jsontext.Bool},
		title,
	}}
)

// Check checks a document.
func Check(c *check.Checker, top jsontext.Node) {
	if entity, ok := c.Object(top, &rootShape); ok {
		checkEntity(c, &entity)
	}
}

func checkEntity(c *check.Checker, entity *jsontext.Map) {
	if lacksSelf := checkLinks(c, entity.Get("links")); lacksSelf && !entity.Has("href") {
		reportMissingSelf(c, entity)
	}
	var names jsontext.Names
	for action := range c.Elements(entity.Get("actions")) {
		checkAction(c, action, &names)
	}
	for subEntity := range c.Elements(entity.Get("entities")) {
		checkSubEntity(c, subEntity)
	}
}

// reportMissingSelf passes over an entity whose address may stand under a misspelt name, which has its finding.
func reportMissingSelf(c *check.Checker, entity *jsontext.Map) {
	isMisspelt := func(name string) bool { return !entity.Has(name) && c.HasNearSpelling(entity.Node, name) }
	if !isMisspelt("links") && (!entity.Has("rel") || !isMisspelt("href")) {
		c.Report(check.MissingSelf, entity.Node, `the entity has no link with the rel "self"; add one`)
	}
}

func checkSubEntity(c *check.Checker, value jsontext.Node) {
	entity, ok := c.Object(value, &subEntityShape)
	if !ok {
		return
	}
	if entity.Get("rel").IsEmptyArray() {
		c.Report(ruleRel, entity.Get("rel"), `"rel" must not be empty; say how the sub-entity relates to its parent`)
	}
	if href := entity.Get("href"); href.Kind() == jsontext.String {
		for _, member := range content {
			if hasContent(entity.Get(member.Name)) {
				c.Report(ruleEmbeddedLink, href, "with an href this sub-entity is only a link, so clients ignore its "+
					text.Quote(member.Name)+`; give the address in a "self" link`)
				break
			}
		}
	}
	if isLinkWithoutHref(c, &entity) {
		c.Report(check.MissingMember, value, `the embedded link has no "href"; add one`)
		return
	}
	checkEntity(c, &entity)
}

// isLinkWithoutHref reports whether a sub-entity has a type, as only a link can, and neither an href nor content.
func isLinkWithoutHref(c *check.Checker, entity *jsontext.Map) bool {
	mayHave := func(m check.Member) bool { return entity.Has(m.Name) || c.HasNearSpelling(entity.Node, m.Name) }
	return entity.Get("type").Kind() == jsontext.String && !mayHave(href) && !slices.ContainsFunc(content, mayHave)
}

func hasContent(value jsontext.Node) bool {
	for range value.Pairs() {
		return true
	}
	return value.HasElements()
}

// checkLinks reports whether it is sure that none of the links is the entity's own. A malformed one might be.
func checkLinks(c *check.Checker, links jsontext.Node) (lacksSelf bool) {
	lacksSelf = !links.Exists() || links.Kind() == jsontext.Array
	for value := range c.Elements(links) {
		link, _ := c.Object(value, &linkShape)
		rels := link.Get("rel")
		if rels.IsEmptyArray() {
			c.Report(ruleLinkRel, rels, `"rel" is empty, so no client can find this link; name its relation`)
		}
		lacksSelf = lacksSelf && namesOnlyOthers(rels)
	}
	return lacksSelf
}

// namesOnlyOthers reports whether a link has rels, and all are single names other than "self".
func namesOnlyOthers(rels jsontext.Node) bool {
	for _, rel := range rels.Each() {
		if rel.Kind() != jsontext.String || strings.Contains(rel.Text(), " ") || text.EqualFold(rel.Text(), "self") {
			return false
		}
	}
	return rels.First().Exists()
}

func checkAction(c *check.Checker, value jsontext.Node, earlier *jsontext.Names) {
	action, _ := c.Object(value, &actionShape)
	if name := action.Get("name"); name.Kind() == jsontext.String {
		if _, repeated := earlier.Add(name.Text()); repeated {
			c.Report(ruleActionName, name, "there is an action "+text.Quote(name.Text())+" already; rename or remove one")
		}
	}
	var names jsontext.Names
	for value := range c.Elements(action.Get("fields")) {
		field, _ := c.Object(value, &fieldShape)
		c.FieldName(field.Get("name"), &names)
		if kind := field.String("type"); kind == "radio" || kind == "checkbox" {
			for choice := range c.Elements(field.Get("value")) {
				c.ObjectIn(choice, &choiceShape)
			}
		}
	}
}
