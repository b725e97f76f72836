package validate_test

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/verbose"
)

const (
	in4    = `"$schema":"http://json-schema.org/draft-04/schema#",`
	in7    = `"$schema":"http://json-schema.org/draft-07/schema#",`
	in2019 = `"$schema":"https://json-schema.org/draft/2019-09/schema",`
	in2020 = `"$schema":"https://json-schema.org/draft/2020-12/schema",`
)

// compileWith compiles a schema that may refer to b.json, and to nothing else.
func compileWith(root, other string) (*validate.CompiledSchema, error) {
	return validate.CompileSchema([]byte(root), validate.SchemaOptions{
		URL: "file:///a.json",
		Load: func(url string) ([]byte, error) {
			if url != "file:///b.json" || other == "" {
				return nil, fs.ErrNotExist
			}
			return []byte(other), nil
		},
	})
}

// findingsOn checks a value as the member "x" of a document, and gives each finding as its text and its message.
func findingsOn(t *testing.T, root, other, value string, lim limits.Config) []string {
	t.Helper()
	own, err := compileWith(root, other)
	if err != nil {
		t.Fatalf("%s: %v", root, err)
	}
	doc := `{"verbose":{},"x":` + value + `}`
	var got []string
	for _, f := range (validate.Validator{Schemas: []*validate.CompiledSchema{own}, Limits: lim}).Validate([]byte(doc)) {
		got = append(got, doc[f.Offset:f.End.Offset]+" | "+f.Message)
	}
	return got
}

func forX(declaration, schema string) string {
	return `{` + declaration + `"properties":{"x":` + schema + `}}`
}

func TestOneFindingForOneMistake(t *testing.T) {
	const shapes = `{"oneOf":[{"properties":{"kind":{"const":"dot"}}},
		{"properties":{"kind":{"const":"box"},"side":{"type":"number"}}}]}`
	all, newer := []string{"", in7, in2019, in2020}, []string{"", in2019, in2020}
	for _, c := range []struct {
		drafts              []string
		schema, value, want string
	}{
		{all, `{"type":"integer"}`, `1.5`, `1.5 | "x" must be of type integer, not a number`},
		{all, `{"const":1}`, `2`, `2 | "x" must be 1, not 2`},
		{all, `{"enum":["a",1]}`, `"b"`, `"b" | "x" must be one of "a", 1, not "b"`},
		{all, `{"maximum":0.5}`, `1`, `1 | "x": Must be less than or equal to 0.5`},
		{all, `{"allOf":[{"required":["a"]},{"required":["a"]}]}`, `{}`, `{} | the member "a" is missing`},
		{all, `{"additionalProperties":false}`, `{"a":1,"a":2}`, `"a" | the member "a" is not allowed here`},
		{all, `{"propertyNames":{"pattern":"^a"}}`, `{"a":1,"b":2}`, `"b" | the name "b": Does not match pattern '^a'`},
		{all, `{"uniqueItems":true}`, `[1,2,1.0]`, `[1,2,1.0] | "x": array items[0,2] must be unique`},
		{all, `{"anyOf":[{"type":"string"},{"type":"null"}]}`, `1`, `1 | "x" must be of type string or null, not a number`},
		{all, `{"anyOf":[{"type":"null"},{"items":{"type":"null"}}]}`, `[7]`, `7 | this must be of type null, not a number`},
		{all, shapes, `{"kind":"box","side":"2"}`, `"2" | "side" must be of type number, not a string`},
		{all, shapes, `{}`, `{} | "x" must match only one of the schemas in "oneOf", but matches those at 0 and 1`},
		{all, `{"anyOf":[{"required":["a"]},{"required":["b"]}]}`, `{}`,
			`{} | "x" must match one of the schemas in "anyOf": the member "a" is missing; or the member "b" is missing`},
		{all, `{"type":["string","number"],"format":"date"}`, `1`, ``},
		{newer, `{"dependentRequired":{"a":["b"]}}`, `{"a":1}`, `{"a":1} | the member "b" is missing, and "a" needs it`},
		{newer, `{"allOf":[{"properties":{"a":true}}],"unevaluatedProperties":false}`, `{"a":1,"b":2}`,
			`"b" | the member "b" is not allowed here`},
		{newer, `{"allOf":[{"properties":{"a":{"type":"null"}}}],"unevaluatedProperties":false}`, `{"a":1}`,
			`1 | "a" must be of type null, not a number`},
		{newer, `{"contains":{"const":1},"minContains":2}`, `[1,2]`,
			`[1,2] | "x": Array must have at least 2 items that match the schema in "contains"`},
		{[]string{"", in2020}, `{"prefixItems":[true],"items":false}`, `[1,2,3]`, `2 | this element is not allowed here`},
	} {
		for _, declaration := range c.drafts {
			// With so low a limit on results, the document is too costly for a library.
			for _, lim := range []limits.Config{{}, {Results: 3}} {
				got := findingsOn(t, forX(declaration, c.schema), "", c.value, lim)
				if strings.Join(got, "\n") != c.want {
					t.Errorf("%s%s on %s:\n got %q\nwant %s", declaration, c.schema, c.value, got, c.want)
				}
			}
		}
	}
}

func TestWhichDraftASchemaIsReadIn(t *testing.T) {
	const (
		toB       = `{"$ref":"b.json"}`
		besideRef = `{"$ref":"#/%[1]s/any","type":"string"}},"%[1]s":{"any":{}`
		email     = `{"format":"email"}`
	)
	unknown := `"$schema":"https://example.com/meta",`
	for name, c := range map[string]struct {
		root, other, value string
		valid              bool
	}{
		"draft 7 has no prefixItems": {forX(in7, `{"prefixItems":[false]}`), "", `[1]`, true},
		"a property may have such a name": {
			forX("", `{"properties":{"prefixItems":{}},"items":[true]}`), "", `[1]`, true,
		},
		"a tuple with a keyword of 2019-09": {
			forX("", `{"items":[true],"unevaluatedItems":false}`), "", `[1,2]`, false,
		},
		"beside a $ref, with definitions": {
			forX("", fmt.Sprintf(besideRef, "definitions")), "", `1`, true,
		},
		"beside a $ref, with $defs": {forX("", fmt.Sprintf(besideRef, "$defs")), "", `1`, false},
		"beside a $ref, in 2020-12": {
			forX(in2020, fmt.Sprintf(besideRef, "definitions")), "", `1`, false,
		},
		"an unknown $schema, old keywords": {forX(unknown, `{"items":[false]}`), "", `[1]`, false},
		"an unknown $schema, new keywords": {
			forX(unknown, `{"prefixItems":[false]}`), "", `[1]`, false,
		},
		"a slip for draft 7": {
			forX(`"$schema":"http://json-schema.org/draft/07/schema#",`, email), "", `"a"`, false,
		},
		"draft 7 refers to 2020-12": {
			forX(in7, toB), `{` + in2020 + `"prefixItems":[false]}`, `[1]`, false,
		},
		"2020-12 refers to draft 4": {
			forX(in2020, toB), `{` + in4 + `"minimum":1,"exclusiveMinimum":true}`, `1`, false,
		},
		"2020-12 refers to a bare tuple": {forX(in2020, toB), `{"items":[false]}`, `[1]`, false},
		"draft 7 embeds 2020-12": {
			forX(in7, `{`+in2020+`"$id":"c.json","prefixItems":[false]}`), "", `[1]`, false,
		},
		"a format in draft 7": {forX(in7, email), "", `"a"`, false},
		"a format in 2020-12": {forX(in2020, email), "", `"a"`, false},
		"a bare file beside 2019-09": {
			forX(in2019, toB), `{"contains":{},"unevaluatedItems":false}`, `[1]`, false,
		},
		"a bare file with an old anchor": {
			forX(in2020, `{"$ref":"b.json#a"}`), `{"not":{"$id":"#a","type":"null"}}`, `1`, false,
		},
		"$defs and an old anchor": {
			forX(`"$id":"#top",`, fmt.Sprintf(besideRef, "$defs")), "", `1`, true,
		},
		"a const beside a $ref of draft 7": {
			forX(in2020, toB), `{` + in7 + `"$ref":"#/x","const":2,"x":{}}`, `1`, true,
		},
		"the largest uint64 as a maximum": {
			forX(in2020, `{"maxLength":18446744073709551615}`), "", `"a"`, true,
		},
		"a minimum beyond 64 bits": {
			forX(in2020, `{"minItems":18446744073709551616}`), "", `[1]`, false,
		},
		"a format with no $schema": {forX(`"dependentRequired":{},`, email), "", `"a"`, false},
		"the metaschema of draft 7": {
			forX("", `{"$ref":"http://json-schema.org/draft-07/schema#"}`), "", `{"type":1}`, false,
		},
		"the metaschema of 2020-12": {
			forX("", `{"$ref":"https://json-schema.org/draft/2020-12/schema"}`), "", `{"not":1}`, false,
		},
		"a $dynamicRef finds the outer list": {
			forX(in2020+`"$defs":{"i":{"$dynamicAnchor":"i","type":"string"}},`, toB), `{"items":{"$dynamicRef":"#i"},"$defs":{"i":{"$dynamicAnchor":"i"}}}`, `[1]`, false,
		},
	} {
		if got := findingsOn(t, c.root, c.other, c.value, limits.Config{}); c.valid && got != nil || !c.valid && len(got) != 1 {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestEachSpellingOfANewerDraft(t *testing.T) {
	const besideRef = `{"$schema":%q,"definitions":{"a":{}},"properties":{"x":{"$ref":"#/definitions/a","type":"null"}}}`
	for _, date := range []string{"2019-09", "2020-12"} {
		for _, url := range []string{
			"http://json-schema.org/draft/%s/schema#", "https://json-schema.org/draft/%s/schema/",
			"https://json-schema.org/draft/%s/hyper-schema", "https://www.json-schema.org/draft/%s/schema",
			"http://json-schema.org/draft-%s/schema#",
		} {
			source := fmt.Sprintf(besideRef, fmt.Sprintf(url, date))
			if got := findingsOn(t, source, "", `1`, limits.Config{}); len(got) != 1 {
				t.Errorf("%s: got %q", source, got)
			}
		}
	}
}

func TestFormatsInTheNewerDrafts(t *testing.T) {
	for _, c := range []struct {
		format, value string
		valid         bool
	}{
		{"date", `"2024-02-30"`, false},
		{"date", `"2024-02-29"`, true},
		{"date", `1`, true},
		{"uri", `"no scheme"`, false},
		{"regex", `"("`, false},
		{"idn-email", `"a"`, false},
		{"idn-email", `"é@example.com"`, true},
		{"uuid", `"0B7E3C52-91AA-4D0E-8F11-5C6D7E8F9A0B"`, true},
		{"time", `"10:00:00"`, true}, // as in draft 7
		{"semver", `"a"`, true},      // no draft has it
	} {
		for _, declaration := range []string{in2019, in2020} {
			for _, lim := range []limits.Config{{}, {Results: 3}} {
				got := findingsOn(t, forX(declaration, `{"format":"`+c.format+`"}`), "", c.value, lim)
				if c.valid != (got == nil) {
					t.Errorf("%s%s as %s: got %q", declaration, c.value, c.format, got)
				}
			}
		}
	}
}

func TestAFaultInASchemaHasItsPlace(t *testing.T) {
	for _, c := range []struct{ schema, at, cause string }{
		{`{"type":"strng"}`, `"strng"`, `"type" must be one of "array", "boolean"`},
		{`{"required":"a"}`, `"a"`, `"required" must be of type array, not a string`},
		{`{"required":["a",1]}`, `1]`, `must be of type string, not a number`},
		{`{"minLength":-1}`, `-1`, `greater than or equal to 0`},
		{`{"allOf":[{},{"not":5}]}`, `5`, `must be of type`},
		{`{"definitions":true}`, `true`, `"definitions" must be of type object`},
		{`{"pattern":"(?=a)"}`, `"(?=a)"`, `not in Go's syntax`},
		{`{"patternProperties":{"[":{}}}`, `"["`, `missing closing ]`},
		{`{"$ref":"#/nothing"}`, `"#/nothing"`, `leads to nothing`},
		{`{"$ref":"#/properties/x/title","title":"t"}`, `"#/properties/x/title"`, `leads to a string`},
		{`{"$ref":"http://json-schema.org/draft-07/schema#/no"}`, `"http:`, `leads to nothing`},
		{`{"dependencies":{"a":3}}`, `3`, `not a number`},
		{`{"$ref":"c.json"}`, `"c.json"`, `does not exist`},
		{`{"$ref":"%zz"}`, `"%zz"`, `must be a URL`},
		{`{"not":{"$ref":"#/properties/x"}}`, `"#/properties/x"`, `leads back to itself`},
	} {
		for _, declaration := range []string{"", in4, in7, in2019, in2020} {
			faulty := `{` + declaration + "\n" + `"properties":{"x":` + "\n" + c.schema + `}}`
			for prefix, files := range map[string][2]string{
				"line 3":                   {faulty, ""},
				`"file:///b.json": line 3`: {`{"$ref":"b.json"}`, faulty},
			} {
				_, err := compileWith(files[0], files[1])
				place, ok := errors.AsType[*verbose.ShapeError](err)
				if !ok || !strings.HasPrefix(err.Error(), prefix) || !strings.Contains(err.Error(), c.cause) ||
					!strings.HasPrefix(faulty[place.Offset:], c.at) {
					t.Errorf("%s%s: got %v, want %s at %s", declaration, c.schema, err, c.cause, c.at)
				}
			}
		}
	}
}

func TestRefusedNewerSchemas(t *testing.T) {
	doubling := `{` + in2020 + `"$ref":"#/$defs/0","$defs":{"40":{}`
	for i := range 40 {
		doubling += fmt.Sprintf(`,"%d":{"allOf":[{"$ref":"#/$defs/%[2]d"},{"$ref":"#/$defs/%[2]d"}]}`, i, i+1)
	}
	for source, want := range map[string]string{
		`{"$schema":"https://json-schema.org/draft/2031-01/schema"}`:             "column 12, at /$schema: the draft",
		`{"$schema":"http://json-schema.org/draft-03/schema#","divisibleBy":2}`:  "is not supported",
		`{` + in2020 + `"$dynamicAnchor":"a","$dynamicRef":"#a"}`:                "leads back to itself",
		`{` + in2020 + `"$defs":{"a":{"$anchor":"x"},"b":{"$anchor":"x"}}}`:      "at /$defs/b: another schema has the anchor",
		`{` + in2020 + `"items":[{}]}`:                                           `at /items: "items" must be of type`,
		`{` + in2020 + `"allOf":[` + strings.Repeat(`true,`, 20_000) + `true]}`:  "limit of 1,000,000",
		`{` + in2020 + `"x":[` + strings.Repeat(`{"$ref":"#"},`, 6_000) + `{}]}`: "limit of 10,000,000",
		`{"enum":[` + strings.Repeat(`1,`, 70_000) + `1]}`:                       "limit of 10,000,000",
		`{"pattern":"(?i)` + strings.Repeat(`[a-𞥃]`, 1000) + `"}`:                "at /pattern: the schema's patterns are too costly",
		`{` + in2020 + `"not":{"items":[true]}}`:                                 `goes in "prefixItems"`,
		`{` + in2019 + `"not":{"$id":"#a"}}`:                                     `goes in "$anchor"`,
		forX(in7, `{`+in2020+`"prefixItems":[false]}`):                           "at /properties/x/$schema: this subschema needs an $id",
		doubling + `}}`: "$refs multiply",
		`[]`:            "column 1: a schema must be an object",
	} {
		if _, err := compileWith(source, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.100s: got %v, want %s", source, err, want)
		}
	}
}

func TestTheWorkOfASchemaIsBounded(t *testing.T) {
	const twice = `{"type":"array","anyOf":[{"items":{"$ref":"#/properties/x"}},{"items":{"$ref":"#/properties/x"}}]}`
	var counting strings.Builder // a text that seldom repeats itself
	for i := range 10_000 {
		fmt.Fprintf(&counting, "%b", i)
	}
	lim := limits.Config{Elements: 50_000, Results: 100}
	for name, c := range map[string]struct{ schema, value, want string }{
		"branches that double": {twice, strings.Repeat("[", 60) + "1" + strings.Repeat("]", 60), "limit of 50,000"},
		"a pattern times a value": {
			`{"pattern":"1` + strings.Repeat("[01]", 1000) + `x"}`, `"` + counting.String() + `"`, "patterns multiply"},
		"a long pattern that is cheap": {
			`{"pattern":"` + strings.Repeat("[ab]?", 2000) + `c"}`, `"` + strings.Repeat("z", 1<<20) + `c"`, ""},
		"many wrong elements": {`{"items":{"type":"null"}}`, "[" + strings.Repeat("1,", 1000) + "1]", "limit of 100"},
		"many failures in a branch that is not taken": {
			`{"anyOf":[{"items":{"type":"null"}},true]}`, "[" + strings.Repeat("1,", 40_000) + "1]", ""},
	} {
		for _, declaration := range []string{in7, in2020} {
			got := findingsOn(t, forX(declaration, c.schema), "", c.value, lim)
			namesLimit := slices.ContainsFunc(got, func(f string) bool { return strings.Contains(f, c.want) })
			if len(got) > 101 || namesLimit != (c.want != "") {
				t.Errorf("%s: got %.300q", name, got)
			}
		}
	}
}

func TestAnotherFormatIsNamed(t *testing.T) {
	for doc, want := range map[string]string{
		`{"_links":{"self":{"href":"/"}}}`: "this looks like HAL",
		`{"data":{"type":"a","id":"1"}}`:   "this looks like JSON:API",
		`{"verbos":{}}`:                    `did you mean "verbose"?`,
	} {
		if got := validate.Schema([]byte(doc)); len(got) != 1 || !strings.HasSuffix(got[0].Message, want) {
			t.Errorf("%s: got %v", doc, got)
		}
	}
}

func TestTheSchemaOfJSONAPI(t *testing.T) {
	own, err := compileWith(string(testkit.ReadFile(t, testkit.Corpus(t, "schemas/jsonapi-1.0.schema.json")[0])), "")
	if err != nil {
		t.Fatal(err)
	}
	validator := validate.Validator{Schemas: []*validate.CompiledSchema{own}}
	for _, file := range testkit.Corpus(t, "jsonapi-invalid/*.json") {
		const want = 2 // that it is not Verbose, and its one mistake
		if got := validator.Validate(testkit.ReadFile(t, file)); len(got) != want {
			t.Errorf("%s: got %v", file, got)
		}
	}
}
