package wireconv

import (
	"strings"
	"testing"
)

func warningsOf(t *testing.T, input string, o Options) (warnings []string) {
	t.Helper()
	o.Warn = func(message string) { warnings = append(warnings, message) }
	if _, err := convert(input, o); err != nil {
		t.Errorf("%s: %v", input, err)
	}
	return warnings
}

func TestWarnings(t *testing.T) {
	haystack := Options{From: Hayson, To: Hayson}
	const probe = `"id":"` + id + `"`
	for name, c := range map[string]struct {
		Options
		input string
		want  []string
	}{
		"a tag": {
			haystack,
			"[{\"a\":1,\n\"Name\":2,\"b\":{\"x-y\":3}}]",
			[]string{`line 2, column 8, at /0/Name: skipped the tag "Name"`, "at /0/b/x-y"},
		},
		"no loss":   {haystack, `{"_kind":"dict","a":null,"B":null,"c":{"_kind":"ref","val":"r","dis":"R"}}`, nil},
		"an escape": {haystack, `{"\u001b[2J":1}`, []string{`[2J: skipped the tag "\`}},
		"in a scalar": {
			haystack, `{"_kind":"number","val":1,"units":"m"}`, []string{`which no number has; did you mean "unit"`},
		},
		"in a grid": {
			haystack,
			`{"_kind":"grid","x":1,"meta":{"ver":"3.0","A":1},` +
				`"cols":[{"name":"a","dis":"A","meta":{"B":1}}],"rows":[{"a":1,"C":1}]}`,
			[]string{"at /x:", "at /meta/A:", "at /cols/0/dis:", "at /cols/0/meta/B:", "at /rows/0/C:"},
		},
		"a grid of version 3": {
			haystack, `{"meta":{"ver":"3.0"},"cols":[{"name":"a"}],"rows":[]}`, []string{"version 3"},
		},
		"a dict of version 3": {
			haystack,
			`{"dis":"A","site":"m:","area":"n:5 ft²"}`,
			[]string{"at /site: this looks like Haystack JSON version 3"},
		},
		"ordinary colons":       {haystack, `["c:\\temp","a:b","n:one","m: x","http://a/","s:\\share"]`, nil},
		"_kind as a value":      {haystack, `{"site":"m:","dis":"_kind"}`, []string{"version 3"}},
		"_kind with an escape":  {haystack, `{"\u005fkind":"ref","val":"r:a"}`, nil},
		"words that are no URI": {haystack, `{"dis":"u:2 boiler"}`, nil},
		"surely Hayson":         {haystack, `["m:",{"_kind":"marker"}]`, nil},

		"a field": {
			Options{From: Conjure, To: JSON, Type: "map<string, list<optional<Probe>>>"},
			`{"k":[null,{"gian":1,` + probe + `}]}`,
			[]string{`column 20, at /k/1/gian: skipped the field "gian", ` +
				`which the type "Probe" does not have; did you mean "gain"`},
		},
		"in a union": {
			Options{From: Conjure, To: EDN, Type: "Pick"},
			`{"type":"probe","count":1,"probe":{"x":1,` + probe + `}}`, []string{"at /count:", "at /probe/x:"},
		},
		"an unknown variant is kept": {
			Options{From: Conjure, To: JSON, Type: "Pick"}, `{"type":"new","new":{"x":1}}`, nil,
		},
		"from JSON": {
			Options{From: JSON, To: Conjure, Type: "Probe", Lossy: true},
			`{"x":1,` + probe + `}`,
			[]string{"column 6, at /x:"},
		},
		"from a stream": {
			Options{From: EDN, To: Conjure, Type: "Probe", Lossy: true},
			`{:x 1 :id "` + id + `"} {:y 1 :id "` + id + `"}`, []string{"at /:x:", "value 2, at /:y:"},
		},
		"from a grid": {
			Options{From: Hayson, To: Conjure, Type: "list<Probe>", Lossy: true},
			`{"_kind":"grid","cols":[{"name":"id"},{"name":"x"}],"rows":[{"x":1,` + probe + `}]}`,
			[]string{"at /rows/0/x:"},
		},
	} {
		got := warningsOf(t, c.input, c.Options)
		if len(got) != len(c.want) {
			t.Errorf("%s: got %q; want %q", name, got, c.want)
			continue
		}
		for i, want := range c.want {
			if !strings.Contains(got[i], want) || strings.Contains(got[i], "\x1b") {
				t.Errorf("%s: got %q; want %q", name, got[i], want)
			}
		}
	}
}

func TestWarningsAreBounded(t *testing.T) {
	got := warningsOf(t, "["+strings.Repeat(`{"A":1},`, maxWarnings+7)+"{}]", Options{From: Hayson, To: JSON})
	if len(got) != maxWarnings+1 || got[maxWarnings] != "and 7 more skipped" {
		t.Errorf("got %q", got)
	}
}
