package media

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/eva"
)

// An EDN body is a map from the fields' names, and an Eva body is that map in the fields transport.

func writeEDN(body transition.Body) ([]byte, string, error) {
	fields, err := fieldMap(body)
	if err != nil {
		return nil, "", err
	}
	data, err := edn.Options{Limits: body.Limits}.Marshal(fields)
	return data, body.ContentType, err
}

func writeEva(body transition.Body) ([]byte, string, error) {
	fields, err := fieldMap(body)
	params, badParams := evaParams(body.Parameters)
	if err := errors.Join(err, badParams); err != nil {
		return nil, "", err
	}
	params.Transport = eva.TransportFields
	data, err := eva.Options{Limits: body.Limits, Params: params}.Marshal(fields)
	return data, body.ContentType, err
}

// ednKind returns the kind that EDN has for a field's type, or "" if the value decides.
func ednKind(f *transition.Field) edn.Kind {
	switch name := f.Type.Name; {
	case name == "conjure:uuid":
		return edn.KindUUID
	case name == "conjure:datetime":
		return edn.KindInst
	case name == "conjure:double":
		return edn.KindFloat
	case strings.HasPrefix(name, ednFamily):
		return edn.Kind(name[len(ednFamily):])
	}
	return ""
}

func fieldMap(body transition.Body) (edn.Map, error) {
	var pairs []edn.Value
	for _, e := range body.Entries {
		value, err := fieldValue(body, e.Field, e.Value)
		if err != nil {
			return edn.Map{}, inField(e.Name, err)
		}
		pairs = append(pairs, keyOf(e.Name), value)
	}
	return edn.NewMap(pairs...)
}

func fieldValue(body transition.Body, f *transition.Field, v verbose.Value) (edn.Value, error) {
	kind := ednKind(f)
	switch {
	case f.Members != nil && v.Kind() == verbose.Object:
		return memberMap(body, f, v)
	case f.Element != nil && v.Kind() == verbose.Array:
		f = f.Element
	case kind == "" || v.Kind() == verbose.Null || kind == edn.KindFloat && v.Kind() == verbose.String && f.Type.Name != "edn:float":
		return untypedEDN(jsontext.Text(v).Tree(), body.Limits)
	case v.Kind() != verbose.Array || f.Type.Collection:
		return typedEDN(kind, v, body.Limits)
	}
	list := edn.Vector{}
	for element := range v.Elements() {
		value, err := fieldValue(body, f, element)
		if err != nil {
			return nil, err
		}
		list = append(list, value)
	}
	return list, nil
}

// memberMap gives each member of an object the kind that its own field has.
func memberMap(body transition.Body, f *transition.Field, object verbose.Value) (edn.Value, error) {
	declared := fieldsByName(f.Members)
	var pairs []edn.Value
	for name, member := range object.Members() {
		value, err := fieldValue(body, cmp.Or(declared[name], new(transition.Field)), member)
		if err != nil {
			return nil, inField(name, err)
		}
		pairs = append(pairs, keyOf(name), value)
	}
	return edn.NewMap(pairs...)
}

func readEDN(body transition.Body, data []byte) ([]transition.Entry, error) {
	parsed, err := edn.Options{Limits: body.Limits}.Parse(data)
	if err != nil {
		return nil, err
	}
	return fieldEntries(body, parsed)
}

func readEva(body transition.Body, data []byte) ([]transition.Entry, error) {
	parsed, _, err := eva.Options{Limits: body.Limits}.ParseEnvelope(data)
	if err != nil {
		return nil, err
	}
	return fieldEntries(body, parsed)
}

func fieldEntries(body transition.Body, parsed edn.Value) ([]transition.Entry, error) {
	fields, ok := parsed.(edn.Map)
	if !ok {
		return nil, errors.New("the body must be a map of fields")
	}
	declared := fieldsByName(body.Fields)
	var entries []transition.Entry
	err := eachNamed(fields, func(name string, value edn.Value) error {
		f := declared[name]
		if f == nil {
			return nil
		}
		converted, err := fieldJSON(f, value)
		entry := transition.Entry{Name: name, Value: converted}
		if wrong, ok := errors.AsType[wrongKind](err); ok {
			entry.Err, err = wrong, nil
		}
		entries = append(entries, entry)
		return err
	})
	return entries, err
}

// wrongKind refuses one field's value, and not the whole body. inside leads to the place in the value, or is "".
type wrongKind struct{ inside, typeName string }

func (e wrongKind) Error() string {
	if e.inside == "" {
		return mustBe(e.typeName, nil).Error()
	}
	return "must have a valid " + e.typeName + " at " + text.Printable(e.inside)
}

// fieldJSON is the reverse of fieldValue.
func fieldJSON(f *transition.Field, value edn.Value) (verbose.Value, error) {
	kind := ednKind(f)
	members, isMap := value.(edn.Map)
	elements, isVector := value.(edn.Vector)
	switch {
	case f.Members != nil && isMap:
		return membersJSON(f, members)
	case f.Element != nil && isVector:
		return elementsJSON(f.Element, elements)
	case strings.HasPrefix(f.Type.Name, ednFamily) && !hasEDNKind(value, kind, !f.Type.Collection):
		return verbose.Value{}, wrongKind{typeName: f.Type.Name}
	case value != nil && edn.KindOf(value) == kind && (isSequence(kind) || kind == edn.KindMap):
		return scalarJSON(value) // as EDN text, which keeps the kinds of what is inside
	}
	return untypedJSON(value)
}

func membersJSON(f *transition.Field, members edn.Map) (verbose.Value, error) {
	declared := fieldsByName(f.Members)
	var object jsontext.ObjectWriter
	err := eachNamed(members, func(name string, value edn.Value) error {
		member, err := fieldJSON(cmp.Or(declared[name], new(transition.Field)), value)
		object.Add(name, jsontext.Text(member))
		return within("."+name, err)
	})
	return verbose.Value(object.Text()), err
}

func elementsJSON(f *transition.Field, elements edn.Vector) (verbose.Value, error) {
	var array jsontext.ArrayWriter
	for i, value := range elements {
		element, err := fieldJSON(f, value)
		if err != nil {
			return verbose.Value{}, within("["+strconv.Itoa(i)+"]", err)
		}
		array.Add(jsontext.Text(element))
	}
	return verbose.Value(array.Text()), nil
}

// within puts a step before the place of a wrongKind. It leaves any other error, and nil, as it is.
func within(step string, err error) error {
	if wrong, ok := errors.AsType[wrongKind](err); ok {
		return wrongKind{step + wrong.inside, wrong.typeName}
	}
	return err
}

// hasEDNKind reports whether a value is nil or of a kind, or may be a vector of such and is. EDN
// can say the kind, so here the plain form does not do: the string "eco" is not the keyword :eco.
func hasEDNKind(v edn.Value, kind edn.Kind, mayBeList bool) bool {
	if list, ok := v.(edn.Vector); ok && mayBeList {
		return !slices.ContainsFunc(list, func(v edn.Value) bool { return !hasEDNKind(v, kind, false) })
	}
	return v == nil || edn.KindOf(v) == kind
}
