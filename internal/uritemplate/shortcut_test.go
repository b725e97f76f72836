package uritemplate

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/limits"
)

func TestShortcutsAgreeWithTheLibrary(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "Z", "_", "9", "-", ".", "/", "?", "'", "é", " ", "%", "%2D", "{", "{x}", "{?q}", "{&r}", "@", "[", "\x10"}
	for range 5000 {
		var s string
		for range 1 + r.IntN(4) {
			s += pieces[r.IntN(len(pieces))]
		}
		if isWord(s) && !valid("{_,"+s+"}") {
			t.Errorf("%q is no variable", s)
		}
		literal := uri.Clean(s)
		if !strings.Contains(s, "{") && valid(s) {
			literal = s
		}
		if got := Literal(s); got != literal {
			t.Errorf("the literal of %q is %q, want %q", s, got, literal)
		}
		template, err := Parse(s, limits.Config{})
		if err != nil {
			continue
		}
		want, _ := template.Expand(func(string) jsontext.Text { return jsontext.Text{} })
		needed := slices.ContainsFunc(template.Variables(), func(v Variable) bool { return v.Name == "x" || v.Operator == 0 })
		if got, optional := template.WithoutValues(); got != want || optional == needed {
			t.Errorf("%q without values is %q (%v), want %q", s, got, optional, want)
		}
	}
}
