package schemacheck

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/limits"
)

// verdicts returns the answers of the library and of the walker. The walker must give faults just when it refuses.
func verdicts(t interface{ Fatalf(string, ...any) }, s *Schema, source string) (library, walker bool) {
	top, bad := jsontext.Read([]byte(source), limits.Config{})
	if bad != nil {
		t.Fatalf("%s: %v", source, bad)
	}
	library, _, _ = s.validate(decode(top))
	doc := NewDocument(top, limits.Config{}.WithDefaults())
	walker, stop := s.walk(doc, top)
	if faults, _ := doc.Faults(); stop != nil || walker != (len(faults) == 0) {
		t.Fatalf("%s: valid is %v, with the faults %v and the stop %v", source, walker, faults, stop)
	}
	return library, walker
}

func drawValue(t *rapid.T, depth int) string {
	const scalars = `null true false 0 1 1.0 -2 2.5 1e1 10 0.25 "" "a" "\u0061" "ab" "é" "b1" "2020-01-02"`
	kind := rapid.IntRange(0, 2).Draw(t, "kind")
	if depth == 0 || kind == 0 {
		return rapid.SampledFrom(strings.Fields(scalars)).Draw(t, "scalar")
	}
	parts := make([]string, rapid.IntRange(0, 3).Draw(t, "length"))
	for i := range parts {
		parts[i] = drawValue(t, depth-1)
		if kind == 2 {
			parts[i] = rapid.SampledFrom([]string{`"a":`, `"b":`, `"ab":`, `"\u0061":`}).Draw(t, "key") + parts[i]
		}
	}
	if kind == 2 {
		return "{" + strings.Join(parts, ",") + "}"
	}
	return "[" + strings.Join(parts, ",") + "]"
}

// In these, S stands for a schema and V for a value.
const (
	sharedKeywords = `"type":"object" "type":["array","string"] "type":"integer" "type":"number" "const":V "enum":[V]
		"minimum":1 "exclusiveMinimum":0.25 "maximum":2.5 "exclusiveMaximum":10 "multipleOf":0.5 "multipleOf":2
		"minLength":2 "maxLength":2 "pattern":"^a" "minItems":2 "maxItems":2 "uniqueItems":true "contains":S "items":S
		"required":["a"] "minProperties":2 "maxProperties":2 "properties":{"a":S,"b":S} "patternProperties":{"b$":S}
		"additionalProperties":S "propertyNames":S "allOf":[S,S] "anyOf":[S,S] "oneOf":[S,S,S] "not":S
		"if":S,"then":S,"else":S "properties":{"a":{"$ref":"#"}}`
	olderKeywords = ` "items":[S,S],"additionalItems":S "dependencies":{"a":["b"],"b":S}`
	newerKeywords = ` "unevaluatedProperties":S "unevaluatedItems":S "unevaluatedProperties":false "unevaluatedItems":false
		"dependentRequired":{"a":["b"]} "dependentSchemas":{"b":S} "contains":S,"minContains":0,"maxContains":1`
)

func drawSchema(t *rapid.T, keywords []string, depth int) string {
	if depth == 0 {
		return rapid.SampledFrom([]string{"true", "false", "{}", `{"type":"string"}`}).Draw(t, "leaf")
	}
	var out strings.Builder
	for _, c := range strings.Join(rapid.SliceOfN(rapid.SampledFrom(keywords), 1, 3).Draw(t, "keywords"), ",") {
		isPlaceholder := strings.ContainsAny(out.String()[max(out.Len()-1, 0):], ":,[")
		switch {
		case c == 'S' && isPlaceholder:
			out.WriteString(drawSchema(t, keywords, rapid.IntRange(0, depth-1).Draw(t, "depth")))
		case c == 'V' && isPlaceholder:
			out.WriteString(drawValue(t, 1))
		default:
			out.WriteRune(c)
		}
	}
	return "{" + out.String() + "}"
}

func TestTheWalkerAgreesWithTheLibraries(t *testing.T) {
	for d, keywords := range map[draft]string{
		draft7:    sharedKeywords + olderKeywords,
		draft2019: sharedKeywords + olderKeywords + newerKeywords,
		draft2020: sharedKeywords + newerKeywords + ` "prefixItems":[S,S]`,
	} {
		t.Run(fmt.Sprint(d), func(t *testing.T) {
			testkit.Check(t, func(t *rapid.T) {
				source := fmt.Sprintf(`{"$schema":%q,%s`, d.url(), drawSchema(t, strings.Fields(keywords), 3)[1:])
				s, err := Compile([]byte(source), Options{})
				if err != nil {
					t.Fatalf("%s: %v", source, err)
				}
				for range 30 {
					value := drawValue(t, 3)
					if library, walker := verdicts(t, s, value); library != walker {
						t.Fatalf("%s on %s: the library says %v, the walker %v", source, value, library, walker)
					}
				}
			})
		})
	}
}

func TestLongNumbersInAnEnum(t *testing.T) {
	for _, d := range []draft{draft7, draft2020} {
		source := fmt.Sprintf(`{"$schema":%q,"enum":[1234567890123456789,{"a":[0.12345678901234567891]}]}`, d.url())
		s, err := Compile([]byte(source), Options{})
		if err != nil {
			t.Fatal(err)
		}
		for value, want := range map[string]bool{"1234567890123456789": true, `{"a":[0.12345678901234567891]}`: true, "1": false} {
			if library, walker := verdicts(t, s, value); library != want || walker != want {
				t.Errorf("draft %d, %s: the library says %v, the walker %v", d, value, library, walker)
			}
		}
	}
}

func TestAPatternMatchesAnyPartAsInRegexp(t *testing.T) {
	pieces := strings.Fields(`a b é . \b \B ^ $ (?m:^) (?m:$) (?s:.) \w \s [^a] (?i:A) a* (a|b)+ b? (ab|é){2} | \pL \Qa`)
	testkit.Check(t, func(t *rapid.T) {
		source := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 5).Draw(t, "pattern"), "")
		theirs, err := regexp.Compile(source)
		if err != nil {
			t.Skip(err)
		}
		ours := mustPattern(source)
		w := walker{budget: budgetFor(1_000_000)}
		w.patterns.Allow(limits.Config{})
		if rapid.Bool().Draw(t, "after much work") {
			w.patterns.Spend(10_000_000) // from here on, package regexp is not used
		}
		for range 40 {
			s := rapid.StringOfN(rapid.RuneFrom([]rune("abAé \n")), 0, 6, -1).Draw(t, "text")
			if got := w.matches(ours, s); got != theirs.MatchString(s) {
				t.Fatalf("%q on %q: got %v", source, s, got)
			}
		}
	})
}

// TestOfficialSuite needs JSON_SCHEMA_TEST_SUITE to name a copy of json-schema-org/JSON-Schema-Test-Suite.
func TestOfficialSuite(t *testing.T) {
	suite := os.Getenv("JSON_SCHEMA_TEST_SUITE")
	if suite == "" {
		t.Skip("JSON_SCHEMA_TEST_SUITE is not set")
	}
	load := func(url string) ([]byte, error) {
		return os.ReadFile(filepath.Join(suite, "remotes", strings.TrimPrefix(url, "http://localhost:1234/")))
	}
	cases := 0
	for folder, d := range map[string]draft{
		"draft4": draft4, "draft6": draft6, "draft7": draft7, "draft2019-09": draft2019, "draft2020-12": draft2020,
	} {
		files, _ := filepath.Glob(filepath.Join(suite, "tests", folder, "*.json"))
		for _, file := range files {
			var groups []suiteGroup
			if err := json.Unmarshal(testkit.ReadFile(t, file), &groups); err != nil {
				t.Fatal(err)
			}
			for _, group := range groups {
				// A metaschema of one's own is not read, and formats are checked in every draft.
				name := filepath.Base(file)
				if name != "vocabulary.json" && (name != "format.json" || d < draft2019) {
					cases += group.run(t, d, load)
				}
			}
		}
	}
	if cases == 0 {
		t.Error("the suite has no cases")
	}
	t.Log(cases, "cases")
}

type suiteGroup struct {
	Description string
	Schema      json.RawMessage
	Tests       []struct {
		Description string
		Data        json.RawMessage
		Valid       bool
	}
}

// run holds the newer drafts to the suite. gojsonschema departs from it here and there, so for the older drafts
// the walker must give either the suite's answer or the library's. It returns the number of cases that it ran.
func (g suiteGroup) run(t *testing.T, d draft, load func(string) ([]byte, error)) int {
	source := string(g.Schema)
	if members, ok := strings.CutPrefix(source, "{"); ok && strings.Contains(members, `"`) {
		source = fmt.Sprintf(`{"$schema":%q,%s`, d.url(), members)
	}
	s, err := Compile([]byte(source), Options{Load: load})
	if err != nil && d < draft2019 {
		t.Logf("draft %d, %s: %v", d, g.Description, err)
		return 0
	} else if err != nil {
		t.Errorf("draft %d, %s: %v", d, g.Description, err)
		return 0
	}
	for _, c := range g.Tests {
		library, walker := verdicts(t, s, string(c.Data))
		if d >= draft2019 && (library != c.Valid || walker != c.Valid) || walker != c.Valid && walker != library {
			t.Errorf("draft %d, %s, %s: the library says %v, the walker %v", d, g.Description, c.Description, library, walker)
		} else if library != c.Valid {
			t.Logf("draft %d, %s, %s: the library says %v, the walker %v", d, g.Description, c.Description, library, walker)
		}
	}
	return len(g.Tests)
}
