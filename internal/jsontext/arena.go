package jsontext

import "slices"

// A reader that keeps only some strings of its input has no need of the keys, the punctuation and
// the white space. It can scan the caller's own bytes, and copy what it keeps into an arena.

// arena is the memory that a scanner copies into. Bytes that it has handed out are never written again.
type arena struct {
	enabled bool
	block   []byte
	used    int // of the block
}

// arenaBlock is the size of a block, in bytes. A string of more than an eighth
// of that gets an allocation of its own, so that no block ends with more unused.
const arenaBlock = 16 << 10

// CopyResults makes [Scanner.Value], [Scanner.PlainStrings] and [Scanner.Keep]
// return copies. It is for an input that may change once the scan is over.
func (s *Scanner) CopyResults() { s.arena.enabled = true }

// Keep returns a string that was read from the input, in a form that may be kept after the scan.
func (s *Scanner) Keep(text string) string {
	if s.arena.enabled {
		return s.arena.join(nil, text)
	}
	return text
}

// keepCompact is Keep for a value that has white space, which it leaves out.
func (s *Scanner) keepCompact(value string) string {
	if !s.arena.enabled {
		return compact(value)
	}
	var room [512]byte
	return s.arena.join(appendCompact(room[:0], value))
}

// join returns a copy of head followed by rest.
func (a *arena) join(head []byte, rest string) string {
	n := len(head) + len(rest)
	if n == 0 {
		return ""
	}
	if n > arenaBlock/8 {
		return View(append(append(slices.Grow([]byte(nil), n), head...), rest...))
	}
	if n > len(a.block)-a.used {
		a.block, a.used = make([]byte, arenaBlock), 0
	}
	kept := a.block[a.used : a.used+n]
	a.used += n
	if len(head) > 0 {
		copy(kept, head)
	}
	copy(kept[len(head):], rest)
	return View(kept)
}
