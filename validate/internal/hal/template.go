package hal

import (
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

var (
	templateShape = check.Shape{Noun: "template", Members: []check.Member{
		{Name: "method", Kind: jsontext.String, Need: check.Required, Check: (*check.Checker).Method},
		{Name: "target", Kind: jsontext.String, Check: (*check.Checker).URI},
		{Name: "contentType", Kind: jsontext.String, Check: unlessEmpty((*check.Checker).MediaType)},
		{Name: "title", Kind: jsontext.String, Loose: true},
		{Name: "properties", Kind: jsontext.Array},
	}}
	propertyShape = check.Shape{Noun: "property", Members: []check.Member{
		{Name: "name", Kind: jsontext.String, Need: check.Required},
		{Name: "prompt", Kind: jsontext.String, Loose: true},
		{Name: "readOnly", Kind: jsontext.Bool, Loose: true},
		{Name: "regex", Kind: jsontext.String, Check: checkRegex},
		{Name: "required", Kind: jsontext.Bool, Loose: true},
		{Name: "templated", Kind: jsontext.Bool, Loose: true},
		{Name: "value", Check: checkValue},
		{Name: "type", Kind: jsontext.String, Check: unlessEmpty((*check.Checker).InputType)},
		{Name: "placeholder", Kind: jsontext.String, Loose: true, Numeral: true},
		{Name: "options", Kind: jsontext.Object},
		{Name: "min"},
		{Name: "max"},
		{Name: "step", Check: checkStep},
		countMember("minLength", 0),
		countMember("maxLength", 0),
		countMember("cols", 1),
		countMember("rows", 1),
	}}
)

// unlessEmpty is for the members whose empty string stands for their default.
func unlessEmpty(checkText func(*check.Checker, jsontext.Node)) func(*check.Checker, jsontext.Node) {
	return func(c *check.Checker, value jsontext.Node) {
		if value.Text() != "" {
			checkText(c, value)
		}
	}
}

// checkValue has no fix, since a value in quotes would be sent as another type.
func checkValue(c *check.Checker, value jsontext.Node) {
	if value.Kind() != jsontext.String {
		c.Report(ruleValue, value, `"value" should be a string, not `+value.Kind().Noun())
	}
}

// templates checks the templates of a resource. It reports whether one of them has a finding for the missing self link.
func (w *walker) templates(templates jsontext.Node, lacksSelf bool) (reportedTarget bool) {
	w.hasTemplates = w.hasTemplates || templates.Exists() && templates.Kind() != jsontext.Object
	var onlyKey jsontext.Node
	count := 0
	for key, value := range w.Pairs(templates) {
		w.hasTemplates = true
		onlyKey = key
		count++
		if key.Text() == "" {
			w.Report(ruleTemplates, key, "the key is empty, so clients ignore the template; give it one")
		}
		template, ok := w.Object(value, &templateShape)
		if !ok {
			continue
		}
		if lacksSelf && w.lacksTarget(&template) {
			w.Report(ruleTarget, value, `the template has no "target" and its resource no "self" link, so clients ignore it`)
			reportedTarget = true
		}
		var names jsontext.Names
		for property := range w.Elements(template.Get("properties")) {
			checkProperty(w.Checker, property, &names)
		}
	}
	if count == 1 && onlyKey.Text() != "default" && onlyKey.Text() != "" {
		w.Report(ruleDefault, onlyKey, `the only template should have the key "default", not `+text.Quote(onlyKey.Text()))
	}
	return reportedTarget
}

func (w *walker) lacksTarget(template *jsontext.Map) bool {
	if template.Has("target") {
		return template.Raw("target") == `""`
	}
	return !w.HasNearSpelling(template.Node, "target")
}

func checkProperty(c *check.Checker, value jsontext.Node, earlier *jsontext.Names) {
	property, ok := c.Object(value, &propertyShape)
	if !ok {
		return
	}
	name := property.Get("name")
	if name.Raw() == `""` {
		c.Report(check.MissingMember, name, "the name is empty, so clients ignore the property; give it one")
	} else {
		c.FieldName(name, earlier)
	}
	if property.Raw("templated") == "true" {
		c.Template(property.Get("value"))
	}
	checkRange(c, &property)
	checkOrder(c, &property, "minLength", "maxLength")
	checkOptions(c, &property)
}
