package crawl_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"os/exec"
	"slices"
	"testing"

	"github.com/verbose-go/hypermedia/crawl"
)

func TestGraphvizDrawsEachTitleAsItIs(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	titles := []string{`"]; <b>&\N\n`, `ends in \`, "a -> b", "{x|y}", "&amp; &#35;", "日本語"}
	pages, hrefs := map[string]string{}, []string{}
	for i, title := range titles {
		hrefs = append(hrefs, fmt.Sprint("/", i))
		pages[hrefs[i]] = fmt.Sprintf(`"title":%q`, title)
	}
	pages["/"] = links(hrefs...)
	a := startAPI(pages)
	defer a.Close()
	var source bytes.Buffer
	if err := run(t, a.URL, crawl.Options{}).WriteDOT(&source); err != nil {
		t.Fatal(err)
	}
	dot := exec.CommandContext(t.Context(), "dot", "-Tsvg")
	dot.Stdin = &source
	svg, err := dot.Output()
	if err != nil {
		t.Fatal(err)
	}
	var drawn struct {
		Texts []string `xml:"g>g>text"`
	}
	if err := xml.Unmarshal(svg, &drawn); err != nil {
		t.Fatal(err)
	}
	for _, title := range titles {
		if !slices.Contains(drawn.Texts, title) {
			t.Errorf("%q is not among %q", title, drawn.Texts)
		}
	}
}
