package verbose

import (
	"encoding/json"
	"iter"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose/internal/govalue"
)

// Value is a piece of free-form JSON, kept as compact text, so numbers keep their digits
// and objects their order. It is immutable and always valid. The zero Value is absent,
// which differs from null. Of a repeated key, every method sees the last.
type Value jsontext.Text

// ValueKind is the JSON type of a [Value].
type ValueKind uint8

// The JSON types.
const (
	Absent  = ValueKind(jsontext.Invalid)
	Null    = ValueKind(jsontext.Null)
	Boolean = ValueKind(jsontext.Bool)
	Number  = ValueKind(jsontext.Number)
	String  = ValueKind(jsontext.String)
	Array   = ValueKind(jsontext.Array)
	Object  = ValueKind(jsontext.Object)
)

// String returns the type's name as typesOf has it, such as "boolean".
func (k ValueKind) String() string { return jsontext.Kind(min(k, Object)).String() }

// ParseValue reads one JSON value. The error is a [*SyntaxError].
func ParseValue(data []byte) (Value, error) { return Options{}.ParseValue(data) }

// ParseValue is like the function [ParseValue].
func (o Options) ParseValue(data []byte) (Value, error) {
	lim := o.Limits.WithDefaults()
	src, _, err := jsontext.Decode(data, lim.DocumentBytes)
	if err != nil {
		return Value{}, (*SyntaxError)(err)
	}
	s := jsontext.NewScanner(src, lim.Depth)
	v := s.Value()
	if err := s.End(); err != nil {
		return Value{}, (*SyntaxError)(err)
	}
	return Value(v), nil
}

// StringValue returns s as a JSON string.
func StringValue(s string) Value { return trusted(jsontext.Quote(s)) }

// ValueOf returns a Go value as encoding/json writes it, with &, < and > left plain.
func ValueOf(v any) (Value, error) {
	switch v := v.(type) {
	case Value:
		return v, nil
	case string:
		return StringValue(v), nil
	}
	text, sound, err := govalue.Write(v)
	if err == nil && !sound {
		return ParseValue([]byte(text)) // for the place of the bad byte
	}
	return trusted(text), err
}

func trusted(json string) Value { return Value(jsontext.Trust(json)) }

func (v Value) node() jsontext.Node { return jsontext.Text(v).Node() }

// Exists reports whether v is a value at all; null is one.
func (v Value) Exists() bool { return jsontext.Text(v).String() != "" }

// Kind returns the JSON type.
func (v Value) Kind() ValueKind { return ValueKind(jsontext.KindOf(v.String())) }

// String returns the value as compact JSON, or "" if it is absent.
func (v Value) String() string { return jsontext.Text(v).String() }

// Text returns the text of a string, and any other value as JSON.
func (v Value) Text() string {
	if v.Kind() == String {
		return jsontext.Unquote(v.String())
	}
	return v.String()
}

// Equal reports whether v and w are the same JSON value. The order of members
// does not count, and numbers compare by their exact value.
func (v Value) Equal(w Value) bool {
	return v == w || jsontext.Equal(jsontext.Text(v).Tree(), jsontext.Text(w).Tree())
}

// Get returns a member of an object, or with more names a member of that, and so on.
// The result is absent if there is none. Each call scans v; to read many members use [Value.Members].
func (v Value) Get(names ...string) Value {
	for _, name := range names {
		v = Value(jsontext.Text(v).Member(name))
	}
	return v
}

// Members yields the members of an object in order. For any other value it yields nothing.
func (v Value) Members() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		if v.Kind() != Object {
			return
		}
		for name, value := range v.node().All() {
			if !yield(name, trusted(value.Raw())) {
				return
			}
		}
	}
}

// Elements yields the elements of an array. For any other value it yields nothing.
func (v Value) Elements() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for _, element := range v.node().Elements() {
			if !yield(trusted(element.Raw())) {
				return
			}
		}
	}
}

// With returns the object v with a member set, in its old place or else at the end.
// An absent member removes the name. If v is not an object, it counts as an empty one.
func (v Value) With(name string, member Value) Value {
	var object jsontext.ObjectWriter
	for key, value := range v.Members() {
		if key == name {
			value, member = member, Value{}
		}
		object.Add(key, jsontext.Text(value))
	}
	object.Add(name, jsontext.Text(member))
	return Value(object.Text())
}

// Decode stores the value in what into points to, as encoding/json does, except that a
// number put in an interface is a json.Number, so that it stays exact. An absent value changes nothing.
func (v Value) Decode(into any) error {
	if !v.Exists() {
		return nil
	}
	decoder := json.NewDecoder(strings.NewReader(jsontext.Text(v).Distinct().String()))
	decoder.UseNumber()
	return decoder.Decode(into)
}

// MarshalJSON implements json.Marshaler. An absent value is written as null; the omitzero option leaves it out.
func (v Value) MarshalJSON() ([]byte, error) {
	if !v.Exists() {
		return []byte("null"), nil
	}
	return []byte(v.String()), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (v *Value) UnmarshalJSON(data []byte) error {
	parsed, err := ParseValue(data)
	if err == nil {
		*v = parsed
	}
	return err
}
