package schemacheck

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// newerLoader is asked by santhosh-tekuri/jsonschema for every file but the standard metaschemas.
type newerLoader struct{ files *fileSet }

// Load states the file's draft in its $schema, so that the library neither guesses nor fetches one.
func (l newerLoader) Load(url string) (any, error) {
	f, err := l.files.load(url)
	if err != nil {
		return nil, err
	} else if err := l.files.checkNewerCost(); err != nil {
		return nil, err
	}
	value := decode(f.top)
	normalize(value)
	if object, ok := value.(map[string]any); ok && !isMalformed(f.top.Get("$schema")) {
		object["$schema"] = l.files.draftOf(f).url()
	}
	return value, nil
}

func isMalformed(declaration jsontext.Node) bool {
	return declaration.Exists() && declaration.Kind() != jsontext.String
}

// normalize rewrites what the library would misread in a decoded schema, and in its subschemas.
func normalize(value any) {
	switch value := value.(type) {
	case []any:
		for _, element := range value {
			normalize(element)
		}
	case map[string]any:
		normalizeDraft(value)
		normalizeCounts(value)
		for keyword, member := range value {
			if byName, ok := member.(map[string]any); ok && roleOf(keyword) == namedSchemas {
				normalize(slices.Collect(maps.Values(byName)))
			} else if roleOf(keyword) != plainData {
				normalize(member)
			}
		}
	}
}

// normalizeDraft gives a $schema its standard spelling, and removes one that names no known draft.
func normalizeDraft(schema map[string]any) {
	url, ok := schema["$schema"].(string)
	if !ok {
		return
	}
	delete(schema, "$schema")
	if declared := draftDeclared(url); declared != noDraft {
		schema["$schema"] = declared.url()
	}
}

// normalizeCounts lowers a count that would overflow the library's int. No document reaches either number.
func normalizeCounts(schema map[string]any) {
	most := strconv.Itoa(math.MaxInt)
	for _, noun := range []string{"Length", "Items", "Properties", "Contains"} {
		for _, keyword := range []string{"min" + noun, "max" + noun} {
			count, ok := schema[keyword].(json.Number)
			if ok && isInteger(string(count)) && jsontext.CompareNumbers(string(count), most) > 0 {
				schema[keyword] = json.Number(most)
			}
		}
	}
}
