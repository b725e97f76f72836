package convert_test

import (
	"bytes"
	"encoding/json"
	"reflect"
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
