package mapping

import (
	"cmp"
	"encoding"
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
)

// Encode returns the format's value for a Go value. The format's own values pass through unchecked.
func (m *Mapper[V]) Encode(source any, lim limits.Config) (v V, err error) {
	if source == nil {
		return v, nil
	}
	e := encoder[V]{Mapper: m, budget: fault.NewBudget(lim)}
	rv := reflect.ValueOf(source)
	v, err = e.value(rv, m.Plan(rv.Type()))
	return v, fault.Wrap(err)
}

type encoder[V any] struct {
	*Mapper[V]
	budget fault.Budget
}

func (e *encoder[V]) value(rv reflect.Value, p *Plan[V]) (null V, err error) {
	if err := e.budget.Count(); err != nil {
		return null, err
	}
	for hops := 0; rv.Kind() == reflect.Pointer || rv.Kind() == reflect.Interface; hops++ {
		if rv.IsNil() {
			return null, nil
		}
		if hops > 2*e.budget.Limits.Depth {
			return null, fault.Limit(limits.Depth, e.budget.Limits.Depth)
		}
		if rv, p = rv.Elem(), p.Elem; p == nil {
			p = e.Plan(rv.Type())
		}
	}
	switch p.Write {
	case FormatMethod:
		return e.Format.Marshal(addressOf(rv).Interface())
	case TextMethod:
		data, err := addressOf(rv).Interface().(encoding.TextMarshaler).MarshalText()
		return e.Format.FromText(string(data)), err
	}
	if kind := rv.Kind(); (kind == reflect.Slice || kind == reflect.Map) && p.Class != Native && rv.IsNil() && !e.NilIsEmpty {
		return null, nil
	}
	switch p.Class {
	case Native:
		return rv.Interface().(V), nil
	case Bool:
		return e.Format.FromBool(rv.Bool()), nil
	case String:
		return e.Format.FromText(rv.String()), nil
	case Bytes:
		return e.Format.FromBytes(rv.Bytes()), nil
	case RawJSON:
		return e.rawJSON(rv)
	case Time:
		return e.Format.FromTime(rv.Interface().(time.Time)), nil
	case Int, Uint, Float, BigInt, BigFloat, BigRat, JSONNumber:
		n, err := numberOf(rv, p.Class, e.budget.Limits.Digits)
		if err != nil {
			return null, err
		}
		return e.Format.FromNumber(n, p.Class)
	case Unsupported:
		return null, fmt.Errorf("cannot write a Go %s", p.Type)
	}
	if err := e.budget.Enter(); err != nil {
		return null, err
	}
	defer e.budget.Leave()
	switch p.Class {
	case Struct:
		return e.structure(rv, p)
	case Map, Set:
		return e.entries(rv, p)
	}
	items := make([]V, rv.Len())
	for i := range items {
		if items[i], err = e.value(rv.Index(i), p.Elem); err != nil {
			return null, fault.Index(i, err)
		}
	}
	return e.Format.FromList(items), nil
}

// entry is an entry of a Go map with what it sorts by.
type entry[V any] struct {
	goKey, elem reflect.Value
	key         V
	step        string
}

func (e *encoder[V]) entries(rv reflect.Value, p *Plan[V]) (null V, err error) {
	entries := make([]entry[V], 0, rv.Len())
	for goKey, elem := range rv.Seq2() {
		key, err := e.value(goKey, p.Key)
		if err != nil {
			return null, err
		}
		entries = append(entries, entry[V]{goKey, elem, key, e.Format.Step(key)})
	}
	slices.SortFunc(entries, e.compare)
	var items []V
	for _, entry := range entries {
		if items = append(items, entry.key); p.Class == Map {
			value, err := e.value(entry.elem, p.Elem)
			if err != nil {
				return null, fault.In(entry.step, err)
			}
			items = append(items, value)
		}
	}
	if p.Class == Set {
		return e.Format.FromSet(items)
	}
	return e.Format.FromMap(items)
}

func (e *encoder[V]) compare(a, b entry[V]) int {
	switch x, y := a.goKey, b.goKey; {
	case x.CanInt():
		return cmp.Compare(x.Int(), y.Int())
	case x.CanUint():
		return cmp.Compare(x.Uint(), y.Uint())
	case x.CanFloat():
		return cmp.Compare(x.Float(), y.Float())
	case a.step == b.step:
		return cmp.Compare(e.Format.Describe(a.key), e.Format.Describe(b.key))
	}
	return cmp.Compare(a.step, b.step)
}

func (e *encoder[V]) structure(rv reflect.Value, p *Plan[V]) (null V, err error) {
	if p.Err != nil {
		return null, p.Err
	}
	names, values := make([]string, 0, len(p.Fields)), make([]V, 0, len(p.Fields))
	for i := range p.Fields {
		f := &p.Fields[i]
		field, behindNil := rv.FieldByIndexErr(f.index)
		if behindNil != nil || f.omits(field) || p.isUnion && field.Kind() == reflect.Pointer && field.IsNil() {
			continue
		}
		v, err := e.value(field, f.Plan)
		for _, adapter := range f.adapters {
			if adapter.Write != nil && err == nil && any(v) != nil {
				v, err = adapter.Write(v)
			}
		}
		if err != nil {
			return null, fault.In(e.FieldPrefix+f.Name, err)
		}
		names, values = append(names, f.Name), append(values, v)
	}
	return e.Format.FromStruct(p.Type, names, values)
}
