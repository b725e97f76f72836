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

func compile(files ...string) (*validate.CompiledSchema, error) {
	return validate.CompileSchema([]byte(files[0]), validate.SchemaOptions{
		URL:  "file:///a.json",
		Load: func(string) ([]byte, error) { return []byte(files[len(files)-1]), nil },
	})
}

func TestSchemasThatWouldNeverEnd(t *testing.T) {
	chain := func(n int, link string) string {
		var definitions strings.Builder
		for i := range n {
			fmt.Fprintf(&definitions, `"%d":%s,`, i, strings.ReplaceAll(link, "NEXT", fmt.Sprintf(`{"$ref":"#/definitions/%d"}`, i+1)))
		}
		return fmt.Sprintf(`{"$ref":"#/definitions/0","definitions":{%s"%d":{}}}`, definitions.String(), n)
	}
	for name, c := range map[string][]string{
		"across files":  {"back to itself", `{"$ref":"b.json"}`, `{"anyOf":[{"$ref":"a.json"}]}`},
		"by $id":        {"back to itself", `{"$id":"urn:x:a","not":{"$ref":"urn:x:a"}}`},
		"by an anchor":  {"back to itself", `{"items":{"$id":"#a","if":true,"then":{"$ref":"#a"}}}`},
		"a dependency":  {"back to itself", `{"dependencies":{"a":["b"],"verbose":{"$ref":"#"}}}`},
		"endless files": {"limit of 1,000", `{"$ref":"d/b.json"}`},
		"a long chain":  {"limit of 256", chain(300, "NEXT")},
		"doubling":      {"limit of 1,000,000", chain(40, `{"allOf":[NEXT,NEXT]}`)},
		"many objects":  {"limit of 1,000,000", `{"allOf":[` + strings.Repeat(`{},`, 50_000) + `{}]}`},
		"a huge number": {"at /maximum: the number is longer than the limit of 10,000 digits", `{"maximum":1e10000}`},
		"a broken $ref": {`"file:///b.json": line 1`, `{"$ref":"b.json"}`, `{`},
	} {
		if _, err := compile(c[1:]...); err == nil || !strings.Contains(err.Error(), c[0]) {
			t.Errorf("%s: got %v, want %s", name, err, c[0])
		}
	}
	if _, err := compile(`{"properties":{"a":{"$ref":"b.json"}}}`, `{"items":{"$ref":"a.json"},"const":{"$ref":"#/const"}}`); err != nil {
		t.Errorf("recursion into the value: %v", err)
	}
}

func TestNumbersUnderAnOwnSchema(t *testing.T) {
	own, err := compile(`{"additionalProperties":{"maximum":1e9998}}`)
	if err != nil {
		t.Fatal(err)
	}
	for number, want := range map[string]string{"1e9998": "", "1e9999": "less than or equal", "1e10000": "limit of 10,000 digits", "-1E-99999999999999999999": "limit of 10,000 digits"} {
		got := validate.Validator{Schemas: []*validate.CompiledSchema{own}}.Validate([]byte(`{"verbose":{},"n\u0000":` + number + `}`))
		if want == "" && got != nil || want != "" && (len(got) != 1 || got[0].Pointer != "/n\x00" || !strings.Contains(got[0].Message, want)) {
			t.Errorf("%s: got %v, want %s", number, got, want)
		}
	}
}
