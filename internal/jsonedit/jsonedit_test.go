package jsonedit_test

import (
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/jsonedit"
	"github.com/verbose-go/hypermedia/internal/jsontext"
)

func TestRemove(t *testing.T) {
	for src, want := range map[string]string{
		`["x", 1, "x", "x", 2, "x"]`:     `[1, 2]`,
		"[\n \"x\",\n \"x\"\n]":          `[]`,
		"{\n \"x\": 1,\n \"a\": [1]\n}":  "{\n \"a\": [1]\n}",
		"{\r\n \"a\":1 ,\r\n \"x\":2\n}": "{\r\n \"a\":1\n}",
		`{ }`:                            `{ }`,
	} {
		top, _ := jsontext.Parse(src, 9)
		if got := jsonedit.Apply(src, jsonedit.Remove(top, func(n jsontext.Node) bool { return strings.Contains(n.Raw(), "x") })); got != want {
			t.Errorf("%q became %q, want %q", src, got, want)
		}
	}
}

func TestAppend(t *testing.T) {
	for src, want := range map[string]string{
		`[]`:            `[8, 9]`,
		`[1]`:           `[1, 8, 9]`,
		`[1,2]`:         `[1,2,8,9]`,
		"[\r\n\t1\r\n]": "[\r\n\t1,\r\n\t8,\r\n\t9\r\n]",
	} {
		top, _ := jsontext.Parse(" "+src, 9)
		if got := jsonedit.ApplyIn(top, []jsonedit.Edit{jsonedit.Append(top, "8", "9")}); got != want {
			t.Errorf("%q became %q, want %q", src, got, want)
		}
	}
}
