package conjure

import (
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/jsonwire"
	"github.com/verbose-go/hypermedia/wire/internal/mapping"
)

var mapper = mapping.New(mapping.Config[Value]{
	Format:      format{},
	Tag:         "conjure",
	Marshaler:   reflect.TypeFor[Marshaler](),
	Unmarshaler: reflect.TypeFor[Unmarshaler](),
	NilIsEmpty:  true,
	IsUnion:     isUnion,
})

// format describes Conjure to the mapping of Go values.
type format struct{}

func (format) Describe(v Value) string         { return KindOf(v).noun() }
func (format) Unwrap(Value) (Value, any, bool) { return nil, nil, false }

func (format) Step(key Value) string {
	plain, _ := formatPlain(key, false) // the writer reports a key that has none
	return plain
}

// Adapter only recognises an option: it acts on the field's Type.
func (format) Adapter(option string) (mapping.Adapter[Value], bool) {
	return mapping.Adapter[Value]{}, annotated[Kind(option)] != ""
}

func (format) Bool(v Value) (bool, bool) {
	b, ok := v.(Boolean)
	return bool(b), ok
}

func (format) Number(v Value) (mapping.Number, bool) {
	switch v := v.(type) {
	case Integer:
		return mapping.Number{Int: int64(v)}, true
	case SafeLong:
		return mapping.Number{Int: int64(v)}, true
	case Double:
		return mapping.Number{Float: float64(v), IsFloat: true}, true
	case Any:
		return mapping.Number{Digits: string(v)}, jsontext.IsNumber(string(v))
	}
	return mapping.Number{}, false
}

func (format) Text(v Value) (string, bool) { return textOf(v) }

func (format) Bytes(v Value) ([]byte, bool) {
	b, ok := v.(Binary)
	return b, ok
}

func (format) Time(v Value) (time.Time, bool) {
	t, ok := v.(DateTime)
	return t.Time, ok
}

func (format) Items(v Value) ([]Value, string, bool) {
	if set, ok := v.(Set); ok {
		return set, "", true
	}
	list, ok := v.(List)
	return list, "", ok
}

func (format) Len(v Value) (int, bool) {
	switch v := v.(type) {
	case Map:
		return len(v), true
	case Object:
		return len(v), true
	case Union:
		return 1, true
	}
	return 0, false
}

func (f format) Entry(v Value, i int) (key, value Value) {
	if m, ok := v.(Map); ok {
		return m[i].Key, m[i].Value
	}
	name, value, _ := f.Member(v, i)
	return String(name), value
}

// Member gives an unknown variant whole, under the name that OneOf takes.
func (format) Member(v Value, i int) (string, Value, bool) {
	switch v := v.(type) {
	case Object:
		return v[i].Name, v[i].Value, true
	case Union:
		if v.Unknown {
			return variantKey, v, true
		}
		return v.Variant, v.Value, true
	}
	entry := v.(Map)[i]
	name, ok := textOf(entry.Key)
	return name, entry.Value, ok
}

func (format) ToJSON(v Value, lim limits.Config) ([]byte, error) {
	return Options{Limits: lim}.write(v, false)
}

func (format) FromJSON(data []byte, lim limits.Config) (Value, error) {
	root, err := jsonwire.Read(data, lim)
	if err != nil {
		return nil, err
	}
	return Any(root.Compact().String()), nil
}

func (format) Unmarshal(target any, v Value) error { return target.(Unmarshaler).UnmarshalConjure(v) }
func (format) Marshal(source any) (Value, error)   { return source.(Marshaler).MarshalConjure() }

func (format) FromBool(b bool) Value                { return Boolean(b) }
func (format) FromText(s string) Value              { return String(s) }
func (format) FromBytes(b []byte) Value             { return Binary(b) }
func (format) FromTime(t time.Time) Value           { return DateTime{t} }
func (format) FromList(items []Value) Value         { return List(items) }
func (format) FromSet(items []Value) (Value, error) { return Set(items), nil }

func (format) FromNumber(n mapping.Number, from mapping.Class) (Value, error) {
	switch {
	case n.IsFloat:
		return Double(n.Float), nil
	case kindsOfClasses[from] == KindAny:
		return Any(n.String()), nil
	case n.Digits == "":
		return SafeLong(n.Int), nil
	}
	return parsePlain(KindSafeLong, n.Digits, 0)
}

func (format) FromMap(pairs []Value) (Value, error) {
	m := make(Map, 0, len(pairs)/2)
	for pair := range slices.Chunk(pairs, 2) {
		m = append(m, Entry{pair[0], pair[1]})
	}
	return m, nil
}

func (format) FromStruct(t reflect.Type, names []string, values []Value) (Value, error) {
	fields := make(Object, len(names))
	for i, name := range names {
		fields[i] = Field{name, values[i]}
	}
	if !isUnion(t) {
		return fields, nil
	}
	switch {
	case len(fields) != 1:
		return nil, fmt.Errorf("exactly one variant of the union %s must be set, not %d", t, len(fields))
	case fields[0].Name == variantKey:
		return fields[0].Value, nil
	}
	return Union{Variant: fields[0].Name, Value: fields[0].Value}, nil
}
