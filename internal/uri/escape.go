package uri

import "strings"

type class uint8

const (
	unreserved class = iota + 1
	reserved
)

var classes = func() (table [256]class) {
	for c := range byte(128) {
		if isLetter(c) || isDigit(c) || strings.IndexByte("-._~", c) >= 0 {
			table[c] = unreserved
		} else if strings.IndexByte(":/?#[]@!$&'()*+,;=", c) >= 0 {
			table[c] = reserved
		}
	}
	return table
}()

// IsEscape reports whether s begins with a percent-escape.
func IsEscape(s string) bool { return len(s) >= 3 && s[0] == '%' && isHex(s[1]) && isHex(s[2]) }

// Escape percent-encodes every byte that is not unreserved, so that s is data wherever it is put.
func Escape(s string) string {
	return escape(s, func(i int) bool { return classes[s[i]] == unreserved })
}

// Clean percent-encodes only what cannot stand in a URI at all. Delimiters and escapes stay.
func Clean(s string) string {
	return escape(s, func(i int) bool { return classes[s[i]] != 0 || IsEscape(s[i:]) })
}

// ForRequest returns ref as a request can carry it: with no fragment, a clean path, and a query
// in which only spaces, controls and non-ASCII bytes are encoded.
func ForRequest(ref string) string {
	p := Split(ref)
	query := p.Query
	p.Query = escape(query, func(i int) bool { return query[i] > ' ' && query[i] < 0x7F })
	p.Path, p.Fragment = Clean(p.Path), ""
	return p.String()
}

func escape(s string, keep func(i int) bool) string {
	const hex = "0123456789ABCDEF"
	var out []byte
	kept := 0
	for i := range len(s) {
		if !keep(i) {
			out = append(append(out, s[kept:i]...), '%', hex[s[i]>>4], hex[s[i]&15])
			kept = i + 1
		}
	}
	if kept == 0 {
		return s
	}
	return string(out) + s[kept:]
}

// Unescape decodes the percent-escapes of s and leaves malformed ones as they are.
func Unescape(s string) string {
	if !strings.Contains(s, "%") {
		return s
	}
	digit := func(c byte) byte { return c&15 + 9*(c>>6) }
	out := make([]byte, 0, len(s))
	for i := 0; i < len(s); i++ {
		if IsEscape(s[i:]) {
			out = append(out, digit(s[i+1])<<4|digit(s[i+2]))
			i += 2
		} else {
			out = append(out, s[i])
		}
	}
	return string(out)
}
