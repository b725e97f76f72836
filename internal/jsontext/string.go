package jsontext

import (
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/text"
)

// JSON allows an escape for half of a surrogate pair, which UTF-8 cannot say. So that
// it survives a round trip, it is held as the three bytes that UTF-8's pattern would give it.

// Unquote returns the text of a valid JSON string literal.
func Unquote(literal string) string {
	inner := literal[1 : len(literal)-1]
	if strings.IndexByte(inner, '\\') < 0 {
		return inner
	}
	return unescape(inner)
}

func unescape(s string) string {
	var out strings.Builder
	out.Grow(len(s))
	for {
		i := strings.IndexByte(s, '\\')
		if i < 0 {
			out.WriteString(s)
			return out.String()
		}
		out.WriteString(s[:i])
		s = s[i:]
		r, ok := codeUnit(s)
		if !ok {
			out.WriteByte("\"\\/\b\f\n\r\t"[strings.IndexByte(`"\/bfnrt`, s[1])])
			s = s[2:]
			continue
		}
		s = s[6:]
		if low, ok := codeUnit(s); ok && utf16.DecodeRune(r, low) != utf8.RuneError {
			r, s = utf16.DecodeRune(r, low), s[6:]
		}
		if utf16.IsSurrogate(r) {
			out.Write([]byte{0xED, 0x80 | byte(r>>6)&0x3F, 0x80 | byte(r)&0x3F})
		} else {
			out.WriteRune(r)
		}
	}
}

// codeUnit reads the \uXXXX that s begins with.
func codeUnit(s string) (rune, bool) {
	if len(s) < 6 || s[0] != '\\' || s[1] != 'u' {
		return 0, false
	}
	var r rune
	for _, c := range []byte(s[2:6]) {
		switch {
		case isDigit(c):
			r = r<<4 | rune(c-'0')
		case c|0x20-'a' < 6:
			r = r<<4 | rune(c|0x20-'a'+10)
		default:
			return 0, false
		}
	}
	return r, true
}

// AppendString appends s as a JSON string, escaping only what JSON demands.
// A byte that is not UTF-8 becomes U+FFFD, as in encoding/json.
func AppendString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	for {
		i := plainEnd(s, 0)
		if i == len(s) {
			return append(append(dst, s...), '"')
		}
		dst, s = append(dst, s[:i]...), s[i:]
		r, size := utf8.DecodeRuneInString(s)
		switch short := strings.IndexByte("\"\\\b\f\n\r\t", s[0]); {
		case short >= 0:
			dst = append(dst, '\\', `"\bfnrt`[short])
		case r < ' ':
			dst = appendCodeUnit(dst, r)
		case size > 1:
			dst = append(dst, s[:size]...)
		case len(s) >= 3 && s[0] == 0xED && s[1]&0xE0 == 0xA0 && s[2]&0xC0 == 0x80:
			dst, size = appendCodeUnit(dst, 0xD000|rune(s[1]&0x3F)<<6|rune(s[2]&0x3F)), 3
		default:
			dst = utf8.AppendRune(dst, utf8.RuneError)
		}
		s = s[size:]
	}
}

// Quote returns s as a JSON string.
func Quote(s string) string { return string(AppendString(make([]byte, 0, len(s)+2), s)) }

func appendCodeUnit(dst []byte, r rune) []byte { return fmt.Appendf(dst, `\u%04x`, r) }

// EscapeControls returns the same JSON value with the control characters that
// JSON lets stand in a string escaped, so that it is safe to print.
func EscapeControls(src string) string {
	unsafe := func(r rune) bool { return r >= 0x7F && text.IsControl(r) }
	if !strings.ContainsFunc(src, unsafe) {
		return src
	}
	out := make([]byte, 0, len(src)+16)
	for _, r := range src {
		if unsafe(r) {
			out = appendCodeUnit(out, r)
		} else {
			out = utf8.AppendRune(out, r)
		}
	}
	return string(out)
}
