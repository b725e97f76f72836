package validate_test

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/verbose"
)

func atLeast(threshold validate.Severity, findings []validate.Finding) []validate.Finding {
	return slices.DeleteFunc(findings, func(f validate.Finding) bool { return !f.Severity.AtLeast(threshold) })
}

func TestCases(t *testing.T) {
	type place struct {
		Rule         string
		Line, Column int
	}
	var cases []struct {
		Name, Document string
		Findings       []place
	}
	if err := json.Unmarshal(testkit.ReadFile(t, "testdata/lint.json"), &cases); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		var got []place
		for _, f := range atLeast(validate.Warning, validate.Lint([]byte(c.Document))) {
			got = append(got, place{f.Rule, f.Line, f.Column})
		}
		if !slices.Equal(got, c.Findings) {
			t.Errorf("%s: got %v, want %v", c.Name, got, c.Findings)
		}
	}
}

// examples returns the rows of the manual's table: rule, severity, failing, passing, fixed.
func examples(t testing.TB) (rows [][]string) {
	row := regexp.MustCompile("(?m)^\\| `([a-z-]+)` \\| (\\w+) \\| `(.*)` \\| `(.*)` \\| (yes|no) \\|")
	for _, m := range row.FindAllStringSubmatch(string(testkit.ReadFile(t, "../docs/lint.md")), -1) {
		for i := 3; i <= 4 && m[i][0] != '{'; i++ {
			m[i] = `{"verbose": {` + m[i] + `}}`
		}
		rows = append(rows, m[1:])
	}
	return rows
}

func TestEveryRuleOfTheManual(t *testing.T) {
	shown := map[string]bool{"encoding": true}
	for _, row := range examples(t) {
		shown[row[0]] = true
		failing := validate.Lint([]byte(row[2]))
		if len(failing) == 0 || slices.ContainsFunc(failing, func(f validate.Finding) bool { return f.Rule != row[0] || string(f.Severity) != row[1] }) {
			t.Errorf("%s gives %v", row[2], failing)
		}
		if passing := validate.Lint([]byte(row[3])); len(passing) > 0 {
			t.Errorf("%s gives %v", row[3], passing)
		}
		if got, _ := (validate.Linter{}).Fix([]byte(row[2])); string(got) != map[string]string{"yes": row[3], "no": row[2]}[row[4]] {
			t.Errorf("%s is fixed to %s", row[2], got)
		}
	}
	for _, rule := range validate.DefaultRules() {
		if !shown[rule.ID] {
			t.Errorf("the manual has no example of %s", rule.ID)
		}
	}
}

func TestFixKeepsEncodingAndLayout(t *testing.T) {
	const layout = "{\"verbose\": {\r\n\t\"rels\": %s,\r\n\t\"properties\": {\"é\": 1.50}%s\r\n}}"
	for _, enc := range []text.Encoding{{Mark: true}, {UTF16: true, Mark: true}} {
		got, left := validate.Linter{}.Fix(enc.Encode(fmt.Sprintf(layout, `"up"`, ",")))
		if string(got) != string(enc.Encode(fmt.Sprintf(layout, `["up"]`, ""))) || len(left) != 1 || left[0].Rule != "encoding" {
			t.Errorf("%+v: got %q and %v", enc, got, left)
		}
	}
}

func TestSpecificationExamplesAreMended(t *testing.T) {
	for _, file := range testkit.Corpus(t, "verbose-spec/*.json") {
		_, left := validate.Linter{}.Fix(testkit.ReadFile(t, file))
		if left = atLeast(validate.Warning, left); (len(left) > 0) != strings.HasPrefix(filepath.Base(file), "10") { // a missing comma is a guess
			t.Errorf("%s: %v", file, left)
		}
	}
}

// mutated is a page with a few members renamed or values replaced.
func mutated(t *rapid.T) []byte {
	page := string(workload.Page(1, 1))
	names := strings.Fields("type typeOf transitions fields uriParams method href hreft name rels value embedAs meta mapsTo version prefix links x")
	values := []string{`null`, `1`, `true`, `""`, `"put"`, `[]`, `[1]`, `["a"]`, `{}`, `[{}]`, `[{"href":"/a","method":"patch"}]`}
	for range rapid.IntRange(1, 3).Draw(t, "changes") {
		at := rapid.SampledFrom(regexp.MustCompile(`"\w+":`).FindAllStringIndex(page, -1)).Draw(t, "member")
		key := `"` + rapid.SampledFrom(names).Draw(t, "name") + `":`
		if rapid.Bool().Draw(t, "adds") {
			key += rapid.SampledFrom(values).Draw(t, "value") + "," + page[at[0]:at[1]]
		}
		page = page[:at[0]] + key + page[at[1]:]
	}
	return []byte(page)
}

func TestShapeRulesAgreeWithTheSchema(t *testing.T) {
	shape := validate.Linter{Rules: validate.DefaultRules()[:7]}
	testkit.Check(t, func(t *rapid.T) {
		for range 5 {
			data := mutated(t)
			if ours, theirs := shape.Lint(data), validate.Schema(data); len(ours) != len(theirs) {
				t.Fatalf("lint: %v\nschema: %v\n%s", ours, theirs, data)
			}
		}
	})
}

// checkFix holds that fixing twice is fixing once, and that what was readable stays so.
func checkFix(t interface{ Fatalf(string, ...any) }, data []byte) {
	once, _ := validate.Linter{}.Fix(data)
	if twice, _ := (validate.Linter{}).Fix(once); string(twice) != string(once) {
		t.Fatalf("once:  %s\ntwice: %s", once, twice)
	}
	if _, err := verbose.ParseValue(once); err != nil && string(once) != string(data) {
		t.Fatalf("%v in %s", err, once)
	}
}

func TestFixing(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		data := mutated(t)
		checkFix(t, data)
		// Only an older member or a misspelt namespace can hide an error that a fix reveals.
		before := validate.Lint(data)
		hides := slices.ContainsFunc(before, func(f validate.Finding) bool { return f.Rule == "legacy-member" || f.Rule == "namespace" })
		if _, after := (validate.Linter{}).Fix(data); !hides && len(atLeast(validate.Error, after)) > len(atLeast(validate.Error, before)) {
			t.Fatalf("fixing made an error: %v", after)
		}
	})
}

func FuzzFix(f *testing.F) {
	for _, row := range examples(f) {
		f.Add([]byte(row[2]))
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkFix(t, data) })
}

func TestTheWorkloadIsClean(t *testing.T) {
	if got := atLeast(validate.Warning, validate.Lint(workload.Page(50, 2))); len(got) > 0 {
		t.Error(got)
	}
}

func BenchmarkLint(b *testing.B) {
	data := workload.Page(10_000, 1)
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		validate.Lint(data)
	}
}

func ExampleRule() {
	titled := validate.Rule{ID: "title", Doc: "A resource needs a title.", Severity: validate.Warning, Check: func(p *validate.Pass) {
		for _, at := range p.Places() {
			if r, ok := at.Item().(*verbose.Resource); ok && r.Title == "" {
				p.Report(at.Pointer(), "add a title")
			}
		}
	}}
	linter := validate.Linter{Rules: append(validate.DefaultRules(), titled)}
	fmt.Println(linter.Lint([]byte(`{"verbose": {}}`)))
	// Output: [1:13: warning: add a title [title]]
}

func TestFixesThatWouldGuessAreLeft(t *testing.T) {
	for _, members := range []string{
		`"actions":[{"method":"PUT","bodyParams":[{"name":"a"}],"fields":[{"name":"a"}]}]`,
		`"type":"a","type":"b"`,
		`"templates":[{"fields":[{"name":"a","value":1,"defaultValue":"x"}]}]`,
		`"transitions":[{"href":"/a"}],"templates":[{"forEach":["#/transitions[]"]}]`,
	} {
		src := `{"verbose":{` + members + `}}`
		if got, left := (validate.Linter{}).Fix([]byte(src)); string(got) != src || len(left) == 0 {
			t.Errorf("%s became %s, with %v", src, got, left)
		}
	}
}
