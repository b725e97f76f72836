package validate_test

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/validate"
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

func rulesOf(findings []validate.Finding) (ids []string) {
	for _, f := range findings {
		ids = append(ids, f.Rule)
	}
	return ids
}

func TestOneMistakeIsOneFinding(t *testing.T) {
	for members, want := range map[string]string{
		`"transitions":[{"href":"/a"}],"templates":[{"forEach":["#/transitions[]"]}]`:                                     "legacy-member",
		`"transitions":[{"id":"a","href":"/a"}],"templates":[{"forEach":["#a"]}]`:                                         "legacy-member",
		`"templatedLinks":[{"hreft":"/{a}","uriParams":[{"name":1}]}]`:                                                    "wrong-type",
		`"includes":[{"id":"a","properties":5}],"semantics":[{"mapsTo":["#a/properties.x","#/includes[].properties.x"]}]`: "wrong-type",
		`"templates":[{"method":"PUT","bodyParams":[{"name":"a"}],"fields":[{"name":"a"}],"queryParams":[{"name":"a"}]}]`: "duplicate-field",
		`"links":[{"hreft":"/{a}"}]`:         "unknown-member",
		`"rels":["see also: this"]`:          "unknown-rel",
		`"rels":["rdap-up","https://a/b c"]`: "unknown-rel",
		`"title":'a,]'`:                      "syntax",
	} {
		if got := rulesOf(validate.Lint([]byte(wrap(members)))); !slices.Equal(got, []string{want}) {
			t.Errorf("%s: got %v, want %s", members, got, want)
		}
	}
}

func TestOwnRulesAlone(t *testing.T) {
	linter := validate.Linter{Rules: []validate.Rule{{ID: "own", Check: func(p *validate.Pass) { p.Report("/verbose", "here") }}}}
	for src, want := range map[string][]string{wrap(""): {"own"}, `{"verbose":`: {"syntax"}, `{"versbose":{}}`: nil} {
		if got := rulesOf(linter.Lint([]byte(src))); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", src, got, want)
		}
	}
}

func TestLimits(t *testing.T) {
	var paths []string
	for i := range 20 {
		paths = append(paths, fmt.Sprintf(`"#/includes[%s]"`, strings.Repeat(" ", i)))
	}
	wrong := `"links":[` + strings.Repeat(`{"href":1},`, 20) + `{}]`
	for name, c := range map[string]struct {
		members, want string
		limits        limits.Config
		schemaToo     bool
	}{
		"size":     {`"title":"0123456789"`, "limit of 20 bytes", limits.Config{DocumentBytes: 20}, true},
		"depth":    {`"properties":{"a":[]}`, "limit of 3", limits.Config{Depth: 3}, true},
		"items":    {`"includes":[{},{}]`, "items than the limit of 2", limits.Config{Items: 2}, true},
		"findings": {wrong, "results than the limit of 10", limits.Config{Results: 10}, true},
		"commas":   {`"x":[` + strings.Repeat(`[1,],`, 20) + `]`, "results than the limit of 10", limits.Config{Results: 10}, false},
		"one long key in many pointers": {
			`"properties":{"` + strings.Repeat("k", 1000) + `":{"a":1,"a":1,"a":1,"a":1}}`, "results than the limit of 10", limits.Config{Results: 10}, false},
		"paths times items": {
			`"includes":[` + strings.Repeat(`{},`, 63) + `{}],"templates":[{"forEach":[` + strings.Join(paths, ",") + `]}]`,
			"elements than the limit of 500", limits.Config{Elements: 500}, false},
		"a path": {`"semantics":[{"mapsTo":"#/properties.abc"}]`, "limit of 9 bytes", limits.Config{ExpressionBytes: 9}, false},
	} {
		data := []byte(wrap(c.members))
		results := [][]validate.Finding{validate.Linter{Limits: c.limits}.Lint(data)}
		if c.schemaToo {
			results = append(results, validate.Validator{Limits: c.limits}.Validate(data))
		}
		for _, got := range results {
			if len(got) > 11 || !slices.ContainsFunc(got, func(f validate.Finding) bool {
				return f.Severity == validate.Error && strings.Contains(f.Message, c.want)
			}) {
				t.Errorf("%s: got %v", name, got)
			}
		}
		if got := fmt.Sprint(validate.Lint(data)); strings.Contains(got, "limit") {
			t.Errorf("%s, within the default limits: %s", name, got)
		}
	}
}

func TestNestedValuesAreLintedByTheRulesOfARequest(t *testing.T) {
	const field = "/verbose/actions/0/bodyParams/0"
	findings := atLeast(validate.Warning, validate.Lint([]byte(`{"verbose": {
		"properties": {"whole": 2.0, "part": 2.5},
		"semantics": [{"name": "whole", "typesOf": ["integer"]}, {"name": "part", "typesOf": ["integer"]}],
		"actions": [{"method": "POST", "bodyParams": [{"name": "rows", "currentValue": "[{\"n\": 1.5, \"s\": \"a\"}]", "extend": {"items": {"extend": {"fields": [
			{"name": "n", "typesOf": ["integer"]},
			{"name": "s", "defaultValue": "c", "options": [{"value": "a"}]},
			{"name": "n"}
		]}}}}]}]
	}}`)))
	var got []string
	for _, f := range findings {
		got = append(got, f.Rule+" "+f.Pointer)
	}
	want := []string{
		"type-mismatch /verbose/properties/part",
		"type-mismatch " + field + "/currentValue",
		"option-mismatch " + field + "/extend/items/extend/fields/1/defaultValue",
		"duplicate-field " + field + "/extend/items/extend/fields/2/name",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
