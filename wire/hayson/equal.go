package hayson

import (
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

// Equal reports whether two values say the same. Numbers compare by exact value and unit, and NaN
// equals NaN. Dicts ignore order. A ref's display name counts, and so do a dateTime's offset and zone.
func Equal(a, b Value) bool {
	switch x := a.(type) {
	case Number:
		y, ok := b.(Number)
		if scalar.IsFinite(x.Val) && scalar.IsFinite(y.Val) {
			return ok && x.Unit == y.Unit && jsontext.CompareNumbers(x.Digits(), y.Digits()) == 0
		}
		return ok && x.Unit == y.Unit && x.Digits() == y.Digits()
	case DateTime:
		y, ok := b.(DateTime)
		_, first := x.Time.Zone()
		_, second := y.Time.Zone()
		return ok && x.Time.Equal(y.Time) && first == second && x.Zone() == y.Zone()
	case List:
		y, ok := b.(List)
		return ok && slices.EqualFunc(x, y, Equal)
	case Dict:
		y, ok := b.(Dict)
		return ok && equalDicts(x, y)
	case Grid:
		y, ok := b.(Grid)
		sameCol := func(c, d Col) bool { return c.Name == d.Name && equalDicts(c.Meta, d.Meta) }
		return ok && equalDicts(x.Meta, y.Meta) && slices.EqualFunc(x.Cols, y.Cols, sameCol) && slices.EqualFunc(x.Rows, y.Rows, equalDicts)
	case nil, Str, Bool, Marker, Remove, NA, Ref, Symbol, Date, Time, URI, Coord, XStr:
		return a == b
	}
	return false
}

func equalDicts(a, b Dict) bool {
	rest := make(map[string]Value, len(b))
	for _, tag := range b {
		if tag.Value != nil {
			rest[tag.Name] = tag.Value
		}
	}
	for _, tag := range a {
		if !Equal(tag.Value, rest[tag.Name]) {
			return false
		}
		delete(rest, tag.Name)
	}
	return len(rest) == 0
}
