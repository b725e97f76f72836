package vpath

import (
	"slices"
	"strings"
	"sync/atomic"

	"github.com/verbose-go/hypermedia/internal/memo"
	"github.com/verbose-go/hypermedia/internal/pathfilter"
	"github.com/verbose-go/hypermedia/verbose"
)

// indexCache remembers the long objects and arrays of a document, so that many paths
// into one of them cost their number plus its length, and not the product.
type indexCache struct {
	objects memo.Map[valueKey, map[string]string]
	arrays  memo.Map[valueKey, *arrayIndex]
	visits  atomic.Int64 // to long arrays
}

// worthIndexing counts a visit to a long array. Most documents have only a path or two,
// for which reading the array through is quicker than indexing it.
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

// arrayIndex finds the elements of a long array by their position, or by a filter.
type arrayIndex struct {
	array    Match
	elements []node
	asked    memo.Map[string, bool]         // the keys of the filters so far
	byKey    memo.Map[string, *filterIndex] // for those that came twice
}

// filterIndex holds the positions of an array's elements, by their values under one filter key.
type filterIndex struct {
	byValue map[pathfilter.Key][]int
	// ownPrefixes are the elements that may declare prefixes themselves. A filter's
	// value can mean something else there than it does in the item that holds the array.
	ownPrefixes []int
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
	if x.isFirstFilterOn(key) { // one question does not pay for an index
		all := make([]int, len(x.elements))
		for i := range all {
			all[i] = i
		}
		return all
	}
	index := x.byKey.Get(key, func() *filterIndex { return x.indexBy(f) })
	var found []int
	for _, wanted := range f.value.Keys(x.array.Place().Expand) {
		found = append(found, index.byValue[wanted]...)
	}
	if strings.Contains(f.value.Text, ":") {
		found = append(found, index.ownPrefixes...)
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func (x *arrayIndex) isFirstFilterOn(key string) (first bool) {
	x.asked.Get(key, func() bool {
		first = true
		return true
	})
	return first
}

func (x *arrayIndex) indexBy(f *filter) *filterIndex {
	index := &filterIndex{byValue: map[pathfilter.Key][]int{}}
	for i, element := range x.elements {
		owner, place := f.owner(element, x.array.holderOf(i, element))
		add := func(scalar string, comparison pathfilter.Comparison) bool {
			key := pathfilter.KeyOf(scalar, comparison, place.Expand)
			index.byValue[key] = append(index.byValue[key], i)
			return true
		}
		if place == nil {
			owner.descend(f.name)
			owner.scalars(add)
			continue
		}
		refs := place.Common().TypesOf
		if f.onItem == pathfilter.AsRel {
			refs = place.Rels()
		}
		for _, ref := range refs {
			add(ref, f.onItem)
		}
		contents := place.Contents()
		if len(f.route) > 0 || contents != nil && len(contents.Prefixes) > 0 {
			index.ownPrefixes = append(index.ownPrefixes, i)
		}
	}
	return index
}
