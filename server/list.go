package server

import (
	"slices"
	"strings"
)

// list returns the elements of a header's lines (RFC 9110, section 5.6.1).
func list(lines []string) []string {
	var elements []string
	for _, line := range lines {
		elements = appendSplit(elements, line, ',')
	}
	return elements
}

// appendSplit cuts s at each separator outside a quoted string, and appends the trimmed pieces that are not empty.
// It reads from the right, so that a quote which a client leaves open cannot swallow what a proxy has added.
func appendSplit(pieces []string, s string, separator byte) []string {
	first, end, quoted := len(pieces), len(s), false
	for i := len(s) - 1; i >= -1; i-- {
		switch {
		case i < 0 || s[i] == separator && !quoted:
			if piece := strings.Trim(s[i+1:end], " \t"); piece != "" {
				pieces = append(pieces, piece)
			}
			end = i
		case s[i] == '"' && (i-len(strings.TrimRight(s[:i], `\`)))%2 == 0:
			quoted = !quoted
		}
	}
	slices.Reverse(pieces[first:])
	return pieces
}
