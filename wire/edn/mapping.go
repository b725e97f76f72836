package edn

import (
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/mapping"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

var mapper = mapping.New(mapping.Config[Value]{
	Format:      format{},
	Tag:         "edn",
	Marshaler:   reflect.TypeFor[Marshaler](),
	Unmarshaler: reflect.TypeFor[Unmarshaler](),
	FieldPrefix: ":",
})

// format describes EDN to the mapping of Go values.
type format struct{}

func (format) Describe(v Value) string { return KindOf(v).noun() }
func (format) Step(key Value) string   { return step(key) }

func (format) Unwrap(v Value) (Value, any, bool) {
	if t, ok := v.(Tagged); ok {
		return t.Value, t.Result, true
	}
	return nil, nil, false
}

func (format) Bool(v Value) (bool, bool) {
	b, ok := v.(Bool)
	return bool(b), ok
}

func (format) Number(v Value) (mapping.Number, bool) {
	switch v := v.(type) {
	case Int:
		return mapping.Number{Int: int64(v)}, true
	case Float:
		return mapping.Number{Float: float64(v), IsFloat: true}, true
	case BigInt:
		return mapping.Number{Digits: v.Digits()}, true
	case Decimal:
		return mapping.Number{Digits: v.Digits()}, true
	}
	return mapping.Number{}, false
}

func (format) Text(v Value) (string, bool) {
	switch v := v.(type) {
	case Char:
		return string(rune(v)), true
	case UUID:
		return scalar.FormatUUID(v), true
	}
	return nameOf(v)
}

func nameOf(v Value) (string, bool) {
	switch v := v.(type) {
	case Keyword:
		return string(v), true
	case String:
		return string(v), true
	case Symbol:
		return string(v), true
	}
	return "", false
}

func (format) Bytes(Value) ([]byte, bool) { return nil, false }

func (format) Time(v Value) (time.Time, bool) {
	t, ok := v.(Inst)
	return t.Time, ok
}

func (format) Items(v Value) ([]Value, string, bool) {
	opener, _, items, ok := parts(v)
	return items, "", ok && opener != "{"
}

func (format) Len(v Value) (int, bool) {
	m, ok := v.(Map)
	return m.Len(), ok
}

func (format) Entry(v Value, i int) (key, value Value) {
	pairs := v.(Map).table.items
	return pairs[2*i], pairs[2*i+1]
}

func (f format) Member(v Value, i int) (string, Value, bool) {
	key, value := f.Entry(v, i)
	name, ok := nameOf(key)
	return name, value, ok
}

func (format) Unmarshal(target any, v Value) error { return target.(Unmarshaler).UnmarshalEDN(v) }
func (format) Marshal(source any) (Value, error)   { return source.(Marshaler).MarshalEDN() }

func (format) FromBool(b bool) Value                { return Bool(b) }
func (format) FromText(s string) Value              { return String(s) }
func (format) FromBytes(b []byte) Value             { return String(scalar.FormatBase64(b)) }
func (format) FromTime(t time.Time) Value           { return Inst{t} }
func (format) FromList(items []Value) Value         { return Vector(items) }
func (format) FromSet(items []Value) (Value, error) { return ownSet(items) }
func (format) FromMap(pairs []Value) (Value, error) { return ownMap(pairs) }

// FromNumber gives a json.Number the plainest type that keeps its value.
func (format) FromNumber(n mapping.Number, from mapping.Class) (Value, error) {
	switch {
	case n.IsFloat:
		return Float(n.Float), nil
	case n.Digits == "":
		return Int(n.Int), nil
	case from == mapping.BigInt, from == mapping.Uint:
		return BigInt{n.Digits}, nil
	case from == mapping.JSONNumber:
		v, err := parseNumber(n.Digits, len(n.Digits))
		if f, isFloat := v.(Float); err == nil && (!isFloat || scalar.IsExact(float64(f), n.Digits)) {
			return v, nil
		}
	}
	return ParseDecimal(n.Digits)
}

func (format) FromStruct(_ reflect.Type, names []string, values []Value) (Value, error) {
	pairs := make([]Value, 0, 2*len(names))
	for i, name := range names {
		pairs = append(pairs, Keyword(name), values[i])
	}
	return ownMap(pairs)
}

func (format) Adapter(option string) (mapping.Adapter[Value], bool) {
	kind := Kind(option)
	switch kind {
	case KindKeyword, KindSymbol, KindUUID:
		return mapping.Adapter[Value]{Write: func(v Value) (Value, error) { return retype(v, kind) }}, true
	case KindList, KindSet:
		return mapping.Adapter[Value]{Write: func(v Value) (Value, error) { return regroup(v, kind) }}, true
	}
	return mapping.Adapter[Value]{}, false
}

// retype turns a string, the strings of a collection or the keys of a map into another kind.
func retype(v Value, kind Kind) (Value, error) {
	one := func(v Value) (Value, error) {
		if s, ok := v.(String); ok {
			return ParsePlain(kind, string(s))
		}
		if v != nil && KindOf(v) != kind {
			return nil, fmt.Errorf("the option %s needs a string, not %s", kind, KindOf(v).noun())
		}
		return v, nil
	}
	_, _, items, ok := parts(v)
	if !ok {
		return one(v)
	}
	items = slices.Clone(items)
	for i, item := range items {
		var err error
		if KindOf(v) != KindMap {
			if items[i], err = one(item); err != nil {
				return nil, fault.Index(i, err)
			}
		} else if i%2 == 0 {
			if items[i], err = one(item); err != nil {
				return nil, fault.In(step(item), err)
			}
		}
	}
	return collect(KindOf(v), items)
}

// regroup puts the elements of a sequence or set into another kind of collection.
func regroup(v Value, kind Kind) (Value, error) {
	items, _, ok := format{}.Items(v)
	if !ok {
		return nil, fmt.Errorf("the option %s needs a slice, not %s", kind, KindOf(v).noun())
	}
	return collect(kind, items)
}

func collect(kind Kind, items []Value) (Value, error) {
	switch kind {
	case KindList:
		return List(items), nil
	case KindSet:
		return ownSet(items)
	case KindMap:
		return ownMap(items)
	}
	return Vector(items), nil
}
