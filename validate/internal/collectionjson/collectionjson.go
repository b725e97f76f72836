// Package collectionjson holds the lint rules of Collection+JSON.
package collectionjson

import (
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsonedit"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

const (
	ruleVersion = "collection-json-version"
	ruleRender  = "collection-json-render"
	ruleValue   = "collection-json-value"
)

// Rules returns the rules that only Collection+JSON has.
func Rules() []check.Rule {
	return []check.Rule{
		{ID: ruleVersion, Severity: check.Error, Doc: "The version must be 1.0 (Collection+JSON, section 2.1)."},
		{ID: ruleRender, Severity: check.Error, Doc: "A link's render must be image or link (Collection+JSON, section 4.7)."},
		{ID: ruleValue, Severity: check.Error, Doc: "A value must not be an object or an array (Collection+JSON, section 6.6)."},
	}
}

// stringMember declares one of the members of which section 4 says that they should be strings.
func stringMember(name string, need check.Need) check.Member {
	return check.Member{Name: name, Kind: jsontext.String, Loose: true, Numeral: true, Need: need}
}

func href(need check.Need) check.Member {
	return check.Member{Name: "href", Kind: jsontext.String, Need: need, Check: (*check.Checker).URI}
}

// listOf declares an array of objects.
func listOf(name string, need check.Need, shape *check.Shape) check.Member {
	return check.Member{Name: name, Kind: jsontext.Array, Need: need, Check: func(c *check.Checker, list jsontext.Node) {
		for element := range c.Elements(list) {
			c.Object(element, shape)
		}
	}}
}

// objectOf declares an object.
func objectOf(name string, need check.Need, shape *check.Shape) check.Member {
	return check.Member{Name: name, Kind: jsontext.Object, Need: need, Check: func(c *check.Checker, object jsontext.Node) {
		c.Object(object, shape)
	}}
}

var (
	// A response has a collection. The body of a write has only a template (section 1.1.2).
	responseShape = check.Shape{Noun: "document", Members: []check.Member{
		objectOf("collection", check.Required, &collectionShape),
	}}
	writeShape = check.Shape{Noun: "document", Members: []check.Member{
		objectOf("template", check.Required, &templateShape),
		objectOf("collection", check.Optional, &collectionShape),
	}}

	collectionShape = check.Shape{Noun: "collection", Other: checkExtension, Members: []check.Member{
		{Name: "version", Need: check.Recommended, Check: checkVersion},
		href(check.Recommended),
		listOf("links", check.Optional, &linkShape),
		listOf("items", check.Optional, &itemShape),
		listOf("queries", check.Optional, &queryShape),
		objectOf("template", check.Optional, &templateShape),
		objectOf("error", check.Optional, &errorShape),
	}}
	itemShape = check.Shape{Noun: "item", Members: []check.Member{
		href(check.Recommended),
		listOf("data", check.Optional, &datumShape),
		listOf("links", check.Optional, &linkShape),
	}}
	linkShape = check.Shape{Noun: "link", Members: []check.Member{
		href(check.Required),
		stringMember("rel", check.Required),
		stringMember("name", check.Optional),
		stringMember("prompt", check.Optional),
		{Name: "render", Check: checkRender},
	}}
	queryShape = check.Shape{Noun: "query", Members: []check.Member{
		href(check.Required),
		stringMember("rel", check.Required),
		stringMember("name", check.Optional),
		stringMember("prompt", check.Optional),
		listOf("data", check.Optional, &datumShape),
	}}
	templateShape = check.Shape{Noun: "template", Members: []check.Member{listOf("data", check.Recommended, &datumShape)}}
	datumShape    = check.Shape{Noun: "data entry", Members: []check.Member{
		stringMember("name", check.Required),
		stringMember("prompt", check.Optional),
		{Name: "value", Check: checkValue},
	}}
	errorShape = check.Shape{Noun: "error", Members: []check.Member{
		stringMember("title", check.Optional),
		stringMember("code", check.Optional),
		stringMember("message", check.Optional),
	}}
)

// Check checks a document.
func Check(c *check.Checker, top jsontext.Node) {
	if top.Get("template").Exists() {
		c.Object(top, &writeShape)
	} else {
		c.Object(top, &responseShape)
	}
	// Sections 2.2 and 3.3 call these two top-level, so they may stand beside the collection as well as in it.
	c.ObjectIn(top.Get("error"), &errorShape)
	for query := range c.Elements(top.Get("queries")) {
		c.Object(query, &queryShape)
	}
}

// extensions are members of a collection that published extensions define, and that look like misspellings.
var extensions = []string{"errors", "templates"}

func checkExtension(c *check.Checker, key, _ jsontext.Node, advice string) {
	if advice != "" && !slices.Contains(extensions, key.Text()) {
		c.ReportUnknown(key, "collection", advice)
	}
}

func checkVersion(c *check.Checker, version jsontext.Node) {
	switch {
	case version.AsString() == "1.0":
	case version.Kind() == jsontext.Number && jsontext.CompareNumbers(version.Raw(), "1") == 0:
		c.Report(check.UnexpectedType, version, `"version" should be a string, not a number`, jsonedit.Replace(version, `"1.0"`))
	default:
		c.Report(ruleVersion, version,
			`the version must be "1.0", not `+describe(version)+"; it is the format's version, and not your API's")
	}
}

func checkRender(c *check.Checker, render jsontext.Node) {
	value := render.AsString()
	if value == "image" || value == "link" {
		return
	}
	var fix []jsonedit.Edit
	if lower := text.Lower(value); lower == "image" || lower == "link" {
		fix = append(fix, jsonedit.Replace(render, jsontext.Quote(lower)))
	}
	c.Report(ruleRender, render, `"render" must be "image" or "link", not `+describe(render), fix...)
}

func checkValue(c *check.Checker, value jsontext.Node) {
	if kind := value.Kind(); kind == jsontext.Object || kind == jsontext.Array {
		c.Report(ruleValue, value, "a value must be a string, a number, a boolean or null, not "+kind.Noun())
	}
}

// describe quotes a string, and names the kind of any other value.
func describe(value jsontext.Node) string {
	if value.Kind() == jsontext.String {
		return text.Quote(value.Text())
	}
	return value.Kind().Noun()
}
