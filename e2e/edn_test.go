package e2e

import (
	"bytes"
	"errors"
	"io"
	"testing"

	"github.com/verbose-go/hypermedia/wire/edn"
)

var ednValues = []string{
	`nil`, `true`, `false`,
	`""`, `"tea \"pot\" \\ \t\r\n"`, `"\b\f\u0001\u00e9 茶 🍵"`, "\"two\nlines\"", `"\ud83c\udf75"`,
	`[\a \é \newline \return \space \tab \u0041 \formfeed \backspace \, \; \" \( \\]`,
	`[tea shop/tea / + - -a a.b <=> a' a#b *x* é]`, `[:tea :shop/tea :a.b/c-d :1 :a#]`,
	`[0 -0 +7 -7 9223372036854775807 -9223372036854775808 9223372036854775808 7N -123456789012345678901234567890N]`,
	`[1.0 -0.0 0.1 1e3 1E-7 +2.5e+10 1e21 1.7976931348623157e308 4.9e-324]`, `[##Inf ##-Inf ##NaN]`,
	`[1M 1.50M -0.001M 1e3M 1.0E-20M 1e999999999M 3.14159265358979323846264338327950288M]`,
	`()`, `(1 (2 [3]))`, `[]`, `{}`, `#{}`, `#{1 1.0 "1" \1 :a a [1] #{1}}`,
	`{:a 1, "b" nil, [1 2] #{3}, {:k :v} (4), nil false}`, `#:shop{:tea 1 :_/plain 2 :other/pot 3 cup 4 "s" 5}`,
	`#inst "2024-02-29T09:30:00Z"`, `#inst "2024-02-29T09:30:00.123456789+05:30"`, `#inst "1969-12-31T23:59:59.5-00:00"`,
	`#inst "2016-12-31T23:59:60Z"`, `#inst "2024-02-29T09:30:00.1234567891Z"`,
	`#uuid "0A1B2C3D-4e5f-4a6b-8c7d-9e0f1a2b3c4d"`, `#shop/tea {:tins 2}`, `#a/b #c/d [1]`, `#plain 1`,
	`[1 #_2 #_#_ 3 4 5]`, "[1, 2 ; a comment\n 3]", `1 :two "three"`, `[a"b"c\d]`,
}

var ednDifferences = []difference{
	{"1 and 1N are two elements", `#{1 1N}`, oursRefused, ""},
	{"a decimal's scale counts", `#{1.0M 1.00M}`, oursRefused, ""},
	{"a character may be above U+FFFF", `\🍵`, oursRefused, ""},
	{"a symbol may end in a colon", `a:`, oursRefused, ""},
	{"a symbol may hold two colons", `a::b`, oursRefused, ""},
	{"an instant may be in lower case", `#inst "2024-02-29t09:30:00z"`, sourceRefused, `#inst "2024-02-29T09:30:00Z"`},
	{"no handler runs inside a discard", `[#_ #inst "soon" 1]`, sourceRefused, `[1]`},
}

// ednClojureOnly is what clojure.edn reads and we refuse.
var ednClojureOnly = []string{
	`1/2`, `0x1F`, `2r101`, `017`, `1.`, `1.e3`, `1e999`, `^:meta [1]`, `.5`, `a/b/c`, `a//`, `:/`,
	`\o101`, `"\101"`, `#inst "2024"`, `#uuid "1-2-3-4-5"`,
}

func rewriteEDN(options edn.Options) func([]byte) ([]byte, error) {
	return func(source []byte) ([]byte, error) {
		var out bytes.Buffer
		decoder, encoder := options.NewDecoder(bytes.NewReader(source)), options.NewEncoder(&out)
		for {
			var value edn.Value
			if err := decoder.Decode(&value); errors.Is(err, io.EOF) {
				return out.Bytes(), nil
			} else if err != nil {
				return nil, err
			}
			if err := encoder.Encode(value); err != nil {
				return nil, err
			}
		}
	}
}

func TestClojureReadsOurEDN(t *testing.T) {
	c := comparison{t: t}
	for _, options := range []edn.Options{{}, {Width: 30}} {
		c.rewrite = rewriteEDN(options)
		c.same(ednValues...)
		c.intended(ednDifferences)
		c.corpus("edn/*.edn", nil)
	}
	for _, source := range ednClojureOnly {
		if _, err := edn.Parse([]byte(source)); err == nil {
			t.Errorf("%s is read, and should be refused", source)
		}
		c.pairs = append(c.pairs, pair{"only Clojure reads it", source, source, equal})
	}
	c.distinct(`1`, `1N`)
	c.distinct(`1.0M`, `1.00M`)
	c.distinct(`{:a (1)}`, `{:a [1]}`)
	c.distinct(`#a/b 1`, `#a/c 1`)
	c.distinct(`#inst "2024-02-29T09:30:00.000000001Z"`, `#inst "2024-02-29T09:30:00Z"`)
	c.judge("clojure", "peers/edn.clj")
}
