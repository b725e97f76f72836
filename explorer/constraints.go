package explorer

import (
	"cmp"
	"regexp"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/origin"
)

var (
	// portablePattern matches the RE2 expressions that a browser reads in the same way.
	portablePattern = regexp.MustCompile(`^(?:[|^$]|\((?:\?:)?|(?:[\w @,:;=/#%'"<>!~.)-]|\\[dwsDWS.+*?()|$/]|` +
		`\[\^?(?:[a-zA-Z0-9]-[a-zA-Z0-9]|[\w @.+%,:]|\\[dws.-])+\])(?:[+*?]|\{\d+(?:,\d*)?\})?)+$`)
	doubledSign = regexp.MustCompile(`\[[^\]]*(?:@@|\.\.|\+\+|%%|,,|::)`) // which a browser reserves in a class
	lastHyphen  = regexp.MustCompile(`([^\\])-\]`)
)

// browserPattern returns a pattern for the attribute of that name, or "" to leave it to the check on sending.
func browserPattern(re2 string) string {
	pattern := lastHyphen.ReplaceAllString(re2, `$1\-]`)
	if portablePattern.MatchString(pattern) && !doubledSign.MatchString(pattern) {
		return pattern
	}
	return ""
}

// constrain gives the browser the constraints that it checks as package transition does, and words them all.
func (c *control) constrain() {
	rules := c.field.Constraints
	if c.ReadOnly || c.Type == "hidden" || c.Type == "select" || c.Type == "file" || c.Type == "checkbox" {
		return
	}
	c.Min, c.Max = rules.Min.Text(), rules.Max.Text()
	c.hintRange(c.Min, c.Max, "")
	var least, most string
	if rules.MinLength > 0 {
		least = strconv.Itoa(rules.MinLength)
	}
	if rules.MaxLength >= 0 {
		most = strconv.Itoa(rules.MaxLength)
	}
	c.hintRange(least, most, " characters")
	if _, err := syntax.Parse(rules.Pattern, syntax.Perl); err == nil && rules.Pattern != "" {
		c.Hints = append(c.Hints, "Pattern: "+cmp.Or(c.schemaRules().PatternDescription, rules.Pattern))
		c.Pattern = browserPattern(rules.Pattern)
	}
	c.hintSchemaRules()
	if !c.edit && c.Type != "password" { // in an edit it would pass for the present value
		c.Example = c.field.Declared.Extend.Get("example").Text()
	}
	if !c.Code { // there they hold for each value, and not for the text
		c.MinLength, c.MaxLength = least, most
	}
	if c.Type == "range" && (c.Min == "" || c.Max == "") && c.field.Value.Exists() {
		c.Type = "number" // a slider would pull the value into bounds of its own
	}
}

func (c *control) schemaRules() fieldrule.Rules {
	return fieldrule.Read(jsontext.Text(c.field.Declared.Extend).Node())
}

// hintSchemaRules words the rules that come from JSON Schema. A browser checks none of them.
func (c *control) hintSchemaRules() {
	rules := c.schemaRules()
	hint := func(words, value string) {
		if value != "" {
			c.Hints = append(c.Hints, words+value+".")
		}
	}
	hint("More than ", rules.ExclusiveMin)
	hint("Less than ", rules.ExclusiveMax)
	hint("A multiple of ", rules.MultipleOf)
	isPlainText := c.Type == "text" && inputFormat(&c.field) != "datetime" // any other input shows its format
	if format := fieldrule.FormatNamed(rules.TextFormat); format != nil && isPlainText {
		hint("It must be ", format.Noun)
	}
	if rules.UniqueItems {
		c.Hints = append(c.Hints, "No two may be the same.")
	}
}

func (c *control) hintRange(least, most, unit string) {
	switch {
	case least != "" && most != "":
		c.Hints = append(c.Hints, "From "+least+" to "+most+unit+".")
	case least != "":
		c.Hints = append(c.Hints, "At least "+least+unit+".")
	case most != "":
		c.Hints = append(c.Hints, "At most "+most+unit+".")
	}
}

// show puts values into the control. A browser drops or alters a value that does not
// fit the input's type, so the control then becomes a plain text input.
func (c *control) show(values []string) {
	c.Values = values
	value := c.Value()
	var selected jsontext.Names
	for _, text := range values {
		selected.Add(text)
	}
	for i := range c.Choices {
		_, c.Choices[i].Selected = selected.Find(c.Choices[i].Text)
	}
	if fits := inputTypes[c.Type]; fits != nil && strings.Contains(value, "\n") {
		c.Type = "textarea"
	} else if fits != nil && value != "" && !fits(value) || c.Type == "range" && !c.slides(value) {
		c.Type = "text"
	}
	c.Step = ""
	switch c.Type {
	case "number", "time", "datetime-local":
		c.Step = "any"
	case "range":
		if strings.ContainsAny(c.Min+c.Max+value, ".eE") || c.Max == "1" {
			c.Step = "any"
		}
	}
	// A browser counts steps from the minimum, or else from the value. From a fraction it would refuse every integer.
	isNumeric := c.Type == "number" || c.Type == "range"
	if isNumeric && c.isInteger() && !strings.ContainsAny(c.Min+value, ".eE") {
		c.Step = "1"
	}
}

// slides reports whether a slider can stand at a number.
func (c *control) slides(value string) bool {
	least, most := cmp.Or(c.Min, "0"), cmp.Or(c.Max, "100")
	return jsontext.IsNumber(value) && jsontext.IsNumber(least) && jsontext.IsNumber(most) &&
		jsontext.CompareNumbers(least, value) <= 0 && jsontext.CompareNumbers(value, most) <= 0
}

// inputTypes holds, for each type of one-line input, the test of what it can hold.
var inputTypes = map[string]func(string) bool{
	"text": anyText, "search": anyText, "tel": anyText,
	"number": jsontext.IsNumber, "range": jsontext.IsNumber,
	"url":            func(s string) bool { return origin.Of(s) != "" && s == strings.TrimSpace(s) },
	"email":          regexp.MustCompile(`^[!-~]+$`).MatchString,
	"color":          regexp.MustCompile(`^#[0-9a-fA-F]{6}$`).MatchString,
	"week":           regexp.MustCompile(`^\d{4}-W(?:0[1-9]|[1-4]\d|5[0-2])$`).MatchString,
	"date":           inLayout(time.DateOnly),
	"month":          inLayout("2006-01"),
	"time":           inLayout("15:04", time.TimeOnly),
	"datetime-local": inLayout("2006-01-02T15:04", "2006-01-02T15:04:05"),
}

func anyText(string) bool { return true }

func inLayout(layouts ...string) func(string) bool {
	return func(s string) bool {
		return slices.ContainsFunc(layouts, func(layout string) bool {
			t, err := time.Parse(layout, s)
			return err == nil && t.Format(layout) == s
		})
	}
}
