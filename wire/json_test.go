package wire_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/wire/conjure"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/eva"
	"github.com/verbose-go/hypermedia/wire/hayson"
)

const uuid = "0b7e3c52-91aa-4d0e-8f11-5c6d7e8f9a0b"

// throughAny decodes into an empty interface, and gives the result to encoding/json.
func throughAny(t *testing.T, c codec, src []byte) (string, error) {
	t.Helper()
	var v any
	if err := c.Unmarshal(src, &v); err != nil {
		t.Fatal(err)
	}
	data, err := json.Marshal(v)
	return string(data), err
}

func TestEDNAndEvaKeepTheirContentInEncodingJSON(t *testing.T) {
	kinds := map[edn.Kind]bool{}
	for src, want := range map[string]string{
		`nil`: `null`, `true`: `true`, `"a\"b"`: `"a\"b"`, `\é`: `"é"`, `a/b`: `"a/b"`, `:a/b`: `"a/b"`,
		`-7`: `-7`, `1.5`: `1.5`, `99999999999999999999N`: `99999999999999999999`, `1.50M`: `1.50`,
		`()`: `[]`, `[1 [2]]`: `[1,[2]]`, `#{:b :a}`: `["b","a"]`, `#{}`: `[]`, `{}`: `{}`,
		`{:b {"c" {d 1}} 2 3 true \x}`:      `{"b":{"c":{"d":1}},"2":3,"true":"x"}`,
		`#inst "2024-05-17T09:30:00+02:00"`: `"2024-05-17T09:30:00+02:00"`,
		`#uuid "` + uuid + `"`:              `"` + uuid + `"`,
		`#my/tag {:a 1}`:                    `{"Tag":"my/tag","Value":{"a":1},"Result":null}`,
	} {
		v, _ := edn.Parse([]byte(src))
		kinds[edn.KindOf(v)] = true
		// Inside a map our own writer does the work, and elsewhere that of encoding/json. They must agree.
		for _, around := range [][4]string{{}, {"[", "]", "[", "]"}, {"{:k ", "}", `{"k":`, "}"}} {
			src, want := around[0]+src+around[1], around[2]+want+around[3]
			if got, err := throughAny(t, edn.Options{}, []byte(src)); got != want {
				t.Errorf("%s: got %s, %v; want %s", src, got, err, want)
			}
			v, _ := edn.Parse([]byte(src))
			asEva, _ := eva.Marshal(v)
			if got, err := throughAny(t, eva.Options{}, asEva); got != want {
				t.Errorf("%s: got %s, %v; want %s", asEva, got, err, want)
			}
		}
	}
	if len(kinds) != len(edn.Kinds()) {
		t.Errorf("tried only %v", kinds)
	}
}

func TestEDNThatJSONCannotHoldFails(t *testing.T) {
	for src, want := range map[string]string{
		`{:m {:a 1 "a" 2}}`: `at /:m/a: in JSON this key and an earlier one would both be "a"`,
		`{[1] 2}`:           "a vector as a key",
		`{nil 2}`:           "nil as a key",
		`{#a b 2}`:          "a tagged element as a key",
		`#{##NaN}`:          "at /0: JSON cannot hold ##NaN",
		`[##Inf]`:           "unsupported value",
	} {
		if got, err := throughAny(t, edn.Options{}, []byte(src)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %s, %v; want %q", src, got, err, want)
		}
	}
	cycle := edn.Vector{nil}
	m, _ := edn.NewMap(edn.Keyword("self"), cycle)
	cycle[0] = m
	if _, err := json.Marshal(m); err == nil {
		t.Error("wrote a map that holds itself")
	}
}

type ednMembers struct {
	Map     edn.Map
	Set     edn.Set
	BigInt  edn.BigInt
	Decimal edn.Decimal
	Char    edn.Char
	Inst    edn.Inst
	UUID    edn.UUID
}

func TestEDNMembersAreReadFromJSON(t *testing.T) {
	const written = `{"Map":{"a":[1,null]},"Set":[1,"b"],"BigInt":99999999999999999999,"Decimal":1.50,` +
		`"Char":"a","Inst":"2024-05-17T09:30:00Z","UUID":"` + uuid + `"}`
	const byTheFirstRelease = `{"Map":{},"Set":{},"BigInt":{},"Decimal":{},"Char":97,` +
		`"Inst":{"Time":"2024-05-17T09:30:00Z"},"UUID":[11,126,60,82,145,170,77,14,143,17,92,109,126,143,154,11]}`
	const rest = `:char \a, :inst #inst "2024-05-17T09:30:00Z", :uuid #uuid "` + uuid + `"}`
	for src, want := range map[string]string{
		written:           `{:map {"a" [1 nil]}, :set #{1 "b"}, :bigInt 99999999999999999999N, :decimal 1.50M, ` + rest,
		byTheFirstRelease: `{:map {}, :set #{}, :bigInt 0N, :decimal 0M, ` + rest,
	} {
		var members ednMembers
		err := json.Unmarshal([]byte(src), &members)
		if got, _ := edn.Marshal(members); err != nil || string(got) != want {
			t.Errorf("%s: got %s, %v", src, got, err)
		}
	}
	for _, src := range []string{
		`{"Map":[1]}`, `{"Set":[1,1]}`, `{"Set":"a"}`, `{"BigInt":1.5}`, `{"Decimal":"x"}`,
		`{"Char":"ab"}`, `{"Inst":"today"}`, `{"UUID":7}`,
	} {
		if err := json.Unmarshal([]byte(src), new(ednMembers)); err == nil {
			t.Errorf("read %s", src)
		}
	}
}

// Each value of Hayson is written by encoding/json as Hayson, and read back.
func TestHaysonKeepsItsContentInEncodingJSON(t *testing.T) {
	kinds := map[hayson.Kind]bool{hayson.KindNull: true}
	for _, src := range []string{
		`"a"`, `true`, `[1,null]`, `{"a":{"b":9007199254740993}}`, `{"_kind":"number","val":"INF","unit":"m"}`,
		`{"_kind":"marker"}`, `{"_kind":"remove"}`, `{"_kind":"na"}`, `{"_kind":"ref","val":"a","dis":"A"}`,
		`{"_kind":"symbol","val":"a"}`, `{"_kind":"uri","val":"a"}`, `{"_kind":"date","val":"2024-05-17"}`,
		`{"_kind":"time","val":"09:30:00"}`, `{"_kind":"dateTime","val":"2024-05-17T09:30:00+02:00","tz":"Oslo"}`,
		`{"_kind":"coord","lat":1,"lng":2}`, `{"_kind":"xstr","type":"Span","val":"today"}`,
		`{"_kind":"grid","meta":{"ver":"3.0"},"cols":[{"name":"a"}],"rows":[{"a":1}]}`,
	} {
		if got, err := throughAny(t, hayson.Options{}, []byte(src)); got != src {
			t.Errorf("%s: got %s, %v", src, got, err)
		}
		want, _ := hayson.Parse([]byte(src))
		kinds[hayson.KindOf(want)] = true
		back := reflect.New(reflect.TypeOf(want))
		err := json.Unmarshal([]byte(src), back.Interface())
		if got := back.Elem().Interface().(hayson.Value); err != nil || !hayson.Equal(got, want) {
			t.Errorf("%s: read %v, %v", src, got, err)
		}
	}
	if len(kinds) != len(hayson.Kinds()) {
		t.Errorf("tried only %v", kinds)
	}
}

func TestConjureKeepsItsContentInEncodingJSON(t *testing.T) {
	const src = `{"a":{"b":[1.50,null]}}`
	if got, err := throughAny(t, conjure.Options{}, []byte(src)); got != src {
		t.Errorf("got %s, %v", got, err)
	}
	// The collections have no methods, and show their Go shape.
	v := conjure.Object{{Name: "f", Value: conjure.Map{{
		Key:   conjure.Integer(1),
		Value: conjure.Union{Variant: "v", Value: conjure.Set{conjure.Binary("x"), conjure.Any(`{"a":1}`)}},
	}}}}
	const want = `[{"Name":"f","Value":[{"Key":1,"Value":{"Variant":"v","Value":["eA==",{"a":1}],"Unknown":false}}]}]`
	if got, err := json.Marshal(v); string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
}

type withRaw struct {
	Raw     json.RawMessage
	Absent  json.RawMessage
	Omitted json.RawMessage `json:",omitempty"`
	Value   verbose.Value
}

func TestRawMessageIsItsJSON(t *testing.T) {
	const raw = `{"a":[9007199254740993,true,"x",null]}`
	source := withRaw{Raw: json.RawMessage(" " + raw + "\n"), Value: verbose.StringValue("v")}
	for i, want := range []string{
		`{:raw {"a" [9007199254740993 true "x" nil]}, :absent nil, :value "v"}`,
		`{"type":"m","value":[[{"type":"kw","value":"raw"},` +
			`{"type":"m","value":[["a",[{"type":"in","value":9007199254740993},true,"x",null]]]}],` +
			`[{"type":"kw","value":"absent"},null],[{"type":"kw","value":"value"},"v"]]}`,
		`{"raw":` + raw + `,"value":"v"}`,
		`{"raw":` + raw + `,"absent":null,"value":"v"}`,
	} {
		c := codecs(limits.Config{})[i]
		if got, err := c.Marshal(source); string(got) != want {
			t.Errorf("%T: got %s, %v", c, got, err)
		}
		var back withRaw
		err := c.Unmarshal([]byte(want), &back)
		if err != nil || string(back.Raw) != raw || back.Absent != nil || back.Value.Text() != "v" {
			t.Errorf("%T: read %+v, %v", c, back, err)
		}
	}
}

func TestRawMessageIsChecked(t *testing.T) {
	for _, c := range codecs(limits.Config{Depth: 3}) {
		for raw, want := range map[string]string{
			`{"a":`: "raw: in this JSON", `{"a":1,"a":2}`: "repeated", `[[[1]]]`: "limit of 3",
		} {
			got, err := c.Marshal(withRaw{Raw: json.RawMessage(raw)})
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%T, %s: got %s, %v", c, raw, got, err)
			}
		}
	}
}

func TestRawMessageHoldsHayson(t *testing.T) {
	const src = `{"site":{"_kind":"marker"}}`
	var raw json.RawMessage
	if err := hayson.Unmarshal([]byte(src), &raw); err != nil || string(raw) != src {
		t.Errorf("read %s, %v", raw, err)
	}
	if got, err := hayson.Marshal(raw); string(got) != src {
		t.Errorf("got %s, %v", got, err)
	}
	if got, err := hayson.Marshal(json.RawMessage(`{"Name":1}`)); err == nil {
		t.Errorf("dropped a tag: %s", got)
	}
}
