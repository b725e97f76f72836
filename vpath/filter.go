package vpath

import (
	"github.com/verbose-go/hypermedia/internal/pathfilter"
	"github.com/verbose-go/hypermedia/verbose"
)

// filter is [key=value].
type filter struct {
	route  []string // the key, but for its last name
	name   string
	value  pathfilter.Value
	onItem pathfilter.Comparison // if the name is that of an item's member
}

func newFilter(key []string, value string) *filter {
	last := len(key) - 1
	name := key[last]
	return &filter{route: key[:last], name: name, value: pathfilter.NewValue(value), onItem: pathfilter.OnItem(name)}
}

// isOnID reports whether the filter is [id=value], which on items names one of them.
func (f *filter) isOnID() bool { return len(f.route) == 0 && f.name == "id" }

// owner follows the key up to its last name. If that leads to an item whose member
// compares after prefix expansion, it returns the item's place too.
func (f *filter) owner(value node, holder lazyPlace) (node, *verbose.Place) {
	for _, name := range f.route {
		value.descend(name)
	}
	if value.model.Item() == nil || f.onItem == pathfilter.AsText {
		return value, nil
	}
	place := holder.resolve()
	for _, name := range f.route {
		place = place.Child(name, -1)
	}
	return value, place
}

// accepts tests the object that m stands on. The commonest cases, a string member
// of an item and a rel that is spelt alike, need neither a place nor an iterator.
func (f *filter) accepts(m *Match) bool {
	switch {
	case len(f.route) > 0:
	case f.onItem == pathfilter.AsText:
		member := m.value.model.Member(f.name)
		if member.Kind() == verbose.String {
			return f.value.Matches(member.Text(), pathfilter.AsText)
		}
	case f.onItem == pathfilter.AsRel && f.isAmong(m.value.model.Member("rels")):
		return true
	}
	owner, place := f.owner(m.value, m.holder)
	switch {
	case place == nil:
		owner.descend(f.name)
		allDiffer := owner.scalars(f.differs)
		return !allDiffer
	case f.onItem == pathfilter.AsRel:
		return place.HasRel(f.value.Text)
	default:
		return place.HasType(f.value.Text)
	}
}

// isAmong reports whether a list of strings has the value as it is written, which then needs no expanding.
func (f *filter) isAmong(list verbose.Node) bool {
	for i := range list.Len() {
		if list.Index(i).Text() == f.value.Text {
			return true
		}
	}
	return false
}

func (f *filter) differs(scalar string, comparison pathfilter.Comparison) bool {
	return !f.value.Matches(scalar, comparison)
}
