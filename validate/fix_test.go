package validate_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

type failer interface{ Fatalf(string, ...any) }

func wrap(members string) string { return `{"verbose":{` + members + `}}` }

func fix(t failer, linter validate.Linter, src string) (string, []validate.Finding) {
	mended, left, err := linter.Fix([]byte(src))
	if err != nil {
		t.Fatalf("%v in %s", err, src)
	}
	return string(mended), left
}

// fixes are members of a root resource, before and after.
var fixes = map[string][2]string{
	"nulls":                     {`"title":null,"href":null,"id":"a","links":null`, `"id":"a"`},
	"a null older member":       {`"type":null,"transitions":null`, ``},
	"a null before a type":      {`"typesOf":null,"type":"a"`, `"typesOf":["a"]`},
	"two members for one array": {`"queries":[{"uriParams":[{"name":"a"}],"fields":[{"name":"b"}]}]`, `"queries":[{"queryParams":[{"name":"a"}, {"name":"b"}]}]`},
	"a link with uriParams": {
		`"id":"a","links":[{"href":"/s","uriParams":[{"name":"q"}]},{"href":"/a"},{"href":"/t","uriParams":[]}]`,
		`"id":"a","links":[{"href":"/a"}],"queries":[{"href":"/s","queryParams":[{"name":"q"}]},{"href":"/t","queryParams":[]}]`},
	"an action with uriParams": {
		`"actions":[{"href":"/a","method":"put","uriParams":[{"name":"q"}]}]`,
		`"templatedActions":[{"hreft":"/a{?q}","method":"PUT","uriParams":[{"name":"q"}]}]`},
	"two lists for one array": {
		`"transitions":[{"href":"/a","queryParams":[]}],"links":[{"href":"/b","uriParams":[]}]`,
		`"queries":[{"href":"/a","queryParams":[]}, {"href":"/b","queryParams":[]}]`},
	"an unclear entry stays": {`"id":"a","transitions":[1,{"href":"/a"}]`, `"id":"a","transitions":[1],"links":[{"href":"/a"}]`},
	"the layout": {
		"\r\n\t\"transitions\" : [\r\n\t\t{\"href\": \"/a\"},\r\n\t\t{\"hreft\": \"/b\"}\r\n\t],\r\n\t\"links\": [\r\n\t\t{\"href\": \"/c\"}\r\n\t]\r\n",
		"\r\n\t\"templatedLinks\" : [\r\n\t\t{\"hreft\": \"/b\"}\r\n\t],\r\n\t\"links\": [\r\n\t\t{\"href\": \"/c\"},\r\n\t\t{\"href\": \"/a\"}\r\n\t]\r\n"},
	"a filter follows its items": {
		`"transitions":[{"rels":["up"],"href":"/a"},{"hreft":"/b"}],"templates":[{"forEach":["#/transitions[rel=up]"]}]`,
		`"links":[{"rels":["up"],"href":"/a"}],"templatedLinks":[{"hreft":"/b"}],"templates":[{"forEach":["#/links[rel=up]"]}]`},
	"a lone path becomes two": {
		`"transitions":[{"href":"/a"},{"hreft":"/b","name":"b"},{"href":"/c","name":"c"}],"semantics":[{"mapsTo":"#/transitions[].name"}]`,
		`"links":[{"href":"/a"},{"href":"/c","name":"c"}],"templatedLinks":[{"hreft":"/b","name":"b"}],"semantics":[{"mapsTo":["#/templatedLinks[].name", "#/links[].name"]}]`},
	"a path to a type": {
		`"typesOf":["a"],"type":"b","semantics":[{"mapsTo":"#/type"}]`, `"typesOf":["a", "b"],"semantics":[{"mapsTo":"#/typesOf[1]"}]`},
}

func TestFixes(t *testing.T) {
	for name, c := range fixes {
		if got, _ := fix(t, validate.Linter{}, wrap(c[0])); got != wrap(c[1]) {
			t.Errorf("%s:\ngot  %q\nwant %q", name, got, wrap(c[1]))
		}
	}
}

func TestFixesThatWouldGuessAreLeft(t *testing.T) {
	for _, members := range []string{
		`"actions":[{"method":"PUT","bodyParams":[{"name":"a"}],"fields":[{"name":"a"}]}]`,
		`"type":"a","type":"b"`,
		`"title":"a","title":null`,
		`"actions":[{"method":null}]`,
		`"transitions":[{"hreft":"/{a}","uriParams":[{"name":"a"}],"queryParams":[{"name":"a"}]}]`,
		`"actions":[{"href":"/a","uriParams":[]}]`,
		`"links":[{"href":"/{a}","uriParams":[{"name":"a"}]}]`,
		`"templates":[{"fields":[{"name":"a","value":1,"defaultValue":"x"}]}]`,
		`"templates":[{"fields":[{"name":"a","value":1,"typesOf":["array"]}]}]`,
		`"templates":[{"fields":[{"name":"a","defaultValue":1,"options":[{"value":"1"},{"value":"all"}]}]}]`,
		`"transitions":[{"href":"/a","method":"GET"}],"semantics":[{"mapsTo":"#/transitions[0].method"}]`,
	} {
		if got, left := fix(t, validate.Linter{}, wrap(members)); got != wrap(members) || len(left) == 0 {
			t.Errorf("%s became %s, with %v", members, got, left)
		}
	}
}

func TestFixAndEncodings(t *testing.T) {
	const layout = "{\"verbose\": {\r\n\t\"rels\": %s,\r\n\t\"properties\": {\"é\": 1.50}%s\r\n}}"
	wide := text.Encoding{UTF16: true, Mark: true}
	for from, to := range map[text.Encoding]text.Encoding{{Mark: true}: {}, wide: wide} {
		got, left := fix(t, validate.Linter{}, string(from.Encode(fmt.Sprintf(layout, `"up"`, ","))))
		if got != string(to.Encode(fmt.Sprintf(layout, `["up"]`, ""))) || (len(left) == 1) != to.UTF16 {
			t.Errorf("%+v: got %q and %v", from, got, left)
		}
	}
	if got, _ := fix(t, validate.Linter{}, "\uFEFF{"); got != "\uFEFF{" {
		t.Errorf("unreadable text became %q", got)
	}
}

func TestAFixPastALimitLeavesTheOthers(t *testing.T) {
	got, left := fix(t, validate.Linter{Limits: limits.Config{Depth: 3}}, wrap(`"rels":"up","meta":{"rels":"up"},"type":"a"`))
	if got != wrap(`"rels":["up"],"meta":{"rels":"up"},"typesOf":["a"]`) || len(left) != 1 || !strings.Contains(left[0].Message, "not fixed: nesting is deeper") {
		t.Errorf("got %s and %v", got, left)
	}
}

func TestFixingThatNeverSettlesSaysSo(t *testing.T) {
	grow := validate.Rule{ID: "grow", Check: func(p *validate.Pass) {
		p.ReportFix("/verbose/title", "longer", verbose.StringValue(p.Document().Root.Title+"x"))
	}}
	got, left, err := validate.Linter{Rules: []validate.Rule{grow}}.Fix([]byte(wrap("")))
	if err == nil || !strings.Contains(err.Error(), `"grow"`) || len(left) != 1 || !strings.Contains(string(got), "xxx") {
		t.Errorf("got %v and %v", left, err)
	}
}

func TestFixRespectsTheConfiguration(t *testing.T) {
	off := validate.Linter{Config: validate.Config{Overrides: []validate.Override{
		{Pointers: []string{"/verbose/meta/links/0"}, Rules: map[string]validate.Severity{"legacy-member": validate.Off}},
	}}}
	got, _ := fix(t, off, wrap(`"meta":{"links":[{"href":"/a","uriParams":[]},{"href":"/b","uriParams":[]}]}`))
	if want := wrap(`"meta":{"links":[{"href":"/a","uriParams":[]}], "queries":[{"href":"/b","queryParams":[]}]}`); got != want {
		t.Errorf("got %s", got)
	}
}

func TestSpecificationExamplesAreMended(t *testing.T) {
	for _, file := range testkit.Corpus(t, "verbose-spec/*.json") {
		_, left := fix(t, validate.Linter{}, string(testkit.ReadFile(t, file)))
		if left = atLeast(validate.Warning, left); (len(left) > 0) != strings.HasPrefix(filepath.Base(file), "10") { // a missing comma is a guess
			t.Errorf("%s: %v", file, left)
		}
	}
}

// older draws the members of a resource with older members. Each transition and field has a title of its own.
func older(t *rapid.T, count *int, depth int) string {
	list := func(member string, shapes ...string) string {
		var entries []string
		for range rapid.IntRange(0, 3).Draw(t, member) {
			*count++
			shape := strings.ReplaceAll(rapid.SampledFrom(shapes).Draw(t, "shape"), "F", fmt.Sprintf(`[{"name":"f","title":"f%d"}]`, *count))
			shape = strings.ReplaceAll(shape, "Q", fmt.Sprintf(`[{"name":"q","title":"q%d"}]`, *count))
			if member == "includes" {
				shape = older(t, count, depth+1)
			}
			entries = append(entries, fmt.Sprintf(`{"title":"t%d","name":%q,%s}`, len(entries)+100**count, rapid.SampledFrom([]string{"a", "b"}).Draw(t, "name"), shape))
		}
		return `"` + member + `":[` + strings.Join(entries, ",") + `]`
	}
	link, query, patch := `"href":"/"`, `"href":"/","uriParams":F`, `"href":"/","method":"PATCH","fields":F`
	put, search := `"href":"/","method":"PUT","bodyParams":Q,"fields":F`, `"href":"/","method":"PUT","uriParams":F,"queryParams":Q`
	members := []string{list("links", link, query), list("queries", query), list("actions", put, patch, search), list("transitions", link, query, patch, put, search)}
	if depth == 0 {
		members = append(members, list("includes", ""))
	}
	return strings.Join(members, ",")
}

// selected returns what the first semantic's paths select.
func selected(doc *verbose.Document) (values []string) {
	for _, expr := range doc.Root.Semantics[0].MapsTo {
		for m := range vpath.MustParse(expr).Select(doc) {
			values = append(values, m.Value().Text())
		}
	}
	return values
}

func TestPathsFollowWhatMoves(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		members := older(t, new(int), 0)
		for range 10 {
			one := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "step") }
			brackets := func() string { return one("[]", "[0]", "[1]", "[name=a]", "[1][name=b]") }
			path := "#/" + one("", "includes"+brackets()+".") + one("links", "queries", "actions", "transitions") + brackets() +
				one("", "", ".fields[0]", ".uriParams[]", ".queryParams[name=q]", ".bodyParams[]") + ".title"
			src := wrap(members + `,"semantics":[{"mapsTo":"` + path + `"}]`)
			doc, _ := verbose.Parse([]byte(src))
			mended, _ := fix(t, validate.Linter{}, src)
			fixed, _ := verbose.Parse([]byte(mended))
			for _, after := range []*verbose.Document{verbose.Upgrade(doc), fixed, verbose.Upgrade(fixed)} {
				if want := selected(doc); want != nil && !slices.Equal(selected(after), want) {
					t.Fatalf("%s became %q, which selects %q and not %q in %s", path, after.Root.Semantics[0].MapsTo, selected(after), want, src)
				}
			}
		}
	})
}

// checkFix holds that fixing twice is fixing once, that what is left is what lint finds, that
// no string or number is dropped, and that fixing makes no error, where none can be hidden.
func checkFix(t failer, src string) {
	once, left := fix(t, validate.Linter{}, src)
	if twice, _ := fix(t, validate.Linter{}, once); twice != once {
		t.Fatalf("once:  %s\ntwice: %s", once, twice)
	}
	samePlace := func(a, b validate.Finding) bool { return a.Rule == b.Rule && a.Position == b.Position }
	if found := validate.Lint([]byte(once)); !slices.EqualFunc(left, found, samePlace) {
		t.Fatalf("Fix left %v, and Lint finds %v in %s", left, found, once)
	}
	after, bad := jsontext.Read([]byte(once), limits.Config{})
	if bad != nil && once != src {
		t.Fatalf("%v in %s", bad, once)
	}
	if before, bad := jsontext.Read([]byte(src), limits.Config{}); bad == nil {
		kept := scalars(after, map[string]bool{})
		for value := range scalars(before, map[string]bool{}) {
			if !kept[value] {
				t.Fatalf("%q is gone: %s became %s", value, src, once)
			}
		}
	}
	count := func(findings []validate.Finding, rules ...string) int {
		return len(slices.DeleteFunc(slices.Clone(findings), func(f validate.Finding) bool { return !slices.Contains(rules, f.Rule) }))
	}
	before := validate.Lint([]byte(src))
	if count(left, "duplicate-key") > count(before, "duplicate-key") ||
		count(before, "legacy-member", "namespace") == 0 && len(atLeast(validate.Error, left)) > len(atLeast(validate.Error, before)) {
		t.Fatalf("fixing made an error: %s became %s", src, once)
	}
}

// scalars gathers the text of every string, number and boolean, but for the members that fixes respell.
func scalars(n jsontext.Node, into map[string]bool) map[string]bool {
	for key, value := range n.Pairs() {
		if !slices.Contains([]string{"method", "href", "hreft", "mapsTo", "forEach"}, key.Text()) {
			scalars(value, into)
		}
	}
	for _, element := range n.Elements() {
		scalars(element, into)
	}
	if n.Kind() > jsontext.Null && n.Kind() < jsontext.Array {
		into[n.Text()] = true
	}
	return into
}

func TestFixing(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) { checkFix(t, string(mutated(t))) })
}

func FuzzFix(f *testing.F) {
	for _, e := range examples(f) {
		if e.format == "verbose" {
			f.Add(e.failing)
		}
	}
	for _, c := range fixes {
		f.Add(wrap(c[0]))
	}
	f.Fuzz(func(t *testing.T, src string) { checkFix(t, src) })
}
