package verbose_test

import (
	"encoding/json"
	"errors"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

func parse(t testing.TB, src string) *verbose.Document {
	t.Helper()
	doc, err := verbose.Parse([]byte(src))
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func marshal(t testing.TB, doc *verbose.Document) string {
	t.Helper()
	data, err := verbose.Marshal(doc)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func wrap(members string) string { return `{"verbose":{` + members + `}}` }

// generic reads JSON with encoding/json, as an independent judge of its value.
func generic(t testing.TB, src string) (v any) {
	t.Helper()
	decoder := json.NewDecoder(strings.NewReader(src))
	decoder.UseNumber()
	if err := decoder.Decode(&v); err != nil {
		t.Fatalf("%v in %s", err, src)
	}
	return v
}

var roundTrips = map[string]string{
	"empty":                      wrap(``),
	"digits and order":           wrap(`"properties":{"z":30.00,"a":9007199254740993,"m":[1E+2,-0.0,null]}`),
	"empty members":              wrap(`"id":"","rels":[],"href":"","meta":{},"properties":{},"links":[],"extend":{}`),
	"unknown members everywhere": `{"verbose":{"links":[{"href":"/a","x":null}],"Href":1,"":{"a":[]}},"$schema":"s"}`,
	"plain ampersands":           wrap(`"href":"/a?b=<c>&d"`),
	"escapes":                    wrap(`"title":"\"\\\n\t\u0001é😀 \ud800"`),
	"a link as a resource":       wrap(`"links":[{"href":"/a","properties":{"a":1},"links":[{"href":"/b"}],"includes":[]}]`),
	"version below the root":     wrap(`"version":"0.4","includes":[{"version":7}]`),
	"older members":              wrap(`"semantics":[{"type":"string"}],"transitions":[{"href":"/a"}]`),
	"field values":               wrap(`"templates":[{"fields":[{"name":"","value":"","currentValue":1.50,"defaultValue":false,"options":[{"value":null},{"value":2}]}]}]`),
}

func TestRoundTrip(t *testing.T) {
	for name, src := range roundTrips {
		t.Run(name, func(t *testing.T) {
			if got := marshal(t, parse(t, src)); got != src {
				t.Errorf("got  %s\nwant %s", got, src)
			}
		})
	}
	page := string(workload.Page(200, 3))
	if !reflect.DeepEqual(generic(t, marshal(t, parse(t, page))), generic(t, page)) {
		t.Error("the page of orders changed")
	}
}

var leniencies = map[string][2]string{
	"null is absent":           {`"href":null,"rels":null,"links":null,"meta":null,"properties":null`, ``},
	"lone strings":             {`"rels":"a","semantics":[{"mapsTo":"#"}]`, `"rels":["a"],"semantics":[{"mapsTo":["#"]}]`},
	"last key wins":            {`"links":[{"href":"/a"}],"x":1,"y":0,"links":[{"name":"b"}],"x":2`, `"links":[{"name":"b"}],"x":2,"y":0`},
	"null overrides":           {`"href":"","href":null,"meta":{"id":"a"},"meta":{"name":"b"}`, `"meta":{"name":"b"}`},
	"an overridden wrong type": {`"links":[{"href":1}],"links":[]`, `"links":[]`},
	"escaped names":            {`"\u0068ref":"\u0026"`, `"href":"&"`},
	"white space":              {" \"properties\" :\r\n{ \"a b\" : [ 1 ,\t2 ] } ", `"properties":{"a b":[1,2]}`},
}

func TestReadsGenerously(t *testing.T) {
	for name, c := range leniencies {
		t.Run(name, func(t *testing.T) {
			if got := marshal(t, parse(t, wrap(c[0]))); got != wrap(c[1]) {
				t.Errorf("got %s, want %s", got, wrap(c[1]))
			}
		})
	}
}

func TestEncodings(t *testing.T) {
	src := wrap(`"title":"é😀"`)
	for _, enc := range []text.Encoding{{Mark: true}, {UTF16: true}, {UTF16: true, Mark: true}, {UTF16: true, BigEndian: true}, {UTF16: true, BigEndian: true, Mark: true}} {
		if got := marshal(t, parse(t, string(enc.Encode(src)))); got != src {
			t.Errorf("%+v: got %s", enc, got)
		}
	}
}

func TestResultDoesNotAliasInput(t *testing.T) {
	src := wrap(`"href":"/a","properties":{"b":1}`)
	data := []byte(src)
	doc, err := verbose.Parse(data)
	if clear(data); err != nil || marshal(t, doc) != src {
		t.Errorf("the document changed with its input (%v)", err)
	}
}

func TestAppendingToAParsedListLeavesItsNeighbours(t *testing.T) {
	const include = `{"rels":["a"],"links":[{"href":"/a"}]}`
	doc := parse(t, wrap(`"includes":[`+strings.Repeat(include+",", 9)+include+`]`))
	for _, r := range doc.Root.Includes {
		r.Rels, r.Links = append(r.Rels, "b"), append(r.Links, &verbose.Link{})
	}
	if got := strings.Count(marshal(t, doc), `{"rels":["a","b"],"links":[{"href":"/a"},{}]}`); got != 10 {
		t.Errorf("%d of 10 includes are right", got)
	}
}

func TestShapeErrors(t *testing.T) {
	for _, c := range []struct{ src, want string }{
		{`[]`, `line 1, column 1: this must be an object with a "verbose" member, not an array`},
		{` {"a":1}`, `line 1, column 2: no "verbose" member`},
		{"{\n \"versbose\":{}}", `line 2, column 2, at /versbose: no "verbose" member; found "versbose", did you mean "verbose"?`},
		{`{"verbose":null}`, `line 1, column 12, at /verbose: "verbose" must be an object, not null`},
		{wrap(`"id":"é","links":[{},{"href":7}]`), `line 1, column 42, at /verbose/links/1/href: "href" must be a string, not a number`},
		{wrap(`"rels":["a",null]`), `at /verbose/rels/1: this must be a string, not null`},
		{wrap(`"links":{}`), `"links" must be an array of objects, not an object`},
		{wrap(`"properties":[]`), `"properties" must be an object, not an array`},
		{wrap(`"queries":[{"queryParams":[{"value":[]}]}]`), `at /verbose/queries/0/queryParams/0/value: "value" must be a string, not an array`},
	} {
		_, err := verbose.Parse([]byte(c.src))
		if _, ok := errors.AsType[*verbose.ShapeError](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s:\n got %v\nwant %s", c.src, err, c.want)
		}
	}
}

func TestBrokenJSONComesBeforeAWrongShape(t *testing.T) {
	_, err := verbose.Parse([]byte("{\"verbose\":{\"href\":1,\n\"rels\":[\"a\",]}}"))
	got, _ := errors.AsType[*verbose.SyntaxError](err)
	if got == nil || got.Cause != "trailing comma" || got.Line != 2 || got.Column != 12 || got.Pointer != "/verbose/rels/0" {
		t.Errorf("got %#v", err)
	}
}

func TestInspectReadsOn(t *testing.T) {
	read, err := verbose.Options{}.Inspect([]byte(wrap(`"rels":"a","title":1,"links":[3,{"href":"/b"}],"id":null`)))
	doc, faults := read.Document, read.Faults
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]bool{}
	for _, f := range faults {
		got[f.Pointer] = f.Tolerated
	}
	want := map[string]bool{"/verbose/rels": true, "/verbose/title": false, "/verbose/links/0": false, "/verbose/id": true}
	if !reflect.DeepEqual(got, want) || doc.Root.Links[1].Href != "/b" {
		t.Errorf("got %v and %s", got, marshal(t, doc))
	}
}

func TestLimits(t *testing.T) {
	nested := func(depth int) string {
		return wrap(`"x":` + strings.Repeat("[", depth-2) + strings.Repeat("]", depth-2))
	}
	metas := func(depth int) string {
		return wrap(strings.Repeat(`"meta":{`, depth-2) + strings.Repeat("}", depth-2))
	}
	for name, c := range map[string]struct {
		config     limits.Config
		fits, past string
		limit      limits.Name
	}{
		"depth of values": {limits.Config{}, nested(256), nested(257), limits.Depth},
		"depth of items":  {limits.Config{}, metas(256), metas(257), limits.Depth},
		"raised depth":    {limits.Config{Depth: 300}, metas(300), metas(301), limits.Depth},
		"items":           {limits.Config{Items: 3}, wrap(`"links":[{},{}]`), wrap(`"links":[{},{},{}]`), limits.Items},
		"size":            {limits.Config{DocumentBytes: 14}, wrap(``), wrap(` `), limits.DocumentBytes},
	} {
		t.Run(name, func(t *testing.T) {
			options := verbose.Options{Limits: c.config}
			doc, err := options.Parse([]byte(c.fits))
			if err != nil {
				t.Fatal(err)
			}
			if _, err := options.Marshal(doc); err != nil {
				t.Error(err)
			}
			_, err = options.Parse([]byte(c.past))
			if past, _ := errors.AsType[*limits.Error](err); past == nil || past.Limit != c.limit {
				t.Errorf("got %v", err)
			}
		})
	}
	if err := json.Unmarshal([]byte(nested(257)), new(verbose.Document)); err == nil || !strings.Contains(err.Error(), "256") {
		t.Errorf("through encoding/json: %v", err)
	}
}

func TestSpecificationExamples(t *testing.T) {
	type flaw struct{ cause, broken, mended string }
	flaws := map[string]flaw{
		"08": {"trailing comma", "],\n      }", "]\n      }"},
		"10": {"missing comma", `"PUT"`, `"PUT",`},
		"11": {`did you mean "verbose"`, "versbose", "verbose"},
		"12": {`did you mean "verbose"`, "versbose", "verbose"},
		"14": {"trailing comma", `"person",`, `"person"`},
	}
	for _, file := range testkit.Corpus(t, "verbose-spec/*.json") {
		t.Run(filepath.Base(file), func(t *testing.T) {
			src := string(testkit.ReadFile(t, file))
			if f, flawed := flaws[filepath.Base(file)[:2]]; flawed {
				if _, err := verbose.Parse([]byte(src)); err == nil || !strings.Contains(err.Error(), f.cause) || !strings.HasPrefix(err.Error(), "line ") {
					t.Errorf("got %v, want a line and %s", err, f.cause)
				}
				src = strings.Replace(src, f.broken, f.mended, 1)
			}
			if got := generic(t, marshal(t, parse(t, src))); !reflect.DeepEqual(got, listMapsTo(generic(t, src))) {
				t.Errorf("the value changed: %v", got)
			}
		})
	}
}

// listMapsTo makes the one change that a round trip may make.
func listMapsTo(v any) any {
	switch v := v.(type) {
	case []any:
		for _, element := range v {
			listMapsTo(element)
		}
	case map[string]any:
		for _, member := range v {
			listMapsTo(member)
		}
		if lone, ok := v["mapsTo"].(string); ok {
			v["mapsTo"] = []any{lone}
		}
	}
	return v
}

// FuzzParse checks that what is read is written as JSON that reads back the same,
// and that Upgrade has nothing left to do the second time.
func FuzzParse(f *testing.F) {
	for _, src := range roundTrips {
		f.Add(src)
	}
	for _, c := range leniencies {
		f.Add(wrap(c[0]))
	}
	for _, c := range upgrades {
		f.Add(wrap(c[0]))
	}
	f.Fuzz(func(t *testing.T, src string) {
		doc, err := verbose.Parse([]byte(src))
		if err != nil {
			return
		}
		out := marshal(t, doc)
		if !json.Valid([]byte(out)) || marshal(t, parse(t, out)) != out {
			t.Fatalf("unstable: %s", out)
		}
		once := marshal(t, verbose.Upgrade(doc))
		if twice := marshal(t, verbose.Upgrade(parse(t, once))); twice != once || marshal(t, doc) != out {
			t.Fatalf("upgraded once: %s\ntwice: %s", once, twice)
		}
	})
}
