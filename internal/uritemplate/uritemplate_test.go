package uritemplate_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	rfc6570 "github.com/yosida95/uritemplate/v3"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/limits"
)

// expansions lists a template, the JSON of every variable, and the result, by the text of RFC 6570.
var expansions = [][3]string{
	{"/é{a}", `"ö/"`, "/%C3%A9%C3%B6%2F"},
	{"{a:1}{+a:2}", `"😀%2Fx"`, "%F0%9F%98%80%F0%9F%98%80%2F"},
	{"{+a:1}", `"%C3%A9x"`, "%C3%A9"},
	{"{#a:2}", `"%80%80%80"`, "#%80%80"},
	{"{+a}", `"5%"`, "5%25"},
	{"{a,b}{.a}{/a}{;a}{?a}{&a}", `""`, ",./;a?a=&a="},
	{"{a*}{/a*}{;a*}{?a*}", `{"k":"","n":null}`, "k/k;k?k="},
	{"{a}{?a}", `{"k":"","j":"1"}`, "k,,j,1?a=k,,j,1"},
	{"x{?a}{/a*}{#a}", `[null]`, "x"},
	{"{;a*}{?b*}", `["","1"]`, ";a;a=1?b=&b=1"},
	{"{?a%2Db.c}", `1.50`, "?a%2Db.c=1.50"},
}

func all(json string) uritemplate.Values {
	return func(string) jsontext.Text { return jsontext.Trust(json) }
}

func parse(t *testing.T, source string, lim limits.Config) *uritemplate.Template {
	t.Helper()
	template, err := uritemplate.Parse(source, lim)
	if err != nil {
		t.Fatal(err)
	}
	return template
}

func TestExpand(t *testing.T) {
	for _, c := range expansions {
		if got, err := parse(t, c[0], limits.Config{}).Expand(all(c[1])); got != c[2] {
			t.Errorf("%s with %s: got %s, %v, want %s", c[0], c[1], got, err, c[2])
		}
	}
}

func TestValuesThatCannotBeExpanded(t *testing.T) {
	template := parse(t, "{a}", limits.Config{})
	for _, value := range []string{`"\ud800"`, `["\ud800"]`, `{"\ud800":1}`, `[[1]]`} {
		if got, err := template.Expand(all(value)); err == nil {
			t.Errorf("%s: got %s", value, got)
		}
	}
}

func TestAnExpansionIsBounded(t *testing.T) {
	for source, value := range map[string]string{"{?longname*}": `[1,2,3,4,5]`, "{a}{a,a}": `"0123456789"`} {
		template := parse(t, source, limits.Config{DocumentBytes: 25})
		for _, expand := range []func(uritemplate.Values) (string, error){template.Expand, template.Partial} {
			if got, err := expand(all(value)); !errors.As(err, new(*limits.Error)) {
				t.Errorf("%s: got %s, %v", source, got, err)
			}
		}
	}
}

// commaLists finds the expressions whose partial expansion is allowed to differ.
var commaLists = regexp.MustCompile(`\{[^./;&][^}]*,`)

// FuzzExpand checks that an expansion has only what a URI may, that doing it in two steps changes
// nothing, and that the library agrees wherever it is known to be right.
func FuzzExpand(f *testing.F) {
	for _, c := range expansions {
		f.Add(c[0], c[1])
	}
	f.Add("{/b,a,c}{;a,b}{a", `"x y"`)
	f.Add("{/b,a,c}{;a,b}{+a:2}", `"x y"`)
	f.Fuzz(func(t *testing.T, source, json string) {
		template, err := uritemplate.Parse(source, limits.Config{})
		if bad, ok := errors.AsType[*uritemplate.Error](err); ok {
			if bad.Column < 1 || bad.Column > utf8.RuneCountInString(source) {
				t.Fatalf("%v is outside the template", bad)
			}
			return
		}
		value, bad := jsontext.Parse(json, 2)
		if bad != nil {
			return
		}
		values := all(value.Compact().String())
		want, err := template.Expand(values)
		if err != nil {
			return
		} else if uri.Clean(want) != want {
			t.Fatalf("%q cannot stand in a URI", want)
		}
		rest, _ := template.Partial(func(name string) (v jsontext.Text) {
			if name[0]%2 == 1 {
				v = values(name)
			}
			return v
		})
		roomy := limits.Config{ExpressionBytes: len(rest)}
		if got, err := parse(t, rest, roomy).Expand(values); got != want && !commaLists.MatchString(source) {
			t.Fatalf("by way of %q: got %q, %v, want %q", rest, got, err, want)
		}
		plain := value.Text()
		if value.Kind() != jsontext.String || strings.ContainsFunc(source+plain, func(r rune) bool { return r > '~' || r == '%' }) {
			return
		}
		theirs := rfc6570.Values{}
		for _, name := range template.Names() {
			theirs.Set(name, rfc6570.String(plain))
		}
		if got, err := rfc6570.MustNew(source).Expand(theirs); got != want {
			t.Fatalf("the library gives %q, %v, not %q", got, err, want)
		}
	})
}
