package jsontext

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/verbose-go/hypermedia/internal/text"
)

// Source is a valid text, with what a scanner learnt while it was being read for another purpose.
// verbose.Source has it as its underlying type.
type Source struct {
	top      Node
	encoding text.Encoding
	distinct bool // no object repeats a key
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

// Record makes a new scanner gather a [Source]. It looks for repeated keys only inside what Skip and
// Value pass: a reader that takes keys itself must call [Scanner.KeyRepeated] when it meets one.
func (s *Scanner) Record() {
	s.tree = &tree{extents: make([]extent, 0, min(len(s.src)/36, 1<<20))}
	s.keys = keyWatch{watched: true, open: make([]uint64, 0, 16)}
}

// KeyRepeated tells a recording scanner that an object has had a key twice.
func (s *Scanner) KeyRepeated() { s.keys.watched = false }

// Source returns what was recorded, once [Scanner.End] has found no fault.
func (s *Scanner) Source(encoding text.Encoding) Source {
	end := len(s.src)
	for isSpace(s.src[end-1]) {
		end--
	}
	return Source{Node{src: s.src, tree: s.tree, start: s.space(0), end: end}, encoding, s.keys.watched}
}

// keyWatch compares each key with the earlier ones of its object, until it first has a doubt.
// An escaped key or a long object is reason enough.
type keyWatch struct {
	watched bool
	open    []uint64 // a digest of each key of the objects that are open
	first   int      // the index there of the innermost one's first key
}

const mostWatchedKeys = 128

// enter begins an object, and returns what leave needs to end it.
func (w *keyWatch) enter() (outer int) {
	outer, w.first = w.first, len(w.open)
	return outer
}

func (w *keyWatch) leave(outer int) { w.open, w.first = w.open[:w.first], outer }

// add takes the offsets of the text of a key with no escapes.
func (w *keyWatch) add(src string, start, end int) {
	if end < 8 {
		w.watched = false
		return
	}
	digest := uint64(end - start)
	for ; start+8 < end; start += 8 {
		digest = (digest ^ wordAt(src, start)) * 0x9E3779B97F4A7C15
	}
	digest = bits.RotateLeft64(digest, 29) ^ wordAt(src, end-8)>>(64-8*uint(end-start))
	earlier := w.open[w.first:]
	w.watched = len(earlier) < mostWatchedKeys && !slices.Contains(earlier, digest)
	w.open = append(w.open, digest)
}
