package validate_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/validate"
)

// placesOf returns each finding as its rule and its pointer.
func placesOf(findings []validate.Finding) (places []string) {
	for _, f := range findings {
		places = append(places, strings.TrimSpace(f.Rule+" "+f.Pointer))
	}
	return places
}

func halLinks(links string) string { return `{"_links":{"self":{"href":"/"},` + links + `}}` }

func halProperty(members string) string {
	return `{"_links":{"self":{"href":"/"}},"_templates":{"default":{"method":"PUT","properties":[{"name":"a",` + members + `}]}}}`
}

func TestMistakesInOtherFormats(t *testing.T) {
	const (
		curie    = `{"name":"x","href":"/r/{rel}","templated":true}`
		self     = `"links":[{"rel":["self"],"href":"/"}]`
		property = "/_templates/default/properties/0"
	)
	for _, c := range []struct {
		format, document string
		want             []string
	}{
		{"hal", `[]`, []string{"wrong-type"}},
		{"hal", `{"_links":[]}`, []string{"wrong-type /_links"}},
		{"hal", `{"_link":{"self":{"href":"/"}}}`, []string{"unknown-member /_link"}},
		{"hal", `{"links":1,"embedded":2,"_id":3,"_links":{"SELF":{"href":"/"}}}`, nil},
		{"hal", `{"_links":{"self":"/"}}`, []string{"wrong-type /_links/self"}},
		{"hal", halLinks(`"next":{"hrf":"/a"}`), []string{"missing-member /_links/next"}},
		{"hal", halLinks(`"next":{"href":"/a","method":"PUT","verb":1}`), nil},
		{"hal", halLinks(`"next":{"href":"/{a}","templatd":true}`), []string{"unknown-member /_links/next/templatd"}},
		{"hal", halLinks(`"next":{"href":"/{a}","templated":false}`), []string{"templated-href /_links/next/href"}},
		{"hal", halLinks(`"next":{"href":"/?q={\"a\":1}"}`), []string{"bad-uri /_links/next/href"}},
		{"hal", halLinks(`"next":{"href":"/é?page[size]=1#a","templated":true}`), nil},
		{"hal", halLinks(`"next":[{"href":"/a"},null,{"href":1}]`), []string{"wrong-type /_links/next/1", "wrong-type /_links/next/2/href"}},
		{"hal", halLinks(`"next":{"href":"/a b"},"next":{"href":"/a"}`), []string{"duplicate-key /_links/next"}},
		{"hal", halLinks(`"urn:a:b":{"href":"/"},"http://a/b":{"href":"/"}`), nil},
		{"hal", halLinks(`"curies":[{"href":"/r/{rel}","templated":true}],"x:a":{"href":"/"}`), []string{"hal-curie /_links/curies/0"}},
		{"hal", halLinks(`"curies":[{"name":"x","href":"/r/{rel}"}],"x:a":{"href":"/"}`), []string{"templated-href /_links/curies/0/href"}},
		{"hal", halLinks(`"curies":[{"name":"x"}]`), []string{"missing-member /_links/curies/0"}},
		{ // a CURIE holds inside the resource that declares it, and not for the next one
			"hal", `{"_links":{"self":{"href":"/"}},"_embedded":{"item":[
				{"_links":{"self":{"href":"/1"},"curies":[` + curie + `]},"_embedded":{"x:a":` + halLinks(`"x:b":{"href":"/"}`) + `}},
				` + halLinks(`"x:c":{"href":"/"}`) + `]}}`,
			[]string{"undeclared-prefix /_embedded/item/1/_links/x:c"},
		},
		{"hal-forms", `{"_links":{"self":{"href":"/"}},"_templates":{}}`, []string{"hal-forms-templates /_templates"}},
		{"hal-forms", `{"_links":{"self":{"href":"/"}},"_templates":[]}`, []string{"wrong-type /_templates"}},
		{"hal-forms", `{"_links":{"self":{"href":"/"}},"_template":{}}`, []string{"unknown-member /_template"}},
		{"hal-forms", `{"_templates":{"default":{"method":"PUT","target":"/a","contentType":""}}}`, []string{"missing-self"}},
		{"hal-forms", halProperty(`"regex":"^(?=.*\\d)(?<a>[^)\\]]|\\()+?\\1$","min":"2020-01-01","type":""`), nil},
		{"hal-forms", halProperty(`"regex":"*a"`), []string{"hal-forms-regex " + property + "/regex"}},
		{"hal-forms", halProperty(`"regex":"a)("`), []string{"hal-forms-regex " + property + "/regex"}},
		{"hal-forms", halProperty(`"minLength":3,"maxLength":-1`), []string{"hal-forms-bounds " + property + "/maxLength"}},
		{"hal-forms", halProperty(`"rows":0,"step":0`), []string{"hal-forms-bounds " + property + "/rows", "hal-forms-bounds " + property + "/step"}},
		{"hal-forms", halProperty(`"options":{"inline":[{"a":1},{"a":2}],"selectedValues":[1]}`), []string{"hal-forms-options " + property + "/options/inline/0"}},
		{"hal-forms", halProperty(`"options":{"inline":[1,2],"selectedValues":[1,2],"maxItems":1}`), []string{"hal-forms-bounds " + property + "/options/selectedValues"}},
		{"hal-forms", halProperty(`"options":{"inline":[],"link":{"href":"/"}}`), []string{"hal-forms-options " + property + "/options/link"}},
		{"hal-forms", halProperty(`"options":{"link":{}}`), []string{"missing-member " + property + "/options/link"}},
		{"hal-forms", halProperty(`"options":[]`), []string{"wrong-type " + property + "/options"}},
		{"hal", `{"_links":{"self":[]}}`, []string{"missing-self"}},
		{"hal", halLinks(`"":{"href":"/"},"a b":{"href":"/"}`), []string{"bad-rel /_links/", "unknown-rel /_links/a b"}},
		{"hal", halLinks(`"curie":` + curie + `,"x:a":{"href":"/"}`), []string{"hal-curie /_links/curie"}},
		{"hal", `{"_links":{"self":{"href":"/"}},"_templates":{}}`, []string{"hal-forms-templates /_templates"}},
		{"hal", `{"_links":{"self":{"href":"/"}},"_templates":{"":{"method":"PUT"}}}`, []string{"hal-forms-templates /_templates/"}},
		{"hal-forms", halProperty(`"type":"number","min":"1","max":"ten","step":"any"`), []string{"hal-forms-bounds " + property + "/max"}},
		{"hal-forms", halProperty(`"min":true,"step":"0.5"`), []string{"hal-forms-bounds " + property + "/min"}},
		{"hal-forms", halProperty(`"step":"fine"`), []string{"hal-forms-bounds " + property + "/step"}},
		{"hal-forms", halProperty(`"options":{"link":{"href":""}}`), []string{"hal-forms-options " + property + "/options/link/href"}},
		{"siren", `{"links":[{"rel":["self next"],"href":"/"}]}`, []string{"bad-rel /links/0/rel/0"}},
		{"siren", `{"linsk":[{"rel":["self"],"href":"/"}]}`, []string{"unknown-member /linsk"}},
		{"siren", `{` + self + `,"entities":[{"rel":["item"],"type":"text/html"}]}`, []string{"missing-member /entities/0"}},
		{"siren", `{` + self + `,"entities":[{"rel":["item"],"class":["a"]}]}`, []string{"missing-self /entities/0"}},
		{"siren", `{` + self + `,"entities":[{"rel":["item"],"herf":"/1"}]}`, []string{"unknown-member /entities/0/herf"}},
		{
			"siren", `{` + self + `,"actions":[{"name":"a","href":"/","fields":[{"name":""},{"name":""}]}]}`,
			[]string{"duplicate-field /actions/0/fields/1/name"},
		},
		{
			"collection-json", `{"collection":{"version":"1.0","href":"/"},"error":{"code":1},"queries":[{"rel":"a"}]}`,
			[]string{"unexpected-type /error/code", "missing-member /queries/0"},
		},
		{"siren", `{"links":{"self":"/"}}`, []string{"wrong-type /links"}},
		{"siren", `{"links":[{"href":"/"}]}`, []string{"missing-member /links/0"}},
		{"siren", `{"links":[{"rel":[1],"href":"/"}]}`, []string{"wrong-type /links/0/rel/0"}},
		{"siren", `{` + self + `,"entities":[{"rel":["item"],"href":"/1","class":["a"],"links":[]}]}`, nil},
		{"siren", `{` + self + `,"actions":[{"href":"/"},{"href":"/"}]}`, []string{"missing-member /actions/0", "missing-member /actions/1"}},
		{ // names need differ only within one entity
			"siren", `{` + self + `,"actions":[{"name":"a","href":"/"}],"entities":[{"rel":["item"],` + self + `,"actions":[{"name":"a","href":"/"}]}]}`,
			nil,
		},
		{
			"siren", `{` + self + `,"actions":[{"name":"a","href":"/","fields":[{"name":"a","type":"radio","value":[{"title":"x"}]}]}]}`,
			[]string{"missing-member /actions/0/fields/0/value/0"},
		},
		{"collection-json", `{"colection":{}}`, []string{"missing-member"}},
		{"collection-json", `{"collection":{"version":1.0,"href":"/","errors":[]}}`, []string{"unexpected-type /collection/version"}},
		{"collection-json", `{"template":{"data":[{"name":"a","value":{}}]}}`, []string{"collection-json-value /template/data/0/value"}},
		{"auto", `{"a":1,"_links":{"self":{},},}`, []string{"missing-member /_links/self", "syntax /_links", "syntax"}},
		{"auto", `{"links":[{"rel":"self","href":"/"}]}`, []string{"wrong-type /links/0/rel"}},
		{"auto", `{"collection":[]}`, []string{"wrong-type /collection"}},
		{"auto", `{"x":1,"verbose":{"rels":"up"}}`, []string{"unknown-member /x", "wrong-type /verbose/rels"}},
		{"auto", `{"href":"/","properties":{},"links":[{"rels":["up"],"href":"/"}]}`, []string{"namespace"}},
		{"auto", `[{"_links":{"self":{"href":"/"}}}]`, []string{"wrong-type"}},
		{
			"auto", `{"data":[{"type":"a","id":"1"}],"total":1,"page":1}`,
			[]string{"jsonapi-additional-member /total", "jsonapi-additional-member /page"},
		},
		{
			"auto", `{"ok":true,"collection":{"version":"1.0","template":{"data":[{}]}}}`,
			[]string{"recommended-member /collection", "missing-member /collection/template/data/0"},
		},
		{"jsonapi", `{"class":["a"],` + self + `}`, []string{"wrong-format"}},
		{"siren", `{"data":{"type":"a","id":"1","attributes":{}},"links":{"self":"/"}}`, []string{"wrong-format"}},
		{"auto", `{"title":"plain","data":1}`, []string{"namespace"}},
		{"", halLinks(`"next":{}`), []string{"namespace"}},
		{"xml", `{}`, []string{"syntax"}},
	} {
		if got := placesOf(validate.Linter{Format: c.format}.Lint([]byte(c.document))); !slices.Equal(got, c.want) {
			t.Errorf("%s as %s:\n got %q\nwant %q", c.document, c.format, got, c.want)
		}
	}
}

func TestBracesThatMakeNoTemplateAreExplainedBothWays(t *testing.T) {
	got := validate.Linter{Format: "hal"}.Lint([]byte(halLinks(`"next":{"href":"/{order-id}"}`)))
	if len(got) != 1 || !strings.Contains(got[0].Message, "%7B") || !strings.Contains(got[0].Message, `"{order-id}"`) {
		t.Errorf("got %v", got)
	}
}

func TestLintNamesTheFormatThatItWasGiven(t *testing.T) {
	for title, document := range map[string]string{"HAL": `{"_links":{}}`, "JSON:API": `{"data":null}`, "Siren": `{"class":[]}`} {
		if got := validate.Lint([]byte(document)); len(got) != 1 || !strings.HasSuffix(got[0].Message, "looks like "+title) {
			t.Errorf("%s gives %v", document, got)
		}
	}
}

func TestConfigurationHoldsInOtherFormats(t *testing.T) {
	config, err := validate.ParseConfig([]byte(`{
		"rules": {"hal-null-link": "error"}, "rels": ["shop"], "members": ["titles"],
		"overrides": [{"pointers": ["/_links/prev"], "rules": {"hal-null-link": "off"}}]
	}`), nil)
	if err != nil {
		t.Fatal(err)
	}
	data := []byte(halLinks(`"prev":null,"next":null,"shop":{"href":"/","titles":[]}`))
	got := validate.Linter{Format: "hal", Config: config}.Lint(data)
	if len(got) != 1 || got[0].Pointer != "/_links/next" || got[0].Severity != validate.Error {
		t.Errorf("got %v", got)
	}
	own := validate.Rule{ID: "hal-null-link", Check: func(*validate.Pass) { t.Error("a rule for Verbose was run") }}
	if got := (validate.Linter{Format: "hal", Rules: []validate.Rule{own}}).Lint(data); len(got) > 0 {
		t.Errorf("rules that the linter lacks gave %v", got)
	}
}

func TestAWalkStopsAtTheLimitOnResults(t *testing.T) {
	many := "[" + strings.Repeat("1,", 99) + "1]"
	for format, document := range map[string]string{
		"hal": halLinks(`"next":` + many), "siren": `{"links":` + many + `}`, "collection-json": `{"collection":{"items":` + many + `}}`,
	} {
		got := validate.Linter{Format: format, Limits: limits.Config{Results: 10}}.Lint([]byte(document))
		if len(got) != 11 || !strings.Contains(fmt.Sprint(got), "results than the limit of 10") {
			t.Errorf("%s: got %v", format, got)
		}
	}
}

func TestResourcesOfJSONAPICountAsItems(t *testing.T) {
	data := []byte(`{"data":[{"type":"a","id":"1"},{"type":"a","id":"2"},{"type":"a","id":"3"}]}`)
	for most, want := range map[int][]string{2: {"syntax /data/2"}, 3: nil} {
		linter := validate.Linter{Format: "jsonapi", Limits: limits.Config{Items: most}}
		if got := placesOf(linter.Lint(data)); !slices.Equal(got, want) {
			t.Errorf("with a limit of %d items got %q", most, got)
		}
	}
}

func TestForResponse(t *testing.T) {
	for _, c := range [][3]string{
		{"application/hal+json; charset=utf-8", `{`, "hal"},
		{"application/prs.hal-forms+json", `{}`, "hal"},
		{"application/vnd.api+json", `{"_links":{}}`, "jsonapi"},
		{"application/json", `{"verbose":{},"x":1}`, "verbose"},
		{"application/json", `{"_links":{"self":[{"href":"/"}]}}`, "hal"},
		{"application/json", `{"_links":{"self":"/"}}`, ""},
		{"application/json", `{"_links":[{"rel":"self","href":"/"}]}`, ""},
		{"application/json", `{"data":[]}`, ""},
		{"", `{"data":{"type":"a","attributes":{}}}`, "jsonapi"},
		{"hal", `{}`, ""},
		{"image/gif", "GIF89a", ""},
	} {
		linter, hasRules := validate.Linter{}.ForResponse(c[0], []byte(c[1]))
		if linter.Format != c[2] || hasRules != (c[2] != "") {
			t.Errorf("%s with %s: got %q, %v", c[0], c[1], linter.Format, hasRules)
		}
	}
}

// checkFixIn holds that fixing twice is fixing once, that what is left is what lint finds, that a text with no
// fix stays as it is, that no value is dropped, and that no fix is followed by a finding at its own place.
func checkFixIn(t failer, format, src string) {
	linter := validate.Linter{Format: format}
	before := linter.Lint([]byte(src))
	once, left := fix(t, linter, src)
	if twice, _ := fix(t, linter, once); twice != once {
		t.Fatalf("once:  %s\ntwice: %s", once, twice)
	}
	if found := linter.Lint([]byte(once)); !slices.Equal(placesOf(left), placesOf(found)) {
		t.Fatalf("Fix left %v, and Lint finds %v in %s", left, found, once)
	}
	hasFix := func(f validate.Finding) bool { return f.Fix != nil || f.Rule == "encoding" }
	if once != src && !slices.ContainsFunc(before, hasFix) {
		t.Fatalf("with no fix, %s became %s", src, once)
	}
	original, bad := jsontext.Read([]byte(src), limits.Config{})
	if bad != nil {
		return
	}
	mended, bad := jsontext.Read([]byte(once), limits.Config{})
	if bad != nil {
		t.Fatalf("%v in %s", bad, once)
	}
	kept := map[string]bool{}
	for value := range scalars(mended, map[string]bool{}) {
		kept[text.Lower(value)] = true
	}
	for value := range scalars(original, map[string]bool{}) {
		isVersion := jsontext.IsNumber(value) && jsontext.CompareNumbers(value, "1") == 0 && kept["1.0"]
		if !kept[text.Lower(value)] && !isVersion {
			t.Fatalf("%q is gone: %s became %s", value, src, once)
		}
	}
	if slices.ContainsFunc(left, func(f validate.Finding) bool { return f.Fix != nil }) {
		t.Fatalf("a fix is left in %s: %v", once, left)
	}
	count := func(findings []validate.Finding) int {
		return len(slices.DeleteFunc(slices.Clone(findings), func(f validate.Finding) bool { return f.Rule != "duplicate-key" }))
	}
	if count(left) > count(before) {
		t.Fatalf("fixing repeated a key: %s became %s", src, once)
	}
}

func TestFixingOtherFormats(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	changed := 0
	for _, e := range examples(t) {
		if e.format == "verbose" || !json.Valid([]byte(e.passing)) {
			continue
		}
		for range 20 {
			bent := string(testkit.Bend(random, []byte(e.failing)))
			checkFixIn(t, e.format, bent)
			if mended, _ := fix(t, validate.Linter{Format: e.format}, bent); mended != bent {
				changed++
			}
		}
	}
	if changed < 100 {
		t.Errorf("only %d documents were changed by a fix", changed)
	}
}

func FuzzFixInOtherFormats(f *testing.F) {
	formats := validate.Formats()[1:]
	for _, e := range examples(f) {
		if i := slices.Index(formats, e.format); i >= 0 {
			f.Add(uint8(i), e.failing)
		}
	}
	f.Fuzz(func(t *testing.T, format uint8, src string) { checkFixIn(t, formats[int(format)%len(formats)], src) })
}

// A file that was saved in another way has the same findings, and one more for its encoding.
func TestSavedFilesGiveTheSameFindings(t *testing.T) {
	for _, e := range examples(t) {
		if e.format == "verbose" {
			continue
		}
		linter := validate.Linter{Format: e.format}
		want := append([]string{"encoding"}, placesOf(linter.Lint([]byte(e.failing)))...)
		spaced := "\r\n" + strings.ReplaceAll(e.failing, `, "`, ",\r\n\t\"") + "\r\n"
		for _, encoding := range []text.Encoding{{Mark: true}, {UTF16: true, Mark: true}, {UTF16: true, BigEndian: true}} {
			if got := placesOf(linter.Lint(encoding.Encode(spaced))); !slices.Equal(got, want) {
				t.Errorf("%s as %+v: got %q, want %q", e.failing, encoding, got, want)
			}
		}
	}
}

// Each error on these real documents was read beside the specification, by a model, and is a fault of the document.
func TestErrorsInTheCorpus(t *testing.T) {
	want := map[string]string{
		"spring-all-link-attributes.json": "bad-media-type",          // "portable document"
		"spring-springagram-items.json":   "bad-uri-template",        // "%s" stands for the host
		"capra-action-class.json":         "bad-media-type",          // "type"
		"d2l-activity-collection.json":    "bad-uri",                 // placeholders in double braces
		"d2l-basic-organization.json":     "bad-uri",                 // the same
		"d2l-discussion-topic.json":       "bad-uri",                 // the same
		"teamsnap-api-root.json":          "collection-json-version", // that of the API
		"teamsnap-countries.json":         "collection-json-version",
	}
	for _, format := range []string{"hal", "hal-forms", "siren", "collection-json"} {
		for _, name := range testkit.Corpus(t, format+"/*.json") {
			data := testkit.ReadFile(t, name)
			stated := validate.Linter{Format: format}.Lint(data)
			if detected := (validate.Linter{Format: validate.AnyFormat}).Lint(data); !slices.Equal(placesOf(detected), placesOf(stated)) {
				t.Errorf("%s gives %v as %s, but %v when it is detected", name, stated, format, detected)
			}
			rules := slices.Compact(rulesOf(atLeast(validate.Error, stated)))
			if got := strings.Join(rules, " "); got != want[filepath.Base(name)] {
				t.Errorf("%s has errors of the rules %q", name, got)
			}
			checkFixIn(t, format, string(data))
		}
	}
}
