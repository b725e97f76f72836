package edn_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/internal/edntest"
)

func checkRoundTrip(t rapid.TB, v edn.Value) {
	compact, _ := edn.Marshal(v)
	for _, width := range []int{0, 1, 30} {
		data, err := edn.Options{Width: width}.Marshal(v)
		if err != nil {
			t.Fatalf("%v: %v", v, err)
		}
		back, err := edn.Parse(data)
		if again, _ := edn.Marshal(back); err != nil || !edn.Equal(back, v) || !bytes.Equal(again, compact) {
			t.Fatalf("%s came back as %v, %v", data, back, err)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) { checkRoundTrip(t, edntest.Value(3).Draw(t, "value")) })
}

func TestSetsAgreeWithEqual(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		items := rapid.SliceOfN(edntest.Value(1), 0, 40).Draw(t, "items")
		distinct := true
		for i := range items {
			for _, earlier := range items[:i] {
				distinct = distinct && !edn.Equal(earlier, items[i])
			}
		}
		set, err := edn.NewSet(items...)
		if distinct != (err == nil) {
			t.Fatalf("distinct is %v, but got %v", distinct, err)
		}
		for _, item := range items {
			if distinct && !set.Has(item) {
				t.Fatalf("%v is missing", item)
			}
		}
	})
}

func TestCorpus(t *testing.T) {
	for _, name := range testkit.Corpus(t, "edn/*.edn") {
		all, err := decodeAll(bytes.NewReader(testkit.ReadFile(t, name)), edn.Options{})
		if err != nil || len(all) == 0 {
			t.Fatalf("%s: %v", name, err)
		}
		checkRoundTrip(t, all)
	}
}

func TestLargeSetOfVectors(t *testing.T) {
	var src strings.Builder
	for i := range 100_000 {
		fmt.Fprintf(&src, "[%d %d]", i%317, i/317)
	}
	set := parse(t, "#{"+src.String()+"}").(edn.Set)
	if set.Len() != 100_000 || !set.Has(edn.List{edn.Int(316), edn.Int(7)}) || set.Has(edn.List{edn.Int(317), edn.Int(7)}) {
		t.Error("the set has the wrong elements")
	}
}

// FuzzParse checks the round trip, and that a stream fed a byte at a time agrees with Parse.
func FuzzParse(f *testing.F) {
	for src := range readable {
		f.Add(src)
	}
	for _, texts := range unreadable {
		for _, src := range texts {
			f.Add(src)
		}
	}
	f.Fuzz(func(t *testing.T, src string) {
		v, err := edn.Parse([]byte("  " + src)) // two spaces rule out UTF-16
		all, streamErr := decodeAll(iotest.OneByteReader(strings.NewReader(" "+src)), edn.Options{})
		if single := streamErr == nil && len(all) == 1; single != (err == nil) || single && !edn.Equal(all[0], v) {
			t.Fatalf("Parse gave %v, %v, and the stream %v, %v", v, err, all, streamErr)
		}
		if err == nil {
			checkRoundTrip(t, v)
		}
	})
}
