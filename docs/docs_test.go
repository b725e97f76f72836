// Package docs_test keeps the manual true to the code.
package docs_test

import (
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/validate"
)

// walkthroughs are the pages whose files and commands TestWalkthroughs takes from the page itself.
var walkthroughs = []string{
	"../README.md", "tutorial.md", "how-to/existing-service.md", "how-to/lint-in-ci.md",
	"format.md", "path.md", "transitions.md", "fields.md", "writing.md", "command.md", "schemas.md", "limits.md", "wire.md",
}

func squeeze(code string) string { return strings.Join(strings.Fields(code), " ") }

// codeThatIsRun returns the text of all tests and example programs.
func codeThatIsRun(t *testing.T) string {
	var sources []string
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		isExample := strings.HasSuffix(path, ".go") && strings.HasPrefix(filepath.ToSlash(path), "../examples/")
		if isExample || strings.HasSuffix(path, "_test.go") {
			sources = append(sources, squeeze(string(testkit.ReadFile(t, path))))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(sources, "\n")
}

// Go code in a page must be compiled and run: as a file of a walkthrough, or as part of a test or an example.
func TestGoCodeIsRun(t *testing.T) {
	code := codeThatIsRun(t)
	for _, p := range pages(t) {
		for _, b := range p.blocks {
			isSaved := b.file() != "" && slices.Contains(walkthroughs, p.name)
			if b.language == "go" && !isSaved && !strings.Contains(code, squeeze(b.text)) {
				t.Errorf("%s shows code that nothing runs:\n%s", b.place, b.text)
			}
		}
	}
}

// An output block that follows Go code must be the whole output that an example expects.
func TestOutputOfGoCodeIsChecked(t *testing.T) {
	code := codeThatIsRun(t)
	for _, p := range pages(t) {
		for i, b := range p.blocks {
			if !p.isOutputOf(i, "go") {
				continue
			}
			comment := "// Output:\n"
			for line := range strings.Lines(b.text) {
				comment += "// " + line
			}
			if !strings.Contains(code, squeeze(comment+"}")) {
				t.Errorf("%s shows output that no example has:\n%s", b.place, b.text)
			}
		}
	}
}

// A json block must parse. A whole Verbose document must also lint without an error or a warning,
// unless the word "faulty" follows "json" at its opening fence, and then it must not.
func TestJSONIsSound(t *testing.T) {
	for _, p := range pages(t) {
		for _, b := range p.blocks {
			if b.language != "json" {
				continue
			}
			faults := jsonFaults([]byte(b.text))
			isMarked := slices.Contains(b.marks, "faulty")
			if isMarked && len(faults) == 0 {
				t.Errorf("%s is marked as faulty, and has no fault", b.place)
			}
			if !isMarked && len(faults) > 0 {
				t.Errorf("%s: %s", b.place, strings.Join(faults, "; "))
			}
		}
	}
}

func jsonFaults(text []byte) []string {
	if err := json.Unmarshal(text, new(json.RawMessage)); err != nil {
		return []string{err.Error()}
	}
	var members map[string]json.RawMessage
	if json.Unmarshal(text, &members) != nil || members["verbose"] == nil {
		return nil
	}
	var faults []string
	for _, finding := range validate.Lint(text) {
		if finding.Severity != validate.Info {
			faults = append(faults, finding.Message)
		}
	}
	return faults
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, p := range pages(t) {
		for _, link := range p.links() {
			if strings.Contains(link, "://") {
				continue
			}
			path, anchor, hasAnchor := strings.Cut(link, "#")
			target := p.name
			if path != "" {
				target = filepath.Join(filepath.Dir(p.name), path)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", p.name, err)
				continue
			}
			if hasAnchor && !slices.Contains(readPage(t, target).anchors(), anchor) {
				t.Errorf("%s links to %s, and %s has no such heading", p.name, link, target)
			}
		}
	}
}
