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

// indexCache remembers the long objects and arrays of a document, so that many paths
// into one of them cost their number plus its length, and not the product.
type indexCache struct {
	objects memo.Map[valueKey, map[string]string]
	arrays  memo.Map[valueKey, *arrayIndex]
	visits  atomic.Int64 // to long arrays
}

// worthIndexing counts a visit to a long array. Most documents have a path or two, for which going through it is quicker.
func (c *indexCache) worthIndexing() bool { return c.visits.Add(1) > 3 }

// valueKey names a value by the item that holds it and the pointer from there.
type valueKey struct {
	item   verbose.Item
	suffix string
}

const (
	longJSON = 1024 // bytes
	longList = 32   // elements
)

func (n *node) isLong() bool { return len(n.json) >= longJSON || n.model.Len() >= longList }

func (m *Match) key() valueKey {
	item := m.holder.place.Item()
	if m.holder.member != "" {
		n := verbose.NodeOf(item).Member(m.holder.member)
		item = n.Item()
		if item == nil {
			item = n.Index(m.holder.index).Item()
		}
	}
	return valueKey{item, m.suffix()}
}

func (c *indexCache) members(m *Match, object string) map[string]string {
	return c.objects.Get(m.key(), func() map[string]string {
		members := map[string]string{}
		eachMember(object, func(name, value string) { members[name] = value })
		return members
	})
}

type arrayIndex struct {
	array    Match
	elements []node
	asked    memo.Map[string, bool]
	byKey    memo.Map[string, map[string][]int] // for a filter's key, the elements that have each value
}

func (c *indexCache) array(m Match) *arrayIndex {
	return c.arrays.Get(m.key(), func() *arrayIndex {
		index := &arrayIndex{array: m}
		m.value.elements(func(_ int, element node) bool {
			index.elements = append(index.elements, element)
			return true
		})
		return index
	})
}

// candidates returns the indexes of the elements that an op may keep, in order. It may return too many.
func (x *arrayIndex) candidates(o *op) []int {
	if o.kind == opIndex {
		if o.index < len(x.elements) {
			return []int{o.index}
		}
		return nil
	}
	f := o.filter
	key := strings.Join(f.route, "\x00") + "\x00" + f.name
	first := false
	x.asked.Get(key, func() bool { first = true; return true })
	if first {
		all := make([]int, len(x.elements)) // one question does not pay for an index
		for i := range all {
			all[i] = i
		}
		return all
	}
	index := x.byKey.Get(key, func() map[string][]int { return x.indexBy(f) })
	expanded := text.Lower(x.array.Place().Expand(f.value))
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

func (x *arrayIndex) indexBy(f *filter) map[string][]int {
	index := map[string][]int{}
	for i, element := range x.elements {
		add := func(value string) { index[value] = append(index[value], i) }
		owner, place := f.owner(element, x.array.holderOf(i, element))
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
