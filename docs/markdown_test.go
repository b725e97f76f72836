package docs_test

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

// page is a Markdown file, split into its fenced blocks and the rest.
type page struct {
	name   string // its path from this folder
	prose  string
	blocks []block
}

// block is a fenced block of code.
type block struct {
	place    string   // as in "tutorial.md:12"
	language string   // the first word after the opening fence
	marks    []string // the further words there, which a reader does not see
	text     string
}

// file returns the name that the mark "file=NAME" gives the block, or "".
func (b block) file() string {
	for _, mark := range b.marks {
		if name, ok := strings.CutPrefix(mark, "file="); ok {
			return name
		}
	}
	return ""
}

// pages returns the README and every page in or below this folder.
func pages(t *testing.T) []page {
	all := []page{readPage(t, "../README.md")}
	err := filepath.WalkDir(".", func(name string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(name, ".md") {
			all = append(all, readPage(t, name))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func readPage(t *testing.T, name string) page {
	t.Helper()
	p, err := parsePage(filepath.ToSlash(name), string(testkit.ReadFile(t, name)))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func parsePage(name, text string) (page, error) {
	p := page{name: name}
	var prose strings.Builder
	var open *block
	var indent string
	number := 0
	for line := range strings.Lines(strings.ReplaceAll(text, "\r\n", "\n")) {
		number++
		info, isFence := strings.CutPrefix(strings.TrimSpace(line), "```")
		switch {
		case isFence && open == nil:
			language, marks, _ := strings.Cut(info, " ")
			open = &block{place: fmt.Sprintf("%s:%d", name, number), language: language, marks: strings.Fields(marks)}
			indent, _, _ = strings.Cut(line, "`")
		case isFence:
			p.blocks = append(p.blocks, *open)
			open = nil
		case open != nil:
			open.text += strings.TrimPrefix(line, indent)
		default:
			prose.WriteString(line)
		}
	}
	if open != nil {
		return p, fmt.Errorf("%s: the block is not closed", open.place)
	}
	p.prose = prose.String()
	return p, nil
}

// isOutputOf reports whether the block at an index is marked as output, and follows one in that language.
func (p page) isOutputOf(index int, language string) bool {
	return index > 0 && slices.Contains(p.blocks[index].marks, "output") && p.blocks[index-1].language == language
}

// links returns the target of each link and image.
func (p page) links() []string {
	withoutCode := regexp.MustCompile("`[^`\n]*`").ReplaceAllString(p.prose, "")
	var targets []string
	for _, link := range regexp.MustCompile(`\]\(([^)\s]+)\)`).FindAllStringSubmatch(withoutCode, -1) {
		targets = append(targets, link[1])
	}
	return targets
}

// anchors returns the name that GitHub gives each heading. A repeated name gets a number.
func (p page) anchors() []string {
	link := regexp.MustCompile(`\[([^\]]*)\]\([^)]*\)`)
	repeats := map[string]int{}
	var anchors []string
	for _, heading := range regexp.MustCompile(`(?m)^#{1,6} +(.*\S)`).FindAllStringSubmatch(p.prose, -1) {
		name := strings.Map(anchorRune, link.ReplaceAllString(heading[1], "$1"))
		if repeats[name] == 0 {
			anchors = append(anchors, name)
		} else {
			anchors = append(anchors, fmt.Sprintf("%s-%d", name, repeats[name]))
		}
		repeats[name]++
	}
	return anchors
}

// anchorRune returns what a character of a heading becomes in its anchor, or -1 if it is dropped.
func anchorRune(r rune) rune {
	switch {
	case r == ' ':
		return '-'
	case r == '-' || r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r):
		return unicode.ToLower(r)
	default:
		return -1
	}
}

func TestAPageIsReadAsGitHubReadsIt(t *testing.T) {
	const text = "# JSON:API, and `forEach`\n" +
		"See [one](a.md#b), not `[two](c.md)`.\n" +
		"  ```sh first second\n  # no heading\n    [three](d.md)\n  ```\n" +
		"## 1. [Typed](e.md) APIs\n## Errors\n### Errors\n"
	p, err := parsePage("p.md", text)
	if err != nil {
		t.Fatal(err)
	}
	if want := []string{"jsonapi-and-foreach", "1-typed-apis", "errors", "errors-1"}; !slices.Equal(p.anchors(), want) {
		t.Errorf("the anchors are %q, want %q", p.anchors(), want)
	}
	if want := []string{"a.md#b", "e.md"}; !slices.Equal(p.links(), want) {
		t.Errorf("the links are %q, want %q", p.links(), want)
	}
	got := fmt.Sprintf("%q", p.blocks)
	if want := `[{"p.md:3" "sh" ["first" "second"] "# no heading\n  [three](d.md)\n"}]`; got != want {
		t.Errorf("the blocks are %s, want %s", got, want)
	}
}
