package docs_test

import (
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/verbose"
)

// conversionExample is a "text" block of notes.md or formats.md. Each of its entries is a label and some JSON.
// The first is a format and a source. The others are what that gives: by JSON Pointer the extend of each item,
// or for a source in Verbose, by format the output.
type conversionExample struct {
	format  string
	source  verbose.Value
	results map[string]verbose.Value
}

func conversionExamples(t *testing.T) []conversionExample {
	t.Helper()
	text := string(testkit.ReadFile(t, "notes.md")) + string(testkit.ReadFile(t, "formats.md"))
	text = strings.ReplaceAll(text, "\r\n", "\n")
	entries := regexp.MustCompile(`(?m)^(\S+) +(.*(?:\n .*)*)`) // an indented line continues an entry
	var examples []conversionExample
	for _, block := range regexp.MustCompile("(?s)```text\n(.*?)```").FindAllStringSubmatch(text, -1) {
		example := conversionExample{results: map[string]verbose.Value{}}
		for i, entry := range entries.FindAllStringSubmatch(block[1], -1) {
			value, err := verbose.ParseValue([]byte(entry[2]))
			if err != nil {
				t.Fatalf("%v in:\n%s", err, block[1])
			}
			if i == 0 {
				example.format, example.source = entry[1], value
			} else {
				example.results[entry[1]] = value
			}
		}
		if len(example.results) == 0 {
			t.Fatalf("this example shows no result:\n%s", block[1])
		}
		examples = append(examples, example)
	}
	return examples
}

func TestConversionExamplesGiveWhatTheyShow(t *testing.T) {
	for _, example := range conversionExamples(t) {
		doc := example.read(t)
		got := extendsByPointer(doc)
		if example.format == "verbose" {
			clear(got)
			for format := range example.results {
				got[format], _ = writeInFormat(t, doc, format)
			}
		}
		if !maps.EqualFunc(got, example.results, verbose.Value.Equal) {
			t.Errorf("%s\ngives %v\nbut the page shows %v", example.source, got, example.results)
		}
	}
}

func TestConversionExamplesGiveTheirSourceBack(t *testing.T) {
	for _, example := range conversionExamples(t) {
		if example.format == "json" || example.format == "verbose" {
			continue
		}
		output, losses := writeInFormat(t, example.read(t), example.format)
		if !output.Equal(example.source) || len(losses) > 0 {
			t.Errorf("%s\ncomes back as %s, with the losses %v", example.source, output, losses)
		}
	}
}

func (e conversionExample) read(t *testing.T) *verbose.Document {
	t.Helper()
	if e.format == "json" {
		return viewOfPlainJSON(t, e.source.String())
	}
	doc, err := formatNamed(t, e.format).Read([]byte(e.source.String()), convert.Options{})
	if err != nil {
		t.Fatalf("%s: %v", e.source, err)
	}
	return doc
}

func viewOfPlainJSON(t *testing.T, body string) *verbose.Document {
	t.Helper()
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = io.WriteString(w, body)
	}))
	defer service.Close()
	resource, err := client.New(client.Options{}).Get(t.Context(), service.URL)
	if err != nil {
		t.Fatal(err)
	}
	return resource.Document()
}

func formatNamed(t *testing.T, name string) media.Format {
	t.Helper()
	format, ok := media.Default().Format(name)
	if !ok {
		t.Fatalf("there is no format %q", name)
	}
	return format
}

func writeInFormat(t *testing.T, doc *verbose.Document, format string) (verbose.Value, []convert.Loss) {
	t.Helper()
	data, losses, err := formatNamed(t, format).Write(doc, convert.Options{})
	if err != nil {
		t.Fatal(err)
	}
	output, err := verbose.ParseValue(data)
	if err != nil {
		t.Fatal(err)
	}
	return output, losses
}

func extendsByPointer(doc *verbose.Document) map[string]verbose.Value {
	extends := map[string]verbose.Value{}
	for at := range doc.Walk() {
		if at.Common().Extend.Exists() {
			extends[at.Pointer()] = at.Common().Extend
		}
	}
	return extends
}
