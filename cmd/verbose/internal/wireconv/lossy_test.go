package wireconv

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/edn"
)

const grid = `{"_kind":"grid","meta":{"ver":"3.0","dis":"x"},"cols":[{"name":"id"},{"name":"gain"}],"rows":`

type conversion struct {
	Options
	input, want string
}

// losses are refused without Lossy.
func losses() map[string]conversion {
	ednToJSON, haysonToJSON := Options{From: EDN, To: JSON}, Options{From: Hayson, To: JSON}
	typed := func(from Format, typ string) Options { return Options{From: from, To: Conjure, Type: typ} }
	return map[string]conversion{
		"names": {ednToJSON, `[:a/b c/d \e \newline]`, `["a/b","c/d","e","\n"]`},
		"sets":  {ednToJSON, `[#{:a "a"} #{}]`, `[["a","a"],[]]`},
		"tags":  {ednToJSON, `[#a #b [1] #c nil]`, `[[1],null]`},
		"inst, uuid": {
			ednToJSON,
			`[#inst "2024-05-17T09:30:00+02:00" #uuid "` + id + `"]`,
			`["2024-05-17T09:30:00+02:00","` + id + `"]`,
		},
		"numbers": {
			ednToJSON,
			`[##NaN ##Inf ##-Inf 99999999999999999999N 1e999M]`,
			`["NaN","Infinity","-Infinity",99999999999999999999,1e999]`,
		},
		"scalar keys": {
			ednToJSON,
			`{1 0, 2.5 0, 3N 0, nil 0, true 0, \c 0, #t :k 0}`,
			`{"1":0,"2.5":0,"3":0,"null":0,"true":0,"c":0,"k":0}`,
		},
		"other keys": {ednToJSON, `{[1 :a] 0, #{"b"} 0}`, `{"[1 :a]":0,"#{\"b\"}":0}`},
		"a stream":   {ednToJSON, `1 :a`, "1\n\"a\""},
		"Eva": {
			Options{From: Eva, To: JSON},
			`{"tag":"db/id","value":[{"type":"kw","value":"p"},{"type":"in","value":-1}]}`,
			`["p",-1]`,
		},

		"singletons": {
			haysonToJSON,
			`{"a":{"_kind":"marker"},"b":{"_kind":"na"},"c":{"_kind":"remove"}}`,
			`{"a":true,"b":null,"c":null}`,
		},
		"units": {
			haysonToJSON,
			`[{"_kind":"number","val":21.5,"unit":"°C"},{"_kind":"number","val":"-INF","unit":"m"}]`,
			`[21.5,"-Infinity"]`,
		},
		"texts": {
			haysonToJSON,
			`[{"_kind":"ref","val":"a","dis":"A"},{"_kind":"symbol","val":"b"},` +
				`{"_kind":"uri","val":"c"},{"_kind":"xstr","type":"T","val":"d"}]`,
			`["a","b","c","d"]`,
		},
		"times": {
			haysonToJSON,
			`[{"_kind":"date","val":"2024-05-17"},{"_kind":"time","val":"09:30:00"},` +
				`{"_kind":"dateTime","val":"2024-05-17T09:30:00+02:00","tz":"Oslo"}]`,
			`["2024-05-17","09:30:00","2024-05-17T09:30:00+02:00"]`,
		},
		"a coord": {haysonToJSON, `{"_kind":"coord","lat":51.5,"lng":-0.25}`, `{"lat":51.5,"lng":-0.25}`},
		"nested grids": {
			haysonToJSON,
			grid + `[{"id":` + grid + `[{"gain":1}]}},{"id":` + grid + `[]}}]}`,
			`[{"id":[{"gain":1}]},{"id":[]}]`,
		},
		"EDN keeps an instant": {
			Options{From: Hayson, To: EDN},
			`{"_kind":"dateTime","val":"2024-05-17T09:30:00+02:00","tz":"Oslo"}`, `#inst "2024-05-17T09:30:00+02:00"`,
		},
		"a marker in Eva": {Options{From: Hayson, To: Eva}, `[{"_kind":"marker"}]`, `[true]`},

		"to Hayson": {Options{From: EDN, To: Hayson}, `#t #{:a ##NaN}`, `["a",{"_kind":"number","val":"NaN"}]`},
		"tag names": {
			Options{From: EDN, To: Hayson},
			`{:db/tx-id 1, "Name" 2, 3 3, "" 4, :ok_1 5}`,
			`{"db_tx_id":1,"name":2,"v3":3,"v":4,"ok_1":5}`,
		},
		"no new kind": {Options{From: JSON, To: Hayson}, `{"_kind":"marker"}`, `{"v_kind":"marker"}`},

		"binary":    {Options{From: Conjure, To: EDN, Type: "binary"}, `"AA=="`, `"AA=="`},
		"two zeros": {Options{From: Conjure, To: EDN, Type: "set<double>"}, `[0.0,-0.0]`, `[0.0 -0.0]`},
		"Conjure to Hayson": {
			Options{From: Conjure, To: Hayson, Type: "map<integer, set<uuid>>"},
			`{"1":["` + id + `"]}`,
			`{"v1":["` + id + `"]}`,
		},
		"a set as a list":    {typed(EDN, "list<string>"), `#{:a}`, `["a"]`},
		"keys as strings":    {typed(EDN, "map<string, any>"), `{1 :a}`, `{"1":"a"}`},
		"a rounded double":   {typed(EDN, "double"), `9007199254740993`, `9007199254740992.0`},
		"the same from JSON": {typed(JSON, "double"), `9007199254740993`, `9007199254740992.0`},
		"an unknown field":   {typed(JSON, "Probe"), `{"id":"` + id + `","x":1}`, `{"id":"` + id + `","seen":[]}`},
		"rows as objects": {
			typed(Hayson, "list<Probe>"),
			grid + `[{"id":{"_kind":"ref","val":"` + id + `"}}]}`,
			`[{"id":"` + id + `","seen":[]}]`,
		},
		"a keyword, in plain": {Options{From: EDN, To: ConjurePlain, Type: "string"}, `:a`, `a`},
	}
}

func TestLossyWritesTheNearestValue(t *testing.T) {
	for name, c := range losses() {
		if _, err := convert(c.input, c.Options); !errors.As(err, new(*LossError)) {
			t.Errorf("%s: without Lossy, got %v", name, err)
		}
		c.Lossy = true
		if got, err := convert(c.input, c.Options); err != nil || got != c.want+"\n" {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestWhatLossyStillRefuses(t *testing.T) {
	ednToJSON := Options{From: EDN, To: JSON}
	for name, c := range map[string]conversion{
		"keys that collide":    {ednToJSON, "{:m {\"a\" 1\n :a 2}}", `line 2, column 5, at /:m/:a: keys collide`},
		"numbers that collide": {ednToJSON, `#{{1 0, 1N 0}}`, `at /0/1N: keys collide`},
		"tags that collide": {
			Options{From: JSON, To: Hayson}, `{"a-b":1,"a_b":2}`, `column 16, at /a_b: keys collide`,
		},
		"fields that collide": {
			Options{From: EDN, To: Conjure, Type: "Probe"}, `{"id" 1 :id 2}`, `at /:id: keys collide`,
		},
		"a later fault":        {ednToJSON, `:a [`, "cut short"},
		"a ratio":              {ednToJSON, `1/2`, "no ratios"},
		"too large for Hayson": {Options{From: EDN, To: Hayson}, `[:a 1e999M]`, "at /1: 1e999 is too large"},
		"no cast": {
			Options{From: EDN, To: Conjure, Type: "map<string, integer>"}, `#t {:a 2.5}`, "column 8, at /:a",
		},
		"a missing field": {Options{From: JSON, To: Conjure, Type: "Probe"}, `{"x":1}`, `"id" is missing`},
		"a cell of a grid": {
			Options{From: Hayson, To: Conjure, Type: "list<Probe>"},
			grid + "[\n{\"id\":1}]}",
			"line 2, column 7, at /rows/0/id",
		},
		"a cell of an inner grid": {
			Options{From: Hayson, To: Conjure, Type: "list<map<string, list<Probe>>>"},
			grid + `[{"id":` + grid + `[{"id":1}]}}]}`, "at /rows/0/id/rows/0/id: a uuid belongs here",
		},
		"a list in plain": {Options{From: EDN, To: ConjurePlain, Type: "list<string>"}, `[:a]`, "no plain form"},
		"depth": {
			Options{From: EDN, To: JSON, Limits: limits.Config{Depth: 2}}, `#{#{#{}}}`, "limit of 2",
		},
	} {
		if _, err := convert(c.input, c.Options); err == nil || errors.As(err, new(*LossError)) {
			t.Errorf("%s: without Lossy, got %#v", name, err)
		}
		c.Lossy = true
		if _, err := convert(c.input, c.Options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v; want %q", name, err, c.want)
		}
	}
}

// scalars counts the values at the leaves of EDN. Keys are left out.
func scalars(v edn.Value) (count int) {
	switch v := untagged(v).(type) {
	case edn.Map:
		for _, value := range v.All() {
			count += scalars(value)
		}
	case edn.List, edn.Vector, edn.Set:
		for _, element := range elementsOf(v) {
			count += scalars(element)
		}
	case nil: // Hayson leaves it out of a dict
	default:
		count = 1
	}
	return count
}

func scalarsInEDN(t *testing.T, src string) int {
	v, err := edn.Parse([]byte("[" + src + "\n]"))
	if err != nil {
		t.Fatal(err)
	}
	return scalars(v)
}

func TestCorpusConvertsToEveryFormat(t *testing.T) {
	for _, from := range []Format{EDN, Hayson} {
		for _, file := range testkit.Corpus(t, string(from)+"/*") {
			input := string(testkit.ReadFile(t, file))
			want := -1
			if from == EDN {
				want = scalarsInEDN(t, input)
			}
			for _, o := range []Options{{To: JSON}, {To: EDN}, {To: Eva}, {To: Hayson}, {To: Conjure, Type: "any"}} {
				o.From, o.Lossy = from, true
				o.Warn = func(message string) { t.Errorf("%s: %s", file, message) }
				output, err := convert(input, o)
				if err != nil {
					t.Errorf("%s to %s: %v", file, o.To, err)
					continue
				}
				count := 0
				for line := range strings.Lines(output) {
					back, err := convert(line, Options{From: o.To, To: EDN, Type: o.Type, Lossy: true})
					if err != nil || o.To != EDN && !json.Valid([]byte(line)) {
						t.Errorf("%s as %s does not read back: %v", file, o.To, err)
					}
					count += scalarsInEDN(t, back)
				}
				if want < 0 {
					want = count
				}
				if count != want || count == 0 {
					t.Errorf("%s as %s has %d scalars; want %d", file, o.To, count, want)
				}
			}
		}
	}
}

// FuzzLossy checks that Lossy changes only what is refused, and is advised just when it helps.
func FuzzLossy(f *testing.F) {
	for _, c := range losses() {
		f.Add(c.input)
	}
	f.Fuzz(func(t *testing.T, input string) {
		for _, from := range []Format{JSON, EDN, Eva, Hayson, Conjure} {
			for _, to := range []Format{JSON, EDN, Eva, Hayson, Conjure} {
				o := Options{From: from, To: to, Warn: func(string) {}}
				if from == Conjure || to == Conjure {
					o.Type = []string{"any", "list<Probe>", "map<double, set<string>>"}[len(input)%3]
				}
				exact, refusal := convert(input, o)
				o.Lossy = true
				lossy, err := convert(input, o)
				if refusal == nil && (err != nil || lossy != exact) {
					t.Errorf("%s to %s: %q became %q, %v", from, to, exact, lossy, err)
				}
				if refusal != nil && errors.As(refusal, new(*LossError)) != (err == nil) {
					t.Errorf("%s to %s: refused with %#v, and with Lossy: %v", from, to, refusal, err)
				}
				for line := range strings.Lines(lossy) {
					if to != EDN && !json.Valid([]byte(line)) {
						t.Errorf("%s to %s: wrote %q", from, to, line)
					}
				}
			}
		}
	})
}
