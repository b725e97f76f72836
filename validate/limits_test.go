package validate_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/validate"
)

// numbered joins copies of a text, with the number of each in place of @.
func numbered(text string, count int) string {
	all := make([]string, count)
	for i := range all {
		all[i] = strings.ReplaceAll(text, "@", fmt.Sprint(i))
	}
	return strings.Join(all, ",")
}

func TestWorkEndsWithTheLastFinding(t *testing.T) {
	const count = 10_000
	linter := validate.Linter{Limits: limits.Config{Results: 10}}
	for name, members := range map[string]string{
		"different rels":  `"rels":[` + numbered(`"r@"`, count) + `]`,
		"one rel":         `"rels":[` + numbered(`"r"`, count) + `]`,
		"media types":     `"links":[{"href":"/","responseTypes":[` + numbered(`"t@"`, count) + `]}]`,
		"unknown members": numbered(`"m@":1`, count),
		"repeated nulls":  numbered(`"id":null`, count),
		"trailing commas": `"properties":{"a":[` + numbered(`[1,]`, count) + `]}`,
	} {
		t.Run(name, func(t *testing.T) {
			data := []byte(`{"verbose":{` + members + `}}`)
			namesLimit := func(f validate.Finding) bool { return strings.Contains(f.Message, "more results than the limit") }
			if findings := linter.Lint(data); len(findings) > 11 || !slices.ContainsFunc(findings, namesLimit) {
				t.Errorf("got %d findings, or none names the limit", len(findings))
			}
			testkit.AllocatesAtMost(t, count+count/2, func() { linter.Lint(data) }) // a finding takes several
		})
	}
}

func TestEveryOneOfManyFaultyWordsIsReportedInOrder(t *testing.T) {
	const count = 17_000
	data := `{"verbose":{"rels":[` + numbered(`"r@","self"`, count) + `],"links":[{"href":"a b"}]}}`
	findings := validate.Lint([]byte(data))
	if len(findings) != count+1 || findings[count].Rule != "bad-uri" {
		t.Fatalf("got %d findings", len(findings))
	}
	for i, f := range findings[:count] {
		if f.Pointer != fmt.Sprint("/verbose/rels/", 2*i) || !strings.Contains(f.Message, fmt.Sprintf(`"r%d"`, i)) {
			t.Fatalf("finding %d is %v at %s", i, f, f.Pointer)
		}
	}
}

func TestARuleThatIsOffDoesNoWork(t *testing.T) {
	data := []byte(`{"verbose":{"rels":[` + numbered(`"r@"`, 10_000) + `]}}`)
	linter := validate.Linter{Config: validate.Config{Rules: map[string]validate.Severity{"unknown-rel": validate.Off}}}
	testkit.AllocatesAtMost(t, 1_000, func() { linter.Lint(data) })

	on := map[string]validate.Severity{"unknown-rel": validate.Error}
	linter.Config.Overrides = []validate.Override{{Pointers: []string{"/verbose/rels/7"}, Rules: on}}
	if findings := linter.Lint(data); len(findings) != 1 || findings[0].Pointer != "/verbose/rels/7" {
		t.Errorf("where an override turns it on: got %v", findings)
	}
}

func TestAFixWithNoRoomSaysThatTheOutputIsTooLarge(t *testing.T) {
	data := []byte(`{"verbose":{"links":[` + numbered(`{"href":"/","rels":"item"}`, 100) + `]}}`)
	most := len(data) + 10*len("[]")
	mended, left, err := validate.Linter{Limits: limits.Config{DocumentBytes: most}}.Fix(data)
	if err != nil || len(mended) != most || len(left) != 90 {
		t.Fatalf("got %d bytes and %d findings, %v", len(mended), len(left), err)
	}
	if !strings.Contains(left[0].Message, "not fixed: the output is larger than the limit of") {
		t.Errorf("got %v", left[0])
	}
}

func TestTooManyDistinctPathsEndTheChecking(t *testing.T) {
	path := `"#i@` + strings.Repeat(".a", 2_000) + `"`
	data := `{"verbose":{"templates":[{"method":"POST","forEach":[` + numbered(path, 6_100) + `]}]}}`
	findings := validate.Lint([]byte(data))
	if len(findings) != 1 || !strings.Contains(findings[0].Message, "paths: there are more results than the limit") {
		t.Errorf("got %d findings", len(findings))
	}
}

func TestTheValuesOfAllFieldsShareOneBound(t *testing.T) {
	field := `{"name":"f@","currentValue":"a","extend":{"pattern":"a|@` + strings.Repeat("b{1000}", 50) + `"}}`
	data := `{"verbose":{"queries":[{"href":"/","queryParams":[` + numbered(field, 10) + `]}]}}`
	findings := validate.Linter{Limits: limits.Config{Elements: 1_000_000}}.Lint([]byte(data))
	if len(findings) != 1 || !strings.Contains(findings[0].Message, "its pattern takes too many steps") {
		t.Errorf("got %v", findings)
	}
}
