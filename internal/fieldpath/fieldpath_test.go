package fieldpath_test

import (
	"testing"

	"github.com/verbose-go/hypermedia/internal/fieldpath"
)

func TestANameGivesItsPointer(t *testing.T) {
	for name, want := range map[string]string{
		"title":             "/title",
		"checklist[1].text": "/checklist/1/text",
		"grid[0][12]":       "/grid/0/12",
		"a/b.c~d":           "/a~1b/c~0d",
		"page.size.max":     "/page.size/max",
		"page.sizes":        "/page/sizes",
		"page[size]":        "/page[size]",
		"a[01]":             "/a[01]",
		"a[1]b":             "/a[1]b",
		"a..b":              "/a..b",
		".a":                "/.a",
		"":                  "/",
	} {
		path := fieldpath.Parse(name, "page.size")
		if path.Pointer() != want || path.String() != name || fieldpath.FromPointer(want).String() != name {
			t.Errorf("%q: got %q and %q, want %q", name, path.Pointer(), path, want)
		}
	}
}
