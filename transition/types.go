package transition

import (
	"errors"
	"iter"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Type is a name that typesOf can give a field or a property, with its rules.
type Type struct {
	Name string
	// Convert checks a value, and returns it as a JSON body has it. It also takes the plain form,
	// in a string. Its error completes a sentence about the field, as in "must be a number".
	Convert func(value verbose.Value, lim limits.Config) (verbose.Value, error)
	// Plain returns a converted value as a URL or a form has it. If nil, that is the value's Text.
	Plain func(value verbose.Value) string
	// Collection marks a type whose values are arrays. For any other, an array is a list of values.
	Collection bool
}

// TypeOf returns the first of some typesOf, as they stand at a place, that is a JSON type or
// one of others. Its Name is "" if there is none. A declared prefix hides the types that begin with it.
func TypeOf(at *verbose.Place, typesOf []string, others []Type) Type {
	for _, name := range typesOf {
		switch name {
		case "string":
			return Type{Name: name, Convert: toString}
		case "number":
			return Type{Name: name, Convert: toNumber}
		case "boolean":
			return Type{Name: name, Convert: toBoolean}
		case "array":
			return Type{Name: name, Convert: toArray, Collection: true}
		case "object":
			return Type{Name: name, Convert: toObject}
		}
		name = at.Expand(name)
		for _, other := range others {
			if other.Name == name {
				return other
			}
		}
	}
	return Type{}
}

// text returns a converted value as a URL or a form has it.
func (t Type) text(value verbose.Value) string {
	if t.Plain != nil {
		return t.Plain(value)
	}
	return value.Text()
}

func toString(v verbose.Value, _ limits.Config) (verbose.Value, error) {
	if v.Kind() >= verbose.Array {
		return v, errors.New("must be a string")
	}
	return verbose.StringValue(v.Text()), nil
}

func toNumber(v verbose.Value, _ limits.Config) (verbose.Value, error) {
	if !jsontext.IsNumber(v.Text()) {
		return v, errors.New("must be a number")
	}
	return literal(v.Text()), nil
}

func toBoolean(v verbose.Value, _ limits.Config) (verbose.Value, error) {
	if v.Text() != "true" && v.Text() != "false" {
		return v, errors.New("must be true or false")
	}
	return literal(v.Text()), nil
}

// toArray takes an array, the JSON text of one, or a lone scalar for a list of one.
func toArray(v verbose.Value, lim limits.Config) (verbose.Value, error) {
	if v.Kind() < verbose.Array && !strings.HasPrefix(strings.TrimSpace(v.Text()), "[") {
		return literal("[" + v.String() + "]"), nil
	}
	return toContainer(v, verbose.Array, lim)
}

func toObject(v verbose.Value, lim limits.Config) (verbose.Value, error) {
	return toContainer(v, verbose.Object, lim)
}

func toContainer(v verbose.Value, kind verbose.ValueKind, lim limits.Config) (verbose.Value, error) {
	var err error
	if v.Kind() == verbose.String {
		v, err = verbose.Options{Limits: lim}.ParseValue([]byte(v.Text()))
	}
	if past, ok := errors.AsType[*limits.Error](err); ok {
		return v, past
	} else if v.Kind() != kind {
		return v, errors.New("must be a JSON " + kind.String())
	}
	return v, nil
}

func literal(json string) verbose.Value { return verbose.Value(jsontext.Trust(json)) }

func listOf(values iter.Seq[verbose.Value]) verbose.Value {
	var list jsontext.ArrayWriter
	for v := range values {
		list.Add(jsontext.Text(v))
	}
	return verbose.Value(list.Text())
}

// each yields the elements of an array, or any other value itself. Null and absent yield nothing.
func each(v verbose.Value) iter.Seq[verbose.Value] {
	return func(yield func(verbose.Value) bool) {
		if v.Kind() != verbose.Array && v.Kind() > verbose.Null {
			yield(v)
			return
		}
		for element := range v.Elements() {
			if element.Kind() != verbose.Null && !yield(element) {
				return
			}
		}
	}
}

// mapEach applies change to the elements of an array, or to any other value itself.
func mapEach(v verbose.Value, change func(verbose.Value) verbose.Value) verbose.Value {
	if v.Kind() != verbose.Array {
		return change(v)
	}
	var list jsontext.ArrayWriter
	for element := range v.Elements() {
		list.Add(jsontext.Text(change(element)))
	}
	return verbose.Value(list.Text())
}
