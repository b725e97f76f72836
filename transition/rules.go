package transition

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// rules is what checking one value of a field needs beyond its declaration.
// What is costly is made when it is first needed.
type rules struct {
	limits    limits.Config
	pastLimit *limits.Error      // of what the field nests
	pattern   *fieldrule.Pattern // nil if there is none
	mismatch  func() string      // the message for a value that the pattern refuses
	options   func() optionIndex // nil if there are none
	calendar  *calendar          // nil unless the value is a date or a time that is checked

	fieldrule.Rules
	textFormat   *fieldrule.Format // nil unless TextFormat names one that is checked
	memberValues *Field            // nil unless the value is an object whose members all have one field

	restrictsValues bool // constrain has something to test
}

// optionIndex holds the value that each option sends, by its text and, for a number, by its exact value.
type optionIndex struct {
	byText, byNumber map[string]verbose.Value
	listed           string // for a message
}

func newRules(f *Field, extend jsontext.Node, lim limits.Config) *rules {
	r := &rules{limits: lim, calendar: newCalendar(f), Rules: fieldrule.Read(extend)}
	if r.TextFormat != "" {
		r.textFormat = fieldrule.FormatNamed(r.TextFormat)
	}
	if pattern := f.Constraints.Pattern; pattern != "" {
		r.pattern = fieldrule.NewPattern(pattern)
		r.mismatch = sync.OnceValue(func() string { return describePattern(pattern, r.PatternDescription) })
	}
	if options, kind := f.Declared.Options, f.Type; len(options) > 0 {
		r.options = sync.OnceValue(func() optionIndex { return indexOptions(options, kind, lim) })
	}
	c := &f.Constraints
	r.restrictsValues = r.pattern != nil || r.options != nil || r.calendar != nil || r.textFormat != nil ||
		c.MinLength > 0 || c.MaxLength >= 0 || c.CheckFormat || c.Min.Exists() || c.Max.Exists() || r.restrictsNumbers()
	return r
}

func indexOptions(options []*verbose.Option, kind Type, lim limits.Config) optionIndex {
	index := optionIndex{byText: map[string]verbose.Value{}, byNumber: map[string]verbose.Value{}}
	var texts []string
	for _, option := range options {
		value := OptionValue(option)
		texts = append(texts, value.Text())
		if kind.Name != "" && !kind.Collection {
			if converted, err := kind.Convert(value, lim); err == nil {
				value = converted
			}
		}
		if !index.byText[value.Text()].Exists() || value.Kind() == verbose.String { // of "1" and 1, text picks "1"
			index.byText[value.Text()] = value
		}
		if value.Kind() == verbose.Number {
			index.byNumber[jsontext.NumberKey(value.Text())] = value
		}
	}
	index.listed = text.List(texts)
	return index
}

// find returns the option that a value picks, or an absent value.
func (index optionIndex) find(v verbose.Value) verbose.Value {
	if option, found := index.byText[v.Text()]; found {
		return option
	}
	if number, ok := parseNumber(v.Text()); ok {
		return index.byNumber[jsontext.NumberKey(number)]
	}
	return verbose.Value{}
}

// OptionValue returns what choosing an option sends: its value or, as in HTML, its name if it has none.
func OptionValue(option *verbose.Option) verbose.Value {
	if option.Value.Exists() {
		return option.Value
	}
	return verbose.StringValue(option.Name)
}

// convert gives a value the field's type. Of a list it converts each element, unless the type is that of a list.
func (f *Field) convert(value verbose.Value) (verbose.Value, *FieldError) {
	switch {
	case f.Type.Name == "":
		return value, nil
	case f.Type.Collection:
		return f.convertOne(value)
	}
	return checkEach(value, f.convertOne)
}

// checkEach applies a check to the elements of an array, or to any other value itself. It stops at the first fault.
func checkEach(value verbose.Value, check func(verbose.Value) (verbose.Value, *FieldError)) (verbose.Value, *FieldError) {
	if value.Kind() != verbose.Array {
		return check(value)
	}
	var list jsontext.ArrayWriter
	for element := range value.Elements() {
		checked, refused := check(element)
		if refused != nil {
			return value, refused
		}
		list.Add(jsontext.Text(checked))
	}
	return verbose.Value(list.Text()), nil
}

func (f *Field) convertOne(v verbose.Value) (verbose.Value, *FieldError) {
	converted, err := f.Type.Convert(v, f.rules.limits)
	if err == nil {
		return converted, nil
	}
	if past, ok := errors.AsType[*limits.Error](err); ok {
		return v, f.pastLimit("type", past)
	}
	return v, f.refuseValue("type", err.Error(), v)
}

// constrain tests one converted value against the options and the constraints on a single value.
// It returns the value to use, which for text that picks an option is that option's own.
func (f *Field) constrain(v verbose.Value, budget *fieldrule.Budget) (verbose.Value, *FieldError) {
	if !f.rules.restrictsValues || v.Kind() == verbose.Null {
		return v, nil
	}
	budget.Allow(f.rules.limits)
	if f.rules.options != nil {
		option := f.rules.options().find(v)
		if !option.Exists() {
			return v, f.refuseValue("options", "must be one of "+f.rules.options().listed, v)
		}
		if option.Kind() != verbose.Null && (v.Kind() == verbose.String || v.Kind() == option.Kind()) {
			if growth := len(option.String()) - len(v.String()); !spendOnLong(budget, growth, stepsPerCopiedByte) {
				return v, f.pastBudget("options", budget)
			}
			v = option
		}
	}
	if !spendOnLong(budget, f.boundBytes(), 1) {
		return v, f.pastBudget("type", budget)
	}
	if f.rules.calendar != nil {
		v = f.rules.calendar.normalize(v)
	}
	plain := v.Text()
	if !f.Type.Collection {
		plain = f.Type.text(v)
	}
	return v, cmp.Or(
		f.checkLength(plain), f.checkPattern(v, plain, budget), f.checkEmail(v, plain),
		f.checkTextFormat(v, plain, budget), f.checkBounds(v, plain), f.checkNumber(v, budget),
	)
}

// What a byte of a declaration costs each time that a value is checked against it, in the steps of a budget.
const stepsPerCopiedByte, stepsPerDividedByte = 8, 16

// spendOnLong counts the work on some bytes of a declaration, and reports whether it is allowed.
// The work on a few bytes is free, since it is no more than any value takes.
func spendOnLong(budget *fieldrule.Budget, bytes int, stepsPerByte int64) bool {
	const few = 64
	return bytes <= few || budget.Spend(int64(bytes)*stepsPerByte)
}

// boundBytes returns the size of the bounds that each value is compared with.
func (f *Field) boundBytes() int {
	inclusive := len(f.Constraints.Min.String()) + len(f.Constraints.Max.String())
	return inclusive + len(f.rules.ExclusiveMin) + len(f.rules.ExclusiveMax)
}

// pastBudget is the fault of a value that could not be checked, because the budget has run out.
func (f *Field) pastBudget(rule string, budget *fieldrule.Budget) *FieldError {
	past := &limits.Error{Limit: limits.Elements, Max: int64(budget.Allow(f.rules.limits))}
	subject := "its constraints"
	if rule == "pattern" {
		subject = "its pattern"
	}
	message := "is refused: checking it against " + subject + " takes too many steps: " + past.Error()
	return &FieldError{Field: f.Name, Rule: rule, Message: message, Err: past}
}

func (f *Field) checkLength(plain string) *FieldError {
	least, most := f.Constraints.MinLength, f.Constraints.MaxLength
	if least <= 0 && most < 0 {
		return nil
	}
	switch length := utf8.RuneCountInString(plain); {
	case length < least:
		return f.refuse("minLength", fmt.Sprintf("must have at least %s, not %d", counted(least, "character"), length))
	case most >= 0 && length > most:
		return f.refuse("maxLength", fmt.Sprintf("must have at most %s, not %d", counted(most, "character"), length))
	}
	return nil
}

// checkCount tests the number of values in a list.
func (f *Field) checkCount(count int) *FieldError {
	switch least, most := f.Constraints.MinItems, f.Constraints.MaxItems; {
	case count < least:
		return f.refuse("minItems", fmt.Sprintf("must have at least %s, not %d", counted(least, "element"), count))
	case f.Constraints.HasMaxItems && count > most:
		return f.refuse("maxItems", fmt.Sprintf("must have at most %s, not %d", counted(most, "element"), count))
	}
	return nil
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

func (f *Field) checkPattern(v verbose.Value, plain string, budget *fieldrule.Budget) *FieldError {
	switch {
	case f.rules.pattern == nil || f.rules.pattern.Takes(plain, budget):
		return nil
	case budget.Exceeded():
		return f.pastBudget("pattern", budget)
	}
	return f.refuseValue("pattern", f.rules.mismatch(), v)
}

func describePattern(whole, description string) string {
	if description != "" {
		return "must be " + text.Printable(text.Shorten(description, 120))
	}
	words := "must match the pattern "
	pattern, matchesPart := fieldrule.Unwrap(whole)
	if matchesPart {
		words = "must contain a match of the pattern "
	}
	return words + text.Printable(text.Shorten(pattern, 80))
}

// emailAddress is what an HTML input of the type email takes, and letters beyond ASCII (RFC 6531).
var emailAddress = sync.OnceValue(func() *regexp.Regexp {
	const label = `[\pL\pN](?:[\pL\pM\pN-]*[\pL\pM\pN])?`
	return regexp.MustCompile("^[\\pL\\pM\\pN.!#$%&'*+/=?^_`{|}~-]+@" + label + `(?:\.` + label + `)*$`)
})

func (f *Field) checkEmail(v verbose.Value, plain string) *FieldError {
	if f.Constraints.CheckFormat && f.Declared.Format == "email" && !emailAddress().MatchString(plain) {
		return f.refuseValue("format", "must be an e-mail address", v)
	}
	return nil
}

func (f *Field) checkBounds(v verbose.Value, plain string) *FieldError {
	if f.rules.calendar != nil {
		return f.rules.calendar.check(f, v, plain)
	}
	return cmp.Or(f.checkBound(lower, f.Constraints.Min, v, plain), f.checkBound(upper, f.Constraints.Max, v, plain))
}

// side is one end of a range.
type side struct {
	rule, words string
	beyond      int // how a value past that end compares with it
}

var (
	lower = side{"min", "at least", -1}
	upper = side{"max", "at most", +1}
)

// checkBound compares a value with a bound: as numbers if that is one, and otherwise as text.
func (f *Field) checkBound(end side, bound, v verbose.Value, plain string) *FieldError {
	if !bound.Exists() {
		return nil
	}
	order := strings.Compare(plain, bound.Text())
	if jsontext.IsNumber(bound.Text()) {
		if most := f.rules.limits.Digits; countDigits(plain) > most || countDigits(bound.Text()) > most {
			return f.pastLimit(end.rule, &limits.Error{Limit: limits.Digits, Max: int64(most)})
		}
		number, ok := parseNumber(plain)
		if !ok {
			return f.refuseValue(end.rule, "must be a number", v)
		}
		order = jsontext.CompareNumbers(number, bound.Text())
	}
	if order == end.beyond {
		return f.refuseBeyond(end, bound, v)
	}
	return nil
}

func (f *Field) refuseBeyond(end side, bound, got verbose.Value) *FieldError {
	return f.refuseValue(end.rule, "must be "+end.words+" "+text.Printable(text.Shorten(bound.Text(), 40)), got)
}

func (f *Field) refuse(rule, message string) *FieldError {
	return &FieldError{Field: f.Name, Rule: rule, Message: message}
}

// refuseValue also says what was given, unless that is a password or may hold one.
func (f *Field) refuseValue(rule, message string, got verbose.Value) *FieldError {
	switch {
	case f.Declared.Format == "password":
	case f.nests() && got.Kind() >= verbose.String:
	case got.Kind() == verbose.String:
		message += ", not " + text.Quote(got.Text())
	default:
		message += ", not " + text.Printable(text.Shorten(got.String(), 80))
	}
	return f.refuse(rule, message)
}

func (f *Field) pastLimit(rule string, past *limits.Error) *FieldError {
	return &FieldError{Field: f.Name, Rule: rule, Message: "is refused: " + past.Error(), Err: past}
}
