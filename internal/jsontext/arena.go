package jsontext

import "slices"

// A reader that keeps only some strings of its input need not copy the keys, the punctuation and the white
// space. It scans the caller's own bytes, and copies what it keeps into blocks: see [Scanner.CopyResults].

// arena is the block that a scanner is copying into. Bytes that have been handed out are never written again.
type arena struct {
	enabled bool
	block   []byte
	used    int // of the block
	total   int // the bytes used in earlier blocks
}

// The sizes of blocks, in bytes. A single longer string gets a block of its own size.
const (
	smallestArenaBlock = 64
	largestArenaBlock  = 32 << 10
)

// CopyResults makes [Scanner.Value], [Scanner.PlainStrings] and [Scanner.Keep] return copies, for an input that may change later.
func (s *Scanner) CopyResults() { s.arena.enabled = true }

// Keep returns a string of the input in a form that may be kept after the scan.
func (s *Scanner) Keep(text string) string {
	if !s.arena.enabled {
		return text
	}
	kept := s.reserve(len(text))
	copy(kept, text)
	return View(kept)
}

// newArenaBlock starts a block of at least n bytes. It is as large as the
// rest of the input would fill at the rate so far, so that the last one ends about full.
func (s *Scanner) newArenaBlock(n int) {
	a := &s.arena
	a.total += a.used
	unread := len(s.src) - s.pos
	expected := int64(unread) / 4
	if a.total > 0 {
		expected = int64(a.total) * int64(unread) / int64(max(s.pos, 1))
	}
	size := n + int(min(expected, largestArenaBlock-int64(n)))
	a.block = slices.Grow([]byte(nil), max(size, n, smallestArenaBlock))
	a.block, a.used = a.block[:cap(a.block)], 0
}

// keepCompact is Keep for a value that has white space, which it leaves out.
func (s *Scanner) keepCompact(value string) string {
	if !s.arena.enabled {
		return compact(value)
	}
	var room [512]byte
	head, rest := appendCompact(room[:0], value)
	kept := s.reserve(len(head) + len(rest))
	copy(kept, head)
	copy(kept[len(head):], rest)
	return View(kept)
}

// reserve returns the next n bytes of the arena.
func (s *Scanner) reserve(n int) []byte {
	a := &s.arena
	if n > len(a.block)-a.used {
		s.newArenaBlock(n)
	}
	a.used += n
	return a.block[a.used-n : a.used]
}
