package hayson

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/jsonwire"
	"github.com/verbose-go/hypermedia/wire/internal/mapping"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

var mapper = mapping.New(mapping.Config[Value]{
	Format:      format{},
	Tag:         "hayson",
	Marshaler:   reflect.TypeFor[Marshaler](),
	Unmarshaler: reflect.TypeFor[Unmarshaler](),
})

// format describes Hayson to the mapping of Go values.
type format struct{}

func (format) Describe(v Value) string {
	if n, ok := v.(Number); ok && n.Unit != "" {
		return "a number with the unit " + text.Quote(n.Unit)
	}
	return KindOf(v).noun()
}

func (format) Step(key Value) string {
	if s, ok := key.(Str); ok {
		return string(s)
	}
	return fmt.Sprint(key)
}

func (format) Unwrap(Value) (Value, any, bool) { return nil, nil, false }
func (format) Bytes(Value) ([]byte, bool)      { return nil, false }

func (format) Bool(v Value) (bool, bool) {
	if _, ok := v.(Marker); ok {
		return true, true
	}
	b, ok := v.(Bool)
	return bool(b), ok
}

// Number gives a finite number by its value, since Haystack does not tell 1 from 1.0.
func (format) Number(v Value) (mapping.Number, bool) {
	switch n, ok := v.(Number); {
	case !ok || n.Unit != "":
		return mapping.Number{}, false
	case n.isSmallInteger():
		return mapping.Number{Int: int64(n.Val)}, true
	case scalar.IsFinite(n.Val):
		return mapping.Number{Digits: n.Digits()}, true
	default:
		return mapping.Number{Float: n.Val, IsFloat: true}, true
	}
}

func (format) Text(v Value) (string, bool) {
	switch v := v.(type) {
	case Str:
		return string(v), true
	case URI:
		return string(v), true
	case Symbol:
		return string(v), true
	case Ref:
		return v.ID, true
	case Date:
		return v.String(), true
	case Time:
		return v.String(), true
	}
	return "", false
}

func (format) Time(v Value) (time.Time, bool) {
	if d, ok := v.(Date); ok {
		return scalar.ParseDate(d.String())
	}
	t, ok := v.(DateTime)
	return t.Time, ok
}

func (format) Items(v Value) ([]Value, string, bool) {
	if g, ok := v.(Grid); ok {
		rows := make([]Value, len(g.Rows))
		for i, row := range g.Rows {
			rows[i] = row
		}
		return rows, "rows", true
	}
	list, ok := v.(List)
	return list, "", ok
}

func (format) Len(v Value) (int, bool) {
	d, ok := v.(Dict)
	return len(d), ok
}

func (format) Entry(v Value, i int) (key, value Value) {
	tag := v.(Dict)[i]
	return Str(tag.Name), tag.Value
}

func (format) Member(v Value, i int) (string, Value, bool) {
	tag := v.(Dict)[i]
	return tag.Name, tag.Value, true
}

func (format) ToJSON(v Value, lim limits.Config) ([]byte, error) {
	return Options{Limits: lim}.Marshal(v)
}

// FromJSON reads the text as Hayson. It is about to be written, so a tag with a bad name is an error.
func (format) FromJSON(data []byte, lim limits.Config) (Value, error) {
	root, err := jsonwire.ReadWrapped(data, lim, isLevel)
	if err != nil {
		return nil, err
	}
	r := reader{budget: fault.NewBudget(lim), refuseBadNames: true}
	return r.value(root)
}

func (format) Unmarshal(target any, v Value) error { return target.(Unmarshaler).UnmarshalHayson(v) }
func (format) Marshal(source any) (Value, error)   { return source.(Marshaler).MarshalHayson() }

func (format) FromBool(b bool) Value                { return Bool(b) }
func (format) FromText(s string) Value              { return Str(s) }
func (format) FromBytes(b []byte) Value             { return Str(scalar.FormatBase64(b)) }
func (format) FromTime(t time.Time) Value           { return dateTimeOf(t) }
func (format) FromList(items []Value) Value         { return List(items) }
func (format) FromSet(items []Value) (Value, error) { return List(items), nil }

func (format) FromNumber(n mapping.Number, _ mapping.Class) (Value, error) {
	if n.IsFloat {
		return Number{Val: n.Float}, nil
	}
	digits := n.String()
	return parseNumber(digits, len(digits))
}

func (f format) FromMap(pairs []Value) (Value, error) {
	dict := make(Dict, 0, len(pairs)/2)
	for pair := range slices.Chunk(pairs, 2) {
		name, ok := pair[0].(Str)
		if !ok {
			return nil, fmt.Errorf("the name of a tag must be a string, not %s", f.Describe(pair[0]))
		}
		if pair[1] != nil {
			dict = append(dict, Tag{string(name), pair[1]})
		}
	}
	return dict, nil
}

func (format) FromStruct(_ reflect.Type, names []string, values []Value) (Value, error) {
	dict := make(Dict, 0, len(names))
	for i, name := range names {
		if values[i] != nil {
			dict = append(dict, Tag{name, values[i]})
		}
	}
	return dict, nil
}

func (format) Adapter(option string) (a mapping.Adapter[Value], ok bool) {
	switch Kind(option) {
	case KindMarker:
		a.Write = each(option, func(b Bool) (Value, error) {
			if b {
				return Marker{}, nil
			}
			return nil, nil
		})
	case KindRef:
		a.Write = each(option, func(s Str) (Value, error) { return Ref{ID: string(s)}, nil })
	case KindSymbol:
		a.Write = each(option, func(s Str) (Value, error) { return Symbol(s), nil })
	case KindURI:
		a.Write = each(option, func(s Str) (Value, error) { return URI(s), nil })
	case KindDate:
		a.Write = each(option, func(t DateTime) (Value, error) { return dateOf(t.Time), nil })
	case KindGrid:
		a.Write = func(rows Value) (Value, error) { return gridOf(rows) }
	}
	if unit, found := strings.CutPrefix(option, "unit="); found && unit != "" {
		a.Read, a.Write = each(option, withUnit(unit, "")), each(option, withUnit(unit, unit))
	}
	return a, a.Write != nil
}

// withUnit takes numbers that have the unit or none, and gives them another.
func withUnit(unit, result string) func(Number) (Value, error) {
	return func(n Number) (Value, error) {
		if n.Unit != "" && n.Unit != unit {
			return nil, fmt.Errorf("the unit must be %s, not %s", text.Quote(unit), text.Quote(n.Unit))
		}
		if n.Unit = result; n.Digits() == "NaN" {
			n.Unit = ""
		}
		return n, nil
	}
}

// each applies a change to a value of type T, or to each element of a list of them.
func each[T Value](option string, change func(T) (Value, error)) func(Value) (Value, error) {
	one := func(v Value) (Value, error) {
		t, ok := v.(T)
		switch {
		case ok:
			return change(t)
		case v == nil:
			return nil, nil
		}
		return nil, fmt.Errorf("the option %s needs %s, not %s", option, t.kind().noun(), KindOf(v).noun())
	}
	return func(v Value) (_ Value, err error) {
		list, ok := v.(List)
		if !ok {
			return one(v)
		}
		list = slices.Clone(list)
		for i := range list {
			if list[i], err = one(list[i]); err != nil {
				return nil, fault.Index(i, err)
			}
		}
		return list, nil
	}
}
