package docs_test

import (
	"maps"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/detect"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/verbose"
)

// noteKeys is a set of keys. A member of extend is there by its name, a note as "note KEY", and a member of
// meta.verbose as "meta KEY". A note whose value is a string is also there as "FORMAT KEY" and "FORMAT KEY=VALUE".
type noteKeys map[string]bool

func (keys noteKeys) addDocument(doc *verbose.Document) {
	for _, extend := range extendsByPointer(doc) {
		for name, value := range extend.Members() {
			if detect.ByKey(name) != nil {
				keys.addNotes(name, value)
			} else {
				keys[name] = true
			}
		}
	}
}

func (keys noteKeys) addNotes(format string, notes verbose.Value) {
	for key, value := range notes.Members() {
		keys["note "+key] = true
		if value.Kind() == verbose.String {
			keys[format+" "+key] = true
			keys[format+" "+key+"="+value.Text()] = true
		}
		if key == "in" || key == "keyed" {
			for _, inner := range value.Members() {
				keys.addNotes(format, inner)
			}
		}
	}
}

func (keys noteKeys) addMeta(output verbose.Value) {
	for key := range output.Get("meta", "verbose").Members() {
		keys["meta "+key] = true
	}
	for _, inner := range output.Members() {
		keys.addMeta(inner)
	}
}

func noteKeysInExamples(t *testing.T) noteKeys {
	keys := noteKeys{}
	for _, example := range conversionExamples(t) {
		keys.addDocument(example.read(t))
		keys.addMeta(example.results["jsonapi"])
	}
	return keys
}

// codeIn returns the code of the files that match a pattern, less the tests.
func codeIn(t *testing.T, pattern string) string {
	names, _ := filepath.Glob(filepath.Join("..", pattern))
	var code strings.Builder
	for _, name := range names {
		if !strings.HasSuffix(name, "_test.go") {
			code.Write(testkit.ReadFile(t, name))
		}
	}
	return code.String()
}

// noteKeysInCode finds the keys by the ways in which the code spells them.
func noteKeysInCode(t *testing.T) noteKeys {
	keys := noteKeys{}
	for _, way := range []struct{ files, expression, prefix string }{
		{"convert/internal/engine/*.go", `addNote\([^,]+, "(\w+)"`, "note "},
		{"convert/internal/engine/notes.go", `\badd\("(\w+)"`, "note "},
		{"convert/internal/engine/*.go", `Extend\.With\("(\w+)"`, ""},
		{"convert/*/*.go", `(?:Extend\.With|constraints\.Add)\("(\w+)"`, ""},
		{"client/internal/plainjson/*.go", `extend\.Add\("(\w+)"`, ""},
		{"internal/terms/extend.go", `= "(\w+)" +// of a`, ""},
		{"convert/jsonapi/*.go", `Get\(ours\)\.Get\("(\w+)"`, "meta "},
	} {
		matches := regexp.MustCompile(way.expression).FindAllStringSubmatch(codeIn(t, way.files), -1)
		if len(matches) == 0 {
			t.Errorf("nothing in %s matches %s, so this test must learn how the code names its keys", way.files, way.expression)
		}
		for _, match := range matches {
			keys[way.prefix+match[1]] = true
		}
	}
	for _, signature := range detect.All() {
		if signature == detect.Verbose {
			continue
		}
		folder := strings.ReplaceAll(signature.Key, "-", "")
		keys.addHints(t, signature.Key, codeIn(t, "convert/"+folder+"/*.go"))
	}
	return keys
}

// addHints adds the hints that the code of a format declares, and the constants that are their values.
func (keys noteKeys) addHints(t *testing.T, format, code string) {
	hints := regexp.MustCompile(`engine\.Hint\[(\w+)\] *= "(\w+)"`).FindAllStringSubmatch(code, -1)
	if len(hints) == 0 {
		t.Errorf("found no hints of %s", format)
	}
	keysByType := map[string][]string{}
	for _, hint := range hints {
		keys[format+" "+hint[2]] = true
		keysByType[hint[1]] = append(keysByType[hint[1]], hint[2])
	}
	for _, constant := range regexp.MustCompile(`(\w+) +(\w+) += "([\w-]+)"`).FindAllStringSubmatch(code, -1) {
		name, value := constant[1], constant[3]
		candidates := keysByType[constant[2]]
		for _, key := range candidates {
			// Where hints share a type, a constant belongs to the one that is set to it.
			if len(candidates) == 1 || isHintSetTo(code, key, name) {
				keys[format+" "+key+"="+value] = true
			}
		}
	}
}

func isHintSetTo(code, key, constant string) bool {
	hint := regexp.MustCompile(`(\w+) +engine\.Hint\[\w+\] *= "` + key + `"`).FindStringSubmatch(code)[1]
	return regexp.MustCompile(hint + `\.Set\(.*, ` + constant + `\)`).MatchString(code)
}

// noteKeysInUse reads distorted samples of each format, to find a key that the code spells in some other way.
func noteKeysInUse(t *testing.T) noteKeys {
	keys := noteKeys{}
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"hal", "hal-forms", "siren", "collection-json", "jsonapi"} {
		sample := testkit.ReadFile(t, "../convert/testdata/"+name+".json")
		for range 100 {
			doc, err := formatNamed(t, name).Read(testkit.Bend(random, sample), convert.Options{})
			if err == nil {
				keys.addDocument(doc)
			}
		}
	}
	maps.DeleteFunc(keys, func(key string, _ bool) bool { return strings.Contains(key, "=") }) // a value may be any text
	return keys
}

func TestEveryNoteKeyIsExplained(t *testing.T) {
	keys := noteKeysInCode(t)
	maps.Copy(keys, noteKeysInUse(t))
	shown := noteKeysInExamples(t)
	prose := string(testkit.ReadFile(t, "notes.md"))
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		if !shown[key] {
			t.Errorf("no example in notes.md or formats.md shows %q", key)
		}
		word := key[strings.LastIndexAny(key, " =")+1:]
		if !strings.Contains(prose, "`"+word+"`") {
			t.Errorf("the text of notes.md does not name %q", key)
		}
	}
}
