// Package pathfilter says when the filter [key=value] of a Verbose Path keeps a value.
//
// It serves the walk over the model, that walk's index, and the rewriting of paths in an upgrade.
// A walk asks [Value.Matches] of each scalar. An index files each scalar under its [Key],
// and looks up [Value.Keys]. Both ways keep the same scalars.
package pathfilter

import (
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
)

// Comparison is the way in which a scalar is compared with a filter's value.
type Comparison uint8

// The comparisons. Those of rels and types are also verbose.Place.HasRel and HasType.
const (
	AsText   Comparison = iota // a string by its text; true, false and null by their spelling
	AsNumber                   // by exact value
	AsRel                      // with prefixes expanded, and ASCII case ignored
	AsType                     // with prefixes expanded
)

// OnItem returns how the strings of an item's member are compared, given the last name of a
// filter's key. AsRel stands for the member "rels". In free-form JSON every string is compared AsText.
func OnItem(name string) Comparison {
	switch name {
	case "rel", "rels":
		return AsRel
	case "typesOf":
		return AsType
	}
	return AsText
}

// Key is the same for two scalars just when they compare as equal.
type Key struct {
	comparison Comparison
	text       string
}

// KeyOf returns the key of a scalar: the text of a string, or else its spelling.
// expand replaces the prefix of a rel or a type, and is called for nothing else.
func KeyOf(scalar string, comparison Comparison, expand func(string) string) Key {
	switch comparison {
	case AsNumber:
		scalar = jsontext.NumberKey(scalar)
	case AsRel:
		scalar = text.Lower(expand(scalar))
	case AsType:
		scalar = expand(scalar)
	}
	return Key{comparison, scalar}
}

// Value is what stands after the "=" of a filter. It has no JSON type: 10 matches both 10.0 and "10".
type Value struct {
	Text     string
	isNumber bool
}

// NewValue returns the value with a text.
func NewValue(s string) Value { return Value{s, jsontext.IsNumber(s)} }

// Matches compares a scalar AsText or AsNumber.
func (v Value) Matches(scalar string, comparison Comparison) bool {
	if comparison == AsNumber {
		return v.isNumber && jsontext.CompareNumbers(scalar, v.Text) == 0
	}
	return scalar == v.Text
}

// Keys returns the keys of all scalars that match, under any comparison.
func (v Value) Keys(expand func(string) string) []Key {
	keys := []Key{KeyOf(v.Text, AsText, expand), KeyOf(v.Text, AsRel, expand), KeyOf(v.Text, AsType, expand)}
	if v.isNumber {
		keys = append(keys, KeyOf(v.Text, AsNumber, expand))
	}
	return keys
}
