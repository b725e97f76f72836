package jsontext

import (
	"iter"
	"math/bits"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
)

// tree records where each array and object ends, in the order in which they open,
// so that a Node steps over one in constant time. Scalars cost no memory.
type tree struct {
	extents []extent
	current int // the index of the innermost container that is open
	// What [ReadWatching] has found out about the whole text. False means that it is not known.
	compact  bool // it has no white space between tokens
	distinct bool // no object repeats a key
}

type extent struct {
	end  int // the offset after the closing bracket
	next int // the index of the first container that opens after it; while it is open, that of the one around it
}

// largeText is the size from which a tree is made for the number of containers that the text has.
// To let it grow would take several times the memory.
const largeText = 4 << 20

// countContainers returns the number of arrays and objects in a text, or not far above. The text need not be valid.
func countContainers(src string) int {
	count := strings.Count(src, "{") + strings.Count(src, "[")
	if count < len(src)/32 {
		return count // too few to matter if some stand in strings
	}
	count = 0
	for i := 0; i < len(src); i++ {
		switch src[i] {
		case '"':
			i = quoteEnd(src, i) - 1
		case '}', ']':
			count++
		}
	}
	return min(count, len(src)/2)
}

// open does nothing to a nil tree, and nor does close.
func (t *tree) open() {
	if t != nil {
		t.extents = append(t.extents, extent{next: t.current})
		t.current = len(t.extents) - 1
	}
}

func (t *tree) close(end int) {
	if t != nil {
		e := &t.extents[t.current]
		t.current, *e = e.next, extent{end, len(t.extents)}
	}
}

// Node is a value in a text that is known to be valid. The zero Node stands for
// an absent value: its kind is Invalid, and it has no members or elements.
type Node struct {
	src        string
	tree       *tree // nil when containers must be scanned to be passed
	start, end int
	index      int // in tree.extents
}

// Parse checks src and returns its value. A walk of the whole result takes linear time at any depth.
func Parse(src string, maxDepth int) (Node, *Error) {
	s := NewScanner(src, maxDepth)
	s.tree = new(tree)
	if len(src) >= largeText {
		s.tree.extents = make([]extent, 0, countContainers(src))
	}
	start := s.space(0)
	s.Skip()
	if err := s.End(); err != nil {
		return Node{}, err
	}
	return Node{src: src, tree: s.tree, start: start, end: s.pos}, nil
}

// Read is [Decode] and then [Parse], within the limits on size and depth.
func Read(data []byte, lim limits.Config) (Node, *Error) {
	lim = lim.WithDefaults()
	src, _, err := Decode(data, lim.DocumentBytes)
	if err != nil {
		return Node{}, err
	}
	return Parse(src, lim.Depth)
}

// Valid reports whether src is one JSON value within the default depth.
func Valid(src string) bool {
	s := NewScanner(src, limits.Config{}.WithDefaults().Depth)
	s.Skip()
	return s.fault == wantNothing && s.space(s.pos) == len(src)
}

// Kind returns the type of the value.
func (n Node) Kind() Kind { return KindOf(n.src[n.start:n.end]) }

// Exists reports whether n is a value; null is one.
func (n Node) Exists() bool { return n.end > 0 }

// Raw returns the value as it was written.
func (n Node) Raw() string { return n.src[n.start:n.end] }

// Source returns the whole text that holds the value.
func (n Node) Source() string { return n.src }

// Start returns the offset of the value's first byte.
func (n Node) Start() int { return n.start }

// End returns the offset after the value's last byte.
func (n Node) End() int { return n.end }

// Compact returns the value without white space.
func (n Node) Compact() Text {
	if n.tree != nil && n.tree.compact {
		return Text{n.Raw()}
	}
	return Text{compact(n.Raw())}
}

// Text returns the text of a string, and any other value as it was written.
func (n Node) Text() string {
	if n.Kind() == String {
		return Unquote(n.Raw())
	}
	return n.Raw()
}

// Place returns the value's position and JSON Pointer. It scans the text before the value.
func (n Node) Place() (text.Position, string) {
	return text.PositionOf(n.src, n.start), PointerAt(n.src, n.start)
}

// Elements yields the elements of an array with their indexes.
func (n Node) Elements() iter.Seq2[int, Node] {
	return func(yield func(int, Node) bool) {
		if n.Kind() != Array {
			return
		}
		c := n.children()
		for i := 0; c.more() && yield(i, c.next()); {
			i++
		}
	}
}

// Pairs yields the keys and values of an object as they were written, repeated keys too.
func (n Node) Pairs() iter.Seq2[Node, Node] {
	return func(yield func(Node, Node) bool) {
		if n.Kind() != Object {
			return
		}
		for c := n.children(); c.more(); {
			key := c.next()
			if c.more(); !yield(key, c.next()) {
				return
			}
		}
	}
}

// Member is a name and its value.
type Member struct {
	Name  string
	Value Node
}

// Members returns the members of an object. A repeated key keeps its first place and its last value.
func (n Node) Members() []Member {
	var members []Member
	for name, value := range n.All() {
		members = appendDoubling(members, Member{name, value})
	}
	return members
}

// hasDistinctKeys reports whether it is known that no object of the text repeats a key.
func (n Node) hasDistinctKeys() bool { return n.tree != nil && n.tree.distinct }

// Get returns the last member of an object with that name, in time linear in the members.
func (n Node) Get(name string) Node {
	var last Node
	for key, value := range n.Pairs() {
		if key.Text() == name {
			last = value
		}
	}
	return last
}

// cursor steps through the keys and values directly inside a container.
type cursor struct {
	parent     Node
	pos, index int
}

func (n Node) children() cursor { return cursor{n, n.start + 1, n.index + 1} }

func (c *cursor) more() bool {
	for src := c.parent.src; ; c.pos++ {
		if b := src[c.pos]; b > ' ' && b != ',' && b != ':' {
			return b != ']' && b != '}'
		}
	}
}

func (c *cursor) next() Node {
	child := c.parent
	child.start, child.index = c.pos, c.index
	if b := child.src[c.pos]; child.tree != nil && (b == '{' || b == '[') {
		e := child.tree.extents[c.index]
		child.end, c.index = e.end, e.next
	} else {
		child.end = TrustedEnd(child.src, c.pos)
	}
	c.pos = child.end
	return child
}

// TrustedEnd returns the offset after the value that starts at i in a valid text.
func TrustedEnd(src string, i int) int {
	switch src[i] {
	case '"':
		return quoteEnd(src, i)
	case '{', '[':
		return bracketEnd(src, i)
	}
	for i < len(src) && src[i] > ' ' && src[i] != ',' && src[i] != ']' && src[i] != '}' {
		i++
	}
	return i
}

// bracketEnd returns the offset after the array or object that opens at i in a valid text.
// It does not stop at strings: counting quotes tells whether a bracket stands in one.
func bracketEnd(src string, i int) int {
	var quotes uint64 // an odd number of its bits are set inside a string
	for depth := 0; ; i++ {
		for ; i+8 <= len(src); i += 8 {
			w := wordAt(src, i)
			if found := brackets(w); found != 0 {
				quotes ^= equalBytes(w, '"') & (found - 1) &^ found
				i += bits.TrailingZeros64(found) >> 3
				break
			}
			quotes ^= equalBytes(w, '"')
		}
		switch c := src[i]; {
		case c == '"':
			quotes ^= 1
		case c == '\\':
			i++
		case bits.OnesCount64(quotes)&1 != 0:
		case c == '{', c == '[':
			depth++
		case c == '}', c == ']':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
}

// quoteEnd returns the offset after the string that opens at i, without checking it.
// If the string does not close, the offset is past the end of src.
func quoteEnd(src string, i int) int {
	for i++; i < len(src); i++ {
		if i = skipPlain(src, i); i == len(src) {
			break
		}
		switch src[i] {
		case '"':
			return i + 1
		case '\\':
			i++
		}
	}
	return len(src) + 1
}

// compact returns valid JSON without its white space. It allocates only if there is some.
func compact(src string) string {
	var room [512]byte
	out, rest := appendCompact(room[:0], src)
	if len(rest) == len(src) {
		return src
	}
	return string(append(out, rest...))
}

// appendCompact appends valid JSON without its white space, but for the part
// after the last white space. It returns that part as rest.
func appendCompact(dst []byte, src string) (out []byte, rest string) {
	kept := 0
	for i := 0; i < len(src); {
		switch c := src[i]; {
		case c == '"':
			i = quoteEnd(src, i)
		case c <= ' ':
			dst = append(dst, src[kept:i]...)
			i = skipSpace(src, i)
			kept = i
		default:
			i++
		}
	}
	return dst, src[kept:]
}
