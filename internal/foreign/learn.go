package foreign

import (
	"iter"
	"math"
	"slices"
	"sort"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// learner takes the notes that turn a written tree into the source that its model was read from.
type learner struct {
	*Reader
	strays int
}

// visited replaces the offset of an item's source once its notes are taken, since it can have only one set.
const visited = -1

// take compares a tree with its source, which it must fit. The notes go to its owner, or else are returned.
func (l *learner) take(tree *JSON, source jsontext.Node, pairs []pair, index *int) *notes {
	n := notes{index: index}
	if tree.owner != nil {
		l.sources[tree.owner.Item()] = visited
	}
	if tree.isList {
		l.list(tree, source, pairs, &n)
	} else {
		l.object(tree, source, &n)
	}
	switch {
	case n.empty():
		return nil
	case tree.owner != nil:
		l.extend(tree.owner.Common(), n.addTo)
		return nil
	}
	return new(n)
}

func nest(in *map[string]*notes, name string, inner *notes) {
	if inner == nil {
		return
	}
	if *in == nil {
		*in = map[string]*notes{}
	}
	(*in)[name] = inner
}

func (l *learner) object(tree *JSON, source jsontext.Node, n *notes) {
	if source.Kind() != jsontext.Object {
		if !tree.short {
			n.bare = new(true)
		}
		return
	}
	var few [8]jsontext.Node
	theirs := append(few[:0], make([]jsontext.Node, len(tree.entries))...)
	n.members = l.match(tree, source, theirs)
	for i, e := range tree.entries {
		if e.name == spread || e.tree == nil && same(e.text, theirs[i]) {
			continue
		}
		if pairs, ok := l.fits(e.tree, theirs[i]); ok {
			nest(&n.in, e.name, l.take(e.tree, theirs[i], pairs, nil))
			continue
		}
		if n.spelling == nil {
			n.spelling = map[string]spelling{}
		}
		n.spelling[e.name] = spelling{e.plain(math.MaxInt), theirs[i].Compact().String()}
	}
	if tree.shortens(n) {
		n.bare = new(false)
	}
}

// match finds the source of each member of a tree, and returns the members of the source that are left.
func (l *learner) match(tree *JSON, source jsontext.Node, theirs []jsontext.Node) (left []entry) {
	var many map[string]int
	if len(tree.entries) > 16 {
		many = make(map[string]int, len(tree.entries))
		for i, e := range tree.entries {
			many[e.name] = i
		}
	}
	find := func(name string) int {
		if many == nil {
			return slices.IndexFunc(tree.entries, func(e entry) bool { return e.name == name })
		} else if i, ok := many[name]; ok {
			return i
		}
		return -1
	}
	var reserved []string
	if find(spread) >= 0 {
		reserved = l.family.Members()
	}
	var names jsontext.Names
	for key, value := range source.Pairs() {
		name := key.Text()
		if i := find(name); i >= 0 {
			theirs[i] = value
		} else if reserved == nil || slices.Contains(reserved, name) {
			i, repeated := names.Add(name)
			if !repeated {
				left = append(left, entry{name: name})
			}
			left[i].text = value.Compact().String()
		}
	}
	return left
}

// pair is the element of a source that an entry of a list stands for.
type pair struct {
	index  int
	source jsontext.Node
}

// fits reports whether notes can turn a tree into a source. For a list it pairs the entries with their elements.
func (l *learner) fits(tree *JSON, source jsontext.Node) (pairs []pair, ok bool) {
	switch {
	case tree == nil || !source.Exists() || tree.owner != nil && l.sources[tree.owner.Item()] == visited:
		return nil, false
	case !tree.isList:
		return nil, source.Kind() == jsontext.Object || tree.isBare() && same(tree.entries[0].text, source)
	}
	type sought struct {
		offset int    // for an entry with an owner
		key    string // for any other
	}
	open := make(map[sought]int, len(tree.entries))
	for i, e := range tree.entries {
		if owner := e.tree.owner; owner != nil {
			open[sought{offset: l.sources[owner.Item()]}] = i
		} else {
			open[sought{key: e.name}] = i
		}
	}
	pairs, found := make([]pair, len(tree.entries)), 0
	for index, element := range each(source) {
		id := sought{offset: element.Start()}
		i, ok := open[id]
		if !ok && tree.keyOf != nil {
			id = sought{key: tree.keyOf(element)}
			i, ok = open[id]
		}
		if !ok {
			continue
		}
		if _, ok := l.fits(tree.entries[i].tree, element); !ok {
			return nil, false
		}
		delete(open, id)
		pairs[i], found = pair{index, element}, found+1
	}
	return pairs, found == len(pairs)
}

// each yields the elements of an array, or any other value alone.
func each(source jsontext.Node) iter.Seq2[int, jsontext.Node] {
	return func(yield func(int, jsontext.Node) bool) {
		if source.Kind() == jsontext.Array {
			source.Elements()(yield)
		} else if source.Exists() {
			yield(0, source)
		}
	}
}

func (l *learner) list(tree *JSON, source jsontext.Node, pairs []pair, n *notes) {
	if isArray := source.Kind() == jsontext.Array; isArray == tree.short {
		n.array = new(isArray)
	}
	indexes := make([]int, len(pairs))
	for i, p := range pairs {
		indexes[i] = p.index
	}
	var inOrder []bool
	if !slices.IsSorted(indexes) {
		inOrder = longestRise(indexes)
		slices.Sort(indexes)
	}
	for i, e := range tree.entries {
		var index *int
		if inOrder != nil && !inOrder[i] {
			index = &pairs[i].index
		}
		nest(&n.keyed, e.name, l.take(e.tree, pairs[i].source, nil, index))
	}
	for i, element := range each(source) {
		if len(indexes) > 0 && indexes[0] == i {
			indexes = indexes[1:]
		} else if l.strays++; l.count(len(l.sources)+l.strays, element) {
			n.strays = append(n.strays, placed{i, entry{text: element.Compact().String()}})
		} else {
			return
		}
	}
}

// longestRise marks a longest increasing subsequence, so that as few entries as possible need an index.
func longestRise(numbers []int) []bool {
	var ends []int // for each length, where the rise of that length with the lowest end ends
	before := make([]int, len(numbers))
	for i, number := range numbers {
		length := sort.Search(len(ends), func(k int) bool { return numbers[ends[k]] > number })
		if before[i] = -1; length > 0 {
			before[i] = ends[length-1]
		}
		if length == len(ends) {
			ends = append(ends, i)
		}
		ends[length] = i
	}
	marked := make([]bool, len(numbers))
	if len(ends) > 0 {
		for i := ends[len(ends)-1]; i >= 0; i = before[i] {
			marked[i] = true
		}
	}
	return marked
}
