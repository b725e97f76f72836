// Package docs_test keeps the manual true to the code.
package docs_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

func pages(t *testing.T) map[string]string {
	names, _ := filepath.Glob("*.md")
	texts := map[string]string{}
	for _, name := range append(names, "../README.md") {
		texts[name] = strings.ReplaceAll(string(testkit.ReadFile(t, name)), "\r\n", "\n")
	}
	return texts
}

func squeeze(code string) string { return strings.Join(strings.Fields(code), " ") }

// Go code in a page must be an excerpt of a test or an example program, which are compiled and run.
func TestGoCodeIsRun(t *testing.T) {
	var sources []string
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, "_test.go") || strings.HasSuffix(path, ".go") && strings.HasPrefix(filepath.ToSlash(path), "../examples/") {
			sources = append(sources, squeeze(string(testkit.ReadFile(t, path))))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	all := strings.Join(sources, "\n")
	for name, page := range pages(t) {
		for _, block := range regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(page, -1) {
			if !strings.Contains(all, squeeze(block[1])) {
				t.Errorf("%s shows code that nothing runs:\n%s", name, block[1])
			}
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	for name, page := range pages(t) {
		page = regexp.MustCompile("(?s)```.*?```|`[^`]*`").ReplaceAllString(page, "")
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)[#)]`).FindAllStringSubmatch(page, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(name), link[1])); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}
