package edn_test

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire"
	"github.com/verbose-go/hypermedia/wire/edn"
)

func parse(t testing.TB, src string) edn.Value {
	t.Helper()
	v, err := edn.Parse([]byte(src))
	if err != nil {
		t.Fatalf("%s: %v", src, err)
	}
	return v
}

// readable maps a text to the way in which its value is written.
var readable = map[string]string{
	"nil": "nil", "true": "true", " false ,": "false", "\uFEFF1": "1",
	`"t\t r\r n\n \\ \""`: `"t\t r\r n\n \\ \""`, "\"two\nlines\"": `"two\nlines"`,
	`"\b\f\u00e9\uD83D\uDE00\u007f"`: `"\u0008\u000cé😀\u007f"`, `"; #_"`: `"; #_"`,
	`[\c \newline \return \space \tab \u0041 \u \😀]`: `[\c \newline \return \space \tab \A \u \😀]`,
	`[\formfeed \backspace \,]`:                      `[\u000c \u0008 \u002c]`,
	`[\; \" \( \\ \]]`:                               `[\; \" \( \\ \]]`, `[\a\b]`: `[\a \b]`,
	`[a"b"c;x` + "\n" + `d(e)f#g]`:                                     `[a "b" c d (e) f#g]`,
	`[/ a/b - + . -a +b .c <=> a' größe a: a::b *?!$%&_ nil? a.b/c-d]`: `[/ a/b - + . -a +b .c <=> a' größe a: a::b *?!$%&_ nil? a.b/c-d]`,
	`[:a :a/b :1 :#x :a/#b :a/:b :nil :-1 :1/a]`:                       `[:a :a/b :1 :#x :a/#b :a/:b :nil :-1 :1/a]`,
	`[0 -0 +7 -12 5N +5N -0N]`:                                         `[0 0 7 -12 5N 5N 0N]`,
	`[9223372036854775807 9223372036854775808 -9223372036854775808]`:   `[9223372036854775807 9223372036854775808N -9223372036854775808]`,
	`[1.5 -0.0 1e3 2E-2 +1.25e+2 1e21 1e-7]`:                           `[1.5 -0.0 1000.0 0.02 125.0 1e+21 1e-7]`,
	`[1M +1.50M 45.4E+43M 1e999999999M]`:                               `[1M 1.50M 45.4E+43M 1e999999999M]`,
	`[##Inf ##-Inf ##NaN]`:                                             `[##Inf ##-Inf ##NaN]`,
	`(() [] {} #{})`:                                                   `(() [] {} #{})`,
	`{:z 1 "y" 2 [3] x nil nil}`:                                       `{:z 1, "y" 2, [3] x, nil nil}`,
	`#{1 1N 1.0 1M 1.0M 1.00M "1" \1}`:                                 `#{1 1N 1.0 1M 1.0M 1.00M "1" \1}`,
	`#:a {:b 1 :_/c 2 :d/e 3 f 4 "g" {:h 5}}`:                          `{:a/b 1, :c 2, :d/e 3, a/f 4, "g" {:h 5}}`,
	`#inst "2020-02-29t10:00:00.123456789z"`:                           `#inst "2020-02-29T10:00:00.123456789Z"`,
	`#inst"2020-01-01T00:00:00.50-00:00"`:                              `#inst "2020-01-01T00:00:00.5Z"`,
	`#inst "2016-12-31T15:59:60-08:00"`:                                `#inst "2016-12-31T16:00:00-08:00"`,
	`#uuid "0B7E3C52-91AA-4D0E-8F11-5C6D7E8F9A0B"`:                     `#uuid "0b7e3c52-91aa-4d0e-8f11-5c6d7e8f9a0b"`,
	`#shop/item #plain[1]`:                                             `#shop/item #plain [1]`,
	`[#_#_ 1 2 3 #_4]`:                                                 `[3]`, `#a/b #_ 1 2`: `#a/b 2`,
	"#_ #inst 5 ; x\r{:a #_ :b 1} #_[]": `{:a 1}`,
}

func TestReadsAndWrites(t *testing.T) {
	for src, want := range readable {
		if got, err := edn.Marshal(parse(t, src)); err != nil || string(got) != want {
			t.Errorf("%s: got %s, %v; want %s", src, got, err, want)
		}
	}
}

func TestGivesTypedValues(t *testing.T) {
	want := edn.List{
		nil, edn.Bool(true), edn.String("s"), edn.Char('c'), edn.Symbol("a/b"), edn.Keyword("k"), edn.Int(-3), edn.Float(0.5),
		edn.Inst{Time: time.Unix(1, 0)}, edn.UUID{15: 1}, edn.Tagged{Tag: "t", Value: edn.Int(1)},
	}
	src := `(nil true "s" \c a/b :k -3 0.5 #inst "1970-01-01T01:00:01+01:00" #uuid "00000000-0000-0000-0000-000000000001" #t 1)`
	for _, encoding := range []text.Encoding{{}, {UTF16: true, Mark: true}, {UTF16: true, BigEndian: true}} {
		if got := parse(t, string(encoding.Encode(src))); !edn.Equal(got, want) {
			t.Errorf("%+v: got %v", encoding, got)
		}
	}
}

// unreadable maps a part of an error's message to texts that give it.
var unreadable = map[string][]string{
	"empty input":        {"", " ; only", "#_1"},
	"text after the end": {"1 2", "[]x"},
	"cut short":          {"[1", "(", "{:a 1", "#{", `"abc`, `"abc\`, "\"\xc3"},
	"closes nothing":     {")", "[]]"},
	"mismatched":         {"[1)", "{:a (1}}"},
	"bad escape":         {`"\x"`, `"\u12"`, `"\u+123"`, `"\0"`, `"\/"`},
	"surrogate":          {`"\uD83D"`, `"\uDE00\uD83D"`, `"\uD83DuDE00"`, `\uD83D`},
	"must follow":        {`\`, `[\ ]`, "\\\n", "#:a[1]"},
	"name of a char":     {`\ab`, `\newlin`, `\u00411`, `\o101`},
	"legal symbol":       {"a/1", "a/b/c", "a/", "/a", "a//", ".5", "a@b", "a/'b", "٣a", "a\u00a0b"},
	"legal keyword":      {":", ":/", ":/a", "::a", ":a/1", ":a/b/c", ":a/", ":a/:", ":a/-1", "#:a{:1 2}"},
	"not a number":       {"010", "-01", "1.", "1.e3", "1e", "1/2", "0x1F", "2r10", "1.5N", "1NM", "1a", "00.5", "1_000"},
	"too large":          {"1e999", "-1e999"},
	"32 bits":            {"1e99999999999M"},
	"metadata":           {"^:a []"},
	"Clojure code":       {"'a", "@a"},
	"regular expression": {`#"a"`},
	"legal tag":          {"#", "# a", "#1 2", "#(1)", "#-a 1", "#a/ 1", "#'a", "#nil 1"},
	"namespace":          {"#::{}", "#::a{}", "#:a/b{}"},
	"##Inf, ##-Inf":      {"##inf", "##"},
	"no element":         {"#a", "[#a]", "#_", "[1 #_]", "#a #_ 1"},
	"no value":           {"{:a}", "{:a 1 #_ 2 :b}"},
	"takes a string":     {"#inst 1", "#uuid []"},
	"not a UUID":         {`#uuid "1-1-1-1-1"`, `#uuid "b7e3c52-91aa-4d0e-8f11-5c6d7e8f9a0b"`, `#uuid "gb7e3c52-91aa-4d0e-8f11-5c6d7e8f9a0b"`},
	"not UTF-8":          {"\"a\xffb\"", "a\xff ", "1 ;\xff ", ":\xff ", "\\\xff "},
	"date and time": {
		`#inst "2020"`, `#inst "2020-01-01T00:00:00"`, `#inst "2021-02-29T00:00:00Z"`, `#inst "2020-01-01T24:00:00Z"`,
		`#inst "2020-01-01T1:00:00Z"`, `#inst "2020-01-01T00:00:00,5Z"`, `#inst "2020-01-01T00:00:00+24:00"`, `#inst "2020-01-01T00:10:60Z"`,
	},
	"duplicate": {
		"{:a 1 :a 2}", "#{1 1}", "#{[1] (1)}", "#{0.0 -0.0}", "#{##NaN ##NaN}", "#{1.0M 10e-1M}", "#{nil nil}", "#_#{a a} 1",
		"#{{:a 1 :b 2} {:b 2 :a 1}}", "#{#{1 2} #{2 1}}", "#{#t 1 #t 1}", "#:a{:b 1 :a/b 2}", "#{9223372036854775808 9223372036854775808N}",
		`#{#inst "2020-01-01T01:00:00+01:00" #inst "2020-01-01T00:00:00Z"}`,
	},
}

func TestRefuses(t *testing.T) {
	for want, texts := range unreadable {
		for _, src := range texts {
			_, err := edn.Parse([]byte(src))
			if e, ok := errors.AsType[*wire.Error](err); !ok || e.Line == 0 || !strings.Contains(e.Err.Error(), want) {
				t.Errorf("%q: got %v; want %q", src, err, want)
			}
		}
	}
}

func TestPlacesErrors(t *testing.T) {
	for src, want := range map[string]wire.Error{
		"{:é [1\r\n  2 03]}":   {Line: 2, Column: 5, Offset: 13, Pointer: "/:é/2"},
		`{"a/b" #{x #_y z x}}`: {Line: 1, Column: 18, Offset: 17, Pointer: "/a~1b/2"},
		"[{:a 1\n:a 2}]":       {Line: 2, Column: 1, Offset: 7, Pointer: "/0/:a"},
		`["é\q"]`:              {Line: 1, Column: 4, Offset: 4, Pointer: "/0"},
	} {
		_, err := edn.Parse([]byte(src))
		got, _ := errors.AsType[*wire.Error](err)
		if want.Syntax = true; got == nil || (wire.Error{Line: got.Line, Column: got.Column, Offset: got.Offset, Pointer: got.Pointer, Syntax: got.Syntax}) != want {
			t.Errorf("%q: got %#v", src, got)
		}
	}
}

func TestStrict(t *testing.T) {
	strict := edn.Options{Strict: true}
	for _, src := range []string{"##Inf", "##NaN", "#:a{:b 1}"} {
		if _, err := strict.Parse([]byte(src)); err == nil {
			t.Errorf("read %s", src)
		}
	}
	if _, err := strict.Marshal(math.Inf(-1)); err == nil {
		t.Error("wrote an infinity")
	}
}

func TestTagHandlers(t *testing.T) {
	type point struct{ X, Y int }
	calls, errOdd := 0, errors.New("odd")
	o := edn.Options{Tags: map[edn.Symbol]edn.TagHandler{
		"geo/point": func(v edn.Value) (any, error) {
			calls++
			var xy [2]int
			err := edn.Assign(v, &xy)
			return point{xy[0], xy[1]}, err
		},
		"my/double": func(v edn.Value) (any, error) { return 2 * v.(edn.Int), nil },
		"my/fail":   func(edn.Value) (any, error) { return nil, errOdd },
	}}
	var got struct {
		At    *point
		Any   any
		Value edn.Value
		N     int
	}
	err := o.Unmarshal([]byte(`{:at #geo/point [1 2] #_#geo/point [0 0] :any #geo/point [3 4] :value #geo/point [5 6] :n #my/double #my/double 2}`), &got)
	if err != nil || calls != 3 || *got.At != (point{1, 2}) || got.Any != (point{3, 4}) || got.Value.String() != "#geo/point [5 6]" || got.N != 8 {
		t.Errorf("got %+v, %v after %d calls", got, err, calls)
	}
	if _, err := o.Parse([]byte("[0 #my/fail 1]")); !errors.Is(err, errOdd) || !strings.HasPrefix(err.Error(), "line 1, column 4, at /1:") {
		t.Errorf("got %v", err)
	}
}

func TestRefusesToWriteWhatCannotBeRead(t *testing.T) {
	for _, v := range []edn.Value{
		edn.Symbol("nil"), edn.Symbol("a b"), edn.Symbol(""), edn.Keyword(":a"), edn.Char(0xD800), edn.String("\xff"),
		edn.Tagged{Tag: "_"}, edn.Tagged{Tag: "uuid", Value: edn.Int(1)}, edn.Inst{Time: time.Date(10000, 1, 1, 0, 0, 0, 0, time.UTC)},
	} {
		if got, err := edn.Marshal(edn.Vector{v}); err == nil || !strings.HasPrefix(err.Error(), "at /0: ") {
			t.Errorf("%#v: got %s, %v", v, got, err)
		}
	}
}

func TestPlainForms(t *testing.T) {
	for _, c := range [][3]string{
		{"nil", "nil", "nil"}, {"boolean", "false", "false"}, {"string", `a "b"`, `"a \"b\""`}, {"char", " ", `\space`},
		{"symbol", "a/b", "a/b"}, {"keyword", "a/b", ":a/b"}, {"integer", "-5", "-5"}, {"bigint", "5", "5N"}, {"float", "2.0", "2.0"},
		{"float", "-Inf", "##-Inf"}, {"decimal", "1.50", "1.50M"}, {"inst", "2024-05-17T09:30:00Z", `#inst "2024-05-17T09:30:00Z"`},
		{"uuid", "00000000-0000-0000-0000-000000000001", `#uuid "00000000-0000-0000-0000-000000000001"`}, {"set", "#{1}", "#{1}"},
	} {
		v, err := edn.ParsePlain(edn.Kind(c[0]), c[1])
		if back, _ := edn.FormatPlain(v); err != nil || !edn.Equal(v, parse(t, c[2])) || back != c[1] {
			t.Errorf("%v: got %v, %q, %v", c, v, back, err)
		}
	}
	for _, c := range [][2]string{
		{"integer", "1.0"}, {"integer", "1N"}, {"integer", "9223372036854775808"}, {"integer", ""}, {"bigint", "1.5"}, {"float", "x"},
		{"char", "ab"}, {"keyword", "::a"}, {"symbol", "true"}, {"boolean", "1"}, {"vector", "(1)"}, {"ratio", "1/2"}, {"nil", ""},
	} {
		if v, err := edn.ParsePlain(edn.Kind(c[0]), c[1]); err == nil {
			t.Errorf("%v: got %v", c, v)
		}
	}
}
