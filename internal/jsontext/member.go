package jsontext

import (
	"math/bits"
	"strings"
)

// Member returns the last member of an object with that name. It is [Node.Get] for
// a single question, quicker because a search for the key spares it most of the object.
func (t Text) Member(name string) Text {
	src := t.json
	if len(src) <= len("{}") || src[0] != '{' {
		return Text{}
	}
	if !isSearchable(name) {
		return walkMembers(src, len(src)-1, name)
	}
	at := lastKey(src, name)
	if at < 0 {
		if hasCodeUnit(src) {
			return walkMembers(src, len(src)-1, name)
		}
		return Text{}
	}
	start := at + len(name) + len(`"":`)
	end := TrustedEnd(src, start)
	switch {
	case end < len(src)-1 && hasCodeUnit(src[end:]):
		return walkMembers(src, len(src)-1, name)
	case end < len(src)-1 && strings.IndexByte(src[1:at], '{') >= 0:
		return walkMembers(src, at, name)
	}
	return Text{src[start:end]} // it closes the object, or no other has opened: the key is this one's
}

// hasCodeUnit reports whether src may have a \u escape, and so a key that the search would miss.
func hasCodeUnit(src string) bool {
	first := strings.IndexByte(src, '\\')
	return first >= 0 && strings.Contains(src[first:], `\u`)
}

// walkMembers looks at each member whose key starts at or before the offset to.
func walkMembers(src string, to int, name string) (last Text) {
	for i := 1; i <= to; {
		colon := quoteEnd(src, i)
		end := TrustedEnd(src, colon+1)
		// An escape is longer than its character, so a key shorter than the name cannot spell it.
		if size := colon - i - 2; size >= len(name) && (name == "" || src[i+1] == name[0] || src[i+1] == '\\') && Unquote(src[i:colon]) == name {
			last = Text{src[colon+1 : end]}
		}
		i = end + 1
	}
	return last
}

// unsearchable marks the bytes that have a short escape, and those that may follow a closing quote.
var unsearchable = func() (table [256]bool) {
	for _, c := range []byte("\"\\/\b\f\n\r\t,:]}") {
		table[c] = true
	}
	return table
}()

// isSearchable reports whether a key that spells name in another way must have a \u escape,
// and whether a quote before the name must open a string.
func isSearchable(name string) bool {
	for i := range len(name) {
		if unsearchable[name[i]] {
			return false
		}
	}
	return name != ""
}

// lastKey returns the offset of the last key at any depth that is name with no escapes, or -1.
func lastKey(src, name string) int {
	colon := len(name) + 1 // from the name's first byte
	for at := len(src) - colon; ; {
		if at = lastPair(src, at, name[0], colon); at < len(`{"`) {
			return -1
		} else if isKey(src, at, name) {
			return at - 1
		}
	}
}

// lastPair returns the last offset before end at which c may stand, with a colon
// at a distance that stays inside src. It looks at eight offsets at once.
func lastPair(src string, end int, c byte, distance int) int {
	first := lowBits * uint64(c)
	for ; end >= 8; end -= 8 {
		differs := wordAt(src, end-8) ^ first | (wordAt(src, end-8+distance) ^ lowBits*':')
		if found := (differs - lowBits) &^ differs & highBits; found != 0 {
			return end - 1 - bits.LeadingZeros64(found)>>3
		}
	}
	for end--; end >= 0 && src[end] != c; {
		end--
	}
	return end
}

// isKey reports whether name stands at an offset as the whole of a key.
func isKey(src string, at int, name string) bool {
	end := at + len(name)
	return src[end] == '"' && src[end+1] == ':' && src[at-1] == '"' && (src[at-2] == ',' || src[at-2] == '{') && src[at:end] == name
}
