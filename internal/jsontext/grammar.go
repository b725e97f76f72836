package jsontext

import (
	"math/bits"
	"strings"
	"unicode/utf8"
)

// The functions here take the offset at which something starts and return the
// offset after it, or the end of the input when they have recorded a fault.

func (s *Scanner) valueEnd(i int) int {
	c, i := s.token(i)
	switch c {
	case '"':
		return s.stringEnd(i + 1)
	case '{', '[':
		return s.containerEnd(i)
	case 't':
		return s.wordEnd(i, "true")
	case 'f':
		return s.wordEnd(i, "false")
	case 'n':
		return s.wordEnd(i, "null")
	}
	end, ok := numberEnd(s.src, i)
	switch {
	case ok:
		return end
	case end == i:
		return s.fail(i, wantValue)
	default:
		return s.fail(end, wantDigit)
	}
}

func (s *Scanner) containerEnd(i int) int {
	if s.depth >= s.maxDepth {
		return s.fail(i, wantLessDepth)
	}
	index := 0
	if s.tree != nil {
		index = s.tree.open()
	}
	s.depth++
	if s.src[i] == '{' {
		i = s.objectEnd(i + 1)
	} else {
		i = s.arrayEnd(i + 1)
	}
	s.depth--
	if s.tree != nil {
		s.tree.close(index, i)
	}
	return i
}

func (s *Scanner) objectEnd(i int) int {
	c, i := s.token(i)
	if c == '}' {
		return i + 1
	}
	for {
		if c != '"' {
			return s.fail(i, wantKey)
		}
		if c, i = s.token(s.stringEnd(i + 1)); c != ':' {
			return s.fail(i, wantColon)
		}
		if c, i = s.token(i + 1); c == '"' {
			i = s.stringEnd(i + 1)
		} else {
			i = s.valueEnd(i)
		}
		switch c, i = s.token(i); c {
		case ',':
			c, i = s.token(i + 1)
		case '}':
			return i + 1
		default:
			return s.fail(i, wantComma)
		}
	}
}

func (s *Scanner) arrayEnd(i int) int {
	c, i := s.token(i)
	if c == ']' {
		return i + 1
	}
	for {
		switch c, i = s.token(s.valueEnd(i)); c {
		case ',':
			i++
		case ']':
			return i + 1
		default:
			return s.fail(i, wantComma)
		}
	}
}

func (s *Scanner) wordEnd(i int, word string) int {
	if !strings.HasPrefix(s.src[i:], word) {
		return s.fail(i, wantValue)
	}
	return i + len(word)
}

// stringEnd starts after the opening quote.
func (s *Scanner) stringEnd(i int) int {
	src := s.src
	for {
		// The same search as plainEnd, written out because most strings end in it and it cannot be inlined.
		for i+8 <= len(src) {
			if found := special(load(src, i)); found != 0 {
				i += bits.TrailingZeros64(found) >> 3
				break
			}
			i += 8
		}
		if uint(i) >= uint(len(src)) {
			return s.fail(len(src), wantQuote)
		}
		switch c := src[i]; {
		case c == '"':
			return i + 1
		case c == '\\':
			size := escapeSize(src[i:])
			if size == 0 {
				return s.fail(i, wantEscape)
			}
			s.escaped = true
			i += size
		case c < ' ':
			return s.fail(i, wantQuote)
		default:
			r, size := utf8.DecodeRuneInString(src[i:])
			if r == utf8.RuneError && size == 1 {
				return s.fail(i, wantQuote)
			}
			i += size
		}
	}
}

// plainEnd returns the offset of the first byte from i on that a JSON string
// cannot simply hold: a quote, a backslash, a control character or a non-ASCII byte.
func plainEnd(src string, i int) int {
	for ; i+8 <= len(src); i += 8 {
		if found := special(load(src, i)); found != 0 {
			return i + bits.TrailingZeros64(found)>>3
		}
	}
	for i < len(src) && isPlain(src[i]) {
		i++
	}
	return i
}

func isPlain(c byte) bool { return c >= ' ' && c < utf8.RuneSelf && c != '"' && c != '\\' }

// load reads eight bytes, the first lowest. The compiler makes it one instruction.
func load(src string, i int) uint64 {
	b := src[i : i+8]
	return uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
		uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
}

// special sets the top bit of the first of eight bytes that is not plain. Later bits mean nothing.
// A subtraction borrows, and so sets that bit, just when a byte is below what is taken from it.
func special(w uint64) uint64 {
	const each = 0x0101010101010101
	return (w | (w - each*' ') | (w ^ each*'"' - each) | (w ^ each*'\\' - each)) & (each * 0x80)
}

// escapeSize returns the length of the escape that src begins with, or 0 if it is malformed.
func escapeSize(src string) int {
	if len(src) >= 2 && strings.IndexByte(`"\/bfnrt`, src[1]) >= 0 {
		return 2
	}
	if _, ok := codeUnit(src); ok {
		return len(`\u0000`)
	}
	return 0
}

// numberEnd reports false with the offset of the byte that should have been a digit.
func numberEnd(src string, i int) (int, bool) {
	if i < len(src) && src[i] == '-' {
		i++
	}
	ok := true
	if i < len(src) && src[i] == '0' {
		i++
	} else {
		i, ok = digitsEnd(src, i)
	}
	if ok && i < len(src) && src[i] == '.' {
		i, ok = digitsEnd(src, i+1)
	}
	if ok && i < len(src) && src[i]|0x20 == 'e' {
		if i++; i < len(src) && (src[i] == '+' || src[i] == '-') {
			i++
		}
		i, ok = digitsEnd(src, i)
	}
	return i, ok
}

func digitsEnd(src string, i int) (int, bool) {
	start := i
	for uint(i) < uint(len(src)) && isDigit(src[i]) {
		i++
	}
	return i, i > start
}

func isDigit(c byte) bool { return c-'0' <= 9 }
