package vpath_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

func parse(t testing.TB, members string) *verbose.Document {
	t.Helper()
	doc, err := verbose.Parse([]byte(`{"verbose":{` + members + `}}`))
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func values(matches []vpath.Match) string {
	var all []string
	for _, m := range matches {
		all = append(all, m.Value().String())
	}
	return strings.Join(all, " ")
}

const sample = `"prefixes":[{"prefix":"p","href":"http://a/"}],"meta":{"rels":["M"],"title":""},
"properties":{"a/b":{"~":1},"@this":2,"0":3,"g":[[[[[4]]]]],"l":[{"v":1e1},{"v":"10"},{"v":[null,"x]"]},{"v":9007199254740993}]},
"includes":[{"name":"outer","typesOf":["p:T"]},{"name":"own","typesOf":["p:T"],"prefixes":[{"prefix":"p","href":"http://b/"}]}]`

var selections = map[string]string{
	`#/properties.a\/b.~`:                 "/properties/a~1b/~0",
	`#/properties/@this`:                  "/properties/@this",
	`#/properties.0`:                      "/properties/0",
	`#/properties.l.0`:                    "",
	`#/properties.g[][0][][0][]`:          "/properties/g/0/0/0/0/0",
	`#/properties.l[ v = 10 ]`:            "/properties/l/0 /properties/l/1",
	`#/properties.l[v=10.0]`:              "/properties/l/0",
	`#/properties.l[v=null][v='x]']`:      "/properties/l/2",
	`#/properties.l[v=9007199254740992]`:  "",
	`#/properties[0=3].@this`:             "/properties/@this",
	`#/meta[rel=m].title`:                 "/meta/title",
	`#/meta.rels[]`:                       "/meta/rels/0",
	`#/includes[typesOf=http://a/T].name`: "/includes/0/name",
	`#/includes[typesOf=http://b/T]`:      "/includes/1",
	`#/includes[typesOf=http://a/t]`:      "",
	`#/includes[99999999999999999999]`:    "",
	`other.json#`:                         "",
}

func TestSelect(t *testing.T) {
	doc := parse(t, sample)
	for expr, want := range selections {
		var got []string
		for m := range vpath.MustParse(expr).Select(doc) {
			got = append(got, strings.TrimPrefix(m.Pointer(), "/verbose"))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", expr, got, want)
		}
	}
}

func TestMalformedPaths(t *testing.T) {
	for expr, column := range map[string]int{"a": 1, "#/": 3, "#/é.": 5, "#/a[": 4, "#/a[-1]": 5, "#/a[=1]": 5, `#/a[k="x]`: 7, "#/a[]b": 6, `#/a\`: 4} {
		_, err := vpath.Parse(expr)
		if got, _ := errors.AsType[*vpath.SyntaxError](err); got == nil || got.Column != column {
			t.Errorf("%s: got %v, want column %d", expr, err, column)
		}
	}
	if _, err := vpath.Parse("#" + strings.Repeat("a", 4096)); !errors.As(err, new(*limits.Error)) {
		t.Errorf("a long path: %v", err)
	}
}

// FuzzPath checks that a resolver, with its indexes, selects just what a plain walk does.
func FuzzPath(f *testing.F) {
	for expr := range selections {
		f.Add(expr)
	}
	for _, expr := range []string{"#/includes[rel=SHOP:order].id", "#/includes[properties.number=7.0].href", "#order-3/links[0]", "#/includes[typesOf=schema:Order].id"} {
		f.Add(expr)
	}
	long, _ := verbose.Parse(workload.Page(40, 1))
	docs := []*verbose.Document{parse(f, sample), long}
	f.Fuzz(func(t *testing.T, expr string) {
		p, err := vpath.Parse(expr)
		if err != nil {
			return
		}
		for _, doc := range docs {
			r, want := vpath.NewResolver(doc, vpath.Options{}), values(slices.Collect(p.Select(doc)))
			for range 2 { // the index is built for the second
				if got := values(slices.Collect(r.Select(p))); got != want {
					t.Fatalf("got %s, want %s", got, want)
				}
			}
			if err := r.Check(p); err != nil && want != "" {
				t.Fatalf("a path that selects is called mistaken: %v", err)
			}
		}
	})
}

func TestCheck(t *testing.T) {
	r := vpath.NewResolver(parse(t, `"properties":{"name":1}`), vpath.Options{})
	for expr, want := range map[string]string{
		"#x": "no item has the id", "#/lnks[]": `did you mean "links"`, "#/properties.nmae": `did you mean "name"`,
		"#/includes[rel=item].properties.a": "<nil>", "#/properties.list[].a": "<nil>", "#/meta": "<nil>",
	} {
		if got := fmt.Sprint(r.Check(vpath.MustParse(expr))); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", expr, got, want)
		}
	}
}

func TestSemanticsAreInheritedFromProfilesThatLoadOnce(t *testing.T) {
	profile := parse(t, `"includes":[
		{"id":"a","typesOf":["#b"],"semantics":[{"name":"x","label":"from a","mapsTo":"#a/properties.x"}]},
		{"id":"b","typesOf":["#a"],"semantics":[{"name":"x","label":"from b"},{"name":"y","label":"from b"}]}]`)
	var loaded []string
	load := func(_ context.Context, ref string) (*verbose.Document, string, error) {
		loaded = append(loaded, ref)
		return profile, "", nil
	}
	doc := parse(t, `"typesOf":["p#a","p#b"],"properties":{"x":1,"y":2,"l":[3]},"semantics":[{"label":"own","typesOf":["array"],"mapsTo":"#/properties.l[]"}]`)
	r := vpath.NewResolver(doc, vpath.Options{Base: "http://h/v1/d", Loader: load})
	meanings, err := r.Semantics(t.Context(), r.Top())
	var got []string
	for _, m := range meanings {
		got = append(got, m.Semantic.Label+"="+values(m.Matches))
	}
	if err != nil || !slices.Equal(got, []string{"own=[3]", "from a=1", "from b=2"}) || !slices.Equal(loaded, []string{"http://h/v1/p"}) {
		t.Errorf("got %q, %v; loaded %q", got, err, loaded)
	}
	if _, err := vpath.MustParse("p#a").Resolve(t.Context(), doc, vpath.Options{}); !errors.Is(err, vpath.ErrNotLoaded) {
		t.Errorf("with no loader: %v", err)
	}
}

func TestExtract(t *testing.T) {
	r := vpath.NewResolver(parse(t, `"prefixes":[{"prefix":"p","href":"/p/"}],
		"templates":[{"name":"outer","forEach":["#","#/includes[]"]}],
		"includes":[{},{"semantics":[{"mapsTo":["#/includes[1].properties.a","#/properties.b"]}]}]`), vpath.Options{Base: "http://h/d"})
	got, _ := verbose.Marshal(r.Extract(r.Top().Child("includes", 1)))
	const want = `{"verbose":{"prefixes":[{"prefix":"p","href":"/p/"}],"semantics":[{"mapsTo":["#/properties.a","http://h/d#/properties.b"]}],` +
		`"templates":[{"name":"outer","forEach":["#"]}]}}`
	if string(got) != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAnExtractedResourceHasOneVersion(t *testing.T) {
	doc := parse(t, `"version":"0.4","includes":[{},{"version":"0.3","x":1},{"version":7}]`)
	r := vpath.NewResolver(doc, vpath.Options{})
	for i, want := range []string{`"version":"0.4"`, `"version":"0.3","x":1`, `"version":"0.4"`} {
		got, err := verbose.Marshal(r.Extract(r.Top().Child("includes", i)))
		if string(got) != `{"verbose":{`+want+`}}` {
			t.Errorf("include %d: got %s (%v), want %s", i, got, err, want)
		}
	}
}

func BenchmarkSelect(b *testing.B) {
	p := vpath.MustParse("#/includes[name=order].properties.customer.email")
	for _, size := range workload.Sizes() {
		b.Run(strconv.Itoa(size), func(b *testing.B) {
			doc, _ := verbose.Parse(workload.Page(size, 1))
			for b.Loop() {
				count := 0
				for range p.Select(doc) {
					count++
				}
				if count != size {
					b.Fatalf("%d matches", count)
				}
			}
		})
	}
}

func Example() {
	doc, _ := verbose.Parse([]byte(`{"verbose": {"includes": [{"rels": ["item"], "properties": {"name": "Ada"}}]}}`))
	names := vpath.MustParse("#/includes[rel=item].properties.name")
	for m := range names.Select(doc) {
		fmt.Println(m.Pointer(), m.Value())
	}
	// Output: /verbose/includes/0/properties/name "Ada"
}
