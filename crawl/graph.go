package crawl

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"strings"
	"unicode"

	"github.com/verbose-go/hypermedia/internal/httpstatus"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
)

type graph struct {
	nodes []node
	edges []edge
}

type node struct {
	lines             []string
	broken, unvisited bool
}

type edge struct {
	from, to int
	label    string
	unsafe   bool
}

// graph has a node for each page and for each other URL that a page names. A link from a page to itself is left out.
func (s *Site) graph() graph {
	var g graph
	if len(s.Pages) == 0 {
		return g
	}
	home, index, drawn := origin.Of(s.Pages[0].address), map[string]int{}, map[edge]bool{}
	nodeAt := func(address string) int {
		key := origin.Normal(address)
		if _, known := index[key]; !known {
			name := display(address)
			if parts := uri.Split(name); origin.Of(address) == home {
				name = "/" + strings.TrimPrefix(parts.Path, "/") + parts.Query
			}
			index[key], g.nodes = len(g.nodes), append(g.nodes, node{lines: []string{name}, unvisited: true})
		}
		return index[key]
	}
	for _, page := range s.Pages {
		i := nodeAt(page.address)
		n := &g.nodes[i]
		switch n.unvisited, n.broken = false, page.Err != nil; {
		case page.Status == 0:
			n.lines = append(n.lines, "no response")
		case page.Status/100 != 2:
			n.lines = append(n.lines, fmt.Sprint(page.Status, " ", httpstatus.Text(page.Status)))
		case page.Title != "":
			n.lines = append(n.lines, page.Title)
		}
	}
	draw := func(e edge) {
		if !drawn[e] && (e.from != e.to || e.unsafe) {
			drawn[e], g.edges = true, append(g.edges, e)
		}
	}
	for _, page := range s.Pages {
		from := nodeAt(page.address)
		if page.movedTo != "" {
			draw(edge{from, nodeAt(page.movedTo), "redirect", false})
		}
		for _, link := range page.Links {
			if link.Method == http.MethodGet {
				draw(edge{from, nodeAt(link.address), link.Label, false})
			} else {
				draw(edge{from, nodeAt(link.address), link.Method + " " + link.Label, true})
			}
		}
	}
	return g
}

// label joins lines of text, each short and printable, with every character that is not plainly harmless escaped.
func label(lines []string, lineBreak string, escape func(rune) string) string {
	var out strings.Builder
	for i, line := range lines {
		if i > 0 {
			out.WriteString(lineBreak)
		}
		for _, r := range text.Printable(text.Shorten(line, 80)) {
			if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" /.,-?=", r) {
				out.WriteRune(r)
			} else {
				out.WriteString(escape(r))
			}
		}
	}
	return out.String()
}

// WriteMermaid draws the site as a Mermaid flowchart. Broken pages are red, and
// dashes mark unsafe transitions and what was not fetched.
func (s *Site) WriteMermaid(w io.Writer) error {
	escape := func(r rune) string {
		if r == '$' || r == '\\' { // Mermaid looks for "$$" and "\n" after it has decoded them, so a space of no width follows
			return fmt.Sprintf("#%d;#8203;", r)
		}
		return fmt.Sprintf("#%d;", r)
	}
	quote := func(lines ...string) string { return `"` + label(lines, "<br>", escape) + `"` }
	g, out := s.graph(), bufio.NewWriter(w)
	fmt.Fprintln(out, "flowchart LR")
	for i, n := range g.nodes {
		class := ""
		if n.broken {
			class = ":::broken"
		} else if n.unvisited {
			class = ":::unvisited"
		}
		fmt.Fprintf(out, "  n%d[%s]%s\n", i, quote(n.lines...), class)
	}
	for _, e := range g.edges {
		arrow := "-->"
		if e.unsafe {
			arrow = "-.->"
		}
		fmt.Fprintf(out, "  n%d %s|%s| n%d\n", e.from, arrow, quote(e.label), e.to)
	}
	fmt.Fprintln(out, "  classDef broken stroke:red,color:red\n  classDef unvisited stroke-dasharray:4")
	return out.Flush()
}

// WriteDOT is like [Site.WriteMermaid], in the language of Graphviz.
func (s *Site) WriteDOT(w io.Writer) error {
	escapes := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	quote := func(lines ...string) string {
		return `"` + label(lines, `\n`, func(r rune) string { return escapes.Replace(string(r)) }) + `"`
	}
	g, out := s.graph(), bufio.NewWriter(w)
	fmt.Fprintln(out, "digraph api {\n  rankdir=LR;\n  node [shape=box];")
	for i, n := range g.nodes {
		style := ""
		if n.broken {
			style = ", color=red, fontcolor=red"
		} else if n.unvisited {
			style = ", style=dashed"
		}
		fmt.Fprintf(out, "  n%d [label=%s%s];\n", i, quote(n.lines...), style)
	}
	for _, e := range g.edges {
		style := ""
		if e.unsafe {
			style = ", style=dashed"
		}
		fmt.Fprintf(out, "  n%d -> n%d [label=%s%s];\n", e.from, e.to, quote(e.label), style)
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}
