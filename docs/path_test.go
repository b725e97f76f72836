package docs_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// shopOf returns the document that the page on paths shows first, and that its tables are about.
func shopOf(t *testing.T, p page) *verbose.Document {
	doc, err := verbose.Parse([]byte(p.blocks[0].text))
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

// rowsOf returns the groups of each line that matches a pattern, in which ' stands for a backquote.
func rowsOf(t *testing.T, p page, pattern string) [][]string {
	line := regexp.MustCompile("(?m)" + strings.ReplaceAll(pattern, "'", "`"))
	var rows [][]string
	for _, match := range line.FindAllStringSubmatch(p.prose, -1) {
		rows = append(rows, match[1:])
	}
	if len(rows) == 0 {
		t.Fatalf("%s has no row like %s", p.name, pattern)
	}
	return rows
}

func TestPathsSelectWhatThePageShows(t *testing.T) {
	p := readPage(t, "path.md")
	shop := shopOf(t, p)
	for _, row := range rowsOf(t, p, `\| '(#[^']*)' \| '(\[.*\])' \|$`) {
		path, want := row[0], row[1]
		var values []string
		for match := range vpath.MustParse(path).Select(shop) {
			values = append(values, match.Value().String())
		}
		got := "[" + strings.Join(values, ", ") + "]"
		if got != want {
			t.Errorf("%s selects %s, and the page shows %s", path, got, want)
		}
	}
}

func TestMapsToIsNarrowedAsThePageShows(t *testing.T) {
	p := readPage(t, "path.md")
	for _, row := range rowsOf(t, p, `^\| '(#[^']*)' \| (\S+) \| (\S+) \| (\S+) \| [^|]* \|$`) {
		path, want := row[0], row[1:]
		got := valuesOfLines(t, shopOf(t, p), path)
		if !slices.Equal(got, want) {
			t.Errorf("%s gives %s, and the page shows %s", path, got, want)
		}
	}
}

// valuesOfLines returns what a field with a mapsTo gets for each line of the shop, written as in the page's table.
func valuesOfLines(t *testing.T, shop *verbose.Document, mapsTo string) []string {
	const lines = "#/includes[].includes[]"
	field := &verbose.Field{Common: verbose.Common{Name: "value"}, MapsTo: []string{mapsTo}}
	shop.Root.Templates = []*verbose.Template{
		{Common: verbose.Common{Name: "reorder"}, Method: "POST", ForEach: []string{lines}, Fields: []*verbose.Field{field}},
	}
	view := transition.NewView(shop, transition.Options{})
	reorders, err := view.Find(t.Context(), vpath.MustParse(lines), verbose.By("reorder"))
	if err != nil {
		t.Fatal(err)
	}
	var cells []string
	for _, reorder := range reorders {
		fields, err := reorder.Fields(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		cell := "nothing"
		if fields[0].Value.Exists() {
			cell = "`" + fields[0].Value.String() + "`"
		}
		cells = append(cells, cell)
	}
	return cells
}
