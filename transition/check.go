package transition

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Constraints are the limits on a field's value that, by this library's convention, its extend
// may hold under the names required, readOnly, pattern, min, max, minLength and maxLength.
type Constraints struct {
	Required bool
	ReadOnly bool
	// Pattern is RE2, and must match the whole value. One that does not compile is skipped.
	Pattern string
	// Min and Max are numbers, or strings such as dates, which compare as text.
	Min, Max verbose.Value
	// MinLength and MaxLength count code points. They are -1 when there is none.
	MinLength, MaxLength int
}

// ConstraintsOf reads a field's constraints. One of the wrong type is ignored.
func ConstraintsOf(field *verbose.Field) Constraints {
	c := Constraints{MinLength: -1, MaxLength: -1}
	for name, v := range field.Extend.Members() {
		length, err := strconv.Atoi(v.Text())
		isLength, isBound := err == nil && length >= 0, v.Kind() == verbose.Number || v.Kind() == verbose.String && v.Text() != ""
		switch {
		case name == "required":
			c.Required = v.Text() == "true"
		case name == "readOnly":
			c.ReadOnly = v.Text() == "true"
		case name == "pattern" && v.Kind() == verbose.String:
			c.Pattern = v.Text()
		case name == "min" && isBound:
			c.Min = v
		case name == "max" && isBound:
			c.Max = v
		case name == "minLength" && isLength:
			c.MinLength = length
		case name == "maxLength" && isLength:
			c.MaxLength = length
		}
	}
	return c
}

// rules is what checking a field needs beyond its declaration, made when it is first needed.
type rules struct {
	limits  limits.Config
	pattern func() *regexp.Regexp // nil for none
	options func() map[string]bool
}

func newRules(f *Field, lim limits.Config) *rules {
	r := &rules{limits: lim.WithDefaults()}
	pattern, options, kind := f.Constraints.Pattern, f.Declared.Options, f.Type
	r.pattern = sync.OnceValue(func() *regexp.Regexp {
		re, err := regexp.Compile(pattern)
		if err != nil || pattern == "" {
			return nil
		}
		re.Longest() // so that a match of the whole value is found if there is one
		return re
	})
	r.options = sync.OnceValue(func() map[string]bool {
		allowed := map[string]bool{}
		for _, option := range options {
			value := OptionValue(option)
			if kind.Name != "" && !kind.Collection {
				if converted, err := kind.Convert(value, r.limits); err == nil {
					value = converted
				}
			}
			allowed["text "+value.Text()] = true
			if value.Kind() == verbose.Number {
				allowed["number "+jsontext.NumberKey(value.Text())] = true
			}
		}
		return allowed
	})
	return r
}

// OptionValue returns what choosing an option sends: its value or, as in HTML, its name if it has none.
func OptionValue(option *verbose.Option) verbose.Value {
	if option.Value.Exists() {
		return option.Value
	}
	return verbose.StringValue(option.Name)
}

// Check converts a value to the field's type and tests it against the options and constraints,
// as both client and server do. Each value of a list is checked. The result is absent
// if the field is to be left out. It does not look at whether the field may be changed.
func (f *Field) Check(value verbose.Value) (verbose.Value, *FieldError) {
	blank := value.Kind() <= verbose.Null || value.String() == `""`
	switch {
	case f.Constraints.Required && (blank || value.String() == "[]"):
		return verbose.Value{}, f.refuse("required", "is required")
	case value.String() == `""` && (f.Type.Name != "" && f.Type.Name != "string" || f.Declared.Format == "file"):
		return verbose.Value{}, nil
	case blank:
		return value, nil
	case !utf8.ValidString(value.Text()):
		return verbose.Value{}, f.refuse("type", "must be Unicode text")
	}
	value, refused := f.convert(value)
	if refused != nil {
		return verbose.Value{}, refused
	}
	for element := range each(value) {
		if refused := f.constrain(element); refused != nil {
			return verbose.Value{}, refused
		}
	}
	return value, nil
}

func (f *Field) convert(value verbose.Value) (converted verbose.Value, refused *FieldError) {
	one := func(v verbose.Value) verbose.Value {
		if refused != nil {
			return v
		}
		out, err := f.Type.Convert(v, f.rules.limits)
		if past, ok := errors.AsType[*limits.Error](err); ok {
			refused = f.pastLimit("type", past)
		} else if err != nil {
			refused = f.refuseValue("type", err.Error(), v)
		}
		return out
	}
	switch {
	case f.Type.Name == "":
		converted = value
	case f.Type.Collection:
		converted = one(value)
	default:
		converted = mapEach(value, one)
	}
	return converted, refused
}

func (f *Field) constrain(v verbose.Value) *FieldError {
	c, plain := &f.Constraints, v.Text()
	if !f.Type.Collection {
		plain = f.Type.text(v)
	}
	if len(f.Declared.Options) > 0 && !f.allows(v) {
		var allowed []string
		for _, option := range f.Declared.Options {
			allowed = append(allowed, OptionValue(option).Text())
		}
		return f.refuseValue("options", "must be one of "+text.List(allowed), v)
	}
	switch length := utf8.RuneCountInString(plain); {
	case length < c.MinLength:
		return f.refuse("minLength", fmt.Sprintf("must have at least %s, not %d", characters(c.MinLength), length))
	case c.MaxLength >= 0 && length > c.MaxLength:
		return f.refuse("maxLength", fmt.Sprintf("must have at most %s, not %d", characters(c.MaxLength), length))
	}
	if re := f.rules.pattern(); re != nil {
		if found := re.FindStringIndex(plain); found == nil || found[1]-found[0] != len(plain) {
			return f.refuseValue("pattern", "must match the pattern "+text.Printable(text.Shorten(c.Pattern, 80)), v)
		}
	}
	if refused := f.bound("min", "at least", c.Min, -1, v, plain); refused != nil {
		return refused
	}
	return f.bound("max", "at most", c.Max, +1, v, plain)
}

func characters(n int) string {
	if n == 1 {
		return "1 character"
	}
	return strconv.Itoa(n) + " characters"
}

func (f *Field) allows(v verbose.Value) bool {
	allowed := f.rules.options()
	return allowed["text "+v.Text()] || jsontext.IsNumber(v.Text()) && allowed["number "+jsontext.NumberKey(v.Text())]
}

// bound refuses a value that lies on the given side of a limit.
func (f *Field) bound(rule, words string, limit verbose.Value, side int, v verbose.Value, plain string) *FieldError {
	if !limit.Exists() {
		return nil
	}
	order := strings.Compare(plain, limit.Text())
	if jsontext.IsNumber(limit.Text()) {
		if most := f.rules.limits.Digits; countDigits(plain) > most || countDigits(limit.Text()) > most {
			return f.pastLimit(rule, &limits.Error{Limit: limits.Digits, Max: int64(most)})
		}
		if !jsontext.IsNumber(plain) {
			return f.refuseValue(rule, "must be a number", v)
		}
		order = jsontext.CompareNumbers(plain, limit.Text())
	}
	if order == side {
		return f.refuseValue(rule, "must be "+words+" "+text.Printable(text.Shorten(limit.Text(), 40)), v)
	}
	return nil
}

func countDigits(s string) (count int) {
	for i := range len(s) {
		if s[i]-'0' <= 9 {
			count++
		}
	}
	return count
}

func (f *Field) refuse(rule, message string) *FieldError {
	return &FieldError{Field: f.Name, Rule: rule, Message: message}
}

func (f *Field) refuseValue(rule, message string, got verbose.Value) *FieldError {
	switch {
	case f.Declared.Format == "password":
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
