package wireconv

import (
	"errors"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire"
)

const definitions = `
types:
  definitions:
    objects:
      Probe: {fields: {id: uuid, seen: set<datetime>, gain: optional<double>}}
      Pick: {union: {probe: Probe, count: integer}}
`

const id = "0b7e3c52-91aa-4d0e-8f11-5c6d7e8f9a0b"

func convert(input string, o Options) (string, error) {
	if o.Type != "" {
		o.Definitions = []byte(definitions)
	}
	var out strings.Builder
	err := Convert(&out, []byte(input), o)
	return out.String(), err
}

func TestConverts(t *testing.T) {
	envelope := `{"meta":{"ver":1,"data-type":"fields"},"data":{"a":true}}`
	for name, c := range map[string]struct {
		Options
		input, want string
	}{
		"a stream, a value a line": {Options{From: EDN, To: EDN}, "+1 ; one\n#_2 #:a{:b 1}", "1\n{:a/b 1}\n"},
		"an empty stream":          {Options{From: EDN, To: JSON}, " ; nothing", ""},
		"UTF-16":                   {Options{From: EDN, To: JSON}, string(text.Encoding{UTF16: true, Mark: true}.Encode(`"é" 2`)), "\"é\"\n2\n"},
		"JSON keeps its digits":    {Options{From: JSON, To: JSON}, ` [30.00, 1e999] `, "[30.00,1e999]\n"},
		"JSON null":                {Options{From: JSON, To: JSON}, `null`, "null\n"},
		"numbers stay exact":       {Options{From: JSON, To: EDN}, `{"a":[1,1.0,-0,99999999999999999999,0.10000000000000000001,1e999]}`, `{"a" [1 1.0 -0.0 99999999999999999999N 0.10000000000000000001M 1e999M]}` + "\n"},
		"EDN that JSON holds":      {Options{From: EDN, To: JSON}, `{"a" (1 2.0 3N 4.50M nil)}`, `{"a":[1,2.0,3,4.50,null]}` + "\n"},
		"controls are escaped":     {Options{From: JSON, To: JSON}, "\"\u009b\"", `"\u009b"` + "\n"},
		"verbosity":                {Options{From: EDN, To: Eva, Verbosity: "short"}, `[true]`, `{"value":[{"value":true}]}` + "\n"},
		"Eva, a value a line":      {Options{From: Eva, To: EDN}, "1\n{\"type\":\"kw\",\n\"value\":\"k\"}\n", "1.0\n:k\n"},
		"an envelope is opened":    {Options{From: Eva, To: EDN}, envelope, "{\"a\" true}\n"},
		"an envelope stays in Eva": {Options{From: Eva, To: Eva}, envelope, envelope + "\n"},
		"an envelope is added": {
			Options{From: JSON, To: Eva, Envelope: true},
			`true`,
			`{"meta":{"ver":1,"data-type":"struct"},"data":true}` + "\n",
		},
		"one envelope is enough":      {Options{From: Eva, To: Eva, Envelope: true}, envelope, envelope + "\n"},
		"Hayson is normalised":        {Options{From: Hayson, To: Hayson}, `{"_kind":"dict","n":{"val":1,"_kind":"number"},"X":1}`, "{\"n\":1}\n"},
		"an instant becomes dateTime": {Options{From: EDN, To: Hayson}, `[#inst "2024-05-17T09:30:00+02:00" ##Inf]`, `[{"_kind":"dateTime","val":"2024-05-17T09:30:00+02:00","tz":"GMT-2"},{"_kind":"number","val":"INF"}]` + "\n"},
		"Hayson that EDN holds":       {Options{From: Hayson, To: EDN}, `{"at":{"_kind":"dateTime","val":"2024-05-17T09:30:00Z"},"n":9007199254740993}`, `{"at" #inst "2024-05-17T09:30:00Z", "n" 9007199254740993}` + "\n"},
		"Conjure as a client":         {Options{From: Conjure, To: Conjure, Type: "Probe"}, `{"extra":1,"id":"` + id + `"}`, `{"id":"` + id + `","seen":[]}` + "\n"},
		"canonical":                   {Options{From: Conjure, To: ConjureCanonical, Type: "set<double>"}, `[10,9]`, "[9.0,10.0]\n"},
		"Conjure's types in EDN":      {Options{From: Conjure, To: EDN, Type: "Pick"}, `{"type":"probe","probe":{"id":"` + id + `","gain":2}}`, `{"type" "probe", "probe" {"id" #uuid "` + id + `", "seen" #{}, "gain" 2.0}}` + "\n"},
		"typed keys":                  {Options{From: Conjure, To: EDN, Type: "map<integer, rid>"}, `{"7":"ri.a..b.c"}`, `{7 "ri.a..b.c"}` + "\n"},
		"EDN's types in Conjure":      {Options{From: EDN, To: Conjure, Type: "Probe"}, `{:id #uuid "` + id + `" :seen #{#inst "2024-05-17T09:30:00Z"} :gain ##NaN}`, `{"id":"` + id + `","seen":["2024-05-17T09:30:00Z"],"gain":"NaN"}` + "\n"},
		"from plain":                  {Options{From: ConjurePlain, To: ConjureCanonical, Type: "datetime"}, "20240517T093000Z\r\n", "\"2024-05-17T09:30:00+00:00\"\n"},
		"to plain":                    {Options{From: JSON, To: ConjurePlain, Type: "string"}, `"a b"`, "a b\n"},
		"absent in plain":             {Options{From: Conjure, To: ConjurePlain, Type: "optional<string>"}, `null`, ""},
		"absent from plain":           {Options{From: ConjurePlain, To: Conjure, Type: "optional<string>"}, "", "null\n"},
		"empty from plain":            {Options{From: ConjurePlain, To: Conjure, Type: "optional<string>"}, "\n", "\"\"\n"},
	} {
		if got, err := convert(c.input, c.Options); err != nil || got != c.want {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestRefusesWithThePlace(t *testing.T) {
	for name, c := range map[string]struct {
		Options
		input, want string
	}{
		"a set":             {Options{From: EDN, To: JSON}, "1\n {\"a\" [0 #{1}]}", "line 2, column 10, at /a/1: json cannot hold the set #{1}"},
		"a keyword key":     {Options{From: EDN, To: JSON}, `{:a 1}`, "at /:a: json cannot hold the keyword :a as a key"},
		"NaN":               {Options{From: EDN, To: JSON}, `[##NaN]`, "line 1, column 2, at /0"},
		"two values":        {Options{From: EDN, To: EDN, Single: true}, `1 2`, "line 1, column 3: text after the end"},
		"no value":          {Options{From: EDN, To: EDN, Single: true}, ``, "empty input"},
		"a later Eva value": {Options{From: Eva, To: JSON}, "1\n[{\"type\":\"c\",\"value\":\"x\"}]", "line 2, column 2, at /0: json cannot hold the char"},
		"two on a line":     {Options{From: Eva, To: EDN}, `1 2`, "text after the end"},
		"a unit":            {Options{From: Hayson, To: EDN}, `{"t":{"_kind":"number","val":1,"unit":"m"}}`, `column 6, at /t: edn cannot hold a number with the unit "m"`},
		"a marker":          {Options{From: Hayson, To: JSON}, `[{"_kind":"marker"}]`, "at /0: json cannot hold Haystack's marker"},
		"a zone":            {Options{From: Hayson, To: EDN}, `{"_kind":"dateTime","val":"2024-05-17T09:30:00+02:00","tz":"Oslo"}`, `the time zone "Oslo"`},
		"a bad tag name":    {Options{From: JSON, To: Hayson}, `{"ok":{"Bad":1}}`, "column 14, at /ok/Bad"},
		"a repeated key":    {Options{From: JSON, To: EDN}, `{"a":1,"a":2}`, "column 8, at /a"},
		"a lost field":      {Options{From: JSON, To: Conjure, Type: "Probe"}, `{"id":"` + id + `","extra":1}`, "at /extra"},
		"a rounded double":  {Options{From: EDN, To: Conjure, Type: "list<double>"}, `[9007199254740993]`, "column 2, at /0"},
		"a set as a list":   {Options{From: EDN, To: Conjure, Type: "list<integer>"}, `#{1}`, "cannot hold the set #{1} as list<integer>"},
		"a number as a key": {Options{From: EDN, To: Conjure, Type: "map<string, any>"}, `{1 2}`, "as a key"},
		"a misfit":          {Options{From: EDN, To: Conjure, Type: "list<integer>"}, "[1\n 2.5]", "line 2, column 2, at /1"},
		"merged elements":   {Options{From: Conjure, To: EDN, Type: "set<double>"}, `[0.0,-0.0]`, "duplicate"},
		"binary":            {Options{From: Conjure, To: EDN, Type: "binary"}, `"AA=="`, "edn cannot hold binary"},
		"a list in plain":   {Options{From: Conjure, To: ConjurePlain, Type: "list<string>"}, `[]`, "no plain form"},
		"depth":             {Options{From: JSON, To: EDN, Limits: limits.Config{Depth: 2}}, `[[[]]]`, "limit of 2"},
		"size":              {Options{From: EDN, To: EDN, Limits: limits.Config{DocumentBytes: 4}}, `1 2 3`, "limit of 4 bytes"},
	} {
		_, err := convert(c.input, c.Options)
		if _, ok := errors.AsType[*wire.Error](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v; want %q", name, err, c.want)
		}
	}
}

func TestUsage(t *testing.T) {
	for want, o := range map[string]Options{
		`did you mean "hayson"`: {From: "haysn", To: JSON},
		"output only":           {From: ConjureCanonical, To: JSON, Type: "string"},
		"a type is needed":      {From: Conjure, To: JSON},
		"only to Conjure":       {From: JSON, To: EDN, Type: "string"},
		"only to Eva":           {From: JSON, To: EDN, Verbosity: "long"},
		"an envelope applies":   {From: Eva, To: EDN, Envelope: true},
		"implied, short or":     {From: JSON, To: Eva, Verbosity: "loud"},
		`did you mean "Probe"`:  {From: Conjure, To: JSON, Type: "Prob"},
	} {
		_, err := convert("1", o)
		if _, ok := errors.AsType[*UsageError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestReportsAWriteError(t *testing.T) {
	if err := Convert(fullDisk{}, []byte("1"), Options{From: EDN, To: EDN}); !errors.Is(err, errFull) {
		t.Errorf("got %v", err)
	}
}
