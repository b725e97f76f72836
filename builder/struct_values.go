package builder

import (
	"context"
	"reflect"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/gostruct"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// value reads the text of a tag as a value of a type. It is absent, and a fault is noted, if the type cannot hold it.
func (t *tags) value(key, written string, goType reflect.Type) verbose.Value {
	value := parseTagValue(written, goType)
	if value.Kind() <= verbose.Null || !fitsType(value, goType) {
		t.fail("the tag %s has %s, which is no value of the type %v", key, text.Quote(written), goType)
		return verbose.Value{}
	}
	return value
}

// parseTagValue takes the text itself for a string, and JSON for anything else. A list may also be written as "a,b".
func parseTagValue(written string, goType reflect.Type) verbose.Value {
	kind := shapeOf(goType)
	if kind == shapeText || kind == shapeTime || kind == shapeBytes {
		return verbose.StringValue(written)
	}
	parsed, err := verbose.ParseValue([]byte(written))
	if kind == shapeAny && err != nil {
		return verbose.StringValue(written)
	}
	if kind != shapeList || strings.HasPrefix(written, "[") {
		return parsed
	}
	var elements []verbose.Value
	for _, part := range splitList(written) {
		element := verbose.StringValue(part)
		if elementType := gostruct.Content(goType).Elem(); shapeOf(elementType) != shapeList {
			element = parseTagValue(part, elementType)
		}
		if !element.Exists() {
			return element
		}
		elements = append(elements, element)
	}
	list, _ := verbose.ValueOf(elements)
	return list
}

func fitsType(value verbose.Value, goType reflect.Type) bool {
	if shapeOf(goType) == shapeTime { // a request fills it from a date too
		day := verbose.StringValue(value.Text() + "T00:00:00Z")
		if day.Decode(reflect.New(goType).Interface()) == nil {
			return true
		}
	}
	return value.Decode(reflect.New(goType).Interface()) == nil
}

// memberValue is like value, for a member that may have the json option "string".
func (t *tags) memberValue(key, written string, m gostruct.Field) verbose.Value {
	value := t.value(key, written, m.Type)
	if isQuoted(m) && value.Exists() {
		return verbose.StringValue(value.Text())
	}
	return value
}

// options honours the tags enum and const.
func (t *tags) options(f Field, goType reflect.Type) Field {
	key := "enum"
	list, ok := t.take(key)
	choices := splitList(list)
	if !ok {
		key = "const"
		list, ok = t.take(key)
		choices = []string{list}
	}
	if !ok {
		return f
	}
	for _, choice := range choices {
		value := t.value(key, choice, goType)
		if value.Kind() >= verbose.Array {
			t.fail("the tag %s has %s, which is not a single value", key, text.Quote(choice))
		} else if value.Exists() {
			f = f.Options(Option(value.Text(), value))
		}
	}
	return f
}

// typedByOptions gives a field that would take any JSON the type of its options, if it has any.
func (t *tags) typedByOptions(f Field) Field {
	if len(f.options) == 0 {
		return f
	}
	kind := f.options[0].scalar.Kind()
	if slices.ContainsFunc(f.options, func(o Item[verbose.Option]) bool { return o.scalar.Kind() != kind }) {
		t.fail("the values in the tag enum must have one JSON type")
	}
	return f.Type(kind.String())
}

// annotations honours the tags that only describe a member.
func (t *tags) annotations(f Field, m gostruct.Field) Field {
	if doc, ok := t.take("doc"); ok {
		f = f.Description(doc)
	}
	if example, ok := t.take("example"); ok {
		f = f.Extend("example", t.memberValue("example", example, m))
	}
	for _, key := range []string{"deprecated", "writeOnly"} {
		if t.flag(key, false) {
			f = f.Extend(key, true)
		}
	}
	return f
}

// defaultValue honours the tag default, for a field that has all its rules.
func (t *tags) defaultValue(f Field, m gostruct.Field) Field {
	written, ok := t.take("default")
	if !ok {
		return f
	}
	value := t.memberValue("default", written, m)
	if !value.Exists() {
		return f
	}
	if f.types.empty() && value.Kind() != verbose.String {
		t.fail("the default of a member that takes any JSON must be text, since another would give the field its type")
	}
	if err := f.refusal(value); err != nil {
		t.fail("the tag default breaks the member's own rules: %w", err)
	}
	return f.Default(value)
}

// refusal returns the error that a server gives for a value of the field, or nil.
func (f Field) refusal(value verbose.Value) error {
	item, err := Action("check", "POST", "/", f).Build()
	if err != nil {
		return err
	}
	action, err := transition.Of(item, transition.Options{})
	if err != nil {
		return err
	}
	fields, err := action.Fields(context.Background())
	if err != nil {
		return err
	}
	if _, refused := fields[0].Check(value); refused != nil {
		return refused
	}
	return nil
}
