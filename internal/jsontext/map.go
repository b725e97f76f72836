package jsontext

import (
	"iter"
	"math"
	"slices"
)

// Map holds the members of an object, so that asking for several of them scans the object once.
// A repeated key keeps its first place and its last value. The map of any other value is empty.
type Map struct {
	Node  Node // the value itself
	count int
	many  *longMap // in place of few, for an object that does not fit there
	few   [12]mapEntry
}

type longMap struct {
	entries []mapEntry
	byName  nameTable
}

func (m *longMap) nameOf(number int) string { return m.entries[number].name }

// mapEntry is a member without what all nodes of a text share.
type mapEntry struct {
	name              string
	start, end, index int
}

// Map reads the members of an object. It allocates only for a long one.
func (n Node) Map() (m Map) {
	m.Node = n
	m.read(math.MaxInt)
	return m
}

// read reports false if it has given up, because the object has more names than most.
func (m *Map) read(most int) bool {
	src, tree := m.Node.src, m.Node.tree
	if KindOf(src[m.Node.start:m.Node.end]) != Object {
		return true
	}
	distinct := m.Node.hasDistinctKeys()
	index := m.Node.index + 1
	for i := nextToken(src, m.Node.start+1); src[i] != '}'; {
		if m.count == most {
			return false
		}
		end := skipPlain(src, i+1)
		name := src[i+1 : end]
		if src[end] != '"' {
			end = quoteEnd(src, i) - 1
			name = Unquote(src[i : end+1])
		}
		var entry *mapEntry
		if distinct && m.count < len(m.few) {
			entry = &m.few[m.count]
			m.count++
		} else {
			entry = m.entryFor(name)
		}
		i = nextToken(src, end+1)
		entry.name, entry.start, entry.index = name, i, index
		if tree != nil && (src[i] == '{' || src[i] == '[') {
			entry.end, index = tree.extents[index].end, tree.extents[index].next
		} else {
			entry.end = TrustedEnd(src, i)
		}
		i = nextToken(src, entry.end)
	}
	return true
}

// nextToken passes white space, commas and colons in a valid text.
func nextToken(src string, i int) int {
	for src[i] <= ' ' || src[i] == ',' || src[i] == ':' {
		i++
	}
	return i
}

// entryFor returns the entry of a name, which it adds if there is none.
func (m *Map) entryFor(name string) *mapEntry {
	if known := m.find(name); known != nil {
		return known
	}
	if m.count == cap(m.entries()) {
		m.grow()
	}
	if m.many != nil {
		m.many.byName.add(name, m.count, m.many.nameOf)
		m.many.entries = m.many.entries[:m.count+1]
	}
	m.count++
	return &m.entries()[m.count-1]
}

// grow makes room for all the keys, which is quicker than doubling. But it takes a few steps, as most may be repeats.
func (m *Map) grow() {
	size := 0
	for range m.Node.Pairs() {
		size++
		if size == 64*m.count {
			break
		}
	}
	entries := append(make([]mapEntry, 0, size), m.entries()...)
	if m.many == nil {
		m.many = new(longMap)
	}
	m.many.entries = entries
	for i := m.many.byName.count; i < len(entries); i++ {
		m.many.byName.add(entries[i].name, i, m.many.nameOf)
	}
}

func (m *Map) entries() []mapEntry {
	if m.many != nil {
		return m.many.entries
	}
	return m.few[:m.count]
}

// find returns nil if there is no such member.
func (m *Map) find(name string) *mapEntry {
	if m.many != nil {
		if i, found := m.many.byName.find(name, m.many.nameOf); found {
			return &m.many.entries[i]
		}
		return nil
	}
	for i := range m.few[:m.count] {
		if m.few[i].name == name {
			return &m.few[i]
		}
	}
	return nil
}

// Len returns the number of members.
func (m *Map) Len() int { return m.count }

// Has reports whether there is a member.
func (m *Map) Has(name string) bool { return m.find(name) != nil }

// Get returns a member. It is absent if there is none.
func (m *Map) Get(name string) Node {
	entry := m.find(name)
	if entry == nil {
		return Node{}
	}
	return Node{m.Node.src, m.Node.tree, entry.start, entry.end, entry.index}
}

// Raw returns a member as it was written, or "".
func (m *Map) Raw(name string) string {
	entry := m.find(name)
	if entry == nil {
		return ""
	}
	return m.Node.src[entry.start:entry.end]
}

// String returns the text of a member that is a string, and otherwise "".
func (m *Map) String(name string) string { return asString(m.Raw(name)) }

// Text is [Node.Text] of a member.
func (m *Map) Text(name string) string {
	json := m.Raw(name)
	if KindOf(json) == String {
		return Unquote(json)
	}
	return json
}

// CountStrings returns how many of some members are strings that are not empty.
func (m *Map) CountStrings(names ...string) (count int) {
	entries := m.entries()
	for i := range entries {
		e := &entries[i]
		if m.Node.src[e.start] == '"' && e.end-e.start > len(`""`) && slices.Contains(names, e.name) {
			count++
		}
	}
	return count
}

// Strings is [Node.Strings] of a member. It also reports whether that is absent or an array of only strings.
func (m *Map) Strings(name string) (texts []string, exact bool) {
	json := m.Raw(name)
	if KindOf(json) != Array {
		if KindOf(json) == String {
			texts = []string{Unquote(json)}
		}
		return texts, json == ""
	}
	exact = true
	for i := nextToken(json, 1); json[i] != ']'; {
		end := TrustedEnd(json, i)
		if json[i] == '"' {
			texts = append(texts, Unquote(json[i:end]))
		} else {
			exact = false
		}
		i = nextToken(json, end)
	}
	return texts, exact
}

// All yields what [Node.Members] returns.
func (m *Map) All() iter.Seq2[string, Node] {
	return func(yield func(string, Node) bool) {
		entries := m.entries()
		for i := range entries {
			e := &entries[i]
			if !yield(e.name, Node{m.Node.src, m.Node.tree, e.start, e.end, e.index}) {
				return
			}
		}
	}
}

// All yields what [Node.Members] returns. It allocates only for a long object.
func (n Node) All() iter.Seq2[string, Node] {
	return func(yield func(string, Node) bool) {
		if KindOf(n.src[n.start:n.end]) == Object {
			m := Map{Node: n}
			if m.read(mostListed) {
				m.All()(yield)
			} else {
				n.streamMembers(yield)
			}
		}
	}
}

// mostListed is the number of members from which [Node.All] reads an object twice, rather than hold a list of them.
const mostListed = 768

func (n Node) streamMembers(yield func(string, Node) bool) {
	firstKeys, lastValues := n.findRepeats()
	for key, value := range n.Pairs() {
		name := key.Text()
		if len(lastValues) > 0 {
			if first, _ := firstKeys.find(name, n.keyAt); first != key.start {
				continue
			}
			if last, repeated := lastValues[key.start]; repeated {
				value.start, value.end, value.index = last.start, last.end, last.index
			}
		}
		if !yield(name, value) {
			return
		}
	}
}

// findRepeats returns the offset of the first key with each name.
// By that offset, it also returns the last value of each key that repeats.
func (n Node) findRepeats() (firstKeys nameTable, lastValues map[int]mapEntry) {
	if n.hasDistinctKeys() {
		return firstKeys, nil
	}
	lastValues = map[int]mapEntry{}
	for key, value := range firstKeys.warming(n) {
		if first, repeated := firstKeys.add(key.Text(), key.start, n.keyAt); repeated {
			lastValues[first] = mapEntry{start: value.start, end: value.end, index: value.index}
		}
	}
	return firstKeys, lastValues
}

// Without returns the object less some members, compact and with no repeated key at any depth.
// It is absent if no member is left.
func (m *Map) Without(names ...string) Text {
	out := append(make([]byte, 0, 512), '{')
	src, tree, entries := m.Node.src, m.Node.tree, m.entries()
	for i := range entries {
		e := &entries[i]
		if slices.Contains(names, e.name) {
			continue
		}
		value := src[e.start:e.end]
		if tree == nil || !tree.compact {
			value = compact(value)
		}
		out = append(AppendString(out, e.name), ':')
		out = append(append(out, value...), ',')
	}
	if len(out) == len("{") {
		return Text{}
	}
	rest := Text{string(CloseWith(out, '}'))}
	if tree != nil && tree.distinct {
		return rest
	}
	return rest.Distinct()
}
