package text_test

import (
	"testing"

	"github.com/verbose-go/hypermedia/internal/text"
)

// Nearest passes over candidates by their letters, and gives up on others half way. Neither may lose one that is near.
func TestNearestFindsEveryEditOrTwo(t *testing.T) {
	edits := func(s string) (all []string) {
		for i := range len(s) {
			all = append(all, s[:i]+s[i+1:], s[:i]+"x"+s[i:], s[:i]+"Z"+s[i+1:])
		}
		return all
	}
	const word = "abcdefghij"
	for i := range len(word) - 1 {
		swapped := word[:i] + word[i+1:i+2] + word[i:i+1] + word[i+2:]
		names := []string{swapped, swapped + "x", "X" + swapped}
		for _, once := range edits(word)[3*i : 3*i+3] {
			names = append(names, edits(once)...)
		}
		for _, name := range names {
			if got, _ := text.Nearest(name, []string{"jihgfedcba", word}); got != word {
				t.Errorf("%s: got %q", name, got)
			}
		}
	}
	if got, near := text.Nearest("badcfeghij", []string{word}); near {
		t.Errorf("three swaps from %s count as near", got)
	}
}
