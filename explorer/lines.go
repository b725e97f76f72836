package explorer

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/validate"
)

// segment is one row of a listing: a line, or a part of a long one.
type segment struct {
	start, end   int  // bytes
	line, column int  // where it starts, as a finding counts
	depth        int  // of the JSON where it starts, in a text that is folded
	quoted       bool // it starts inside a string, in such a text
}

const longestSegment = 8 << 10

// follows reports whether the segment starts after a position.
func (at segment) follows(position validate.Position) bool {
	return at.line > position.Line || at.line == position.Line && at.column > position.Column
}

// splitter cuts a text into segments, which together are the text.
type splitter struct {
	source string
	// fold lays out JSON that is all on one line, with a row for each member.
	// It adds no character, so each finding keeps its place.
	fold bool
}

func newSplitter(source string) splitter {
	trimmed := strings.TrimRight(source, "\r\n")
	isLongJSON := len(trimmed) > 80 && (trimmed[0] == '{' || trimmed[0] == '[')
	return splitter{source: source, fold: isLongJSON && !strings.ContainsAny(trimmed, "\r\n")}
}

// cut finds the end of a segment, and the start of the next. A line ends at LF, CRLF or a lone CR.
func (s splitter) cut(at segment) (whole, next segment) {
	rest := s.source[at.start:]
	length := min(len(rest), longestSegment)
	for extra := 1; extra < utf8.UTFMax && length < len(rest) && !utf8.RuneStart(rest[length]); extra++ {
		length++
	}
	next = at
	if s.fold {
		length = next.foldAt(rest[:length])
	}
	end := strings.IndexAny(rest[:length], "\r\n")
	if end < 0 {
		next.column += utf8.RuneCountInString(rest[:length])
	} else {
		next.line, next.column = at.line+1, 1
		length = end + 1
		if strings.HasPrefix(rest[end:], "\r\n") {
			length++
		}
	}
	at.end, next.start = at.start+length, at.start+length
	if s.fold && strings.IndexAny(rest[:length], "]}") == 0 && !at.quoted {
		at.depth--
	}
	return at, next
}

// flatContainer matches an empty object, or a short array of scalars.
var flatContainer = regexp.MustCompile(`^(?:\{\s*\}|\[(?:[^"\[\]{}]|"[^"\\]*")*\])`)

// foldAt returns the length of the row that a text begins with, and moves the depth past it.
func (at *segment) foldAt(text string) int {
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case at.quoted && c == '\\' && i+1 < len(text) && text[i+1] < utf8.RuneSelf:
			i++
		case c == '"':
			at.quoted = !at.quoted
		case at.quoted:
		case c == ',':
			return i + 1
		case c == '{' || c == '[':
			flat := len(flatContainer.FindString(text[i:min(i+80, len(text))]))
			if flat == 0 {
				at.depth++
				return i + 1
			}
			i += flat - 1
		case c == '}' || c == ']':
			if i > 0 {
				return i
			}
			at.depth--
		}
	}
	return len(text)
}

// token is a run of text, with its class in the style sheet or none.
type token struct{ Class, Text string }

var jsonToken = regexp.MustCompile(`"(?:[^"\\]|\\.)*"(\s*:)?|-?\b\d[\d.eE+-]*\b|\b(?:true|false|null)\b`)

// tokensOf colours what looks like JSON. The tokens together are the text.
func tokensOf(line string) (tokens []token) {
	done := 0
	for _, m := range jsonToken.FindAllStringSubmatchIndex(line, -1) {
		class, end := "literal", m[1]
		if m[2] >= 0 {
			class, end = "key", m[2]
		} else if line[m[0]] == '"' {
			class = "string"
		}
		tokens, done = append(tokens, token{"", line[done:m[0]]}, token{class, line[m[0]:end]}), end
	}
	return append(tokens, token{"", line[done:]})
}
