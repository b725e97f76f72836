package eva_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/eva"
)

// TestSpecificationExamples reads the long examples from the specification, which lies
// beside the corpus, and compares each with its EDN once its known slips are mended.
func TestSpecificationExamples(t *testing.T) {
	_, examples, _ := strings.Cut(string(testkit.ReadFile(t, testkit.Corpus(t, "../spec/eva.md")[0])), "\n## Examples")
	blocks := map[string][]string{}
	for _, m := range regexp.MustCompile("(?s)```(\\w+)\\s*\n(.*?)```").FindAllStringSubmatch(examples, -1) {
		blocks[m[1]] = append(blocks[m[1]], m[2])
	}
	source, json := blocks["clojure"], blocks["JSON"]
	if len(source) != 7 || len(json) != 4 {
		t.Fatalf("found %d blocks of EDN and %d of JSON", len(source), len(json))
	}
	for i, c := range []struct {
		edn   string
		mends [][2]string
	}{
		{`{"reference" ` + source[0] + ` "transaction" ` + source[1] + `}`, [][2]string{
			{`test-server`, `test-service`},
			{`("value": "db/id"\s*},\s*{)`, `$1"tag":"db/id",`},
		}},
		{source[2], [][2]string{
			{`"book"`, `"books"`},
			{`},\s*(8796093023232)`, `},{"type":"in","value":$1}`},
			{`(?s)({\s*"tag": "datom".*?\]\s*})`, `{"type":"l","value":[$1]}`},
		}},
		{`{"query" ` + source[3] + ` "p[0]" ` + source[4] + ` "p[1]" ` + source[5] + `}`, nil},
		{source[6], nil},
	} {
		for _, mend := range c.mends {
			json[i] = regexp.MustCompile(mend[0]).ReplaceAllString(json[i], mend[1])
		}
		if got, _, err := eva.ParseEnvelope([]byte(json[i])); err != nil || !edn.Equal(got, parseEDN(t, c.edn)) {
			t.Errorf("example %d: got %v, %v", i+1, got, err)
		}
	}
}
