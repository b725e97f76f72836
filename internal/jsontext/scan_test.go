package jsontext_test

import (
	"encoding/json"
	"math/big"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/limits"
)

var causes = map[string]string{
	`{"a":1,}`: "trailing comma", `[1,]`: "trailing comma", `{"a":1 "b":2}`: "missing comma", "{// c\n}": "comment",
	`{'a':1}`: "single quotes", `{“a”:1}`: "curly quotes", "{\"a\":\"b”,\n}": "curly quotes", "[\"caf\xe9 au lait\"]": "not UTF-8",
	`{"a":[tr`: "cut short", `["\u00`: "cut short", "[\"\xc3": "cut short", " ": "empty input", "<!DOCTYPE html>": "an HTML page",
	"HTTP/1.1 200 OK\r\n": "an HTTP response", `{a:1}`: "unquoted key", `[01]`: "bad number", `["\x"]`: "bad escape",
	`{} {}`: "text after the end", `[1}`: "mismatched bracket", `{"a" 1}`: "missing colon", "\xff\xfe[\x00]": "cut short",
}

func TestFaultsAreNamed(t *testing.T) {
	for src, want := range causes {
		if _, err := jsontext.Read([]byte(src), limits.Config{}); err == nil || err.Cause != want || err.Line < 1 {
			t.Errorf("%q: got %v, want %s", src, err, want)
		}
	}
}

// agrees holds both ways of scanning to encoding/json, which does not check UTF-8.
func agrees(src string) bool {
	want := json.Valid([]byte(src)) && utf8.ValidString(src)
	node, err := jsontext.Parse(src, 10_000)
	pull := jsontext.NewScanner(src, 10_000)
	read(&pull)
	if (err == nil) != want || (pull.End() == nil) != want {
		return false
	}
	var indented strings.Builder
	if !want || jsontext.Indent(&indented, node.Compact().String()) != nil {
		return !want
	}
	again, err := jsontext.Parse(indented.String(), 10_000)
	return err == nil && jsontext.Equal(node, again)
}

func read(s *jsontext.Scanner) {
	switch s.Peek() {
	case jsontext.Object:
		for _, more := s.FirstKey(); more; _, more = s.NextKey() {
			read(s)
		}
	case jsontext.Array:
		for more := s.FirstElement(); more; more = s.NextElement() {
			read(s)
		}
	case jsontext.String:
		_ = s.String()
	default:
		s.Skip()
	}
}

const sample = `{"a long key": [1, -0.5e+3, true, null, {"é\n\u00e9": "and a long value"}], "b": {}, "c": [[]]}`

func TestAgreesWithEncodingJSON(t *testing.T) {
	pieces := []string{"", "{", "}", "[", "]", ",", ":", `"`, `\`, "0", "-", ".", "e", " ", "\n", "\x00", "\x7f", "\xff", "é", "null", `\ud800`}
	testkit.Check(t, func(t *rapid.T) {
		for range 50 {
			at, cut := rapid.IntRange(0, len(sample)).Draw(t, "at"), rapid.IntRange(0, 2).Draw(t, "cut")
			if src := sample[:at] + rapid.SampledFrom(pieces).Draw(t, "piece") + sample[min(at+cut, len(sample)):]; !agrees(src) {
				t.Fatalf("disagree on %q", src)
			}
		}
	})
}

func FuzzScanner(f *testing.F) {
	f.Add(sample)
	for src := range causes {
		f.Add(src)
	}
	f.Fuzz(func(t *testing.T, src string) {
		if !agrees(src) {
			t.Fatal("disagrees with encoding/json")
		}
	})
}

func TestNumbersCompareAsMathBigDoes(t *testing.T) {
	number := rapid.StringMatching(`-?(0|[1-3][01]{0,2})(\.[01]{1,3})?([eE][+-]?[0-3])?`)
	testkit.Check(t, func(t *rapid.T) {
		a, b := number.Draw(t, "a"), number.Draw(t, "b")
		x, _ := new(big.Rat).SetString(a)
		y, _ := new(big.Rat).SetString(b)
		if got := jsontext.CompareNumbers(a, b); got != x.Cmp(y) || (jsontext.NumberKey(a) == jsontext.NumberKey(b)) != (got == 0) {
			t.Fatalf("got %d", got)
		}
	})
	if jsontext.CompareNumbers("10e99999999999999999999", "1e100000000000000000000") != 0 {
		t.Error("equal numbers with long exponents differ")
	}
}
