package text

import (
	"math/bits"
	"slices"
)

// EqualFold compares two strings, ignoring the case of ASCII letters only.
func EqualFold(a, b string) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range len(a) {
		if a[i] != b[i] && lower(a[i]) != lower(b[i]) {
			return false
		}
	}
	return true
}

// Lower puts the ASCII letters of s in lower case. It allocates only if one changes.
func Lower(s string) string {
	for i := range len(s) {
		if lower(s[i]) != s[i] {
			out := []byte(s)
			for ; i < len(out); i++ {
				out[i] = lower(out[i])
			}
			return string(out)
		}
	}
	return s
}

func lower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c + 'a' - 'A'
	}
	return c
}

// longestName keeps the search quick on hostile input: nobody misspells a longer name by hand.
const longestName = 64

// Nearest returns the candidate that name most likely misspells, the earliest on a tie.
// It reports false when none is within one edit for every three characters, two at most.
func Nearest(name string, candidates []string) (string, bool) {
	if len(name) > longestName {
		return "", false
	}
	best, least := "", min(2, max(1, len(name)/3))+1
	letters := lettersOf(name)
	for _, candidate := range candidates {
		if gap := len(candidate) - len(name); gap >= least || -gap >= least {
			continue
		}
		if has := lettersOf(candidate); bits.OnesCount32(has&^letters) >= least || bits.OnesCount32(letters&^has) >= least {
			continue // each letter that one has and the other lacks takes an edit
		}
		if d := distance(name, candidate, least); d < least {
			best, least = candidate, d
		}
	}
	return best, best != ""
}

// lettersOf returns a set of the bytes of s, in which case is free and some bytes share a bit.
func lettersOf(s string) (set uint32) {
	for i := range len(s) {
		set |= 1 << (s[i] & 31)
	}
	return set
}

// Suggest returns `; did you mean "x"?` for the nearest candidate, or nothing.
func Suggest(name string, candidates []string) string {
	if nearest, ok := Nearest(name, candidates); ok {
		return "; did you mean " + Quote(nearest) + "?"
	}
	return ""
}

// distance counts the insertions, deletions, replacements and swaps of neighbours
// between a and b. Case is free. Once the count must reach bound, it returns that.
func distance(a, b string, bound int) int {
	var rows [3][longestName + 4]uint8
	older, old, row := &rows[0], &rows[1], &rows[2]
	for j := range len(b) + 1 {
		row[j] = uint8(j)
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = uint8(i)
		for j := 1; j <= len(b); j++ {
			cost := uint8(1)
			if lower(a[i-1]) == lower(b[j-1]) {
				cost = 0
			}
			row[j] = min(old[j]+1, row[j-1]+1, old[j-1]+cost)
			if i > 1 && j > 1 && lower(a[i-1]) == lower(b[j-2]) && lower(a[i-2]) == lower(b[j-1]) {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
		if int(slices.Min(row[:len(b)+1])) >= bound { // no later row has less
			return bound
		}
	}
	return int(row[len(b)])
}
