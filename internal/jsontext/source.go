package jsontext

import (
	"iter"
	"slices"

	"github.com/verbose-go/hypermedia/internal/text"
)

// Source is a valid text, with what a scanner learnt while it was being read for another purpose.
// verbose.Source has it as its underlying type.
type Source struct {
	top      Node
	encoding text.Encoding
	distinct bool // no object repeats a key
	recycle  func()
}

// Top returns the text's value, as [Parse] would.
func (s Source) Top() Node { return s.top }

// Encoding returns how the text was stored.
func (s Source) Encoding() text.Encoding { return s.encoding }

// Duplicates is like the function [Duplicates], but reads the text only if there may be some.
func (s Source) Duplicates() iter.Seq[Node] {
	if s.distinct {
		return Duplicates("")
	}
	return Duplicates(s.top.src)
}

// Recycle lets the memory of the source, and of all that was read from it but strings, serve
// another reading. None of it may be used afterwards. It is for a reader that hands nothing on.
func (s Source) Recycle() {
	if s.recycle != nil {
		s.recycle()
	}
}

// Recording is the memory that a scanner records in.
type Recording struct {
	tree tree
	keys [32]uint64
}

// Record makes a new scanner gather a [Source]. It looks for repeated keys only inside what Skip and
// Value pass: a reader that takes keys itself must call [Scanner.KeyRepeated] when it meets one.
func (s *Scanner) Record(in *Recording) {
	expected := len(s.src) / 32
	if len(s.src) >= largeText {
		expected = countContainers(s.src)
	}
	in.tree = tree{extents: slices.Grow(in.tree.extents[:0], expected)}
	s.tree, s.keys = &in.tree, keyWatch{watched: true, open: in.keys[:0]}
}

// KeyRepeated tells a recording scanner that an object has had a key twice.
func (s *Scanner) KeyRepeated() { s.keys.watched = false }

// Source returns what was recorded, once [Scanner.End] has found no fault.
func (s *Scanner) Source(encoding text.Encoding, recycle func()) Source {
	end := len(s.src)
	for isSpace(s.src[end-1]) {
		end--
	}
	return Source{Node{src: s.src, tree: s.tree, start: s.space(0), end: end}, encoding, s.keys.watched, recycle}
}

// keyWatch compares each key with the earlier ones of its object, until it first has a doubt.
// An escaped key or a long object is reason enough.
type keyWatch struct {
	watched bool
	open    []uint64 // a digest of each key of the objects that are open
	watchedObject
}

// watchedObject is the innermost object that is open.
type watchedObject struct {
	first int    // the index in open of its first key
	marks uint64 // a bit for each key, so that most need no comparing
}

const mostWatchedKeys = 128

// enter begins an object, and returns what leave needs to end it.
func (w *keyWatch) enter() (outer watchedObject) {
	outer, w.watchedObject = w.watchedObject, watchedObject{first: len(w.open)}
	return outer
}

func (w *keyWatch) leave(outer watchedObject) { w.open, w.watchedObject = w.open[:w.first], outer }

// add takes the offsets of the text of a key with no escapes.
func (w *keyWatch) add(src string, start, end int) {
	if end < 8 { // the digest reads the eight bytes before the end, so the first key of a text may need padding
		src, start, end = "        "+src[:end], start+8, end+8
	}
	const mixer = 0x9E3779B97F4A7C15
	digest := uint64(end-start) * mixer
	for ; start+8 < end; start += 8 {
		digest = (digest ^ wordAt(src, start)) * mixer
	}
	digest = (digest ^ wordAt(src, end-8)>>(64-8*uint(end-start))) * mixer
	mark := uint64(1) << (digest >> 58)
	if w.marks&mark != 0 {
		earlier := w.open[w.first:]
		w.watched = len(earlier) < mostWatchedKeys && !slices.Contains(earlier, digest)
	}
	w.marks |= mark
	w.open = append(w.open, digest)
}
