package vpath

import (
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// filter is [key=value].
type filter struct {
	route    []string // the key, but for its last name
	name     string
	value    string
	isNumber bool
}

func newFilter(key []string, value string) *filter {
	last := len(key) - 1
	return &filter{route: key[:last], name: key[last], value: value, isNumber: jsontext.IsNumber(value)}
}

func (f *filter) onRels() bool { return f.name == "rel" || f.name == "rels" }

// owner follows the key up to its last name. If that leads to an item whose member
// compares after prefix expansion, it returns the item's place too.
func (f *filter) owner(at spot, where site) (spot, *verbose.Place) {
	for _, name := range f.route {
		at = at.member(name)
	}
	if at.node.Item() == nil || !f.onRels() && f.name != "typesOf" {
		return at, nil
	}
	place := where.resolve()
	for _, name := range f.route {
		place = place.Child(name, -1)
	}
	return at, place
}

// accepts tests an object. If that is an item, where is its site.
func (f *filter) accepts(at spot, where site) bool {
	switch owner, place := f.owner(at, where); {
	case place == nil:
		return !owner.member(f.name).scalars(f.differs)
	case f.onRels():
		return place.HasRel(f.value)
	default:
		return place.HasType(f.value)
	}
}

func (f *filter) differs(text string, isNumber bool) bool {
	if isNumber {
		return !f.isNumber || jsontext.CompareNumbers(text, f.value) != 0
	}
	return text != f.value
}
