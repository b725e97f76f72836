package conjure

import (
	"errors"
	"fmt"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/jsonwire"
)

// variantKey is the member of a union that names its variant.
const variantKey = "type"

var errVariantName = errors.New(`a variant cannot be named "type"`)

type reader struct {
	budget fault.Budget
	strict bool
	sets   distinct
}

func (r *reader) value(n jsontext.Node, t *Type) (Value, error) {
	// Counted here too, since a wide type makes many values of a small object.
	if err := r.budget.Count(); err != nil {
		return nil, jsonwire.At(n, err)
	}
	if t.kind == KindOptional {
		if n.Kind() == jsontext.Null {
			return nil, nil
		}
		t = t.elem
	}
	if !fits(n, t) {
		found := n.Kind().Noun()
		if n.Kind() == jsontext.String && t.kind == KindDouble {
			found = `a string other than "NaN", "Infinity" and "-Infinity"`
		}
		return nil, jsonwire.Errorf(n, "%s belongs here, not %s", t.noun(), found)
	}
	switch t.kind {
	case KindAny:
		return Any(n.Compact().String()), nil
	case KindList:
		items, err := r.items(n, t.elem)
		return List(items), err
	case KindSet:
		return r.set(n, t.elem)
	case KindMap:
		return r.entries(n, t)
	case KindObject:
		return r.object(n, t)
	case KindUnion:
		return r.union(n, t)
	}
	v, err := parsePlain(t.kind, n.Text(), r.budget.Limits.Digits)
	if err != nil {
		return nil, jsonwire.At(n, err)
	}
	return v, nil
}

func (t *Type) noun() string {
	if t.name == "" {
		return t.kind.noun()
	}
	return fmt.Sprintf("%s (%s)", text.Printable(text.Shorten(t.name, 60)), t.kind.noun())
}

// fits reports whether a value is the kind of JSON that a type is written as. Nothing is cast.
func fits(n jsontext.Node, t *Type) bool {
	switch kind := n.Kind(); t.kind {
	case KindAny:
		return kind != jsontext.Null || t.takesNull
	case KindBoolean:
		return kind == jsontext.Bool
	case KindInteger, KindSafeLong:
		return kind == jsontext.Number
	case KindDouble:
		_, special := specials.Parse(n.Text())
		return kind == jsontext.Number || special
	case KindList, KindSet:
		return kind == jsontext.Array
	case KindMap, KindObject, KindUnion:
		return kind == jsontext.Object
	default:
		return kind == jsontext.String
	}
}

func (r *reader) items(n jsontext.Node, elem *Type) (items []Value, err error) {
	items = make([]Value, jsonwire.Len(n))
	for i, element := range n.Elements() {
		if items[i], err = r.value(element, elem); err != nil {
			return nil, err
		}
	}
	return items, nil
}

func (r *reader) set(n jsontext.Node, elem *Type) (Value, error) {
	items, err := r.items(n, elem)
	if err != nil {
		return nil, err
	}
	if repeated := r.sets.repeated(items); repeated >= 0 {
		for i, element := range n.Elements() {
			if i == repeated {
				return nil, jsonwire.At(element, errRepeatedElement)
			}
		}
	}
	return Set(items), nil
}

func (r *reader) entries(n jsontext.Node, t *Type) (Value, error) {
	entries := Map{}
	var keys jsontext.Names
	for name, member := range n.Pairs() {
		key, err := parsePlain(t.key.kind, name.Text(), r.budget.Limits.Digits)
		if err == nil && t.key.kind != KindString { // equal strings are a repeated key in the JSON, which has been refused
			_, err = addKey(&keys, key)
		}
		if err != nil {
			return nil, jsonwire.Errorf(member, "in this key, %w", err)
		}
		v, err := r.value(member, t.elem)
		if err != nil {
			return nil, err
		}
		if v != nil {
			entries = append(entries, Entry{key, v})
		}
	}
	return entries, nil
}

// field reads a field or the payload of a union, which unlike other values may be missing, or null for a collection.
func (r *reader) field(object, n jsontext.Node, name string, t *Type) (Value, error) {
	if n.Exists() && (n.Kind() != jsontext.Null || !t.kind.mayBeOmitted()) {
		return r.value(n, t)
	}
	if err := r.budget.Count(); err != nil {
		return nil, jsonwire.At(object, err)
	}
	if !t.kind.mayBeOmitted() {
		return nil, jsonwire.Errorf(object, "the required field %s is missing", text.Quote(name))
	}
	return emptyOf(t.kind), nil
}

func emptyOf(kind Kind) Value {
	switch kind {
	case KindList:
		return List{}
	case KindSet:
		return Set{}
	case KindMap:
		return Map{}
	}
	return nil
}

func unknownField(n jsontext.Node, name string, known []string) error {
	return jsonwire.Errorf(n, "the field %s is unknown%s", text.Quote(name), text.Suggest(name, known))
}

func (r *reader) object(n jsontext.Node, t *Type) (_ Value, err error) {
	fields := make(Object, len(t.members))
	given := make([]bool, len(t.members))
	for key, member := range n.Pairs() {
		name := key.Text()
		if i, ok := t.names.Find(name); ok {
			given[i] = true
			fields[i].Value, err = r.field(n, member, name, t.members[i])
		} else if r.strict {
			err = unknownField(member, name, t.names.List())
		}
		if err != nil {
			return nil, err
		}
	}
	for i, name := range t.names.List() {
		if fields[i].Name = name; !given[i] {
			if fields[i].Value, err = r.field(n, jsontext.Node{}, name, t.members[i]); err != nil {
				return nil, err
			}
		}
	}
	return fields, nil
}

func (r *reader) union(n jsontext.Node, t *Type) (_ Value, err error) {
	variant := n.Get(variantKey)
	if !variant.Exists() {
		return nil, jsonwire.Errorf(n, `a union needs the field "type", which names its variant`)
	}
	if err := jsonwire.Want(variant, jsontext.String, "the type of a union"); err != nil {
		return nil, err
	}
	u := Union{Variant: variant.Text()}
	if u.Variant == variantKey {
		return nil, jsonwire.At(variant, errVariantName)
	}
	for key, member := range n.Pairs() {
		if name := key.Text(); r.strict && name != variantKey && name != u.Variant {
			return nil, unknownField(member, name, []string{variantKey, u.Variant})
		}
	}
	payload := n.Get(u.Variant)
	if known := t.Member(u.Variant); known != nil {
		u.Value, err = r.field(n, payload, u.Variant, known)
		return u, err
	}
	// An unknown variant may be an optional or a collection, so its payload may be missing.
	if u.Unknown = true; payload.Exists() {
		u.Value = Any(payload.Compact().String())
	}
	return u, nil
}
