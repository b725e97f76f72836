package mapping

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode"
)

// Field is a member of a struct.
type Field[V any] struct {
	Name    string
	Plan    *Plan[V]
	Options []string // those of the format
	// Omissible is set when the field may be left out: by omitempty, by omitzero or behind an embedded pointer.
	Omissible bool

	typ                 reflect.Type
	index               []int
	tagged              bool
	omitEmpty, omitZero bool
	adapters            []Adapter[V]
}

// fields lists the members of a struct in declared order. As in encoding/json, the
// shallowest of a name wins, then the tagged one, and a tie hides them all.
func (m *Mapper[V]) fields(t reflect.Type) ([]Field[V], error) {
	all, err := m.collect(t, nil, []reflect.Type{t}, false)
	rank := func(f Field[V]) int {
		if f.tagged {
			return 2 * len(f.index)
		}
		return 2*len(f.index) + 1
	}
	var visible []Field[V]
	for _, f := range all {
		hides := func(g Field[V]) bool {
			return g.Name == f.Name && rank(g) <= rank(f) && !slices.Equal(g.index, f.index)
		}
		if !slices.ContainsFunc(all, hides) {
			visible = append(visible, f)
		}
	}
	return visible, err
}

func (m *Mapper[V]) collect(t reflect.Type, index []int, within []reflect.Type, behindPointer bool) ([]Field[V], error) {
	var all []Field[V]
	for sf := range t.Fields() {
		tag, own := sf.Tag.Lookup(m.Tag)
		if !own {
			tag = sf.Tag.Get("json")
		}
		name, options, _ := strings.Cut(tag, ",")
		if jsonName, _, _ := strings.Cut(sf.Tag.Get("json"), ","); name == "" && jsonName != "-" {
			name = jsonName
		}
		inner, at := sf.Type, slices.Concat(index, sf.Index)
		if inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		promoted := sf.Anonymous && name == "" && inner.Kind() == reflect.Struct && m.knownClass(inner) == Unsupported
		switch {
		case tag == "-", promoted && slices.Contains(within, inner):
		case promoted:
			more, err := m.collect(inner, at, append(slices.Clip(within), inner), behindPointer || inner != sf.Type)
			if err != nil {
				return nil, err
			}
			all = append(all, more...)
		case sf.IsExported():
			f := Field[V]{Name: cmp.Or(name, lowerCamel(sf.Name)), typ: sf.Type, index: at, tagged: name != ""}
			if unknown := m.setOptions(&f, options, own); unknown != "" {
				return nil, fmt.Errorf("the field %s of %s has the unknown %s option %q", sf.Name, t, m.Tag, unknown)
			}
			f.Omissible = f.omitEmpty || f.omitZero || behindPointer
			all = append(all, f)
		}
	}
	return all, nil
}

// setOptions returns the first option that the format does not know. A json tag's other options are not ours to judge.
func (m *Mapper[V]) setOptions(f *Field[V], options string, own bool) (unknown string) {
	for option := range strings.SplitSeq(options, ",") {
		switch {
		case option == "omitempty":
			f.omitEmpty = true
		case option == "omitzero":
			f.omitZero = true
		case option != "" && own:
			adapter, ok := m.Format.Adapter(option)
			if !ok {
				return option
			}
			f.Options, f.adapters = append(f.Options, option), append(f.adapters, adapter)
		}
	}
	return ""
}

// lowerCamel lowers the first word of a Go name: Name, ID, IDs and URLPath give name, id, ids and urlPath.
func lowerCamel(name string) string {
	letters := []rune(name)
	capitals := slices.IndexFunc(letters, func(r rune) bool { return !unicode.IsUpper(r) })
	switch {
	case capitals < 0:
		capitals = len(letters)
	case capitals > 1 && unicode.IsLower(letters[capitals]) && string(letters[capitals:]) != "s":
		capitals--
	}
	return strings.ToLower(string(letters[:capitals])) + string(letters[capitals:])
}

// omits reports whether a field with that value is left out.
func (f *Field[V]) omits(v reflect.Value) bool {
	if f.omitEmpty {
		switch v.Kind() {
		case reflect.Array, reflect.Map, reflect.Slice, reflect.String:
			if v.Len() == 0 {
				return true
			}
		case reflect.Struct:
		default:
			if v.IsZero() {
				return true
			}
		}
	}
	return f.omitZero && isZero(v)
}

func isZero(v reflect.Value) bool {
	type zeroer interface{ IsZero() bool }
	holder := v
	switch {
	case v.Kind() != reflect.Pointer && v.Kind() != reflect.Interface:
		holder = addressOf(v)
	case v.IsNil(), v.Elem().Kind() == reflect.Pointer && v.Elem().IsNil():
		return true
	}
	if z, ok := holder.Interface().(zeroer); ok {
		return z.IsZero()
	}
	return v.IsZero()
}

// addressOf returns a pointer to v, or to a copy if v has no address, so that methods with either receiver are found.
func addressOf(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return v.Addr()
	}
	pointer := reflect.New(v.Type())
	pointer.Elem().Set(v)
	return pointer
}
