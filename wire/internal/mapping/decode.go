package mapping

import (
	"encoding"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

// CheckTarget refuses what cannot be decoded into.
func CheckTarget(target any) error {
	if rv := reflect.ValueOf(target); rv.Kind() != reflect.Pointer || rv.IsNil() {
		return fault.Of(fmt.Errorf("the target must be a pointer that is not nil, not %T", target))
	}
	return nil
}

// Decode stores v in what target points at. With exact set, a key that no field takes is an error.
func (m *Mapper[V]) Decode(v V, target any, lim limits.Config, exact bool) error {
	if err := CheckTarget(target); err != nil {
		return err
	}
	rv := reflect.ValueOf(target).Elem()
	d := decoder[V]{Mapper: m, budget: fault.NewBudget(lim), exact: exact}
	return fault.Wrap(d.value(v, rv, m.Plan(rv.Type())))
}

type decoder[V any] struct {
	*Mapper[V]
	budget fault.Budget
	exact  bool
}

// value fills rv, which has an address.
func (d *decoder[V]) value(v V, rv reflect.Value, p *Plan[V]) error {
	for hops := 0; ; hops++ {
		if hops > 2*d.budget.Limits.Depth {
			return fault.Limit(limits.Depth, d.budget.Limits.Depth)
		}
		if any(v) == nil && p.Read != FormatMethod {
			switch rv.Kind() {
			case reflect.Pointer, reflect.Interface, reflect.Slice, reflect.Map:
				rv.SetZero()
			}
			return nil
		}
		inner, result, tagged := d.Format.Unwrap(v)
		if result != nil && p.Class != Native && assign(result, rv) {
			return nil
		}
		switch {
		case p.Class == Pointer:
			if rv.IsNil() {
				rv.Set(reflect.New(p.Elem.Type))
			}
			rv, p = rv.Elem(), p.Elem
		case p.Class == Interface && !rv.IsNil() && rv.Elem().Kind() == reflect.Pointer && !rv.Elem().IsNil():
			rv = rv.Elem().Elem()
			p = d.Plan(rv.Type())
		case p.Read == FormatMethod:
			return d.Format.Unmarshal(rv.Addr().Interface(), v)
		case p.Class == RawJSON:
			return d.rawJSON(v, rv)
		case (p.Class == Native || p.Class == Interface) && assign(v, rv):
			return nil
		case tagged:
			v = inner
		default:
			return d.direct(v, rv, p)
		}
	}
}

// assign stores x, or what it points at, if rv can hold it as it is.
func assign(x any, rv reflect.Value) bool {
	source := reflect.ValueOf(x)
	if !source.Type().AssignableTo(rv.Type()) {
		if source.Kind() != reflect.Pointer || source.IsNil() || source.Type().Elem() != rv.Type() {
			return false
		}
		source = source.Elem()
	}
	rv.Set(source)
	return true
}

func (d *decoder[V]) direct(v V, rv reflect.Value, p *Plan[V]) error {
	if p.Read == TextMethod {
		if s, ok := d.Format.Text(v); ok {
			return rv.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(s))
		}
		return d.mismatch(v, p)
	}
	switch p.Class {
	case Bool:
		if b, ok := d.Format.Bool(v); ok {
			rv.SetBool(b)
			return nil
		}
	case String:
		if s, ok := d.Format.Text(v); ok {
			rv.SetString(s)
			return nil
		}
	case Int, Uint, Float, BigInt, BigFloat, BigRat, JSONNumber:
		if n, ok := d.Format.Number(v); ok {
			return n.store(rv, p.Class, d.budget.Limits.Digits)
		}
	case Time:
		return d.time(v, rv, p)
	case Bytes:
		return d.bytes(v, rv, p)
	case Slice, Array, Set, Map, Struct:
		if err := d.budget.Enter(); err != nil {
			return err
		}
		err := d.collection(v, rv, p)
		d.budget.Leave()
		return err
	}
	return d.mismatch(v, p)
}

func (d *decoder[V]) mismatch(v V, p *Plan[V]) error {
	return fmt.Errorf("cannot read %s into a Go %s", d.Format.Describe(v), text.Shorten(p.Type.String(), 60))
}

func (d *decoder[V]) time(v V, rv reflect.Value, p *Plan[V]) (err error) {
	t, ok := d.Format.Time(v)
	if !ok {
		s, ok := d.Format.Text(v)
		if !ok {
			return d.mismatch(v, p)
		}
		if t, err = scalar.ParseRFC3339(s); err != nil {
			return err
		}
	}
	*rv.Addr().Interface().(*time.Time) = t
	return nil
}

func (d *decoder[V]) bytes(v V, rv reflect.Value, p *Plan[V]) (err error) {
	b, ok := d.Format.Bytes(v)
	if !ok {
		s, ok := d.Format.Text(v)
		if !ok {
			return d.collection(v, rv, p)
		}
		if b, err = scalar.ParseBase64(s); err != nil {
			return err
		}
	}
	rv.SetBytes(b)
	return nil
}

func (d *decoder[V]) collection(v V, rv reflect.Value, p *Plan[V]) error {
	if p.Class == Struct || p.Class == Map {
		n, ok := d.Format.Len(v)
		switch {
		case !ok:
			return d.mismatch(v, p)
		case p.Class == Struct:
			return d.structure(v, n, rv, p)
		}
		return d.entries(v, n, rv, p)
	}
	items, step, ok := d.Format.Items(v)
	if !ok {
		return d.mismatch(v, p)
	}
	err := d.items(items, rv, p)
	if err != nil && step != "" {
		return fault.In(step, err)
	}
	return err
}

func (d *decoder[V]) items(items []V, rv reflect.Value, p *Plan[V]) error {
	switch {
	case p.Class == Set:
		return d.set(items, rv, p)
	case p.Class == Array && len(items) != rv.Len():
		return fmt.Errorf("cannot read %d elements into a Go %s", len(items), p.Type)
	case p.Class == Array:
		rv.SetZero()
	case len(items) == 0:
		rv.Set(reflect.MakeSlice(p.Type, 0, 0))
	default:
		rv.SetZero()
		// Start within a few megabytes, so that a long run of bad elements cannot claim gigabytes.
		rv.Grow(min(len(items), 1+(8<<20)/max(1, int(p.Elem.Type.Size()))))
	}
	for i, item := range items {
		if p.Class != Array {
			if i == rv.Cap() {
				rv.Grow(min(len(items)-i, 4*i))
			}
			rv.SetLen(i + 1)
		}
		if err := d.value(item, rv.Index(i), p.Elem); err != nil {
			return fault.Index(i, err)
		}
	}
	return nil
}

func (d *decoder[V]) set(items []V, rv reflect.Value, p *Plan[V]) error {
	fresh, key, present := reflect.MakeMapWithSize(p.Type, len(items)), reflect.New(p.Key.Type).Elem(), reflect.Zero(p.Elem.Type)
	for i, item := range items {
		if err := d.insert(fresh, item, key, present, p.Key); err != nil {
			return fault.Index(i, err)
		}
	}
	rv.Set(fresh)
	return nil
}

func (d *decoder[V]) entries(v V, n int, rv reflect.Value, p *Plan[V]) error {
	fresh, key, elem := reflect.MakeMapWithSize(p.Type, n), reflect.New(p.Key.Type).Elem(), reflect.New(p.Elem.Type).Elem()
	for i := range n {
		k, value := d.Format.Entry(v, i)
		elem.SetZero()
		err := d.value(value, elem, p.Elem)
		if err == nil {
			err = d.insert(fresh, k, key, elem, p.Key)
		}
		if err != nil {
			return fault.In(d.Format.Step(k), err)
		}
	}
	if rv.IsNil() {
		rv.Set(fresh)
		return nil
	}
	for key, elem := range fresh.Seq2() {
		rv.SetMapIndex(key, elem)
	}
	return nil
}

// insert decodes k by way of key, and adds an entry that must be new.
func (d *decoder[V]) insert(into reflect.Value, k V, key, elem reflect.Value, p *Plan[V]) error {
	key.SetZero()
	if any(k) == nil && key.Kind() != reflect.Interface && key.Kind() != reflect.Pointer {
		return d.mismatch(k, p)
	}
	if err := d.value(k, key, p); err != nil {
		return err
	}
	if p.Class != String && !key.Comparable() {
		return fmt.Errorf("%s cannot be the key of a Go map", d.Format.Describe(k))
	}
	before := into.Len()
	if into.SetMapIndex(key, elem); into.Len() == before {
		return fmt.Errorf("as a Go %s this is the same key as an earlier one", p.Type)
	}
	return nil
}

func (d *decoder[V]) structure(v V, n int, rv reflect.Value, p *Plan[V]) error {
	if p.Err != nil {
		return p.Err
	}
	if p.isUnion {
		rv.SetZero() // or the variant that it had would stay beside the new one
	}
	var few [64]bool
	filled := few[:]
	if len(p.Fields) > len(few) {
		filled = make([]bool, len(p.Fields))
	}
	next := 0 // keys mostly come in declared order, which spares the map
	for i := range n {
		name, value, found := d.Format.Member(v, i)
		at := next
		if found && (at == len(p.Fields) || p.Fields[at].Name != name) {
			at, found = p.byName[name]
		}
		var err error
		switch {
		case found && filled[at]:
			err = fmt.Errorf("an earlier key has filled the field %s", text.Quote(name))
		case found:
			filled[at], next = true, at+1
			err = d.field(value, rv, &p.Fields[at], p.isUnion)
		case d.exact:
			err = unknownField(name, p)
		}
		if err != nil {
			key, _ := d.Format.Entry(v, i)
			return fault.In(d.Format.Step(key), err)
		}
	}
	return nil
}

func unknownField[V any](name string, p *Plan[V]) error {
	names := make([]string, len(p.Fields))
	for i := range p.Fields {
		names[i] = p.Fields[i].Name
	}
	return errors.New("no field takes this key" + text.Suggest(name, names))
}

func (d *decoder[V]) field(v V, rv reflect.Value, f *Field[V], inUnion bool) (err error) {
	for _, adapter := range slices.Backward(f.adapters) {
		if adapter.Read != nil && any(v) != nil {
			if v, err = adapter.Read(v); err != nil {
				return err
			}
		}
	}
	rv = rv.Field(f.index[0])
	for _, i := range f.index[1:] {
		if rv.Kind() == reflect.Pointer {
			if rv.IsNil() {
				if !rv.CanSet() {
					return fmt.Errorf("cannot make the embedded %s, which is not exported", rv.Type())
				}
				rv.Set(reflect.New(rv.Type().Elem()))
			}
			rv = rv.Elem()
		}
		rv = rv.Field(i)
	}
	if inUnion && any(v) == nil && f.Plan.Class == Pointer && f.Plan.Elem.Class == Pointer {
		rv.Set(reflect.New(f.Plan.Elem.Type))
		return nil
	}
	return d.value(v, rv, f.Plan)
}
