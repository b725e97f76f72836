package convert_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestASoundDocumentIsWrittenWithNoLintError(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	matters := func(f validate.Finding) bool { return f.Severity.AtLeast(validate.Warning) }
	sound := 0
	for _, sample := range [][]byte{testkit.ReadFile(t, "testdata/verbose.json"), workload.Page(2, 1)} {
		for range 100 {
			source := testkit.Bend(random, sample)
			if slices.ContainsFunc(validate.Lint(source), matters) {
				continue
			}
			sound++
			doc, err := verbose.Parse(source)
			if err != nil {
				t.Fatal(err)
			}
			for _, name := range foreignNames {
				data, _ := write(t, name, doc, base)
				for _, f := range (validate.Linter{Format: name}).Lint(data) {
					if f.Severity == validate.Error {
						t.Errorf("%s: %v in\n%s", name, f, data)
					}
				}
			}
		}
	}
	if sound < 25 {
		t.Errorf("only %d documents were sound", sound)
	}
}
