package wireconv

import (
	"math"
	"slices"
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/wire/conjure"
	"github.com/verbose-go/hypermedia/wire/edn"
)

// appendJSON writes what plain JSON can hold and, where the value has a Conjure type, what that
// type says: a set, a uuid, a datetime, a double that is not finite, or a key that is no string.
// Whether the rest suits the type is for Conjure's reader to judge.
func (c *converter) appendJSON(dst []byte, v edn.Value, t *conjure.Type) ([]byte, error) {
	if kindOf(t) == conjure.KindOptional {
		t = t.Elem()
	}
	switch v := v.(type) {
	case nil:
		return append(dst, "null"...), nil
	case edn.Vector:
		return c.appendArray(dst, v, t)
	case edn.List:
		return c.appendArray(dst, v, t)
	case edn.Map:
		return c.appendObject(dst, v, t)
	case edn.Set:
		if kindOf(t) == conjure.KindSet {
			return c.appendArray(dst, slices.Collect(v.All()), t)
		}
	}
	switch plain, quoted, ok := plainOf(v, kindOf(t)); {
	case !ok && c.Lossy:
		return c.appendNearest(dst, v, t)
	case !ok && t != nil:
		return nil, c.cannotHoldValue(v, " as "+t.String())
	case !ok:
		return nil, c.cannotHoldValue(v, "")
	case quoted:
		return jsontext.AppendString(dst, plain), nil
	default:
		return append(dst, plain...), nil
	}
}

// appendNearest writes a value that appendJSON would refuse.
func (c *converter) appendNearest(dst []byte, v edn.Value, t *conjure.Type) ([]byte, error) {
	if digits, isNumber := digitsOf(v); isNumber {
		return append(dst, digits...), nil // Conjure's reader rounds it to a double
	}
	return c.appendJSON(dst, nearest(v), t)
}

func kindOf(t *conjure.Type) conjure.Kind {
	if t == nil {
		return conjure.KindAny
	}
	return t.Kind()
}

// fitsDouble reports whether a number is the same after it has been a double.
func fitsDouble(digits string) bool {
	f, err := strconv.ParseFloat(digits, 64)
	return err == nil && jsontext.CompareNumbers(strconv.FormatFloat(f, 'e', -1, 64), digits) == 0
}

// plainOf returns the text of a scalar that a kind can hold, and whether JSON quotes it.
func plainOf(v edn.Value, kind conjure.Kind) (plain string, quoted, ok bool) {
	if digits, ok := digitsOf(v); ok {
		return digits, false, kind != conjure.KindDouble || fitsDouble(digits)
	}
	switch v := v.(type) {
	case edn.String:
		return string(v), true, true
	case edn.Bool:
		return v.String(), false, true
	case edn.Float:
		plain, _ = conjure.FormatPlain(conjure.Double(v))
		special := math.IsInf(float64(v), 0) || math.IsNaN(float64(v))
		return plain, special, !special || kind == conjure.KindDouble
	case edn.UUID:
		return conjure.UUID(v).String(), true, kind == conjure.KindUUID
	case edn.Inst:
		plain, err := edn.FormatPlain(v)
		return plain, true, err == nil && kind == conjure.KindDateTime
	}
	return "", false, false
}

func (c *converter) appendArray(dst []byte, items []edn.Value, t *conjure.Type) (_ []byte, err error) {
	if t != nil {
		t = t.Elem()
	}
	dst = append(dst, '[')
	for i, item := range items {
		if i > 0 {
			dst = append(dst, ',')
		}
		if dst, err = c.appendJSON(dst, item, t); err != nil {
			return nil, in(strconv.Itoa(i), err)
		}
	}
	return append(dst, ']'), nil
}

func (c *converter) appendObject(dst []byte, m edn.Map, t *conjure.Type) ([]byte, error) {
	dst = append(dst, '{')
	start := len(dst)
	var names jsontext.Names
	for key, value := range m.All() {
		name, err := c.memberName(key, t)
		if err == nil && c.Lossy {
			err = c.claim(name, &names)
		}
		if err != nil {
			return nil, inEntry(key, err)
		}
		if len(dst) > start {
			dst = append(dst, ',')
		}
		dst = append(jsontext.AppendString(dst, name), ':')
		if dst, err = c.appendJSON(dst, value, memberType(t, name)); err != nil {
			return nil, inEntry(key, err)
		}
	}
	return append(dst, '}'), nil
}

// memberName returns the name that a key has in an object of a type.
func (c *converter) memberName(key edn.Value, t *conjure.Type) (string, error) {
	switch name, ok := exactName(key, t); {
	case ok:
		return name, nil
	case c.Lossy:
		return c.keyText(key)
	}
	return "", c.cannotHoldValue(key, " as a key")
}

// exactName returns the name of a key that an object of a type can hold with no loss.
func exactName(key edn.Value, t *conjure.Type) (string, bool) {
	switch kindOf(t) {
	case conjure.KindMap:
		name, quoted, ok := plainOf(key, t.Key().Kind())
		unquotedKinds := []conjure.Kind{conjure.KindBoolean, conjure.KindInteger, conjure.KindSafeLong, conjure.KindDouble}
		return name, ok && (quoted || slices.Contains(unquotedKinds, t.Key().Kind()))
	case conjure.KindObject, conjure.KindUnion:
		// The type has the names, so a keyword that gives one is no value that could change.
		if keyword, ok := key.(edn.Keyword); ok {
			return string(keyword), true
		}
	}
	name, isString := key.(edn.String)
	return string(name), isString
}

// memberType returns the type of a member of an object of type t, or nil if it has none.
func memberType(t *conjure.Type, name string) *conjure.Type {
	switch kindOf(t) {
	case conjure.KindMap:
		return t.Elem()
	case conjure.KindObject, conjure.KindUnion:
		return t.Member(name)
	}
	return nil
}
