package jsontext_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/text"
)

// literals spell few names in many ways, and hold all that a search could take for structure.
var literals = []string{
	`"a"`, `"\u0061"`, `"ab"`, `"b"`, `""`, `"a/b"`, `"a\/b"`, `"é"`, `"\u00e9"`, `"a long key"`, `"a long kez"`, `"b long key"`,
	`"\"a\":"`, `",\"a\":1"`, `"\\"`, `"{"`, `"}]"`, `"|~_^"`, `","`, `":"`, `":1,"`, `"\\u0061"`, `"a name of many more than sixteen bytes"`,
}

func anyJSON(t *rapid.T, kind, depth int) string {
	literal := rapid.SampledFrom(literals)
	if kind > 1 || depth == 0 {
		return rapid.OneOf(literal, rapid.SampledFrom([]string{"1", "null", "-2.5e3"})).Draw(t, "scalar")
	}
	var entries []string
	for range rapid.IntRange(0, 4).Draw(t, "entries") {
		entry := anyJSON(t, rapid.IntRange(0, 4).Draw(t, "kind"), depth-1)
		if kind == 0 {
			entry = literal.Draw(t, "key") + ":" + entry
		}
		entries = append(entries, entry)
	}
	return "{["[kind:kind+1] + strings.Join(entries, ",") + "}]"[kind:kind+1]
}

func checkMember(t rapid.TB, src, name string) {
	var want map[string]json.RawMessage
	if err := json.Unmarshal([]byte(src), &want); err != nil {
		t.Fatal(err)
	}
	if got := jsontext.Trust(src).Member(name).String(); got != string(want[name]) {
		t.Fatalf("member %q of %s: got %s, want %s", name, src, got, want[name])
	}
}

func checkWatch(t rapid.TB, src string) {
	s := jsontext.NewScanner("        "+src+" ", 10_000)
	s.Record(new(jsontext.Recording))
	s.Skip()
	source := s.Source(text.Encoding{}, nil)
	if got, want := slices.Collect(source.Duplicates()), slices.Collect(jsontext.Duplicates(src)); len(got) != len(want) {
		t.Fatalf("%d repeated keys in %s, want %d", len(got), src, len(want))
	}
	pulled := jsontext.NewScanner(src, 10_000)
	pulled.Record(new(jsontext.Recording))
	read(&pulled)
	want, _ := jsontext.Parse(src, 10_000)
	if !jsontext.Equal(source.Top(), want) || !jsontext.Equal(pulled.Source(text.Encoding{}, nil).Top(), want) {
		t.Fatalf("another value was recorded for %s", src)
	}
}

func TestSearchesAgreeWithReading(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		for range 20 {
			src := anyJSON(t, 0, 3)
			for _, literal := range literals {
				checkMember(t, src, jsontext.Unquote(literal))
			}
			checkWatch(t, src)
		}
	})
}

func FuzzMember(f *testing.F) {
	for _, literal := range literals {
		f.Add(`{"a":{"a":`+literal+`},`+literal+`:[2,{"ab":3}],"b":4}`, "a")
	}
	f.Fuzz(func(t *testing.T, src, name string) {
		// encoding/json reads half of a surrogate pair as U+FFFD.
		if n, err := jsontext.Parse(src, 100); err == nil && n.Kind() == jsontext.Object && !strings.Contains(strings.ToLower(src), `\ud`) {
			checkMember(t, n.Compact().String(), name)
			checkWatch(t, src)
		}
	})
}

func TestStringsAreWrittenAtEveryLengthAndWithAnyRoom(t *testing.T) {
	for size := range 26 {
		for at := range size + 1 {
			for _, odd := range []string{"", `"`, `\`, "\n", "\x1f", " ", "!", "#", "\x7f", "é", "花子", "\xff"} {
				text := strings.Repeat("x", at) + odd + strings.Repeat("y", size-at)
				want := jsontext.AppendString([]byte("["), text)
				var read string
				if err := json.Unmarshal(want[1:], &read); err != nil || !utf8.Valid(want) || read != strings.ToValidUTF8(text, "\uFFFD") {
					t.Fatalf("%q is written as %s", text, want)
				}
				room := []byte("[" + strings.Repeat(".", 50))
				if got := jsontext.AppendString(room[:1], text); string(got) != string(want) || strings.Trim(string(room[len(got):]), ".") != "" {
					t.Fatalf("given room, %q is written as %s", text, room)
				}
			}
		}
	}
}

// A new locator glances at containers, and one that has been asked much lists them.
func TestLocatorsAgreeNewAndOld(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		top, _ := jsontext.Parse(anyJSON(t, 0, 3), 10)
		old := jsontext.NewLocator(top)
		for range 100 {
			old.Find("/a")
		}
		tokens := []string{"/a", "/b", "/", "/a~1b", "/é", "/0", "/1", "/3", "/-1", "/40"}
		for _, first := range tokens {
			for _, second := range tokens {
				got, found := jsontext.NewLocator(top).Find(first + second)
				if want, ok := old.Find(first + second); found != ok || got.Value != want.Value || got.Key.Start() != want.Key.Start() {
					t.Fatalf("%s%s in %s: got %s, want %s", first, second, top.Raw(), got.Value.Raw(), want.Value.Raw())
				}
			}
		}
	})
}
