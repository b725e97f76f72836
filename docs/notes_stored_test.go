package docs_test

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/verbose"
)

// Users store what we write, so each key that can stand in a stored document needs a sample that must keep opening.
func TestEveryKeyHasAStoredSample(t *testing.T) {
	keys := noteKeysInCode(t)
	maps.Copy(keys, noteKeysInUse(t))
	maps.Copy(keys, fieldKeysInCode(t))
	stored := keysInStoredSamples(t)
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		if !stored[key] {
			t.Errorf("no sample under convert/testdata/*-release has %q; add one for the coming release", key)
		}
	}
}

// fieldKeysInCode finds the members of a field's extend that the builder writes, or that a check reads.
func fieldKeysInCode(t *testing.T) noteKeys {
	keys := noteKeys{}
	for _, way := range []struct{ files, expression string }{
		{"builder/*.go", `(?m)^[^/\n]*\.Extend\("(\w+)"`},
		{"transition/*.go", `[Ee]xtend\.Get\("(\w+)"\)`},
		{"transition/constraints.go", `case "(\w+)":`},
		{"internal/fieldrule/fieldrule.go", `case "(\w+)":`},
		{"api/internal/jsonschema/*.go", `\.flag\("(\w+)"\)`},
	} {
		matches := regexp.MustCompile(way.expression).FindAllStringSubmatch(codeIn(t, way.files), -1)
		if len(matches) == 0 {
			t.Errorf("nothing in %s matches %s any more", way.files, way.expression)
		}
		for _, match := range matches {
			keys[match[1]] = true
		}
	}
	return keys
}

func keysInStoredSamples(t *testing.T) noteKeys {
	keys := noteKeys{}
	files, _ := filepath.Glob("../convert/testdata/*-release/*.json")
	for _, file := range files {
		samples, err := verbose.ParseValue(testkit.ReadFile(t, file))
		if err != nil {
			t.Fatal(err)
		}
		keys.addStored(samples)
	}
	return keys
}

// addStored adds the keys of every extend and every meta.verbose in a value, at any depth.
func (keys noteKeys) addStored(value verbose.Value) {
	item := verbose.Resource{Common: verbose.Common{Extend: value.Get("extend")}}
	keys.addDocument(&verbose.Document{Root: item})
	keys.addMeta(value)
	for _, member := range value.Members() {
		keys.addStored(member)
	}
	for element := range value.Elements() {
		keys.addStored(element)
	}
}
