package builder

import (
	"errors"

	"github.com/verbose-go/hypermedia/verbose"
)

// Field is an input of a transition or, given to [Resource.Describe], the semantic of a property.
// Its methods return a changed copy.
type Field struct {
	common
	format                  string
	mapsTo                  words
	fixed, current, initial verbose.Value
	options                 []Item[verbose.Option]
}

// Fields is a list of fields, to be declared once and used by many transitions.
type Fields []Field

// Typed starts a field with the given typesOf. With none it is untyped, and keeps the type that its value comes with.
func Typed(name string, types ...string) Field {
	return Field{common: common{name: name}}.Type(types...)
}

// Text starts a field of type string.
func Text(name string) Field { return Typed(name, "string") }

// Number starts a field of type number.
func Number(name string) Field { return Typed(name, "number") }

// Integer starts a field of type integer, which takes only whole numbers.
func Integer(name string) Field { return Typed(name, "integer") }

// Instant starts a text field that takes only a date and a time with a zone, as in 2024-05-17T09:30:00Z (RFC 3339).
func Instant(name string) Field { return Text(name).Format("datetime").CheckFormat() }

// Date starts a text field that takes only a date, as in 2024-05-17.
func Date(name string) Field { return Text(name).Format("date").CheckFormat() }

// Email starts a text field that takes only an e-mail address.
func Email(name string) Field { return Text(name).Format("email").CheckFormat() }

// Boolean starts a field of type boolean.
func Boolean(name string) Field { return Typed(name, "boolean") }

// Array starts a field of type array. Its options and constraints hold for each element. See also [Field.Items].
func Array(name string) Field { return Typed(name, "array") }

// Object starts a field of type object. It takes any members, unless [Field.Members] declares them.
func Object(name string) Field { return Typed(name, "object") }

// File starts a field for an upload. A transition that has one and names no request types gets multipart/form-data.
func File(name string) Field { return Typed(name).Format("file") }

// Hidden returns a field with a value that a client cannot change.
func Hidden(name string, value any) Field { return Typed(name).Fixed(value) }

// ID sets the id, which must be unique in the document.
func (f Field) ID(id string) Field { f.id = id; return f }

// Title sets the title.
func (f Field) Title(title string) Field { f.edit().title = title; return f }

// Description sets the description.
func (f Field) Description(text string) Field { f.edit().description = text; return f }

// Label sets the prompt that a person sees.
func (f Field) Label(label string) Field { f.label = label; return f }

// Type adds to typesOf.
func (f Field) Type(types ...string) Field { f.types = f.types.with(types); return f }

// Extend sets a member of extend, as encoding/json writes the value.
func (f Field) Extend(name string, value any) Field { f.extend(name, value); return f }

// Format sets the HTML input type, such as "email" or "date".
func (f Field) Format(format string) Field { f.format = format; return f }

// MapsTo adds Verbose Paths to the values that the field stands for.
func (f Field) MapsTo(paths ...string) Field { f.mapsTo = f.mapsTo.with(paths); return f }

// Fixed sets a value that a client cannot change. The format holds a field's values as strings,
// so any other is written as its JSON text, and gives an untyped field its type.
func (f Field) Fixed(value any) Field { f.fixed = f.value("value", value); return f }

// Current sets the value that the field has now, as Fixed writes it.
func (f Field) Current(value any) Field { f.current = f.value("currentValue", value); return f }

// Default sets the value to use when there is no other, as Fixed writes it.
func (f Field) Default(value any) Field { f.initial = f.value("defaultValue", value); return f }

// OneOf adds an option for each value, named after it.
func (f Field) OneOf(values ...string) Field {
	options := make([]Item[verbose.Option], len(values))
	for i, value := range values {
		options[i] = Option(value, value)
	}
	return f.Options(options...)
}

// Options adds options. A value must be among a field's options, if it has any.
func (f Field) Options(options ...Item[verbose.Option]) Field {
	f.options = join(f.options, options)
	return f
}

// Required refuses a missing or empty value.
func (f Field) Required() Field { return f.Extend("required", true) }

// ReadOnly refuses a value other than the one that the field has.
func (f Field) ReadOnly() Field { return f.Extend("readOnly", true) }

// NotNull refuses null.
func (f Field) NotNull() Field { return f.Extend("nullable", false) }

// CheckFormat refuses a value that is not in the form that the field's format names:
// date, time, datetime, datetime-local, month, week or email. Without it a format only tells how to draw the field.
func (f Field) CheckFormat() Field { return f.Extend("checkFormat", true) }

// Pattern refuses a value that an RE2 expression does not match whole.
func (f Field) Pattern(expr string) Field { return f.Extend("pattern", expr) }

// Min refuses a value below a number, or before a date, a time or an instant. Other strings compare as text.
func (f Field) Min(bound any) Field { return f.bound("min", bound) }

// Max refuses a value above a number, or after a date, a time or an instant. Other strings compare as text.
func (f Field) Max(bound any) Field { return f.bound("max", bound) }

// MinLength refuses a value of fewer code points.
func (f Field) MinLength(n int) Field { return f.length("minLength", n) }

// MaxLength refuses a value of more code points.
func (f Field) MaxLength(n int) Field { return f.length("maxLength", n) }

// MinItems refuses a list of fewer elements.
func (f Field) MinItems(n int) Field { return f.length("minItems", n) }

// MaxItems refuses a list of more elements.
func (f Field) MaxItems(n int) Field { return f.length("maxItems", n) }

func (f Field) bound(name string, bound any) Field {
	v := f.value("extend/"+name, bound)
	if v.Exists() && v.Kind() != verbose.Number && v.Kind() != verbose.String {
		f.note("extend/"+name, errors.New("a bound must be a number or a string"))
	}
	return f.Extend(name, v)
}

func (f Field) length(name string, n int) Field {
	if n < 0 {
		f.note("extend/"+name, errors.New("a length cannot be negative"))
	}
	return f.Extend(name, n)
}
