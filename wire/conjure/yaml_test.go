package conjure_test

import (
	"errors"
	"io/fs"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire"
	"github.com/verbose-go/hypermedia/wire/conjure"
)

// objects begins a file, so that the first type stands on line 4.
const objects = "types:\n  definitions:\n    objects:\n"

type yamlFault struct {
	yaml  string
	line  int
	cause string
}

func checkFaults(t *testing.T, faults map[string]yamlFault, syntax bool) {
	t.Helper()
	options := conjure.Options{Import: func(path string) ([]byte, error) {
		switch path {
		case "syntax.yml":
			return []byte("types:\n\tx: 1\n"), nil
		case "meaning.yml":
			return []byte(objects + "      A:\n        alias: B\n"), nil
		}
		return nil, fs.ErrNotExist
	}}
	for name, c := range faults {
		for form, data := range map[string][]byte{
			"plain":  []byte(c.yaml),
			"CRLF":   []byte(strings.ReplaceAll(c.yaml, "\n", "\r\n")),
			"marked": text.Encoding{Mark: true}.Encode(c.yaml),
		} {
			_, err := options.ParseDefinitions(data)
			e, ok := errors.AsType[*wire.Error](err)
			placed := ok && e.Line == c.line && e.Column > 0
			if !placed || e.Syntax != syntax || !strings.Contains(e.Err.Error(), c.cause) {
				t.Errorf("%s, %s: got %v; want line %d and %q", name, form, err, c.line, c.cause)
			}
		}
	}
}

func TestSyntaxFaultsInYAMLHaveTheirLine(t *testing.T) {
	const a = objects + "      A:\n        docs: é€\n        alias: string\n" // lines 4 to 6
	checkFaults(t, map[string]yamlFault{
		"on the first line":   {"types: a: b\n", 1, "mapping values are not allowed"},
		"a tab":               {objects + "\tA: {}\n", 4, "not tabs"},
		"a tab after text":    {a + "\tB: {}\n", 7, "not tabs"},
		"too little indent":   {a + "     B:\n        alias: A\n", 7, "block mapping that begins on line 3"},
		"too much indent":     {a + "          docs: x\n", 7, "mapping values are not allowed"},
		"no colon":            {a + "      B\n      C: {}\n", 7, "could not find expected ':'"},
		"an open quote":       {a + "      B: \"x\n      C: {}\n", 7, "quoted scalar"},
		"an open bracket":     {a + "      B: {values: [X,\n", 7, "flow"},
		"a wrong bracket":     {a + "      B: {values: [X,\n        Y}}\n", 8, "begins on line 7"},
		"a list in a mapping": {a + "      - B\n", 7, "did not find expected key"},
		"a code fence":        {"```yaml\n" + a, 1, "begin with \"`\""},
		"a no-break space":    {objects + "      A:\n        docs:\u00a0x\n        alias: rid\n", 5, "U+00A0"},
		"a bad escape":        {a + "      B: \"\\q\"\n", 7, "unknown escape"},
		"an unknown anchor":   {a + "      B: *none\n", 7, "unknown anchor 'none'"},
		"a control character": {a + "      B: \x01\n", 7, "U+0001"},
		"a legacy code page":  {a + "      B: caf\xe9\n", 7, "not UTF-8"},
		"in an imported file": {"types:\n  conjure-imports:\n    a: syntax.yml\n", 2, `in "syntax.yml": `},
	}, true)
}

func TestFaultsInDefinitionsHaveTheirLine(t *testing.T) {
	const a = objects + "      A:\n" // line 4
	checkFaults(t, map[string]yamlFault{
		"an empty file":         {"", 1, "no Conjure definition"},
		"types as a list":       {"# note\ntypes:\n  - A\n", 2, "no Conjure definition"},
		"definitions as a list": {"types:\n  definitions:\n    - A\n", 2, "a mapping belongs here, not a list"},
		"misspelt definitions":  {"types:\n  definitons:\n    objects: {}\n", 2, `did you mean "definitions"`},
		"misspelt objects":      {"types:\n  definitions:\n    object: {}\n", 3, `did you mean "objects"`},
		"misspelt fields": {
			a + "        docs: x\n        feilds:\n          x: string\n", 6, `did you mean "fields"`,
		},
		"objects twice": {
			a + "        alias: string\n    objects:\n      B: {alias: A}\n", 6, "defined twice",
		},
		"fields twice": {
			a + "        fields: {x: string}\n        fields: {y: string}\n", 6, "defined twice",
		},
		"a type twice":      {a + "        alias: string\n      A:\n        alias: rid\n", 6, "defined twice"},
		"a reserved name":   {objects + "      string:\n        alias: rid\n", 4, "already a type"},
		"a list as a name":  {a + "        fields:\n          [x]: string\n", 6, "a name belongs here"},
		"two sorts of type": {a + "        alias: string\n        values: []\n", 4, "exactly one"},
		"an unknown type": {
			a + "        fields:\n          x: string\n          y: list<B>\n", 7, `"B" is not defined`,
		},
		"an unknown type after its docs": {
			a + "        fields:\n          x:\n            docs: y\n            type: B\n", 8, `"B" is not defined`,
		},
		"an unknown base type": {"types:\n  imports:\n    A:\n      base-type: B\n", 4, `"B" is not defined`},
		"a field's type twice": {
			a + "        fields:\n          x:\n            type: rid\n            type: any\n", 8, "defined twice",
		},
		"a list as a type": {a + "        fields:\n          x: [string]\n", 6, "must be text, not a list"},
		"no type": {
			a + "        fields:\n          x:\n            docs: y\n", 6, "the type is missing",
		},
		"a bad enum value":   {a + "        values:\n          - OK\n          - low\n", 7, "UPPER_SNAKE_CASE"},
		"a bad variant":      {a + "        union:\n          type: string\n", 6, "cannot be named"},
		"a bad key":          {a + "        alias: map<any, rid>\n", 5, "key of a map"},
		"a cycle further on": {a + "        alias: B\n      B:\n        alias: B\n", 7, `"B" leads back`},
		"a bad error code": {
			"types:\n  definitions:\n    errors:\n      E:\n        code: NOTFOUND\n", 5, `did you mean "NOT_FOUND"`,
		},
		"a missing import": {"types:\n  conjure-imports:\n    a: none.yml\n", 3, "does not exist"},
		"in an imported file": {
			"types:\n  conjure-imports:\n    a: meaning.yml\n", 5, `in "meaning.yml": the type "B"`,
		},
	}, false)
}
