package transition_test

import (
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// The plain way to match a whole value is to look for the longest match, with the pattern as it was written.
func TestAnAnchoredPatternAgreesWithThePlainOne(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"a", "b", "|", "*", "?", "(", ")", "^", "$", ".", `\Q`, `\E`, "(?m)", "(?i)", "\n"})
	letters := rapid.SampledFrom([]string{"a", "b", "A", "\n", ")"})
	testkit.Check(t, func(t *rapid.T) {
		for range 20 {
			pattern := strings.Join(rapid.SliceOfN(pieces, 1, 5).Draw(t, "pattern"), "")
			value := strings.Join(rapid.SliceOfN(letters, 1, 2).Draw(t, "value"), "")
			want := true
			if re, err := regexp.Compile(pattern); err == nil {
				re.Longest()
				want = re.FindString(value) == value
			}
			field := &verbose.Field{Common: verbose.Common{Extend: verbose.Value{}.With("pattern", verbose.StringValue(pattern))}}
			doc := &verbose.Document{Root: verbose.Resource{Contents: verbose.Contents{Queries: []*verbose.Query{{QueryParams: []*verbose.Field{field}}}}}}
			_, refused := transition.NewField(doc.Top().Child("queries", 0).Child("queryParams", 0), transition.Options{}).Check(verbose.StringValue(value))
			if (refused == nil) != want {
				t.Fatalf("%q on %q: got %v", pattern, value, refused)
			}
		}
	})
}
