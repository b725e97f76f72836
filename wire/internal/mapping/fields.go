package mapping

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/verbose-go/hypermedia/internal/gostruct"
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
	omitEmpty, omitZero bool
	adapters            []Adapter[V]
}

// fields lists the members of a struct in declared order.
func (m *Mapper[V]) fields(t reflect.Type) ([]Field[V], error) {
	naming := gostruct.Naming{
		Tag:      m.taggedName,
		Untagged: lowerCamel,
		Promotes: func(embedded reflect.Type) bool { return m.knownClass(embedded) == Unsupported },
	}
	var fields []Field[V]
	for _, member := range naming.Fields(t) {
		if !member.IsExported() {
			continue
		}
		f := Field[V]{Name: member.Key, typ: member.Type, index: member.Index}
		tag, own := m.tagOf(member.StructField)
		_, options, _ := strings.Cut(tag, ",")
		if unknown := m.setOptions(&f, options, own); unknown != "" {
			return nil, fmt.Errorf("the field %s of %s has the unknown %s option %q", member.Name, t, m.Tag, unknown)
		}
		f.Omissible = f.omitEmpty || f.omitZero || member.BehindPointer
		fields = append(fields, f)
	}
	return fields, nil
}

// tagOf returns the format's own tag of a field, or else its json tag.
func (m *Mapper[V]) tagOf(field reflect.StructField) (tag string, own bool) {
	if tag, own = field.Tag.Lookup(m.Tag); own {
		return tag, true
	}
	return field.Tag.Get("json"), false
}

// taggedName returns the name that a field's tags give it, and false if they leave the field out.
func (m *Mapper[V]) taggedName(field reflect.StructField) (string, bool) {
	tag, _ := m.tagOf(field)
	name, _, _ := strings.Cut(tag, ",")
	jsonName, _, _ := strings.Cut(field.Tag.Get("json"), ",")
	if name == "" && jsonName != "-" {
		name = jsonName
	}
	return name, tag != "-"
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
