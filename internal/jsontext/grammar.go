package jsontext

import (
	"strings"
	"unicode/utf8"
)

// The functions here take the offset at which something starts and return the
// offset after it, or the end of the input when they have recorded a fault.

func (s *Scanner) valueEnd(i int) int {
	c, i := s.token(s.src, i)
	if c == '"' {
		return s.stringEnd(i + 1)
	}
	return s.otherEnd(c, i)
}

// otherEnd passes a value that is not a string, and begins with c.
func (s *Scanner) otherEnd(c byte, i int) int {
	switch c {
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
	s.tree.open()
	s.depth++
	switch {
	case s.src[i] == '[':
		i = s.arrayEnd(i + 1)
	case s.keys.watched:
		outer := s.keys.enter()
		i = s.objectEnd(i + 1)
		s.keys.leave(outer)
	default:
		i = s.objectEnd(i + 1)
	}
	s.depth--
	s.tree.close(i)
	return i
}

// objectEnd starts after the opening brace. Most of a document goes through
// it, so it passes plain strings and integers itself, and calls out only for the rest.
func (s *Scanner) objectEnd(i int) int {
	src := s.src
	c, i := s.token(src, i)
	if c == '}' {
		return i + 1
	}
	for c == '"' {
		start := i + 1
		if i = skipPlain(src, start); !isAt(src, i, '"') {
			i = s.keyEnd(start, i)
		} else if i++; s.keys.watched {
			s.keys.add(src, start, i-1)
		}
		if !isAt(src, i, ':') {
			if c, i = s.token(src, i); c != ':' {
				return s.fail(i, wantColon)
			}
		}
		if c, i = s.token(src, i+1); c == '"' {
			if i = skipPlain(src, i+1); isAt(src, i, '"') {
				i++
			} else {
				i = s.stringEnd(i)
			}
		} else if end := digitsEnd(src, i); c != '0' && end > i && byteAt(src, end) != '.' && byteAt(src, end)|0x20 != 'e' {
			i = end
		} else {
			i = s.otherEnd(c, i)
		}
		if !isAt(src, i, ',') {
			if c, i = s.token(src, i); c == '}' {
				return i + 1
			} else if c != ',' {
				return s.fail(i, wantComma)
			}
		}
		c, i = s.token(src, i+1)
	}
	return s.fail(i, wantKey)
}

// keyEnd is stringEnd for a key whose text starts at start.
func (s *Scanner) keyEnd(start, i int) int {
	s.escaped = false
	if i = s.stringEnd(i); s.escaped || s.fault != wantNothing {
		s.keys.watched = false
	} else if s.keys.watched {
		s.keys.add(s.src, start, i-1)
	}
	return i
}

// arrayEnd starts after the opening bracket.
func (s *Scanner) arrayEnd(i int) int {
	c, i := s.token(s.src, i)
	if c == ']' {
		return i + 1
	}
	for {
		if c == '"' {
			i = s.stringEnd(i + 1)
		} else {
			i = s.otherEnd(c, i)
		}
		if c, i = s.token(s.src, i); c == ']' {
			return i + 1
		} else if c != ',' {
			return s.fail(i, wantComma)
		}
		c, i = s.token(s.src, i+1)
	}
}

func (s *Scanner) wordEnd(i int, word string) int {
	if !strings.HasPrefix(s.src[i:], word) {
		return s.fail(i, wantValue)
	}
	return i + len(word)
}

// stringEnd starts anywhere inside a string, but for the middle of a character or an escape.
func (s *Scanner) stringEnd(i int) int {
	src := s.src
	for {
		i = skipPlain(src, i)
		if uint(i) >= uint(len(src)) {
			return s.fail(len(src), wantQuote)
		}
		switch c := src[i]; {
		case c == '"':
			return i + 1
		case c == '\\':
			s.escaped = true
			size := escapeSize(src[i:])
			if size == 0 {
				return s.fail(i, wantEscape)
			}
			i += size
		case c < ' ':
			return s.fail(i, wantQuote)
		case c < utf8.RuneSelf:
			i++
		default:
			if i = runesEnd(src, i); byteAt(src, i) >= utf8.RuneSelf {
				return s.fail(i, wantQuote)
			}
		}
	}
}

// runesEnd passes non-ASCII characters, up to an ASCII one or a byte that is not UTF-8.
func runesEnd(src string, i int) int {
	for byteAt(src, i) >= utf8.RuneSelf {
		_, size := utf8.DecodeRuneInString(src[i:])
		if size == 1 {
			break
		}
		i += size
	}
	return i
}

// escapeSize returns the length of the escape that src begins with, or 0 if it is malformed.
func escapeSize(src string) int {
	if len(src) >= 2 && unescaped[src[1]] != 0 {
		return 2
	}
	if _, ok := codeUnit(src); ok {
		return len(`\u0000`)
	}
	return 0
}

// numberEnd reports false with the offset of the byte that should have been a digit.
func numberEnd(src string, i int) (int, bool) {
	if isAt(src, i, '-') {
		i++
	}
	end := i + 1
	if !isAt(src, i, '0') {
		if end = digitsEnd(src, i); end == i {
			return i, false
		}
	}
	if isAt(src, end, '.') {
		if i, end = end+1, digitsEnd(src, end+1); end == i {
			return i, false
		}
	}
	if byteAt(src, end)|0x20 != 'e' {
		return end, true
	}
	if i = end + 1; isAt(src, i, '+') || isAt(src, i, '-') {
		i++
	}
	end = digitsEnd(src, i)
	return end, end > i
}

func digitsEnd(src string, i int) int {
	for uint(i) < uint(len(src)) && isDigit(src[i]) {
		i++
	}
	return i
}

func isDigit(c byte) bool { return c-'0' <= 9 }
