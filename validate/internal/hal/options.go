package hal

import (
	"cmp"
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

var (
	optionsShape = check.Shape{Noun: "set of options", Members: []check.Member{
		{Name: "inline", Kind: jsontext.Array},
		{Name: "link", Kind: jsontext.Object},
		{Name: "selectedValues", Kind: jsontext.Array},
		{Name: "promptField", Kind: jsontext.String},
		{Name: "valueField", Kind: jsontext.String},
		countMember("minItems", 0),
		countMember("maxItems", 0),
	}}
	optionsLinkShape = check.Shape{Noun: "link", Members: []check.Member{
		{Name: "href", Kind: jsontext.String, Need: check.Required},
		{Name: "templated", Kind: jsontext.Bool, Loose: true},
		{Name: "type", Kind: jsontext.String, Check: (*check.Checker).MediaType},
	}}
)

func checkOptions(c *check.Checker, property *jsontext.Map) {
	options, ok := c.ObjectIn(property.Get("options"), &optionsShape)
	if !ok {
		return
	}
	checkSource(c, &options)
	if link, ok := c.ObjectIn(options.Get("link"), &optionsLinkShape); ok {
		c.TemplatedLink(&link)
		if href := link.Get("href"); href.Raw() == `""` {
			c.Report(ruleOptions, href, "the href is empty, so clients ignore the link; give the address of the options")
		}
	}
	checkOrder(c, &options, "minItems", "maxItems")
	if least := options.Get("minItems"); property.Raw("required") == "true" && isCount(least) && sign(least) == 0 {
		c.Report(ruleBounds, least, `"minItems" allows no choice at all, but the property is required; make it 1`)
	}
	checkSelected(c, &options)
}

// checkSource checks that the options come from just one place.
func checkSource(c *check.Checker, options *jsontext.Map) {
	inline, link := options.Get("inline"), options.Get("link")
	switch {
	case inline.Kind() == jsontext.Array && link.Kind() == jsontext.Object:
		c.Report(ruleOptions, link, `clients use "inline" and ignore this link; remove one of the two`)
	case inline.Exists() || link.Exists():
	case !c.HasNearSpelling(options.Node, "inline") && !c.HasNearSpelling(options.Node, "link"):
		c.Report(ruleOptions, options.Node, `the options have neither "inline" nor "link", so clients ignore them`)
	}
}

func checkSelected(c *check.Checker, options *jsontext.Map) {
	values, complete := inlineValues(c, options)
	selected := options.Get("selectedValues")
	count := 0
	for value := range c.Elements(selected) {
		count++
		if _, offered := values.Find(value.Text()); complete && !offered {
			c.Report(check.OptionMismatch, value, "the selected value "+text.Quote(value.Text())+` is not among those in "inline"`)
		}
	}
	if most := options.Get("maxItems"); isCount(most) && jsontext.CompareNumbers(strconv.Itoa(count), most.Raw()) > 0 {
		c.Report(ruleBounds, selected, `more values are selected than "maxItems" allows`)
	}
}

// inlineValues checks the inline options and returns their values as text. It reports whether it knows them all.
func inlineValues(c *check.Checker, options *jsontext.Map) (values jsontext.Names, complete bool) {
	inline := options.Get("inline")
	field := options.Get("valueField")
	if inline.Kind() != jsontext.Array || field.Exists() && field.Kind() != jsontext.String {
		return values, false
	}
	name := cmp.Or(field.AsString(), "value")
	complete = true
	for option := range c.Elements(inline) {
		value := option
		if option.Kind() == jsontext.Object {
			value = option.Get(name)
		}
		if value.Exists() {
			values.Add(value.Text())
		} else if complete { // a wrong valueField is one mistake, however many options there are
			c.Report(ruleOptions, option, "the option has no "+text.Quote(name)+`; add it, or name its value in "valueField"`)
			complete = false
		}
	}
	return values, complete
}
