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
	direct   bool // the key is one name, which compares as it is written
}

func newFilter(key []string, value string) *filter {
	last := len(key) - 1
	f := &filter{route: key[:last], name: key[last], value: value, isNumber: jsontext.IsNumber(value)}
	f.direct = last == 0 && !f.expands()
	return f
}

func (f *filter) onRels() bool { return f.name == "rel" || f.name == "rels" }

// expands reports whether the member, on an item, compares after prefix expansion.
func (f *filter) expands() bool { return f.onRels() || f.name == "typesOf" }

// owner follows the key up to its last name. If that leads to an item whose member
// compares after prefix expansion, it returns the item's place too.
func (f *filter) owner(value node, holder lazyPlace) (node, *verbose.Place) {
	for _, name := range f.route {
		value.descend(name)
	}
	if value.model.Item() == nil || !f.expands() {
		return value, nil
	}
	place := holder.resolve()
	for _, name := range f.route {
		place = place.Child(name, -1)
	}
	return value, place
}

// accepts tests the object that m stands on.
func (f *filter) accepts(m *Match) bool {
	if f.direct {
		if n := m.value.model.Member(f.name); n.Kind() == verbose.String {
			return n.Text() == f.value
		}
	}
	if len(f.route) == 0 && f.onRels() && f.isAmong(m.value.model.Member("rels")) {
		return true
	}
	switch owner, place := f.owner(m.value, m.holder); {
	case place == nil:
		owner.descend(f.name)
		return !owner.scalars(f.differs)
	case f.onRels():
		return place.HasRel(f.value)
	default:
		return place.HasType(f.value)
	}
}

// isAmong reports whether a list of strings has the value as it is written, which then needs no expanding.
func (f *filter) isAmong(list verbose.Node) bool {
	for i := range list.Len() {
		if list.Index(i).Text() == f.value {
			return true
		}
	}
	return false
}

func (f *filter) differs(text string, isNumber bool) bool {
	if isNumber {
		return !f.isNumber || jsontext.CompareNumbers(text, f.value) != 0
	}
	return text != f.value
}
