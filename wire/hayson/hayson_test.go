package hayson_test

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/wire"
	"github.com/verbose-go/hypermedia/wire/hayson"
	"github.com/verbose-go/hypermedia/wire/internal/edntest"
)

func kind(name, members string) string { return `{"_kind":"` + name + `",` + members + `}` }

func at(offsetMinutes int) time.Time {
	return time.Date(2024, 5, 17, 9, 30, 0, 0, time.FixedZone("", 60*offsetMinutes))
}

var values = []struct {
	value       hayson.Value
	json, plain string
}{
	{nil, `null`, "N"},
	{hayson.Str("a b"), `"a b"`, "a b"},
	{hayson.Bool(true), `true`, "true"},
	{hayson.Number{Val: -21.5}, `-21.5`, "-21.5"},
	{hayson.Number{Val: 3, Unit: "°C"}, kind("number", `"val":3,"unit":"°C"`), "3°C"},
	{hayson.Number{Val: 3, Unit: "e5"}, kind("number", `"val":3,"unit":"e5"`), "3 e5"},
	{hayson.Number{Val: math.Inf(-1), Unit: "m"}, kind("number", `"val":"-INF","unit":"m"`), "-INFm"},
	{hayson.Number{Val: math.NaN()}, kind("number", `"val":"NaN"`), "NaN"},
	{hayson.Marker{}, `{"_kind":"marker"}`, "M"},
	{hayson.Remove{}, `{"_kind":"remove"}`, "R"},
	{hayson.NA{}, `{"_kind":"na"}`, "NA"},
	{hayson.Ref{ID: "p:1", Dis: "Main hall"}, kind("ref", `"val":"p:1","dis":"Main hall"`), "@p:1 Main hall"},
	{hayson.Symbol("hot-water"), kind("symbol", `"val":"hot-water"`), "hot-water"},
	{hayson.URI("https://example.com"), kind("uri", `"val":"https://example.com"`), "https://example.com"},
	{hayson.Date{Year: 2024, Month: 2, Day: 29}, kind("date", `"val":"2024-02-29"`), "2024-02-29"},
	{hayson.Time{Hour: 7, Second: 10, Nanosecond: 5e8}, kind("time", `"val":"07:00:10.5"`), "07:00:10.5"},
	{hayson.DateTime{Time: at(0)}, kind("dateTime", `"val":"2024-05-17T09:30:00Z"`), "2024-05-17T09:30:00Z"},
	{hayson.DateTime{Time: at(-240)}, kind("dateTime", `"val":"2024-05-17T09:30:00-04:00","tz":"GMT+4"`), "2024-05-17T09:30:00-04:00"},
	{hayson.DateTime{Time: at(330)}, kind("dateTime", `"val":"2024-05-17T09:30:00+05:30"`), "2024-05-17T09:30:00+05:30"},
	{hayson.DateTime{Time: at(60), TZ: "UTC"}, kind("dateTime", `"val":"2024-05-17T09:30:00+01:00","tz":"UTC"`), "2024-05-17T09:30:00+01:00 UTC"},
	{hayson.Coord{Lat: -90, Lng: 0.25}, kind("coord", `"lat":-90,"lng":0.25`), "C(-90,0.25)"},
	{hayson.XStr{Type: "Span", Val: "today"}, kind("xstr", `"type":"Span","val":"today"`), `Span("today")`},
	{hayson.List{nil, hayson.Dict{{Name: "a_B", Value: hayson.List{}}}}, `[null,{"a_B":[]}]`, `[null,{"a_B":[]}]`},
}

func TestEveryKind(t *testing.T) {
	for _, c := range values {
		read, err := hayson.Parse([]byte(c.json))
		if written, _ := hayson.Marshal(c.value); !hayson.Equal(read, c.value) || string(written) != c.json {
			t.Errorf("%s: read %#v, %v, and wrote %s", c.json, read, err, written)
		}
		read, err = hayson.ParsePlain(hayson.KindOf(c.value), c.plain)
		if written, _ := hayson.FormatPlain(c.value); !hayson.Equal(read, c.value) || written != c.plain {
			t.Errorf("%s: read %#v, %v, and wrote %s", c.plain, read, err, written)
		}
	}
	for _, c := range [][2]string{{"number", "1,5"}, {"number", "abc"}, {"number", "NaNm"}, {"ref", "a b"}, {"coord", "91,0"}, {"marker", "R"}, {"numbr", "1"}} {
		if v, err := hayson.ParsePlain(hayson.Kind(c[0]), c[1]); err == nil {
			t.Errorf("%v: got %v", c, v)
		}
	}
}

var normalised = map[string]string{
	`[9007199254740993,30.00,1e-999]`:                           `[9007199254740993,30,1e-999]`,
	`{"val":1,"_kind":"number","extra":[]}`:                     `1`,
	`{"val":1,"unit":"m"}`:                                      `{"val":1,"unit":"m"}`,
	kind("dict", `"Skip":{"_kind":"?"},"a-b":1,"n":null,"z":1`): `{"z":1}`,
	kind("ref", `"val":"/a b"`):                                 kind("ref", `"val":"/a b"`),
	`{"_kind":"grid"}`:                                          kind("grid", `"meta":{"ver":"3.0"},"cols":[],"rows":[]`),
	kind("grid", `"rows":[{"a":{"_kind":"grid"},"b":null}],"cols":[{"name":"a","meta":{"w":1}}],"meta":{"x":1,"ver":"2.0"}`): kind("grid",
		`"meta":{"ver":"3.0","x":1},"cols":[{"name":"a","meta":{"w":1}}],"rows":[{"a":`+kind("grid", `"meta":{"ver":"3.0"},"cols":[],"rows":[]`)+`}]`),
}

func TestNormalises(t *testing.T) {
	for src, want := range normalised {
		v, err := hayson.Parse([]byte(src))
		if got, _ := hayson.Marshal(v); string(got) != want {
			t.Errorf("%s: got %s, %v", src, got, err)
		}
	}
}

// unreadable maps JSON to the pointer of its fault.
var unreadable = map[string]string{
	`{"a":1,"a":2}`: "/a", `["\udc00"]`: "/0", `[1e999]`: "/0", `1 // one`: "", `{"_kind":"Marker"}`: "/_kind", `{"_kind":null}`: "/_kind",
	kind("number", `"val":"1"`): "/val", kind("number", `"val":"inf"`): "/val", kind("number", `"val":"NaN","unit":"m"`): "",
	kind("number", `"val":1,"unit":""`): "/unit", kind("number", `"unit":"m"`): "", kind("ref", `"val":""`): "", kind("ref", `"val":1`): "/val",
	kind("date", `"val":"2023-02-29"`): "/val", kind("time", `"val":"24:00:00"`): "/val", kind("time", `"val":"10:00"`): "/val",
	kind("time", `"val":"10:00:00.1234567890"`): "/val", kind("dateTime", `"val":"2024-05-17T09:30:00"`): "/val",
	kind("coord", `"lat":0,"lng":181`): "", kind("coord", `"lat":"0","lng":1`): "/lat", kind("xstr", `"type":"span","val":""`): "",
	kind("grid", `"meta":{"ver":"4.0"}`): "/meta/ver", kind("grid", `"rows":[{"a":1}]`): "/rows/0/a", kind("grid", `"rows":[1]`): "/rows/0",
	kind("grid", `"rows":[{"_kind":"na"}]`): "/rows/0/_kind", kind("grid", `"cols":{}`): "/cols", kind("grid", `"cols":[{"name":"A"}]`): "/cols/0/name",
	kind("grid", `"cols":[{"name":"a"},{"name":"a"}]`): "/cols/1/name",
}

func TestRefuses(t *testing.T) {
	for src, pointer := range unreadable {
		_, err := hayson.Parse([]byte(src))
		if e, ok := errors.AsType[*wire.Error](err); !ok || e.Pointer != pointer || e.Line != 1 {
			t.Errorf("%s: got %v; want an error at %q", src, err, pointer)
		}
	}
	if _, err := (hayson.Options{Strict: true}).Parse([]byte(kind("symbol", `"val":"/a"`))); err == nil {
		t.Error("strict mode read an illegal symbol")
	}
	one := hayson.Number{Val: 1}
	for _, v := range []hayson.Value{
		hayson.Dict{{Name: "Bad", Value: one}}, hayson.Dict{{Name: "a", Value: one}, {Name: "a", Value: one}}, hayson.Date{}, hayson.Time{Hour: -1},
		hayson.Ref{}, hayson.Str("\xff"), hayson.Coord{Lat: math.NaN()}, hayson.Grid{Rows: []hayson.Dict{{{Name: "a", Value: one}}}},
	} {
		if got, err := hayson.Marshal(v); err == nil {
			t.Errorf("wrote %s", got)
		}
	}
}

func TestMediaType(t *testing.T) {
	check := func(suffix string) error { return hayson.CheckMediaType(hayson.MediaType + suffix) }
	if check("") != nil || check("; Version=4") != nil || !errors.Is(check(";version=3"), errors.ErrUnsupported) || check("x") == nil {
		t.Error("the version rule does not hold")
	}
}

func TestRowsIntoStructs(t *testing.T) {
	type meter struct {
		ID    string    `hayson:",ref"`
		Main  bool      `hayson:",marker"`
		Power float64   `hayson:",unit=kW"`
		Since time.Time `hayson:",date"`
	}
	rows := []meter{{"m1", true, 1.5, time.Date(2020, 1, 2, 0, 0, 0, 0, time.UTC)}, {ID: "m2"}}
	grid, _ := hayson.GridOf(rows)
	data, err := hayson.Marshal(grid)
	first := `{"id":` + kind("ref", `"val":"m1"`) + `,"main":{"_kind":"marker"},"power":` + kind("number", `"val":1.5,"unit":"kW"`) + `,"since":` + kind("date", `"val":"2020-01-02"`)
	var back []meter
	if err != nil || !strings.Contains(string(data), first) || hayson.Unmarshal(data, &back) != nil || !reflect.DeepEqual(back, rows) {
		t.Errorf("wrote %s, %v, and read %v", data, err, back)
	}
	for _, target := range []any{&back, new([]struct{ Power float64 })} {
		err := hayson.Unmarshal([]byte(strings.Replace(string(data), "kW", "W", 1)), target)
		if err == nil || !strings.Contains(err.Error(), "at /rows/0/power: ") {
			t.Errorf("a unit was lost in %T: %v", target, err)
		}
	}
}

func checkRoundTrip(t rapid.TB, v hayson.Value) {
	data, err := hayson.Marshal(v)
	if back, readErr := hayson.Parse(data); err != nil || readErr != nil || !hayson.Equal(back, v) {
		t.Fatalf("%.300s did not come back: %v, %v", data, err, readErr)
	}
}

func random(t *rapid.T, depth int) hayson.Value {
	switch n := rapid.IntRange(0, 3+3*min(depth, 1)).Draw(t, "kind"); n {
	case 0:
		return rapid.SampledFrom(values).Draw(t, "sample").value
	case 1:
		return hayson.Ref{ID: rapid.StringN(1, 9, -1).Draw(t, "id"), Dis: rapid.String().Draw(t, "dis")}
	case 2:
		return hayson.Number{Val: edntest.Float().Draw(t, "number")}
	case 3:
		return hayson.DateTime{Time: edntest.Time().Draw(t, "time"), TZ: rapid.String().Draw(t, "zone")}
	default:
		dict := hayson.Dict{{Name: "a", Value: random(t, depth-1)}, {Name: "b", Value: random(t, depth-1)}}
		grid := hayson.Grid{Meta: dict[:1], Cols: []hayson.Col{{Name: "b", Meta: dict[1:]}, {Name: "a"}}, Rows: []hayson.Dict{dict, {}}}
		return []hayson.Value{dict, grid, hayson.List{dict[0].Value, dict[1].Value}}[n-4]
	}
}

func TestRoundTrip(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) { checkRoundTrip(t, random(t, 3)) })
}

func TestCorpus(t *testing.T) {
	for _, name := range testkit.Corpus(t, "hayson/*.json") {
		v, err := hayson.Parse(testkit.ReadFile(t, name))
		if grid, _ := v.(hayson.Grid); len(grid.Rows) == 0 {
			t.Fatalf("%s: %v", name, err)
		}
		checkRoundTrip(t, v)
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range values {
		f.Add(c.json)
	}
	for src := range normalised {
		f.Add(src)
	}
	f.Fuzz(func(t *testing.T, src string) {
		if v, err := hayson.Parse([]byte(src)); err == nil {
			checkRoundTrip(t, v)
			if plain, err := hayson.FormatPlain(v); err == nil {
				if back, err := hayson.ParsePlain(hayson.KindOf(v), plain); err != nil || !hayson.Equal(back, v) {
					t.Fatalf("%q came back as %#v, %v", plain, back, err)
				}
			}
		}
	})
}
