package text

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Shorten cuts s to at most n code points, the last of them an ellipsis.
func Shorten(s string, n int) string {
	count, cut := 0, 0
	for i := range s {
		if count++; count == n {
			cut = i
		} else if count > n {
			return s[:cut] + "…"
		}
	}
	return s
}

// Quote makes input fit for a message: shortened, quoted, and with nothing that a terminal would obey.
func Quote(s string) string {
	s = Shorten(s, 80)
	if IsPlainASCII(s) && !strings.ContainsAny(s, `"\`) {
		return `"` + s + `"`
	}
	return strconv.Quote(s)
}

// IsPlainASCII reports whether s has only the printable characters of ASCII, each of which takes one cell.
func IsPlainASCII(s string) bool {
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

// longestList is the most entries that a message spells out.
const longestList = 20

// List quotes names for a message, and counts the rest of a long list.
func List(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), longestList)] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > longestList {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-longestList)
	}
	return strings.Join(quoted, ", ")
}

// IsControl reports whether r would steer a terminal rather than show in it: the
// C0 and C1 controls, line separators, and the overrides of writing direction.
func IsControl(r rune) bool {
	return unicode.IsControl(r) || r >= 0x2028 && r <= 0x202E || r >= 0x2066 && r <= 0x2069
}

// Printable returns s with control characters, line breaks among them, and bytes that are not UTF-8 escaped.
func Printable(s string) string {
	if IsPlainASCII(s) || utf8.ValidString(s) && !strings.ContainsFunc(s, IsControl) {
		return s
	}
	var out strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if IsControl(r) || r == utf8.RuneError && size == 1 {
			quoted := strconv.QuoteToASCII(s[:size])
			out.WriteString(quoted[1 : len(quoted)-1])
		} else {
			out.WriteString(s[:size])
		}
		s = s[size:]
	}
	return out.String()
}
