package edn_test

import (
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/wire/edn"
)

func TestNamesTheIllegalCharacter(t *testing.T) {
	for src, want := range map[string]string{
		"a|b":                         `symbol: it cannot contain "|" (U+007C)`,
		"[a\u00a0b]":                  "(U+00A0)",
		"“a”":                         "(U+201C)",
		strings.Repeat("a", 99) + "@": `"@" (U+0040)`,
		":a/b~":                       `keyword: it cannot contain "~" (U+007E)`,
		"#my/t@g 1":                   `tag: it cannot contain "@" (U+0040)`,
		"#*a 1":                       `begins with a letter, not with "*" (U+002A)`,
		"#:a|b{}":                     `map: it cannot contain "|" (U+007C)`,
		"a/b/c":                       `a second "/"`,
		":a/":                         `"/" needs a name on each side`,
		"::a":                         `cannot begin with a second ":"`,
		".5":                          `cannot begin with ".5"`,
		":a/1b":                       `after "/" cannot begin with "1"`,
	} {
		if _, err := edn.Parse([]byte(src)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v; want %s", src, err, want)
		}
	}
	for v, want := range map[edn.Value]string{edn.Symbol("a b"): "(U+0020)", edn.Keyword("a\xff"): "the byte 0xFF"} {
		if _, err := edn.Marshal(v); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v; want %s", v, err, want)
		}
	}
}
