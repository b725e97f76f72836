package linkheader

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/uri"
)

var next = []string{"next"}

var cases = map[string]struct {
	header string
	want   []Link
}{
	"a token":               {`</a>;rel=next`, []Link{{Target: "/a", Rels: next}}},
	"several rels":          {"<>; rel=\"first \t https://r.example/x\"", []Link{{Rels: []string{"first", "https://r.example/x"}}}},
	"delimiters in the URL": {`</a,b;c="d>; rel=next, </e>; rel=next`, []Link{{Target: `/a,b;c="d`, Rels: next}, {Target: "/e", Rels: next}}},
	"delimiters in quotes":  {`</a>; title="x, <y>; rel=\"no\" \\"; rel=next`, []Link{{Target: "/a", Rels: next, Title: `x, <y>; rel="no" \`}}},
	"case and spaces":       {`, ,</a> ; REL = next ; flag ; Type = "a/b" ;,`, []Link{{Target: "/a", Rels: next, Type: "a/b"}}},
	"the first counts":      {`</a>; rel=next; rel=prev; title=1; title=2`, []Link{{Target: "/a", Rels: next, Title: "1"}}},
	"an anchor":             {`</a>; rel=next; anchor="#b"`, []Link{{Target: "/a", Rels: next, Anchor: "#b"}}},
	"title* wins":           {`</a>; title*=UTF-8'de'%c3%bcber%20uns; title=x; rel=next`, []Link{{Target: "/a", Rels: next, Title: "über uns"}}},
	"title* in Latin-1":     {`</a>; title*=iso-8859-1''%A3; rel=next`, []Link{{Target: "/a", Rels: next, Title: "£"}}},
	"title* unreadable":     {`</a>; title*=UTF-8''%ff; title=x; rel=next`, []Link{{Target: "/a", Rels: next, Title: "x"}}},
	"no rel":                {`</a>; title=x, </b>; rel=""`, nil},
	"after a bad one":       {`/a; title=", </no>; rel=next", </b>; rel=next`, []Link{{Target: "/b", Rels: next}}},
	"an open URL":           {`</a; rel=next`, nil},
	"an open quote":         {`</a>; rel="next\`, []Link{{Target: "/a", Rels: next}}},
}

func TestParse(t *testing.T) {
	for name, c := range cases {
		if got := Parse(c.header); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
	if got := Parse(`</open`, `</a>; rel=next`); len(got) != 1 {
		t.Errorf("a bad line spoilt the next: %+v", got)
	}
}

// FuzzParse writes what was read, and demands the same links from that.
func FuzzParse(f *testing.F) {
	for _, c := range cases {
		f.Add(c.header)
	}
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace
	f.Fuzz(func(t *testing.T, header string) {
		links := Parse(header)
		var written []string
		for _, l := range links {
			if !utf8.ValidString(l.Title) {
				t.Errorf("the title %q is not text", l.Title)
			}
			written = append(written, fmt.Sprintf(`<%s>; rel="%s"; anchor="%s"; type="%s"; title*=UTF-8''%s`,
				l.Target, escape(strings.Join(l.Rels, " ")), escape(l.Anchor), escape(l.Type), uri.Escape(l.Title)))
		}
		if again := Parse(strings.Join(written, ", ")); !reflect.DeepEqual(again, links) {
			t.Errorf("read %+v, and from %q then %+v", links, written, again)
		}
	})
}
