package wireconv

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/conjure"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/hayson"
)

// The functions here turn the values of other formats into EDN.

// number gives a JSON number the plainest type that keeps its value.
func (c *converter) number(digits string) (edn.Value, error) {
	if n, err := strconv.ParseInt(digits, 10, 64); err == nil && len(digits) <= c.Limits.WithDefaults().Digits {
		if digits == "-0" {
			return edn.Float(math.Copysign(0, -1)), nil
		}
		return edn.Int(n), nil
	}
	return c.edn().ValueOf(json.Number(digits))
}

func (c *converter) fromJSON(n jsontext.Node) (edn.Value, error) {
	switch n.Kind() {
	case jsontext.Bool:
		return edn.Bool(n.Raw() == "true"), nil
	case jsontext.String:
		return edn.String(n.Text()), nil
	case jsontext.Number:
		return c.number(n.Raw())
	case jsontext.Array:
		count := 0
		for range n.Elements() {
			count++
		}
		items := make(edn.Vector, 0, count)
		for i, element := range n.Elements() {
			v, err := c.fromJSON(element)
			if err != nil {
				return nil, in(strconv.Itoa(i), err)
			}
			items = append(items, v)
		}
		return items, nil
	case jsontext.Object:
		return mapOf(n.Members(), func(m jsontext.Member) (string, jsontext.Node) { return m.Name, m.Value }, c.fromJSON)
	}
	return nil, nil
}

// mapOf makes a map with string keys.
func mapOf[M, V any](members []M, split func(M) (string, V), convert func(V) (edn.Value, error)) (edn.Value, error) {
	pairs := make([]edn.Value, 0, 2*len(members))
	for _, m := range members {
		name, value := split(m)
		v, err := convert(value)
		if err != nil {
			return nil, in(name, err)
		}
		pairs = append(pairs, edn.String(name), v)
	}
	return edn.NewMap(pairs...)
}

// each converts the elements of a sequence.
func each[A, B any](items []A, convert func(A) (B, error)) (result []B, err error) {
	result = make([]B, len(items))
	for i, item := range items {
		if result[i], err = convert(item); err != nil {
			return nil, in(strconv.Itoa(i), err)
		}
	}
	return result, nil
}

func (c *converter) fromHayson(v hayson.Value) (edn.Value, error) {
	switch v := v.(type) {
	case nil:
		return nil, nil
	case hayson.Bool:
		return edn.Bool(v), nil
	case hayson.Str:
		return edn.String(v), nil
	case hayson.Number:
		if v.Unit != "" && !c.Lossy {
			return nil, c.cannotHold("a number with the unit " + text.Quote(v.Unit))
		}
		if math.IsInf(v.Val, 0) || math.IsNaN(v.Val) {
			return edn.Float(v.Val), nil
		}
		return c.number(v.Digits())
	case hayson.DateTime:
		if v.Zone() != (hayson.DateTime{Time: v.Time}).Zone() && !c.Lossy {
			return nil, c.cannotHold("the time zone " + text.Quote(v.TZ))
		}
		return edn.Inst{Time: v.Time}, nil
	case hayson.List:
		items, err := each(v, c.fromHayson)
		return edn.Vector(items), err
	case hayson.Dict:
		return mapOf(v, func(tag hayson.Tag) (string, hayson.Value) { return tag.Name, tag.Value }, c.fromHayson)
	}
	if c.Lossy {
		return c.nearestToHayson(v)
	}
	return nil, c.cannotHoldHayson(v)
}

func (c *converter) cannotHoldHayson(v hayson.Value) error {
	return c.cannotHold(fmt.Sprintf("Haystack's %s", hayson.KindOf(v)))
}

func (c *converter) fromConjure(v conjure.Value) (edn.Value, error) {
	switch v := v.(type) {
	case conjure.Any:
		return c.fromJSON(jsontext.Trust(string(v)).Tree())
	case conjure.Binary:
		if !c.Lossy {
			return nil, c.cannotHold("binary")
		}
		base64, err := conjure.FormatPlain(v)
		return edn.String(base64), err
	case conjure.DateTime:
		return edn.Inst(v), nil
	case conjure.UUID:
		return edn.UUID(v), nil
	case conjure.List:
		items, err := each(v, c.fromConjure)
		return edn.Vector(items), err
	case conjure.Set:
		items, err := each(v, c.fromConjure)
		if err != nil {
			return nil, err
		}
		set, err := edn.NewSet(items...)
		if err != nil && c.Lossy {
			return edn.Vector(items), nil // Conjure tells apart what EDN finds equal, such as 0.0 and -0.0
		}
		return set, err
	case conjure.Map:
		return c.fromConjureMap(v)
	case conjure.Union:
		return c.fromConjure(conjure.Object{{Name: "type", Value: conjure.String(v.Variant)}, {Name: v.Variant, Value: v.Value}})
	case conjure.Object:
		var present []conjure.Field
		for _, f := range v {
			if f.Value != nil {
				present = append(present, f)
			}
		}
		return mapOf(present, func(f conjure.Field) (string, conjure.Value) { return f.Name, f.Value }, c.fromConjure)
	}
	return c.edn().ValueOf(v) // the rest are Go's strings, booleans and numbers
}

func (c *converter) fromConjureMap(m conjure.Map) (edn.Value, error) {
	pairs := make([]edn.Value, 0, 2*len(m))
	for _, entry := range m {
		for _, part := range [...]conjure.Value{entry.Key, entry.Value} {
			v, err := c.fromConjure(part)
			if err != nil {
				name, _ := conjure.FormatPlain(entry.Key) // it was read as one
				return nil, in(name, err)
			}
			pairs = append(pairs, v)
		}
	}
	converted, err := edn.NewMap(pairs...)
	if repeated, ok := errors.AsType[*edn.DuplicateError](err); ok {
		name, _ := conjure.FormatPlain(m[repeated.Index].Key)
		return nil, in(name, err)
	}
	return converted, err
}
