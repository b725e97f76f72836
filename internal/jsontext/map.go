package jsontext

import (
	"iter"
	"slices"
)

// Map holds the members of an object, so that asking for several of them scans the object once.
// A repeated key keeps its first place and its last value. The map of any other value is empty.
type Map struct {
	Node  Node // the value itself
	count int
	few   [12]mapEntry
	many  *longMap // in place of few, for an object that does not fit there
}

type longMap struct {
	entries []mapEntry
	names   Names
}

// mapEntry is a member without what all nodes of a text share.
type mapEntry struct {
	name              string
	start, end, index int
}

// Map reads the members of an object. It allocates only for a long one.
func (n Node) Map() (m Map) {
	m.Node = n
	if n.Kind() != Object {
		return m
	}
	distinct := n.hasDistinctKeys()
	for c := n.children(); c.more(); {
		entry := c.member()
		i := m.count
		if !distinct {
			i = m.find(entry.name)
		}
		if i == len(m.few) {
			m.readMany()
			break
		}
		m.few[i] = entry
		m.count = max(m.count, i+1)
	}
	return m
}

func (m *Map) readMany() {
	m.many = &longMap{entries: make([]mapEntry, 0, 2*len(m.few))}
	m.many.names.list = make([]string, 0, 2*len(m.few))
	for c := m.Node.children(); c.more(); {
		entry := c.member()
		if i, repeated := m.many.names.Add(entry.name); repeated {
			m.many.entries[i] = entry
		} else {
			m.many.entries = append(m.many.entries, entry)
		}
	}
	m.count = len(m.many.entries)
}

func (m *Map) value(i int) (string, Node) {
	var entry *mapEntry
	if m.many != nil {
		entry = &m.many.entries[i]
	} else {
		entry = &m.few[i]
	}
	return entry.name, Node{src: m.Node.src, tree: m.Node.tree, start: entry.start, end: entry.end, index: entry.index}
}

// member reads a key and its value.
func (c *cursor) member() mapEntry {
	src := c.parent.src
	end := skipPlain(src, c.pos+1)
	name := src[c.pos+1 : end]
	if src[end] != '"' {
		end = quoteEnd(src, c.pos) - 1
		name = Unquote(src[c.pos : end+1])
	}
	c.pos = end + 1
	c.more()
	entry := mapEntry{name: name, start: c.pos, index: c.index}
	if first := src[c.pos]; c.parent.tree != nil && (first == '{' || first == '[') {
		extent := c.parent.tree.extents[c.index]
		c.pos, c.index = extent.end, extent.next
	} else {
		c.pos = TrustedEnd(src, c.pos)
	}
	entry.end = c.pos
	return entry
}

// find returns the place of a name, or else count.
func (m *Map) find(name string) int {
	if m.many != nil {
		if i, found := m.many.names.Find(name); found {
			return i
		}
		return m.count
	}
	for i := range m.few[:m.count] {
		if m.few[i].name == name {
			return i
		}
	}
	return m.count
}

// Len returns the number of members.
func (m *Map) Len() int { return m.count }

// Get returns a member. It is absent if there is none.
func (m *Map) Get(name string) Node {
	i := m.find(name)
	if i == m.count {
		return Node{}
	}
	_, value := m.value(i)
	return value
}

// String returns the text of a member that is a string, and otherwise "".
func (m *Map) String(name string) string { return m.Get(name).AsString() }

// All yields what [Node.Members] returns.
func (m *Map) All() iter.Seq2[string, Node] {
	return func(yield func(string, Node) bool) {
		for i := 0; i < m.count && yield(m.value(i)); {
			i++
		}
	}
}

// All yields what [Node.Members] returns. It allocates only for a long object.
func (n Node) All() iter.Seq2[string, Node] {
	return func(yield func(string, Node) bool) {
		if n.Kind() == Object {
			m := n.Map()
			m.All()(yield)
		}
	}
}

// Without returns the object less some members, compact and with no repeated key at any depth.
// It is absent if no member is left.
func (m *Map) Without(names ...string) Text {
	out := append(make([]byte, 0, 512), '{')
	for name, value := range m.All() {
		if !slices.Contains(names, name) {
			out = append(AppendString(out, name), ':')
			out = append(append(out, value.Compact().json...), ',')
		}
	}
	if len(out) == len("{") {
		return Text{}
	}
	rest := Text{string(CloseWith(out, '}'))}
	if m.Node.hasDistinctKeys() {
		return rest
	}
	return rest.Distinct()
}
