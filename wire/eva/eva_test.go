package eva_test

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/wire"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/eva"
	"github.com/verbose-go/hypermedia/wire/internal/edntest"
)

var verbosities = []eva.Verbosity{eva.Implied, eva.Short, eva.Long}

func parseEDN(t testing.TB, src string) edn.Value {
	t.Helper()
	v, err := edn.Parse([]byte(src))
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// forms maps EDN to its implied, short and long forms. The last one given serves for the rest.
var forms = map[string][]string{
	`nil`:                  {`null`, `{"value":null}`, `{"type":"nl","value":null}`},
	`false`:                {`false`, `{"value":false}`, `{"type":"bl","value":false}`},
	`"é"`:                  {`"é"`, `{"value":"é"}`, `{"type":"st","value":"é"}`},
	`2.0`:                  {`2.0`, `{"value":2.0}`, `{"type":"fl","value":2.0}`},
	`[nil]`:                {`[null]`, `{"value":[{"value":null}]}`, `{"type":"v","value":[{"type":"nl","value":null}]}`},
	`\tab`:                 {`{"type":"c","value":"\t"}`},
	`\😀`:                   {`{"type":"c","value":"\ud83d\ude00"}`},
	`a/b`:                  {`{"type":"sy","value":"a/b"}`},
	`:a/b`:                 {`{"type":"kw","value":"a/b"}`},
	`-9223372036854775807`: {`{"type":"in","value":-9223372036854775807}`},
	`()`:                   {`{"type":"l","value":[]}`},
	`#{:k}`:                {`{"type":"s","value":[{"type":"kw","value":"k"}]}`},
	`7N`:                   {`{"type":"edn","value":"7N"}`},
	`1.50M`:                {`{"type":"edn","value":"1.50M"}`},
	`##NaN`:                {`{"type":"edn","value":"##NaN"}`},
	`#a #b x`:              {`{"tag":"a","value":{"tag":"b","type":"sy","value":"x"}}`},
	`{"k" true}`: {
		`{"type":"m","value":[["k",true]]}`, `{"type":"m","value":[[{"value":"k"},{"value":true}]]}`,
		`{"type":"m","value":[{"key":{"type":"st","value":"k"},"value":{"type":"bl","value":true}}]}`,
	},
	`#t [true]`: {
		`{"tag":"t","type":"v","value":[true]}`, `{"tag":"t","type":"v","value":[{"value":true}]}`,
		`{"tag":"t","type":"v","value":[{"type":"bl","value":true}]}`,
	},
	`#inst "2024-05-17T09:30:00.5Z"`:               {`{"tag":"inst","type":"st","value":"2024-05-17T09:30:00.5Z"}`},
	`#uuid "0b7e3c52-91aa-4d0e-8f11-5c6d7e8f9a0b"`: {`{"tag":"uuid","type":"st","value":"0b7e3c52-91aa-4d0e-8f11-5c6d7e8f9a0b"}`},
}

func TestForms(t *testing.T) {
	for src, written := range forms {
		for i, verbosity := range verbosities {
			v, want := parseEDN(t, src), written[min(i, len(written)-1)]
			if got, err := (eva.Options{Params: eva.Params{Verbosity: verbosity}}).Marshal(v); err != nil || string(got) != want {
				t.Errorf("%s, %s: got %s, %v", src, verbosity, got, err)
			}
			checkRoundTrip(t, v)
		}
	}
}

func envelope(transport, data string) string {
	return `{"meta":{"ver":1,"data-type":"` + transport + `"},"data":` + data + `}`
}

var readable = map[string]string{
	`{"type":"nl"}`: `nil`, `[1,2e0]`: `[1.0 2.0]`, `{"tag":null,"value":"x"}`: `"x"`,
	`{"tag":"#db/id","value":[]}`: `#db/id []`, `{"type":"kw","value":":k"}`: `:k`,
	`{"type":"in","value":99999999999999999999}`:                                                  `99999999999999999999N`,
	`{"type":"edn","value":"[:find ?x] ; query"}`:                                                 `[:find ?x]`,
	`{"type":"m","value":{"a":null}}`:                                                             `{"a" nil}`,
	`{"type":"m","value":["a",{"value":1},"b",2]}`:                                                `{"a" 1.0, "b" 2.0}`,
	`{"type":"m","value":[["a",1],{"type":"comment","value":""},{"value":2,"key":"b"}]}`:          `{"a" 1.0, "b" 2.0}`,
	`[{"tag":"_","value":{"junk":1}},{"tag":"#_","value":1},{"type":"comment","value":"x"},true]`: `[true]`,
	envelope("struct", `[true]`):                                                                  `[true]`,
	envelope("edn", `"(1)"`):                                                                      `(1)`,
	envelope("fields", `{"p[0]":true,"type":"x"}`):                                                `{"p[0]" true, "type" "x"}`,
}

func TestReads(t *testing.T) {
	for src, want := range readable {
		if v, err := eva.Parse([]byte(src)); err != nil || (edn.Vector{v}).String() != "["+want+"]" {
			t.Errorf("%s: got %v, %v", src, v, err)
		}
	}
}

// unreadable maps JSON to the pointer of its fault.
var unreadable = map[string]string{
	`{}`: "", `[{"type":"st"}]`: "/0", `{"type":"in","value":"1"}`: "/value", `{"type":"nl","value":1}`: "/value",
	`{"type":"int","value":1}`: "/type", `{"value":1,"extra":1}`: "/extra", `{"value":1,"value":1}`: "/value", `{"value":{"value":1}}`: "/value",
	`{"type":"in","value":1.0}`: "/value", `{"type":"in","value":1e2}`: "/value", `[1e999]`: "/0", `["\ud800"]`: "/0",
	`{"type":"c","value":"tab"}`: "/value", `{"type":"c","value":""}`: "/value", `{"type":"sy","value":"nil"}`: "/value",
	`{"type":"kw","value":"::a"}`: "/value", `{"tag":"##a","value":1}`: "", `{"tag":1,"value":1}`: "/tag",
	`{"tag":"uuid","value":"b7e3c52-91aa-4d0e-8f11-5c6d7e8f9a0b"}`: "",
	`{"type":"edn","value":"1 2"}`:                                 "/value", `{"type":"edn","value":""}`: "/value",
	`{"tag":"_","value":1}`: "", `{"type":"comment","value":"x"}`: "", `{"type":"m","value":[[1,{"tag":"_","value":1}]]}`: "/value/0/1",
	`{"type":"m","value":[[1,2,3]]}`: "/value/0", `{"type":"m","value":[1,2,3]}`: "/value", `{"type":"m","value":[1,[2,3]]}`: "/value/1",
	`{"type":"m","value":[{"key":1}]}`: "/value/0", `{"type":"m","value":[[1,2],[1.0,3]]}`: "/value/1/0",
	`{"type":"s","value":[[],{"type":"comment","value":""},{"type":"l","value":[]}]}`: "/value/2",
	`{"data":1}`: "", `{"meta":{"ver":1},"data":1}`: "/meta", `{"meta":{"ver":2,"data-type":"edn"},"data":""}`: "/meta/ver",
	envelope("xml", `1`): "/meta/data-type", envelope("fields", `[]`): "/data", envelope("edn", `[]`): "/data",
}

func TestRefuses(t *testing.T) {
	for src, pointer := range unreadable {
		_, err := eva.Parse([]byte(src))
		if e, ok := errors.AsType[*wire.Error](err); !ok || e.Pointer != pointer || e.Line != 1 {
			t.Errorf("%s: got %v; want an error at %q", src, err, pointer)
		}
	}
	if _, _, err := eva.ParseEnvelope([]byte(`[]`)); err == nil {
		t.Error("read a bare value as an envelope")
	}
}

func TestPlacesAMisfitInTheJSON(t *testing.T) {
	var target struct{ Rows []struct{ N int } }
	err := eva.Unmarshal([]byte(envelope("fields", `{"rows":[{"type":"comment","value":""},{"type":"m","value":[[{"type":"kw","value":"n"},5]]}]}`)), &target)
	if err == nil || !strings.Contains(err.Error(), "at /data/rows/1/value/0/1: cannot read the float 5.0") {
		t.Errorf("got %v", err)
	}
}

func TestParams(t *testing.T) {
	for suffix, want := range map[string]string{
		"": ";data-type=struct", ";data-type=edn": ";data-type=edn", ";data-type=struct,verbosity=long": ";data-type=struct;verbosity=long",
		"; verbosity=short; q=0.5": ";data-type=struct;verbosity=short",
		";data-type=fields":        "", ";data-type=edn;verbosity=long": "", ";verbosity=loud": "", ",text/html": "", "x": "",
	} {
		p, err := eva.ParseAccept(eva.MediaType + suffix)
		if (err != nil) != (want == "") || err == nil && p.String() != eva.MediaType+want {
			t.Errorf("%q: got %v, %v", suffix, p, err)
		}
	}
}

func TestSpecialTypes(t *testing.T) {
	for src, want := range map[string]any{
		`#db/id [:db.part/user -4]`:                               &eva.TempID{Partition: "db.part/user", Number: new(int64(-4))},
		`#db/id [:db.part/tx]`:                                    &eva.TempID{Partition: "db.part/tx"},
		`#datom [1 2 "v" 3 true]`:                                 &eva.Datom{Entity: 1, Attribute: 2, Value: edn.String("v"), Transaction: 3, Added: true},
		`#eva.client.service/connection-ref ["shop"]`:             &eva.ConnectionRef{Label: "shop"},
		`#eva.client.service/snapshot-ref {:label "a", :as-of 9}`: &eva.SnapshotRef{Label: "a", AsOf: new(int64(9)), AsMap: true},
		`#eva.client.service/inline [ffirst [1]]`:                 &eva.Inline{Function: "ffirst", Params: []edn.Value{edn.Int(1)}},
	} {
		got := reflect.New(reflect.TypeOf(want).Elem()).Interface()
		data, _ := eva.Marshal(parseEDN(t, src))
		err := eva.Unmarshal(data, got)
		if back, _ := edn.Marshal(want); err != nil || !reflect.DeepEqual(got, want) || string(back) != src {
			t.Errorf("%s: got %+v, %v, and wrote %s", src, got, err, back)
		}
	}
	for src, ok := range map[string]bool{`[shop 1]`: true, `[]`: false, `[nil]`: false, `["a" "b"]`: false, `{:as-of 1}`: false, `{:label "a" :x 1}`: false} {
		if err := edn.Unmarshal([]byte("#eva.client.service/snapshot-ref "+src), new(eva.SnapshotRef)); (err == nil) != ok {
			t.Errorf("%s: got %v", src, err)
		}
	}
}

func TestReshape(t *testing.T) {
	vector, asMap := parseEDN(t, `#eva.client.service/inline [f [1]]`), parseEDN(t, `#eva.client.service/inline {:fn f :params [1]}`)
	for verbosity, c := range map[eva.Verbosity][2]edn.Value{eva.Long: {vector, asMap}, eva.Short: {asMap, vector}} {
		data, _ := eva.Options{Reshape: true, Params: eva.Params{Verbosity: verbosity}}.Marshal(c[0])
		if got, err := eva.Parse(data); !edn.Equal(got, c[1]) {
			t.Errorf("%s: got %v, %v", verbosity, got, err)
		}
	}
}

func checkRoundTrip(t rapid.TB, v edn.Value) {
	want := edn.Vector{v}.String()
	for _, p := range []eva.Params{{}, {Verbosity: eva.Short}, {Transport: eva.TransportStruct, Verbosity: eva.Long}, {Transport: eva.TransportEDN}} {
		data, err := eva.Options{Params: p}.Marshal(v)
		if back, readErr := eva.Parse(data); err != nil || readErr != nil || (edn.Vector{back}).String() != want {
			t.Fatalf("%v: %.200s came back as %.200v, %v, %v", p, want, back, err, readErr)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) { checkRoundTrip(t, edntest.Value(3).Draw(t, "value")) })
}

func TestCorpus(t *testing.T) {
	for _, name := range testkit.Corpus(t, "edn/*.edn") {
		for stream := edn.NewDecoder(bytes.NewReader(testkit.ReadFile(t, name))); ; {
			var v edn.Value
			if err := stream.Decode(&v); errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatal(err)
			}
			checkRoundTrip(t, v)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, table := range []map[string]string{readable, unreadable} {
		for src := range table {
			f.Add(src)
		}
	}
	f.Fuzz(func(t *testing.T, src string) {
		if v, err := eva.Parse([]byte(src)); err == nil {
			checkRoundTrip(t, v)
			if e, ok := errors.AsType[*wire.Error](eva.Unmarshal([]byte(src), new([]map[string][]int))); ok && e.Line == 0 {
				t.Fatalf("%v has no place", e)
			}
		}
	})
}
