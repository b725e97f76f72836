package vpath

import (
	"slices"
	"strings"
	"sync/atomic"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/memo"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/verbose"
)

// listings remembers the long objects and arrays of a document, so that many paths
// into one of them cost their number plus its length, and not the product.
type listings struct {
	objects memo.Map[address, map[string]string]
	arrays  memo.Map[address, *arrayListing]
	visits  atomic.Int64 // to long arrays
}

// worthListing counts a visit to a long array. Most documents have a path or two, for which going through it is quicker.
func (l *listings) worthListing() bool { return l.visits.Add(1) > 3 }

// address names a value by the item that holds it and the pointer from there.
type address struct {
	item   verbose.Item
	suffix string
}

const (
	longJSON = 1024 // bytes
	longList = 32   // elements
)

func (s *spot) isLong() bool { return len(s.json) >= longJSON || s.node.Len() >= longList }

func (m *Match) address() address {
	item := m.site.place.Item()
	if m.site.member != "" {
		n := verbose.NodeOf(item).Member(m.site.member)
		if item = n.Item(); item == nil {
			item = n.Index(m.site.index).Item()
		}
	}
	return address{item, m.suffix()}
}

func (l *listings) members(m *Match, object string) map[string]string {
	return l.objects.Get(m.address(), func() map[string]string {
		members := map[string]string{}
		eachMember(object, func(name, value string) { members[name] = value })
		return members
	})
}

type arrayListing struct {
	array    Match
	elements []spot
	asked    memo.Map[string, bool]
	byKey    memo.Map[string, map[string][]int] // for a filter's key, the elements that have each value
}

func (l *listings) array(m Match) *arrayListing {
	return l.arrays.Get(m.address(), func() *arrayListing {
		list := &arrayListing{array: m}
		m.at.elements(func(_ int, element spot) bool {
			list.elements = append(list.elements, element)
			return true
		})
		return list
	})
}

// candidates returns the indexes of the elements that an op may keep, in order. It may return too many.
func (l *arrayListing) candidates(o *op) []int {
	if o.kind == opIndex {
		if o.index < len(l.elements) {
			return []int{o.index}
		}
		return nil
	}
	f := o.filter
	key := strings.Join(f.route, "\x00") + "\x00" + f.name
	first := false
	if l.asked.Get(key, func() bool { first = true; return true }); first {
		all := make([]int, len(l.elements)) // one question does not pay for an index
		for i := range all {
			all[i] = i
		}
		return all
	}
	index := l.byKey.Get(key, func() map[string][]int { return l.indexBy(f) })
	expanded := text.Lower(l.array.Place().Expand(f.value))
	found := slices.Concat(index["text "+f.value], index["expanded "+expanded])
	if strings.Contains(f.value, ":") {
		found = append(found, index["own prefixes"]...)
	}
	if f.isNumber {
		found = append(found, index["number "+jsontext.NumberKey(f.value)]...)
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func (l *arrayListing) indexBy(f *filter) map[string][]int {
	index := map[string][]int{}
	for i, element := range l.elements {
		add := func(value string) { index[value] = append(index[value], i) }
		owner, place := f.owner(element, l.array.siteOf(i, element))
		if place == nil {
			owner.descend(f.name)
			owner.scalars(func(value string, isNumber bool) bool {
				if isNumber {
					add("number " + jsontext.NumberKey(value))
				} else {
					add("text " + value)
				}
				return true
			})
			continue
		}
		refs := place.Common().TypesOf
		if f.onRels() {
			refs = place.Rels()
		}
		for _, ref := range refs {
			add("expanded " + text.Lower(place.Expand(ref)))
		}
		if contents := place.Contents(); len(f.route) > 0 || contents != nil && len(contents.Prefixes) > 0 {
			add("own prefixes") // the filter's value may mean something else there
		}
	}
	return index
}
