package convert_test

import (
	"bytes"
	"encoding/json"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/verbose"
)

const base = "https://library.example/loans"

var foreignNames = []string{"hal", "hal-forms", "siren", "collection-json", "jsonapi"}

func format(name string) media.Format {
	f, _ := media.Default().Format(name)
	return f
}

func sample(t testing.TB, name string) []byte {
	t.Helper()
	return testkit.ReadFile(t, "testdata/"+name+".json")
}

// stored reads a document, and then takes it through Verbose text as a user who stores it does.
func stored(t testing.TB, name string, data []byte) *verbose.Document {
	t.Helper()
	doc, err := format(name).Read(data, convert.Options{})
	if err != nil {
		t.Fatalf("reading %s: %v\n%s", name, err, data)
	}
	doc, err = verbose.Parse(marshal(t, doc))
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func marshal(t testing.TB, doc *verbose.Document) []byte {
	t.Helper()
	data, err := verbose.Marshal(doc)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func write(t testing.TB, name string, doc *verbose.Document, base string) ([]byte, []convert.Loss) {
	t.Helper()
	data, losses, err := format(name).Write(doc, convert.Options{Base: base})
	if err != nil {
		t.Fatalf("writing %s: %v", name, err)
	}
	return data, losses
}

// decode is encoding/json, with numbers kept as they are spelled.
func decode(data []byte) (value any, err error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	err = decoder.Decode(&value)
	return value, err
}

func sameJSON(t testing.TB, got, want []byte) {
	t.Helper()
	a, errA := decode(got)
	b, errB := decode(want)
	if errA != nil || errB != nil || !reflect.DeepEqual(a, b) {
		wanted, _ := json.Marshal(b)
		t.Fatalf("(%v, %v)\n got %s\nwant %s", errA, errB, got, wanted)
	}
}

// mutate bends a document in a few places: it drops, repeats, moves and replaces parts of it.
func mutate(r *rand.Rand, data []byte) []byte {
	top, _ := decode(data)
	var parts []any
	var names []string
	var gather func(v any)
	gather = func(v any) {
		parts = append(parts, v)
		switch v := v.(type) {
		case []any:
			for _, element := range v {
				gather(element)
			}
		case map[string]any:
			for _, name := range slices.Sorted(maps.Keys(v)) {
				names = append(names, name)
				gather(v[name])
			}
		}
	}
	gather(top)
	odd := []string{`null`, `""`, `[]`, `{}`, `true`, `false`, `0`, `1.50`, `"self"`, `["self"]`, `"item"`, `"a b/é~"`, `"/x{y}"`, `"{"`, `"lib:x"`, `"id"`, `"hidden"`, `"options"`}
	anything := func(old any) any {
		text, _ := json.Marshal([]any{parts[r.IntN(len(parts))], []any{old}, []any{old, old}}[r.IntN(3)])
		if r.IntN(2) == 0 {
			text = []byte(odd[r.IntN(len(odd))])
		}
		v, _ := decode(text)
		return v
	}
	for changes := 1 + r.IntN(4); changes > 0 && len(names) > 0; {
		switch v := parts[r.IntN(len(parts))].(type) {
		case []any:
			if len(v) > 0 {
				i, j := r.IntN(len(v)), r.IntN(len(v))
				if v[i], v[j] = v[j], v[i]; r.IntN(2) == 0 {
					v[i] = anything(v[i])
				}
			}
		case map[string]any:
			name := names[r.IntN(len(names))]
			if own := slices.Sorted(maps.Keys(v)); len(own) > 0 && r.IntN(3) > 0 {
				name = own[r.IntN(len(own))]
			}
			if v[name] = anything(v[name]); r.IntN(4) == 0 {
				delete(v, name)
			}
		default:
			continue
		}
		changes--
	}
	data, _ = json.Marshal(top)
	return data
}
