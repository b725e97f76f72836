package jsontext

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
)

// Error is a place where text is not JSON. It has the members of verbose.SyntaxError,
// so that a pointer to one converts to the other.
type Error struct {
	Line    int
	Column  int
	Offset  int64
	Pointer string
	Cause   string // the kind of fault, such as "trailing comma"
	Err     error  // the cause with advice, or a *limits.Error
}

// Error gives the place and the cause.
func (e *Error) Error() string { return Place(e.Line, e.Column, e.Pointer) + ": " + e.Err.Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Place words a position for an error message. It leaves out a line of 0 and an empty pointer.
func Place(line, column int, pointer string) string {
	pointer = text.Printable(text.Shorten(pointer, 160))
	switch {
	case line == 0 && pointer == "":
		return "at the top"
	case line == 0:
		return "at " + pointer
	case pointer == "":
		return fmt.Sprintf("line %d, column %d", line, column)
	default:
		return fmt.Sprintf("line %d, column %d, at %s", line, column, pointer)
	}
}

// The causes that other packages act on.
const (
	TrailingComma = "trailing comma"
	MissingComma  = "missing comma"
	PastLimit     = "past a limit"
)

// Decode checks data against a size limit and returns a copy of it as UTF-8, ready to scan.
func Decode(data []byte, maxBytes int) (string, text.Encoding, *Error) {
	if len(data) > maxBytes {
		return "", text.Encoding{}, newError("", 0, PastLimit, &limits.Error{Limit: limits.DocumentBytes, Max: int64(maxBytes)})
	}
	src, enc, fault := text.Decode(data)
	if fault != nil {
		return src, enc, advise(src, len(src), fault.Cause, fault.Advice)
	}
	return src, enc, nil
}

// expectation is what the scanner wanted where it failed.
type expectation uint8

const (
	wantNothing expectation = iota
	wantValue
	wantKey
	wantColon
	wantComma
	wantDigit
	wantQuote
	wantEscape
	wantEnd
	wantLessDepth
)

func newError(src string, at int, cause string, err error) *Error {
	p := text.PositionOf(src, at)
	return &Error{Line: p.Line, Column: p.Column, Offset: int64(at), Pointer: PointerAt(src, at), Cause: cause, Err: err}
}

func advise(src string, at int, cause, advice string) *Error {
	return newError(src, at, cause, errors.New(cause+": "+advice))
}

// diagnose names the mistake that a person most likely made, given where the scanner failed.
func diagnose(src string, at int, want expectation, maxDepth int) *Error {
	rest, before := src[at:], strings.TrimRight(src[:at], " \t\r\n")
	r, size := utf8.DecodeRuneInString(rest)
	if want == wantLessDepth {
		return newError(src, at, PastLimit, &limits.Error{Limit: limits.Depth, Max: int64(maxDepth)})
	}
	if before == "" {
		if cause, advice := otherThanJSON(rest); cause != "" {
			return advise(src, at, cause, advice)
		}
	}
	if r == utf8.RuneError && size == 1 {
		fault := text.BadByte(rest)
		return advise(src, at, fault.Cause, fault.Advice)
	}
	if i := curlyCloser(src[:at], want); i >= 0 {
		return advise(src, i, "curly quotes", `JSON needs straight double quotes (")`)
	}
	switch {
	case endsEarly(rest, want):
		return advise(src, len(src), text.CutShort, "the text ends before the JSON does")
	case want == wantQuote && (r == '\n' || r == '\r'):
		return advise(src, at, "line break in a string", `close the string, or write the break as \n`)
	case want == wantQuote:
		return advise(src, at, "control character in a string", fmt.Sprintf(`write it as \u%04x`, r))
	case want == wantEscape:
		return advise(src, at, "bad escape", `a backslash takes one of "\/bfnrt, or u and four hex digits; write a plain one as \\`)
	case want == wantDigit:
		return advise(src, at, "bad number", "a digit belongs here")
	case want == wantComma && len(before) == at && isDigit(src[at-1]) && (isDigit(rest[0]) || r == 'x' || r == '.'):
		return advise(src, at, "bad number", "a JSON number is decimal, with no leading zero; quote it if it is text")
	case (r == '}' || r == ']') && strings.HasSuffix(before, ","):
		return advise(src, len(before)-1, TrailingComma, fmt.Sprintf("remove the comma before the closing %c", r))
	case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "/*"), r == '#':
		return advise(src, at, "comment", "JSON has no comments; remove it")
	case r == '\'':
		return advise(src, at, "single quotes", `JSON needs double quotes (")`)
	case strings.ContainsRune(curlyQuotes, r):
		return advise(src, at, "curly quotes", `JSON needs straight double quotes (")`)
	case !unicode.IsPrint(r):
		return advise(src, at, "invisible character", fmt.Sprintf("remove %U, or use a plain space", r))
	case want == wantEnd:
		return advise(src, at, "text after the end", "the JSON value is complete before "+excerpt(rest))
	case want == wantComma && (r == '}' || r == ']'):
		return advise(src, at, "mismatched bracket", fmt.Sprintf("%c does not close what is open here", r))
	case want == wantComma && KindOf(rest) != Invalid:
		return advise(src, at, MissingComma, fmt.Sprintf("put one after the value that ends on line %d", text.PositionOf(src, len(before)).Line))
	case want == wantColon:
		return advise(src, at, "missing colon", "put one after the key")
	case want == wantKey && (unicode.IsLetter(r) || r == '_' || r == '$' || unicode.IsDigit(r)):
		return advise(src, at, "unquoted key", "put "+excerpt(rest)+" in double quotes")
	}
	wanted := map[expectation]string{wantValue: "a JSON value", wantKey: "a key", wantComma: "a comma or a closing bracket"}[want]
	return advise(src, at, "unexpected text", "found "+excerpt(rest)+" where "+wanted+" belongs")
}

const curlyQuotes = "“”„‘’«»"

// otherThanJSON recognises what people get or paste in place of JSON.
func otherThanJSON(src string) (cause, advice string) {
	start := text.Lower(src[:min(len(src), 1024)])
	switch {
	case src == "":
		return "empty input", "there is no JSON here"
	case strings.HasPrefix(start, "http/"):
		return "an HTTP response", "remove the status line and the headers, and keep the body"
	case strings.HasPrefix(start, "<?xml") && !strings.Contains(start, "<html"):
		return "an XML document", "this is not JSON; check the Accept header"
	case src[0] == '<':
		return "an HTML page", "this is not JSON; the server may have sent an error or login page"
	case strings.HasPrefix(src, "\x1f\x8b"):
		return "gzip data", "decompress it first"
	case strings.HasPrefix(src, "```"):
		return "a Markdown code fence", "remove the lines of backticks"
	}
	return "", ""
}

// endsEarly reports whether rest is nothing, or only the beginning of what was wanted.
func endsEarly(rest string, want expectation) bool {
	switch want {
	case wantValue:
		return slices.ContainsFunc([]string{"true", "false", "null"}, func(word string) bool { return strings.HasPrefix(word, rest) })
	case wantEscape:
		return len(rest) < 6 && escapeSize(rest+`\u0000`[len(rest):]) > 0
	default:
		return rest == ""
	}
}

// curlyCloser finds a curly quote that was meant to close the string before a fault:
// one that JSON's punctuation follows, with no curly quote to open it. It returns -1 for none.
func curlyCloser(before string, want expectation) int {
	if want == wantComma || want == wantColon {
		closed, ok := strings.CutSuffix(before, `"`)
		if !ok {
			return -1
		}
		before = closed
	} else if want != wantQuote {
		return -1
	}
	start := strings.LastIndexByte(before, '"') + 1
	inner, after, found := strings.Cut(before[start:], "”")
	after = strings.TrimLeft(after, " \t")
	if !found || strings.Contains(inner, "“") || after != "" && !strings.ContainsAny(after[:1], ",:]}") {
		return -1
	}
	return start + len(inner)
}

// excerpt quotes the word that src begins with.
func excerpt(src string) string {
	_, first := utf8.DecodeRuneInString(src)
	if i := strings.IndexAny(src[first:], " \t\r\n,:[]{}"); i >= 0 {
		src = src[:first+i]
	}
	return strconv.Quote(text.Shorten(src, 24))
}
