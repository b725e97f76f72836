package edn

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/jsonwire"
	"github.com/verbose-go/hypermedia/wire/internal/mapping"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

// Each of these methods also reads what encoding/json writes for the underlying Go type, which programs have stored.

// UnmarshalJSON reads an object as a map with string keys.
func (v *Map) UnmarshalJSON(data []byte) error {
	read, err := format{}.FromJSON(data, limits.Config{})
	if err != nil {
		return err
	}
	return Assign(read, v)
}

// UnmarshalJSON reads an array of distinct elements.
func (v *Set) UnmarshalJSON(data []byte) error {
	read, err := format{}.FromJSON(data, limits.Config{})
	if err != nil || read == nil || Equal(read, Map{}) {
		return err
	}
	elements, ok := read.(Vector)
	if !ok {
		return fault.Of(fmt.Errorf("a set is read from an array, not from %s", KindOf(read).noun()))
	}
	set, err := ownSet(elements)
	if err != nil {
		return fault.Of(err)
	}
	*v = set
	return nil
}

// UnmarshalJSON reads an integer of any size.
func (v *BigInt) UnmarshalJSON(data []byte) error { return scalarFromJSON(data, v) }

// UnmarshalJSON reads a number, and keeps its digits.
func (v *Decimal) UnmarshalJSON(data []byte) error { return scalarFromJSON(data, v) }

// UnmarshalJSON reads a string of one character, or a code point.
func (v *Char) UnmarshalJSON(data []byte) error {
	if jsontext.KindOf(string(data)) == jsontext.Number {
		return json.Unmarshal(data, (*rune)(v))
	}
	return scalarFromJSON(data, v)
}

// UnmarshalJSON reads a string in the form of RFC 3339, or an object with the member Time.
func (v *Inst) UnmarshalJSON(data []byte) error {
	if jsontext.KindOf(string(data)) == jsontext.Object {
		return json.Unmarshal(data, (*struct{ Time time.Time })(v))
	}
	return scalarFromJSON(data, v)
}

// UnmarshalJSON reads a string in the 8-4-4-4-12 form, or an array of bytes.
func (v *UUID) UnmarshalJSON(data []byte) error {
	if jsontext.KindOf(string(data)) == jsontext.Array {
		return json.Unmarshal(data, (*[16]byte)(v))
	}
	return scalarFromJSON(data, v)
}

// scalarFromJSON reads the plain form of a scalar from a string or a number. Null and {} leave the target alone.
func scalarFromJSON[T Value](data []byte, target *T) error {
	root, err := jsonwire.Read(data, limits.Config{})
	if err != nil || root.Kind() == jsontext.Null || root.Compact().String() == "{}" {
		return err
	}
	v, err := ParsePlain((*target).kind(), root.Text())
	if err != nil {
		return err
	}
	*target = v.(T)
	return nil
}

func (format) FromJSON(data []byte, lim limits.Config) (Value, error) {
	root, err := jsonwire.Read(data, lim)
	if err != nil {
		return nil, err
	}
	return fromJSON(root, lim.WithDefaults().Digits)
}

// fromJSON gives an object string keys, and a number the plainest type that keeps its value.
func fromJSON(n jsontext.Node, maxDigits int) (Value, error) {
	switch n.Kind() {
	case jsontext.Bool:
		return Bool(n.Raw() == "true"), nil
	case jsontext.String:
		return String(n.Text()), nil
	case jsontext.Number:
		if err := scalar.CheckDigits(n.Raw(), maxDigits); err != nil {
			return nil, jsonwire.At(n, err)
		}
		return format{}.FromNumber(mapping.Number{Digits: n.Raw()}, mapping.JSONNumber)
	case jsontext.Array:
		items := make(Vector, 0, jsonwire.Len(n))
		for _, element := range n.Elements() {
			item, err := fromJSON(element, maxDigits)
			if err != nil {
				return nil, err
			}
			items = append(items, item)
		}
		return items, nil
	case jsontext.Object:
		var pairs []Value
		for key, member := range n.Pairs() {
			value, err := fromJSON(member, maxDigits)
			if err != nil {
				return nil, err
			}
			pairs = append(pairs, String(key.Text()), value)
		}
		return ownMap(pairs)
	}
	return nil, nil
}
