package transition

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// valueAt returns a part of a value, which is compact as the whole is.
func valueAt(part jsontext.Node) verbose.Value { return jsontext.Literal[verbose.Value](part.Raw()) }

// isBlank reports whether a value is the empty string, which is what a form sends for an input that is left empty.
func isBlank(v verbose.Value) bool { return v.String() == `""` }

func isEmptyList(v verbose.Value) bool { return v.String() == "[]" }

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

// asList returns a lone value as a list of one, and a list without its nulls.
func asList(v verbose.Value) verbose.Value { return jsontext.ListOf(slices.Collect(each(v))...) }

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

// object is the members of a JSON object, to be looked up by name. Any other value has none.
type object struct {
	names  jsontext.Names
	values []verbose.Value
}

func membersOf(v verbose.Value) (o object) {
	for key, value := range jsontext.Text(v).Node().Pairs() {
		o.set(key.Text(), valueAt(value))
	}
	return o
}

// set gives a member a value. An absent one removes it.
func (o *object) set(name string, value verbose.Value) {
	if i, again := o.names.Add(name); again {
		o.values[i] = value
	} else {
		o.values = append(o.values, value)
	}
}

func (o *object) get(name string) verbose.Value {
	if i, found := o.names.Find(name); found {
		return o.values[i]
	}
	return verbose.Value{}
}

// getFold is get for the members of a struct, whose names encoding/json matches in any case.
func (o *object) getFold(name string) verbose.Value {
	if value := o.get(name); value.Exists() {
		return value
	}
	if i := slices.IndexFunc(o.names.List(), func(own string) bool { return strings.EqualFold(own, name) }); i >= 0 {
		return o.values[i]
	}
	return verbose.Value{}
}

func (o *object) value() verbose.Value {
	var written jsontext.ObjectWriter
	for i, name := range o.names.List() {
		written.Add(name, jsontext.Text(o.values[i]))
	}
	return verbose.Value(written.Text())
}

// mergePatch applies a patch to a value, as section 2 of RFC 7396 defines it.
func mergePatch(target, patch verbose.Value) verbose.Value {
	if patch.Kind() != verbose.Object {
		return patch
	}
	merged := membersOf(target)
	for name, value := range patch.Members() {
		if value.Kind() == verbose.Null {
			merged.set(name, verbose.Value{})
		} else {
			merged.set(name, mergePatch(merged.get(name), value))
		}
	}
	return merged.value()
}

// notText stands for bytes that are not UTF-8, so that the field's check refuses
// them and they are not quietly changed: half a surrogate pair is not text either.
const notText = `"\udfff"`

// textValue returns one text as a string, and any other number of them as a list.
func textValue(texts []string, alwaysList bool) verbose.Value {
	var list jsontext.ArrayWriter
	for _, s := range texts {
		if !utf8.ValidString(s) {
			return jsontext.Literal[verbose.Value](notText)
		}
		if len(texts) == 1 && !alwaysList {
			return verbose.StringValue(s)
		}
		list.Add(jsontext.Text(verbose.StringValue(s)))
	}
	return verbose.Value(list.Text())
}

// orNull stands in for an absent element, so that those after it keep their places.
func orNull(v verbose.Value) verbose.Value {
	if v.Exists() {
		return v
	}
	return jsontext.Literal[verbose.Value]("null")
}
