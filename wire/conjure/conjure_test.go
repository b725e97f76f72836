package conjure_test

import (
	"encoding/json"
	"errors"
	"io/fs"
	"net/url"
	"reflect"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"
	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/wire"
	"github.com/verbose-go/hypermedia/wire/conjure"
	"github.com/verbose-go/hypermedia/wire/internal/edntest"
)

const id = "0b7e3c52-91aa-4d0e-8f11-5c6d7e8f9a0b"

const library = `
types:
  imports:
    Legacy: {base-type: safelong, external: {java: com.example.Legacy}}
  definitions:
    objects:
      Book: {fields: {title: {type: string, docs: Its name.}, sequel: optional<Book>, tags: Tags}}
      Tags: {alias: set<Genre>}
      Genre: {values: [VERSE, {value: SEA_TALE}]}
      Find: {union: {book: Book, count: Legacy, note: optional<string>, all: list<integer>}}
      Nest: {alias: set<Nest>}
    errors:
      Lost: {namespace: Library, code: NOT_FOUND, safe-args: {shelf: integer}}
`

func typeOf(t testing.TB, expr string) *conjure.Type {
	t.Helper()
	defs, err := conjure.ParseDefinitions([]byte(library))
	if err != nil {
		t.Fatal(err)
	}
	typ, err := defs.Type(expr)
	if err != nil {
		t.Fatal(err)
	}
	return typ
}

// readable lists a type, JSON, how it is written, and its canonical form. The last one given serves for the rest.
var readable = [][]string{
	{"double", `1`, `1.0`}, {"double", `2.50e0`, `2.5`}, {"double", `1e21`, `1e+21`, `1000000000000000000000.0`},
	{"set<double>", `[10,0,-0.0,"NaN"]`, `[10.0,0.0,-0.0,"NaN"]`, `["NaN",-0.0,0.0,10.0]`},
	{"datetime", `"20240517T093000Z"`, `"2024-05-17T09:30:00Z"`, `"2024-05-17T09:30:00+00:00"`},
	{"datetime", `"20240517T093000.500-0230"`, `"2024-05-17T09:30:00.5-02:30"`},
	{"set<datetime>", `["2024-05-17T09:30:00+01:00","2024-05-17T10:30:00+02:00"]`},
	{"uuid", `"` + strings.ToUpper(id) + `"`, `"` + id + `"`}, {"safelong", `-9007199254740991`},
	{"any", `{"b": [1.50, null], "a": "\u0041"}`, `{"b":[1.50,null],"a":"A"}`, `{"a":"A","b":[1.50,null]}`},
	{"list<optional<integer>>", `[null,1]`},
	{"map<integer, optional<boolean>>", `{"10":true,"3":null,"9":false}`, `{"10":true,"9":false}`, `{"9":false,"10":true}`},
	{"map<Genre, binary>", `{"NEW_2":"AA=="}`},
	{"Book", `{"tags":null,"Title":1,"title":""}`, `{"title":"","tags":[]}`, `{"sequel":null,"tags":[],"title":""}`},
	{"Find", `{"count":1,"type":"count"}`, `{"type":"count","count":1}`},
	{"Find", `{"type":"note"}`, `{"type":"note"}`, `{"type":"note","note":null}`},
	{"Find", `{"type":"all"}`, `{"type":"all","all":[]}`}, {"Find", `{"type":"new","new":{"x":1.0}}`},
	{"Nest", `[[[],[[]]],[]]`, `[[[],[[]]],[]]`, `[[[[]],[]],[]]`},
	{"Lost", `{"errorCode":"NOT_FOUND","errorInstanceId":"` + id + `","errorName":"Library:Lost"}`,
		`{"errorCode":"NOT_FOUND","errorName":"Library:Lost","errorInstanceId":"` + id + `","parameters":{}}`,
		`{"errorCode":"NOT_FOUND","errorInstanceId":"` + id + `","errorName":"Library:Lost","parameters":{}}`},
}

func TestReadsAndWrites(t *testing.T) {
	for _, c := range readable {
		v, err := conjure.Parse(typeOf(t, c[0]), []byte(c[1]))
		json, _ := conjure.Marshal(v)
		if canonical, _ := conjure.Canonical(v); string(json) != c[min(2, len(c)-1)] || string(canonical) != c[len(c)-1] {
			t.Errorf("%s %s: got %s and %s, %v", c[0], c[1], json, canonical, err)
		}
	}
}

func TestRefuses(t *testing.T) {
	for _, c := range [][3]string{
		{"integer", `1.0`}, {"integer", `1e2`}, {"double", `"1"`}, {"double", `1e999`}, {"binary", `"AA"`}, {"binary", `"AA==\n"`},
		{"datetime", `"2024-05-17T09:30:00"`}, {"Genre", `"A__B"`}, {"Tags", `null`}, {"string", `"\ud800"`},
		{"set<double>", `["NaN","NaN"]`, "/1"}, {"set<any>", `[{"a":1,"b":2},{"b":2,"a":1}]`, "/1"}, {"Nest", `[[[],[[]]],[[[]],[]]]`, "/1"},
		{"set<datetime>", `["2024-05-17T09:30:00Z","2024-05-17T09:30:00.0-00:00"]`, "/1"}, {"map<double, any>", `{"1":0,"1.0":0}`, "/1.0"},
		{"map<integer, any>", `{"+1":0}`, "/+1"}, {"Book", `{"title":"","sequel":{}}`, "/sequel"}, {"Book", `{"title":null}`, "/title"},
		{"Book", `{"title":"","more":1}`, "/more"}, {"Find", `{"count":1}`}, {"Find", `{"type":1}`, "/type"}, {"Find", `{"type":"count"}`},
		{"Find", `{"type":"count","count":1,"note":""}`, "/note"}, {"Lost", `{"errorCode":"NOT_FOUND","errorName":"a"}`},
	} {
		_, err := conjure.Options{Strict: true}.Parse(typeOf(t, c[0]), []byte(c[1]))
		if e, ok := errors.AsType[*wire.Error](err); !ok || e.Pointer != c[2] || e.Line != 1 {
			t.Errorf("%v: got %v", c, err)
		}
	}
}

func TestRefusesDefinitions(t *testing.T) {
	for objects, want := range map[string]string{
		`A: {alias: B}, B: {alias: A}`:                           "leads back",
		`A: {alias: optional<B>}, B: {alias: optional<integer>}`: "optional inside",
		`A: {alias: "map<any, string>"}`:                         "key of a map",
		`A: {fields: {x: strng}}`:                                `at /types/definitions/objects/A/fields/x: the type "strng" is not defined; did you mean "string"`,
		`A: {alias: "list<"}`:                                    "is not a type",
		`A: {values: [low]}`:                                     "UPPER_SNAKE_CASE",
		`A: {union: {type: string}}`:                             "cannot be named",
		`A: {fields: {}}, A: {fields: {}}`:                       "twice",
		`A: {docs: x}`:                                           "exactly one",
	} {
		_, err := conjure.ParseDefinitions([]byte("types: {definitions: {objects: {" + objects + "}}}"))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", objects, err)
		}
	}
}

func TestImportsThatReferToEachOther(t *testing.T) {
	files := map[string]string{
		"main.yml":  `types: {conjure-imports: {a: sub/a.yml}, definitions: {objects: {Top: {alias: list<a.Item>}}}}`,
		"sub/a.yml": `types: {conjure-imports: {m: ../main.yml}, definitions: {objects: {Item: {fields: {more: m.Top}}}}}`,
	}
	defs, err := conjure.Options{Import: func(path string) ([]byte, error) {
		if files[path] == "" {
			return nil, fs.ErrNotExist
		}
		return []byte(files[path]), nil
	}}.ParseDefinitions([]byte(files["main.yml"]))
	if err != nil {
		t.Fatal(err)
	}
	if top, _ := defs.Type("Top"); top.Elem().Member("more").Kind() != conjure.KindList {
		t.Error("the types are not linked")
	}
}

func TestParametersAndBodies(t *testing.T) {
	v, _ := conjure.ParseQuery(typeOf(t, "list<string>"), []string{"a b", "+&"})
	if got, err := conjure.FormatQuery("q", v); got != "q=a%20b&q=%2B%26" {
		t.Errorf("got %q, %v", got, err)
	}
	for expr, values := range map[string][]string{"integer": nil, "optional<integer>": {"1", "2"}, "set<double>": {"1", "1.0"}, "any": {"1"}} {
		if v, err := conjure.ParseQuery(typeOf(t, expr), values); err == nil {
			t.Errorf("%s: got %v", expr, v)
		}
	}
	v, _ = conjure.ParseBody(typeOf(t, "binary"), []byte("raw"))
	if body, mediaType, _ := conjure.MarshalBody(v); string(body) != "raw" || mediaType != "application/octet-stream" {
		t.Errorf("got %q as %s", body, mediaType)
	}
}

type shape struct {
	conjure.OneOf
	Radius *float64
	Parts  *[]shape
}

type drawing struct {
	Owner  string   `conjure:",uuid"`
	Layers []string `conjure:",set,enum"`
	Count  int32
	At     time.Time
	Note   string `json:",omitempty"`
	Shapes map[int]shape
}

func TestGoTypes(t *testing.T) {
	src := `{"owner":"` + id + `","layers":["TOP"],"count":1,"at":"2024-05-17T09:30:00Z","shapes":{"2":{"type":"parts","parts":[{"type":"radius","radius":"NaN"},{"type":"blob","blob":[1]}]}}}`
	var d drawing
	err := conjure.Unmarshal([]byte(src), &d)
	if back, writeErr := conjure.Marshal(d); err != nil || string(back) != src || (*d.Shapes[2].Parts)[1].Unknown.Variant != "blob" {
		t.Errorf("got %s, %v, %v", back, err, writeErr)
	}
	for want, source := range map[string]any{
		"at /owner: ":     drawing{},
		"at /layers/1: ":  drawing{Owner: id, Layers: []string{"A", "A"}},
		"exactly one":     shape{},
		"not a safelong":  int64(1 << 53),
		"optional inside": new(new(1)),
		"at /0: ":         []any{nil},
	} {
		if got, err := conjure.Marshal(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %s, %v", want, got, err)
		}
	}
}

func TestAVariantWithAnOptionalPayload(t *testing.T) {
	var got struct {
		conjure.OneOf
		Count *int32
		Note  **string
	}
	for _, src := range []string{`{"type":"note"}`, `{"type":"count","count":1}`, `{"type":"note","note":"a"}`} {
		err := conjure.Unmarshal([]byte(src), &got) // into the same struct, whose old variant must go
		if back, writeErr := conjure.Marshal(got); err != nil || string(back) != src {
			t.Errorf("%s: got %s, %v, %v", src, back, err, writeErr)
		}
	}
}

func TestValuesInEncodingJSON(t *testing.T) {
	const src = `{"ID":"` + id + `","At":"2024-05-17T09:30:00Z","Size":"NaN","Rest":{"a":[1.50]},"None":null}`
	var got struct {
		ID         conjure.UUID
		At         conjure.DateTime
		Size       conjure.Double
		Rest, None conjure.Any
	}
	err := json.Unmarshal([]byte(src), &got)
	if back, writeErr := json.Marshal(got); err != nil || string(back) != src {
		t.Errorf("got %s, %v, %v", back, err, writeErr)
	}
}

func TestErrors(t *testing.T) {
	sent, _ := conjure.NewError(conjure.Conflict, "Library:Lent", map[string]int{"shelf": 4})
	sent.Parameters["who"] = "null"
	data, _ := conjure.Marshal(sent)
	got, err := conjure.ParseError(data)
	if err != nil || !reflect.DeepEqual(got, sent) || got.Parameters["shelf"] != "4" || got.InstanceID.String()[14] != '4' {
		t.Errorf("%s: got %v, %v", data, got, err)
	}
	for code, want := range map[conjure.ErrorCode]int{
		"PERMISSION_DENIED": 403, "INVALID_ARGUMENT": 400, "NOT_FOUND": 404, "CONFLICT": 409, "REQUEST_ENTITY_TOO_LARGE": 413,
		"FAILED_PRECONDITION": 500, "INTERNAL": 500, "TIMEOUT": 500, "CUSTOM_CLIENT": 400, "CUSTOM_SERVER": 500, "NEW": 500,
	} {
		if code.Status() != want {
			t.Errorf("%s: got %d", code, code.Status())
		}
	}
}

func checkRoundTrip(t rapid.TB, typ *conjure.Type, v conjure.Value) {
	for _, write := range []func(any) ([]byte, error){conjure.Marshal, conjure.Canonical} {
		data, err := write(v)
		if back, readErr := (conjure.Options{Strict: true}).Parse(typ, data); err != nil || readErr != nil || !conjure.Equal(back, v) {
			t.Fatalf("%s: %.200s did not come back: %v, %v", typ, data, err, readErr)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	type record struct {
		Text  *string
		Bytes []byte
		Times []time.Time
		Sizes map[int32]float64
		Names map[string]struct{}
	}
	typ, _ := conjure.TypeFor[record]()
	testkit.Check(t, func(t *rapid.T) {
		v, err := conjure.ValueOf(record{
			rapid.Ptr(rapid.String(), true).Draw(t, "text"), rapid.SliceOf(rapid.Byte()).Draw(t, "bytes"), rapid.SliceOf(edntest.Time()).Draw(t, "times"),
			rapid.MapOf(rapid.Int32(), edntest.Float()).Draw(t, "sizes"), rapid.MapOf(rapid.String(), rapid.Just(struct{}{})).Draw(t, "names"),
		})
		if err != nil {
			t.Fatal(err)
		}
		checkRoundTrip(t, typ, v)
	})
}

func TestVerificationSuite(t *testing.T) {
	defs, err := conjure.ParseDefinitions(testkit.ReadFile(t, testkit.Corpus(t, "conjure/example-types.conjure.yml")[0]))
	var suite map[string][]struct {
		Type               string
		Positive, Negative []string
	}
	if err := errors.Join(err, yaml.Unmarshal(testkit.ReadFile(t, testkit.Corpus(t, "conjure/master-test-cases.yml")[0]), &suite)); err != nil {
		t.Fatal(err)
	}
	count := map[bool]int{}
	for section, groups := range suite {
		for _, g := range groups {
			typ, err := defs.Type(g.Type)
			if err != nil {
				t.Fatal(err)
			}
			for i, src := range append(g.Positive, g.Negative...) {
				count[section == "body"]++
				v, err := conjure.Parse(typ, []byte(src))
				_, strictErr := conjure.Options{Strict: true}.Parse(typ, []byte(src))
				if positive := i < len(g.Positive); positive != (err == nil) || positive != (strictErr == nil) {
					t.Errorf("%s %.80s: got %v, %v", g.Type, src, err, strictErr)
				} else if positive {
					checkRoundTrip(t, typ, v)
				}
				if section != "body" && v != nil {
					plain, _ := conjure.FormatPlain(v)
					if back, err := conjure.ParsePlain(typ, plain); !conjure.Equal(back, v) || strings.Contains(plain, `"`) {
						t.Errorf("%s %s: %q came back as %v, %v", g.Type, src, plain, back, err)
					}
				}
			}
		}
	}
	if count[true] != 481 || count[false] != 82 {
		t.Errorf("ran %d bodies and %d parameters", count[true], count[false])
	}
}

func FuzzParse(f *testing.F) {
	var types []*conjure.Type
	for i, c := range readable {
		types = append(types, typeOf(f, c[0]))
		f.Add(uint8(i), c[1])
	}
	f.Fuzz(func(t *testing.T, which uint8, src string) {
		typ := types[int(which)%len(types)]
		if v, err := conjure.Parse(typ, []byte(src)); err == nil {
			checkRoundTrip(t, typ, v)
		}
	})
}

// FuzzDefinitions checks that every type that is accepted is whole enough to read with.
func FuzzDefinitions(f *testing.F) {
	f.Add(library)
	f.Fuzz(func(t *testing.T, src string) {
		defs, err := conjure.ParseDefinitions([]byte(src))
		if err != nil {
			return
		}
		for _, name := range defs.Names() {
			for _, json := range []string{`null`, `{}`, `[[],{}]`, `"A"`} {
				if typ, err := defs.Type(name); err == nil {
					if v, err := conjure.Parse(typ, []byte(json)); err == nil {
						checkRoundTrip(t, typ, v)
					}
				}
			}
		}
	})
}

// FuzzPlain checks that plain text reads back from its plain form, its JSON and a query.
func FuzzPlain(f *testing.F) {
	kinds := conjure.Primitives()
	for i := range kinds {
		for _, plain := range []string{"a b&c", "true", "-7", "1e21", "NaN", "AA==", "20240517T093000.5-0230", id, "ri.a..b.c"} {
			f.Add(uint8(i), plain)
		}
	}
	f.Fuzz(func(t *testing.T, which uint8, src string) {
		typ := conjure.MustParseType(string(kinds[int(which)%len(kinds)]))
		v, err := conjure.ParsePlain(typ, src)
		if err != nil {
			return
		}
		checkRoundTrip(t, typ, v)
		plain, err := conjure.FormatPlain(v)
		if back, _ := conjure.ParsePlain(typ, plain); err != nil || !conjure.Equal(back, v) {
			t.Fatalf("%s: %q came back as %v, %v", typ, plain, back, err)
		}
		query, _ := conjure.FormatQuery("a&b", v)
		values, _ := url.ParseQuery(query)
		if back, err := conjure.ParseQuery(typ, values["a&b"]); !conjure.Equal(back, v) {
			t.Fatalf("%s: %q came back as %v, %v", typ, query, back, err)
		}
	})
}
