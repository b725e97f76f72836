package media

import (
	"errors"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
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
	declared := fieldsByName(body)
	var entries []transition.Entry
	err := eachNamed(fields, func(name string, value edn.Value) error {
		f := declared[name]
		if f == nil {
			return nil
		}
		convert := untypedJSON
		if kind := ednKind(f); value != nil && edn.KindOf(value) == kind && (isSequence(kind) || kind == edn.KindMap) {
			convert = scalarJSON // as EDN text, which keeps the kinds of what is inside
		}
		converted, err := convert(value)
		entry := transition.Entry{Name: name, Value: converted}
		if strings.HasPrefix(f.Type.Name, ednFamily) && !hasEDNKind(value, ednKind(f), !f.Type.Collection) {
			entry.Err = mustBe(f.Type.Name, nil)
		}
		entries = append(entries, entry)
		return err
	})
	return entries, err
}

// hasEDNKind reports whether a value is nil or of a kind, or may be a vector of such and is. EDN
// can say the kind, so here the plain form does not do: the string "eco" is not the keyword :eco.
func hasEDNKind(v edn.Value, kind edn.Kind, mayBeList bool) bool {
	if list, ok := v.(edn.Vector); ok && mayBeList {
		return !slices.ContainsFunc(list, func(v edn.Value) bool { return !hasEDNKind(v, kind, false) })
	}
	return v == nil || edn.KindOf(v) == kind
}
