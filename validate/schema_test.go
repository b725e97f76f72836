package validate_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/validate"
)

func TestSchemaFindings(t *testing.T) {
	for members, want := range map[string]string{
		`"x":1,"properties":{"n":1e999999999},"semantics":[{"mapsTo":"#"}]`: "",
		`"href":1,"href":"/a"`:       "",
		`"meta":{"rels":"é"}`:        `1:28 /verbose/meta/rels "rels" must be of type array, not a string`,
		`"actions":[{}]`:             `1:24 /verbose/actions/0 the member "method" is missing`,
		`"actions":[{"method":1}]`:   `1:34 /verbose/actions/0/method "method" must be of type string, not a number`,
		`"templates":[{"href":"/"}]`: `1:27 /verbose/templates/0/href a template`,
		`"links":[{"embedAs":"x"}]`:  `1:33 /verbose/links/0/embedAs "embedAs" must be one of`,
		`"id":"a",`:                  `1:21 /verbose/id trailing comma`,
	} {
		var got []string
		for _, f := range validate.Schema([]byte(`{"verbose":{` + members + `}}`)) {
			got = append(got, fmt.Sprintf("%d:%d %s %s", f.Line, f.Column, f.Pointer, f.Message))
		}
		if want == "" && got != nil || want != "" && (len(got) != 1 || !strings.HasPrefix(got[0], want)) {
			t.Errorf("%s: got %q, want %s", members, got, want)
		}
	}
}

func TestSpecificationExamplesValidate(t *testing.T) {
	for _, file := range testkit.Corpus(t, "verbose-spec/*.json") {
		flawed := slices.Contains([]string{"08", "10", "11", "12", "14"}, filepath.Base(file)[:2])
		if got := validate.Schema(testkit.ReadFile(t, file)); flawed != (len(got) == 1) || len(got) > 1 {
			t.Errorf("%s: %v", file, got)
		}
	}
}

func TestOwnSchema(t *testing.T) {
	own, err := validate.CompileSchema([]byte(`{"properties":{"a/b.c":{"$ref":"n.json"}}}`), validate.SchemaOptions{
		Load: func(string) ([]byte, error) { return []byte(`{"type":"number"}`), nil },
	})
	if err != nil {
		t.Fatal(err)
	}
	got := validate.Validator{Schemas: []*validate.CompiledSchema{own}}.Validate([]byte(`{"verbose":{},"a/b.c":"x"}`))
	if len(got) != 1 || got[0].Pointer != "/a~1b.c" || got[0].Column != 23 {
		t.Errorf("got %v", got)
	}
}

func TestRefusedSchemas(t *testing.T) {
	var fetched atomic.Bool
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fetched.Store(true)
		fmt.Fprint(w, "{}")
	}))
	defer site.Close()
	for _, src := range []string{`{"$ref":"` + site.URL + `/s"}`, `{"allOf":[{"$ref":"#"}]}`, `{"type":7}`, `{`} {
		if _, err := validate.CompileSchema([]byte(src), validate.SchemaOptions{}); err == nil || fetched.Load() {
			t.Errorf("%s: %v; fetched: %v", src, err, fetched.Load())
		}
	}
}

func ExampleSchema() {
	for _, f := range validate.Schema([]byte(`{"verbose": {"prefixes": [{"prefix": "s"}]}}`)) {
		fmt.Println(f.Pointer, f)
	}
	// Output: /verbose/prefixes/0 1:27: error: the member "href" is missing [schema]
}
