package validate_test

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/validate"
)

// example is a row of a table of rules in the manual.
type example struct {
	format, rule     string
	severity         validate.Severity
	failing, passing string
	fixed            bool
}

var (
	exampleRow = regexp.MustCompile("^\\| `([a-z-]+)` \\| (\\w+) \\|(?: [^`].* \\|| `.* \\|)?? `([^`]*)` \\| `([^`]*)` \\| (yes|no) \\|$")
	// exampleFrame says that the examples below it stand in place of the "…", and in which format.
	exampleFrame = regexp.MustCompile("`--as ([a-z-]+)`.* `(\\{[^`]*…[^`]*\\})`")
)

// examples returns the rows of all pages about lint, each example as a whole document.
// One that begins with a brace or a bracket is that already, and any other goes into the last frame above it.
func examples(t testing.TB) (rows []example) {
	pages, _ := filepath.Glob("../docs/lint*.md")
	for _, page := range pages {
		var format, frame string
		whole := func(text string) string {
			text = strings.NewReplacer("<U+FEFF>", "\uFEFF", `\|`, "|").Replace(text)
			if strings.HasPrefix(text, `"`) {
				return strings.Replace(frame, "…", text, 1)
			}
			return text
		}
		for line := range strings.Lines(string(testkit.ReadFile(t, page))) {
			line = strings.TrimSpace(line)
			if m := exampleRow.FindStringSubmatch(line); m != nil {
				rows = append(rows, example{format, m[1], validate.Severity(m[2]), whole(m[3]), whole(m[4]), m[5] == "yes"})
			} else if m := exampleFrame.FindStringSubmatch(line); m != nil {
				format, frame = m[1], m[2]
			} else if strings.HasSuffix(line, "| yes |") || strings.HasSuffix(line, "| no |") {
				t.Errorf("%s has a malformed row: %s", page, line)
			}
		}
	}
	return rows
}

func TestEveryRuleOfTheManual(t *testing.T) {
	shown := map[string]bool{}
	for _, e := range examples(t) {
		shown[e.rule] = true
		linter := validate.Linter{Format: cmp.Or(e.format, "none")}
		failing := linter.Lint([]byte(e.failing))
		isOther := func(f validate.Finding) bool { return f.Rule != e.rule || f.Severity != e.severity }
		if len(failing) == 0 || slices.ContainsFunc(failing, isOther) || e.format != "verbose" && len(failing) > 1 {
			t.Errorf("%s gives %v", e.failing, failing)
		}
		if passing := linter.Lint([]byte(e.passing)); len(passing) > 0 {
			t.Errorf("%s gives %v", e.passing, passing)
		}
		want := e.failing
		if e.fixed {
			want = e.passing
		}
		if got, _ := fix(t, linter, e.failing); got != want {
			t.Errorf("%s is fixed to %s", e.failing, got)
		}
	}
	for _, rule := range validate.DefaultRules() {
		if !shown[rule.ID] {
			t.Errorf("the manual has no example of %s", rule.ID)
		}
	}
}
