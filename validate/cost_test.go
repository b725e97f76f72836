package validate_test

import (
	"reflect"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/validate"
)

func TestLintAllocatesNothingForAnItem(t *testing.T) {
	data := workload.Page(400, 1)
	testkit.AllocatesAtMost(t, 300, func() { validate.Lint(data) })
}

// With the default rules, one run's memory serves the next. A linter with its own list of rules starts afresh.
func TestOneRunLeavesNothingToTheNext(t *testing.T) {
	documents := [][]byte{
		workload.Page(3, 1),
		[]byte(`{"verbose":{"includes":[{"id":"a","x":1,"href":"a b"},{"id":"a","rels":["q:r"],"links":[{"embedAs":"film"}]}],"actions":[{}]}}`),
		workload.Page(300, 1),
		[]byte(`{"verbose":{"includes":[{},{"links":[{}]},3],"actions":[{"method":"POST"}],"properties":{"a":1,"a":2}}}`),
		[]byte(`{"verbose":{"links":[{"href":"/",}]}}`),
		[]byte(`{"verbose":{"links":[`),
	}
	var got [][]validate.Finding
	for range 4 {
		for _, data := range documents {
			got = append(got, validate.Lint(data))
		}
	}
	for i := range got {
		if want := (validate.Linter{Rules: validate.DefaultRules()}).Lint(documents[i%len(documents)]); !reflect.DeepEqual(got[i], want) {
			t.Errorf("run %d: got %v, want %v", i, got[i], want)
		}
	}
}

func TestARepeatedKeyIsFoundWhereverItStands(t *testing.T) {
	for _, src := range []string{
		`{"verbose":{},"verbose":{}}`, `{"verbose":{},"x":1,"x":2}`, `{"verbose":{},"x":[{"a":1,"a":2}]}`,
		`{"verbose":{"id":"a","i\u0064":"b"}}`, `{"verbose":{"version":"0.4","version":"0.4"}}`, `{"verbose":{"x":1,"x":2}}`,
		`{"verbose":{"links":[{"method":"a","method":"b"}]}}`, `{"verbose":{"templatedActions":[],"templatedActions":[]}}`,
		`{"verbose":{"title":{"a":1,"a":2}}}`, `{"verbose":{"properties":{"é":{"é":1},"b":{},"é":2}}}`,
	} {
		found := 0
		for _, f := range validate.Lint([]byte(src)) {
			if f.Rule == "duplicate-key" {
				found++
			}
		}
		if found != 1 {
			t.Errorf("%d repeated keys in %s", found, src)
		}
	}
}

func TestAFaultyWordIsReportedEachTime(t *testing.T) {
	link := `{"href":"/","rels":["q:r","nxt"],"typesOf":["edn:nothing"],"responseTypes":["pdf"]}`
	counts := map[string]int{}
	for _, f := range validate.Lint([]byte(`{"verbose":{"queries":[` + link + `],"includes":[{"links":[` + link + `,` + link + `]}]}}`)) {
		counts[f.Rule]++
	}
	if want := map[string]int{"undeclared-prefix": 3, "unknown-rel": 3, "type-mismatch": 3, "bad-media-type": 3}; !reflect.DeepEqual(counts, want) {
		t.Errorf("got %v", counts)
	}
}
