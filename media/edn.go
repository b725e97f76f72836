package media

import (
	"errors"
	"iter"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/wire/edn"
)

const ednFamily = "edn:"

func isSequence(kind edn.Kind) bool {
	return kind == edn.KindList || kind == edn.KindVector || kind == edn.KindSet
}

func isNumeric(kind edn.Kind) bool {
	return kind == edn.KindInteger || kind == edn.KindBigInt || kind == edn.KindFloat || kind == edn.KindDecimal
}

// ednTypes has a type for each kind. A JSON body has numbers and booleans as its own, a
// collection that came as JSON as it came, and everything else as a string of its plain form.
func ednTypes() []transition.Type {
	var types []transition.Type
	for _, kind := range edn.Kinds() {
		name := ednFamily + string(kind)
		convert := func(v verbose.Value, lim limits.Config) (verbose.Value, error) {
			parsed, err := typedEDN(kind, v, lim)
			if err != nil {
				return v, mustBe(name, err)
			} else if v.Kind() >= verbose.Array {
				return v, nil
			}
			return scalarJSON(parsed)
		}
		plain := func(v verbose.Value) string {
			if parsed, err := typedEDN(kind, v, checked()); err == nil && v.Kind() >= verbose.Array {
				return parsed.String()
			}
			return v.Text()
		}
		types = append(types, transition.Type{Name: name, Convert: convert, Plain: plain, Collection: isSequence(kind)})
	}
	return types
}

// typedEDN reads a value of a known kind from its plain form, or a collection from JSON.
func typedEDN(kind edn.Kind, v verbose.Value, lim limits.Config) (edn.Value, error) {
	if v.Kind() < verbose.Array {
		return edn.Options{Limits: lim}.ParsePlain(kind, v.Text())
	}
	parsed, err := untypedEDN(jsontext.Text(v).Tree(), lim)
	elements, isArray := parsed.(edn.Vector)
	switch {
	case err != nil, isArray && kind == edn.KindVector, !isArray && kind == edn.KindMap:
		return parsed, err
	case isArray && kind == edn.KindList:
		return edn.List(elements), nil
	case isArray && kind == edn.KindSet:
		return edn.NewSet(elements...)
	}
	return nil, errors.New("not of that kind")
}

// untypedEDN gives JSON as EDN. A name becomes a keyword where it can be one, and a number keeps its value.
func untypedEDN(n jsontext.Node, lim limits.Config) (edn.Value, error) {
	options := edn.Options{Limits: lim}
	switch n.Kind() {
	case jsontext.Null:
		return nil, nil
	case jsontext.Bool:
		return edn.Bool(n.Raw() == "true"), nil
	case jsontext.String:
		return edn.String(n.Text()), nil
	case jsontext.Number:
		if number, err := options.Parse([]byte(n.Raw())); err == nil {
			if plain, _ := edn.FormatPlain(number); jsontext.IsNumber(plain) && jsontext.CompareNumbers(plain, n.Raw()) == 0 {
				return number, nil
			}
		}
		return options.ParsePlain(edn.KindDecimal, n.Raw())
	}
	members := n.Members()
	for _, element := range n.Elements() {
		members = append(members, jsontext.Member{Value: element})
	}
	values := edn.Vector{}
	for _, m := range members {
		value, err := untypedEDN(m.Value, lim)
		if err != nil {
			return nil, err
		}
		if n.Kind() == jsontext.Object {
			values = append(values, keyOf(m.Name))
		}
		values = append(values, value)
	}
	if n.Kind() == jsontext.Object {
		return edn.NewMap(values...)
	}
	return values, nil
}

func keyOf(name string) edn.Value {
	if key, err := edn.ParsePlain(edn.KindKeyword, name); err == nil && key == edn.Keyword(name) {
		return key
	}
	return edn.String(name)
}

// scalarJSON gives a number or a boolean as JSON has it, and anything else as a string of its plain form.
func scalarJSON(v edn.Value) (verbose.Value, error) {
	plain, err := edn.FormatPlain(v)
	if kind := edn.KindOf(v); kind == edn.KindBoolean || isNumeric(kind) && jsontext.IsNumber(plain) {
		return valueOf([]byte(plain), err)
	}
	return verbose.StringValue(plain), err
}

// untypedJSON is the reverse of untypedEDN. What JSON has no type for comes in its plain form.
func untypedJSON(v edn.Value) (verbose.Value, error) {
	var elements iter.Seq[edn.Value]
	switch v := v.(type) {
	case nil:
		return valueOf([]byte("null"), nil)
	case edn.Map:
		var object jsontext.ObjectWriter
		err := eachNamed(v, func(name string, value edn.Value) error {
			member, err := untypedJSON(value)
			object.Add(name, jsontext.Text(member))
			return err
		})
		return verbose.Value(object.Text()), err
	case edn.Vector:
		elements = slices.Values(v)
	case edn.List:
		elements = slices.Values(v)
	case edn.Set:
		elements = v.All()
	default:
		return scalarJSON(v)
	}
	var array jsontext.ArrayWriter
	for element := range elements {
		converted, err := untypedJSON(element)
		if err != nil {
			return converted, err
		}
		array.Add(jsontext.Text(converted))
	}
	return verbose.Value(array.Text()), nil
}

// eachNamed visits the entries of a map by the plain forms of their keys, which must differ.
func eachNamed(m edn.Map, visit func(name string, value edn.Value) error) error {
	var names jsontext.Names
	for key, value := range m.All() {
		name, err := edn.FormatPlain(key)
		if _, again := names.Add(name); again {
			err = errors.New("two keys have this name")
		}
		if err == nil {
			err = visit(name, value)
		}
		if err != nil {
			return inField(name, err)
		}
	}
	return nil
}
