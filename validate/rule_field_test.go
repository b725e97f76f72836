package validate_test

import (
	"slices"
	"testing"

	"github.com/verbose-go/hypermedia/validate"
)

func TestMistakesInFields(t *testing.T) {
	const at = " /verbose/templates/0/fields/0/"
	for members, want := range map[string][]string{
		`"value":"abc","extend":{"maxLength":2}`:                                {"constraint-mismatch" + at + "value"},
		`"value":"","extend":{"required":true}`:                                 {"constraint-mismatch" + at + "value"},
		`"defaultValue":"x","extend":{"pattern":"[0-9]+"}`:                      {"constraint-mismatch" + at + "defaultValue"},
		`"defaultValue":"x","typesOf":["number"],"extend":{"min":1}`:            {"type-mismatch" + at + "defaultValue"},
		`"defaultValue":"","extend":{"required":true,"minLength":2}`:            nil,
		`"currentValue":"abc","extend":{"maxLength":2}`:                         nil,
		`"value":"a","extend":{"readOnly":true}`:                                nil,
		`"extend":{"fields":[{"name":"b","value":"9","extend":{"max":5}}]}`:     {"constraint-mismatch" + at + "extend/fields/0/value"},
		`"extend":{"fields":{"name":"b"}}`:                                      {"bad-nested-field" + at + "extend/fields"},
		`"extend":{"fields":[{"name":"b"},"c",{"name":4}]}`:                     {"bad-nested-field" + at + "extend/fields/1", "bad-nested-field" + at + "extend/fields/2/name"},
		`"extend":{"items":[{}]}`:                                               {"bad-nested-field" + at + "extend/items"},
		`"extend":{"items":{"options":3}}`:                                      {"bad-nested-field" + at + "extend/items/options"},
		`"extend":{"items":{"extend":{"fields":[{}]}}}`:                         {"bad-nested-field" + at + "extend/items/extend/fields/0"},
		`"typesOf":["string"],"extend":{"fields":[]}`:                           {"bad-nested-field" + at + "extend/fields"},
		`"extend":{"fields":[],"items":{}}`:                                     {"bad-nested-field" + at + "extend/items"},
		`"extend":{"memberValues":{}}`:                                          {"bad-nested-field" + at + "extend/memberValues"},
		`"typesOf":["object"],"extend":{"memberValues":{"typesOf":["number"]}}`: nil,
	} {
		document := wrap(`"templates":[{"fields":[{"name":"a",` + members + `}]}]`)
		if got := placesOf(validate.Lint([]byte(document))); !slices.Equal(got, want) {
			t.Errorf("%s:\n got %q\nwant %q", members, got, want)
		}
	}
}

func TestOperatorsInFilters(t *testing.T) {
	for filter, warns := range map[string]bool{
		`name!=a`: true, `name != 'a'`: true, `name==a`: true, `properties.n>=1`: true, `name=a][title!==b`: true,
		`name=a!=b`: false, `name\\!=a`: false, `name=\\=a`: false, `name='=a'`: false, `a!b=c`: false,
	} {
		document := wrap(`"templates":[{"forEach":["#/includes[` + filter + `]"]}]`)
		if got := rulesOf(validate.Lint([]byte(document))); slices.Contains(got, "filter-operator") != warns {
			t.Errorf("[%s] gives %v", filter, got)
		}
	}
}
