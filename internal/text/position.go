package text

import (
	"encoding/binary"
	"unicode/utf8"
)

// Position is a line and a column, both counted from 1, the column in code points.
// A line ends at LF, CRLF or a lone CR.
type Position struct{ Line, Column int }

// PositionOf returns the position of a byte offset. For many offsets use a [Lines].
func PositionOf(s string, offset int) Position {
	return Position{1, 1}.advance(s, 0, min(offset, len(s)))
}

func (p Position) advance(s string, from, to int) Position {
	for i := from; i < to; i++ {
		switch c := s[i]; {
		case i+8 <= to && isOneLineOfASCII(s[i:i+8]):
			p.Column += 8
			i += 7
		case c == '\n', c == '\r' && (i+1 == len(s) || s[i+1] != '\n'):
			p = Position{p.Line + 1, 1}
		case utf8.RuneStart(c):
			p.Column++
		}
	}
	return p
}

// isOneLineOfASCII reports whether eight bytes are all ASCII, and above CR and LF.
func isOneLineOfASCII(s string) bool {
	const each = 0x0101010101010101
	w := binary.LittleEndian.Uint64([]byte(s))
	return (w|(w-each*('\r'+1)))&(each*0x80) == 0
}

// Lines finds the positions of many offsets, in any order, each in constant time
// however long the lines are. It is not safe for concurrent use.
type Lines struct {
	text  string
	marks []Position // the position of every stride'th byte, as far as anyone has asked
}

const stride = 128

// NewLines returns an index of s. It does no work until it is asked.
func NewLines(s string) *Lines {
	return &Lines{text: s, marks: []Position{{1, 1}}}
}

// Position returns the position of a byte offset.
func (l *Lines) Position(offset int) Position {
	offset = min(offset, len(l.text))
	for n := len(l.marks); n <= offset/stride; n++ {
		l.marks = append(l.marks, l.marks[n-1].advance(l.text, (n-1)*stride, n*stride))
	}
	return l.marks[offset/stride].advance(l.text, offset-offset%stride, offset)
}
