package hal

import (
	"fmt"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

// countMember declares a member that is a whole number, and at least 0 or 1.
func countMember(name string, least int) check.Member {
	checkCount := func(c *check.Checker, count jsontext.Node) {
		if !isCount(count) || least == 1 && sign(count) == 0 {
			c.Report(ruleBounds, count, fmt.Sprintf("%q should be a whole number of at least %d", name, least))
		}
	}
	return check.Member{Name: name, Kind: jsontext.Number, Loose: true, Check: checkCount}
}

func sign(number jsontext.Node) int { return jsontext.CompareNumbers(number.Raw(), "0") }

// isCount reports whether a value is a number that is not negative and is written with no fraction.
func isCount(value jsontext.Node) bool {
	if value.Kind() != jsontext.Number {
		return false
	}
	whole, fraction, _ := strings.Cut(value.Raw(), ".")
	return strings.Trim(whole, "0123456789") == "" && strings.Trim(fraction, "0") == ""
}

// isNumeric reports whether a value is a number, or a string that spells one.
func isNumeric(value jsontext.Node) bool {
	return value.Kind() == jsontext.Number || jsontext.IsNumber(value.AsString())
}

// checkStep also takes HTML's "any".
func checkStep(c *check.Checker, step jsontext.Node) {
	isPositive := isNumeric(step) && jsontext.CompareNumbers(step.Text(), "0") > 0
	if !isPositive && step.AsString() != "any" {
		c.Report(ruleBounds, step, `"step" should be a number above 0`)
	}
}

// checkRange checks the min and max of a property. As in HTML, they are strings for a date or a time.
func checkRange(c *check.Checker, property *jsontext.Map) {
	inputType := property.String("type")
	takesText := inputType != "number" && inputType != "range"
	for _, name := range [...]string{"min", "max"} {
		bound := property.Get(name)
		if bound.Exists() && !isNumeric(bound) && (bound.Kind() != jsontext.String || !takesText) {
			c.Report(ruleBounds, bound, text.Quote(name)+" should be a number, or clients ignore it")
		}
	}
	checkOrder(c, property, "min", "max")
}

// checkOrder reports a lower bound that is above its upper one.
func checkOrder(c *check.Checker, object *jsontext.Map, lower, upper string) {
	least, most := object.Get(lower), object.Get(upper)
	if least.Kind() != jsontext.Number || most.Kind() != jsontext.Number {
		return
	}
	if lower != "min" && (!isCount(least) || !isCount(most)) {
		return // that has its finding
	}
	if jsontext.CompareNumbers(least.Raw(), most.Raw()) > 0 {
		c.Report(ruleBounds, least, fmt.Sprintf("%q is above %q, so no value is allowed", lower, upper))
	}
}

func checkRegex(c *check.Checker, regex jsontext.Node) {
	if fault := regexFault(regex.Text()); fault != "" {
		c.Report(ruleRegex, regex, text.Quote(regex.Text())+" is not a regular expression: "+fault)
	}
}

// regexFault finds the faults that every dialect refuses. A regex is JavaScript's, which package regexp
// cannot judge: that refuses lookahead and backreferences.
func regexFault(regex string) string {
	depth, inClass := 0, false
	repeatable := false // something stands before that *, + or ? can apply to
	for i := 0; i < len(regex); i++ {
		switch c := regex[i]; {
		case c == '\\' && i == len(regex)-1:
			return `it ends in a lone "\"`
		case c == '\\':
			i++
			repeatable = true
		case inClass:
			inClass = c != ']'
		case c == '(':
			depth++
			repeatable = strings.HasPrefix(regex[i+1:], "?") // as in (?:a)
		case c == ')' && depth == 0:
			return `a ")" closes nothing`
		case c == ')':
			depth--
			repeatable = true
		case (c == '*' || c == '+' || c == '?') && !repeatable:
			return text.Quote(string(c)) + " has nothing to repeat"
		default:
			inClass = c == '['
			repeatable = c != '|'
		}
	}
	switch {
	case inClass:
		return `a "[" is not closed`
	case depth > 0:
		return `a "(" is not closed`
	}
	return ""
}
