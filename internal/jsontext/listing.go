package jsontext

import (
	"iter"
	"sort"
)

// listing is the index of one container. It marks only some entries, and reaches
// the others by reading on from a mark, which never passes much text.
type listing struct {
	container Node
	marks     []span
	count     int
	wide      bool      // it has many entries or long ones, so that reading it again would be slow
	lastKeys  nameTable // the offset of the last key with each name; made on demand, and only if it is wide
}

// span is an Entry without what all entries share. In an array, key is the same as start.
type span struct{ number, key, start, end, index int }

// An entry is marked if it is this many entries after the last mark, or ends this many bytes after it.
const entriesPerMark, bytesPerMark = 8, 256

// A container is wide if it has more entries than this, or more bytes of keys, scalars and white space.
const mostNarrowEntries, mostNarrowBytes = 16, 512

// read lists a container, in the memory of the last one.
func (l *listing) read(container Node) {
	*l = listing{container: container, marks: l.marks[:0]}
	var marked span
	scanned := container.end - container.start
	for s := range l.readOn(container.children(), 0) {
		if s.number == 0 || s.number-marked.number == entriesPerMark || s.end-marked.end > bytesPerMark {
			l.marks = appendDoubling(l.marks, s)
			marked = s
		}
		if l.isIndexed(s) {
			scanned -= s.end - s.start
		}
		l.count++
	}
	l.wide = l.count > mostNarrowEntries || scanned > mostNarrowBytes
}

// isIndexed reports whether the tree knows where a value ends.
func (l *listing) isIndexed(s span) bool {
	return l.container.tree != nil && KindOf(l.container.src[s.start:]) >= Array
}

// readOn yields the entries from a cursor to the end of the container.
func (l *listing) readOn(c cursor, number int) iter.Seq[span] {
	return func(yield func(span) bool) {
		for ; c.more(); number++ {
			if !yield(l.next(&c, number)) {
				return
			}
		}
	}
}

func (l *listing) next(c *cursor, number int) span {
	key := c.pos
	if l.container.src[l.container.start] == '{' {
		c.pos = quoteEnd(l.container.src, key)
		c.more()
	}
	value := c.next()
	return span{number, key, value.start, value.end, value.index}
}

// search returns the first entry that is far enough. All entries after such a one must be so too.
func (l *listing) search(isFarEnough func(span) bool) (span, bool) {
	after := sort.Search(len(l.marks), func(i int) bool { return isFarEnough(l.marks[i]) })
	end := l.count
	if after < len(l.marks) {
		end = l.marks[after].number
	}
	if after > 0 {
		mark := l.marks[after-1]
		c := cursor{l.container, mark.end, mark.index}
		if l.isIndexed(mark) {
			c.index = l.container.tree.extents[mark.index].next
		}
		for number := mark.number + 1; number < end; number++ {
			c.more()
			if s := l.next(&c, number); isFarEnough(s) {
				return s, true
			}
		}
	}
	if after == len(l.marks) {
		return span{}, false
	}
	return l.marks[after], true
}

// endingAfter returns the first entry that ends after an offset.
func (l *listing) endingAfter(offset int) (span, bool) {
	return l.search(func(s span) bool { return s.end > offset })
}

func (l *listing) element(number int) (span, bool) {
	return l.search(func(s span) bool { return s.number >= number })
}

// lastKey returns the offset of the last key of an object that has a name.
func (l *listing) lastKey(name string) (offset int, found bool) {
	keyAt := l.container.keyAt
	if !l.wide {
		for s := range l.readOn(l.container.children(), 0) {
			if keyAt(s.key) == name {
				offset, found = s.key, true
			}
		}
		return offset, found
	}
	if l.lastKeys.count == 0 {
		for key := range l.lastKeys.warming(l.container) {
			l.lastKeys.set(key.Text(), key.start, keyAt)
		}
	}
	return l.lastKeys.find(name, keyAt)
}
