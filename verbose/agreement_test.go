package verbose_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// bentDocuments returns valid JSON that is a document, or nearly one.
func bentDocuments(count int) (all []string) {
	random := rand.New(rand.NewPCG(1, 0))
	long := wrap(`"rels":"a","title":"` + strings.Repeat("t", 3000) + `","x":{"y":[` + strings.Repeat(`1,`, 1500) + `2]}`)
	sources := [][]byte{[]byte(everyKind), workload.Page(2, 1), []byte(long)}
	for i := range count {
		all = append(all, string(testkit.Bend(random, sources[i%len(sources)])))
	}
	return all
}

func indent(t *testing.T, src string) string {
	var indented bytes.Buffer
	if err := json.Indent(&indented, []byte(src), "", " "); err != nil {
		t.Fatal(err)
	}
	return indented.String()
}

// outcome parses a copy of src and then overwrites that copy. It returns the document as JSON, or else the error.
func outcome(t *testing.T, src string) string {
	data := []byte(src)
	doc, err := verbose.Parse(data)
	for i := range data {
		data[i] = '?'
	}
	if err != nil {
		return "error: " + err.Error()
	}
	return marshal(t, doc)
}

// A large input is read in place, and a small one from a copy.
func TestALargeInputReadsLikeASmallOne(t *testing.T) {
	padding := strings.Repeat(" ", 128<<10)
	sources := []string{wrap(`"rels":["a",]`), wrap(`"x":{"y":"\q"}`), `{"versbose":{}}`, "\uFEFF" + everyKind}
	for _, src := range bentDocuments(150) {
		sources = append(sources, src, indent(t, src))
	}
	for _, src := range roundTrips {
		sources = append(sources, src)
	}
	for _, src := range sources {
		if got, want := outcome(t, src+padding), outcome(t, src); got != want {
			t.Fatalf("%s\n got %s\nwant %s", src, got, want)
		}
	}
}

// The shortcuts for a known key, a plain string and a list of plain strings all give way at an escape.
func TestParserShortcutsAgreeWithTheGeneralPath(t *testing.T) {
	literal := regexp.MustCompile(`"(?:[^"\\]|\\.)*"`)
	escapeFirstLetter := func(s string) string {
		if s[1] < 'a' || s[1] > 'z' {
			return s
		}
		return fmt.Sprintf(`"\u%04x%s`, s[1], s[2:])
	}
	place := regexp.MustCompile(`line \d+, column \d+`)
	for _, src := range bentDocuments(600) {
		want := outcome(t, src)
		got := outcome(t, indent(t, literal.ReplaceAllStringFunc(src, escapeFirstLetter)))
		same := place.ReplaceAllString(got, "") == place.ReplaceAllString(want, "")
		if !same && strings.HasPrefix(got, "{") && strings.HasPrefix(want, "{") {
			same = reflect.DeepEqual(generic(t, got), generic(t, want)) // free-form JSON keeps its escapes
		}
		if !same {
			t.Fatalf("%s\n got %s\nwant %s", src, got, want)
		}
	}
}

// Marshal spells out each kind of item, but goes member by member for one that keeps an empty string.
// No item has a string called "rels", so naming that changes the way and not the result.
func TestMarshalShortcutsAgreeWithTheGeneralPath(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for range 2000 {
		doc := parse(t, everyKind)
		for range 1 + random.IntN(6) {
			bendModel(t, random, doc)
		}
		want, wantErr := verbose.Marshal(doc)
		for at := range doc.Walk() {
			at.Common().KeepEmpty("rels")
		}
		got, err := verbose.Marshal(doc)
		if !bytes.Equal(got, want) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Fatalf(" got %s (%v)\nwant %s (%v)", got, err, want, wantErr)
		}
	}
}

// Before it builds a document with many braces, the parser counts the items in a quicker way.
// Walk, which skips the members that hold nothing, must come to the same number.
func TestTheLimitOnItemsIsExact(t *testing.T) {
	for _, src := range bentDocuments(600) {
		doc, err := verbose.Parse([]byte(src))
		if err != nil {
			continue
		}
		items := len(slices.Collect(doc.Walk()))
		for _, most := range []int{items, max(items-1, 1)} {
			_, err := verbose.Options{Limits: limits.Config{Items: most}}.Parse([]byte(src))
			if (err == nil) != (most == items) {
				t.Fatalf("%d items under a limit of %d gave %v: %s", items, most, err, src)
			}
		}
	}
}

// A long list of prefixes is put in a map, and a short one is searched.
func TestALongListOfPrefixesReadsLikeAShortOne(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	for length := range 40 {
		doc := parse(t, wrap(`"includes":[{}]`))
		first := map[string]string{}
		for i := range length {
			prefix := &verbose.Prefix{Prefix: fmt.Sprint("p", random.IntN(10)), Href: fmt.Sprintf("/%d/", i)}
			doc.Root.Includes[0].Prefixes = append(doc.Root.Includes[0].Prefixes, prefix)
			doc.Root.Prefixes = append(doc.Root.Prefixes, &verbose.Prefix{Prefix: prefix.Prefix, Href: "/outer/"})
			if first[prefix.Prefix] == "" {
				first[prefix.Prefix] = prefix.Href
			}
		}
		for name, href := range first {
			if got := doc.Top().Child("includes", 0).Expand(name + ":x"); got != href+"x" {
				t.Fatalf("among %d prefixes, %s:x is %s and not %sx", length, name, got, href)
			}
		}
	}
}
