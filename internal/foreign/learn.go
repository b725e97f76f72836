package foreign

import (
	"math"
	"slices"
	"sort"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// learner takes the notes that turn a written tree into the source that its model was read from.
type learner struct {
	sources map[verbose.Item]int // the offset of each item's source
	seen    map[verbose.Item]bool
	taken   map[verbose.Item]*notes
}

// take compares a tree with its source, which it must fit. The notes go to its owner, or else are returned.
func (l *learner) take(tree *JSON, source jsontext.Node, pairs []int, index *int) *notes {
	n := notes{index: index}
	if tree.owner != nil {
		l.seen[tree.owner] = true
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
		l.taken[tree.owner] = new(n)
		return nil
	}
	return new(n)
}

func (n *notes) nest(name string, inner *notes) {
	if inner == nil {
		return
	}
	if n.in == nil {
		n.in = map[string]*notes{}
	}
	n.in[name] = inner
}

func (l *learner) object(tree *JSON, source jsontext.Node, n *notes) {
	if source.Kind() != jsontext.Object {
		if !tree.short {
			n.short = new(true)
		}
		return
	}
	var names jsontext.Names
	for _, e := range tree.entries {
		names.Add(e.name)
	}
	theirs := make([]jsontext.Node, len(tree.entries))
	for _, m := range source.Members() {
		if i, ok := names.Find(m.Name); ok {
			theirs[i] = m.Value
		} else {
			n.members = append(n.members, entry{name: m.Name, text: m.Value.Compact().String()})
		}
	}
	for i, e := range tree.entries {
		if e.tree == nil && same(e.text, theirs[i]) {
			continue
		}
		if pairs, ok := l.fits(e.tree, theirs[i]); ok {
			n.nest(e.name, l.take(e.tree, theirs[i], pairs, nil))
			continue
		}
		if n.spelling == nil {
			n.spelling = map[string]spelling{}
		}
		n.spelling[e.name] = spelling{e.plain(math.MaxInt), theirs[i].Compact().String()}
	}
	if tree.shortens(n) {
		n.short = new(false)
	}
}

// fits reports whether notes can turn a tree into a source. For a list it gives each entry's index there.
func (l *learner) fits(tree *JSON, source jsontext.Node) (pairs []int, ok bool) {
	switch {
	case tree == nil || !source.Exists() || l.seen[tree.owner]:
		return nil, false
	case !tree.isList:
		return nil, source.Kind() == jsontext.Object || tree.canShorten() && same(tree.entries[0].text, source)
	}
	elements := elementsOf(source)
	var keys map[string]int
	if tree.keyOf != nil {
		keys = map[string]int{}
		for i, element := range slices.Backward(elements) {
			keys[tree.keyOf(element)] = i
		}
	}
	used := make([]bool, len(elements))
	for _, e := range tree.entries {
		i, found := keys[e.name]
		if owner := e.tree.owner; owner != nil {
			i, found = slices.BinarySearchFunc(elements, l.sources[owner], func(n jsontext.Node, offset int) int { return n.Start() - offset })
		}
		if !found || used[i] {
			return nil, false
		}
		if _, ok := l.fits(e.tree, elements[i]); !ok {
			return nil, false
		}
		used[i], pairs = true, append(pairs, i)
	}
	return pairs, true
}

// elementsOf returns the elements of an array, or any other value alone.
func elementsOf(source jsontext.Node) []jsontext.Node {
	if source.Kind() != jsontext.Array {
		return []jsontext.Node{source}
	}
	var elements []jsontext.Node
	for _, element := range source.Elements() {
		elements = append(elements, element)
	}
	return elements
}

func (l *learner) list(tree *JSON, source jsontext.Node, pairs []int, n *notes) {
	if short := source.Kind() != jsontext.Array; short != tree.short {
		n.short = &short
	}
	elements, inOrder := elementsOf(source), longestRise(pairs)
	for i, e := range tree.entries {
		var index *int
		if !inOrder[i] {
			index = &pairs[i]
		}
		n.nest(e.name, l.take(e.tree, elements[pairs[i]], nil, index))
		elements[pairs[i]] = jsontext.Node{}
	}
	for i, element := range elements {
		if element.Exists() {
			n.strays = append(n.strays, placed{i, entry{text: element.Compact().String()}})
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
