package schemacheck

import (
	"fmt"

	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
)

// How many items an object of a schema counts as. gojsonschema compiles by recursion, through $refs too.
// The other library looks for each subschema among all those before it, and keeps a JSON Pointer for each.
const (
	olderWeight         = 20
	newerWeight         = 50
	pointerBytesPerItem = 32
)

// comparisonsPerElement is for gojsonschema, which compares each value in enum or required with all those before it.
const comparisonsPerElement = 200

// schemaSize measures all the files of a schema together.
type schemaSize struct {
	values       int
	objects      int
	booleans     int // those that may be schemas
	pointerBytes int64
	comparisons  int64
	ids, refs    int64 // the schemas that have an $id, and a $ref
	unlisted     int64 // the objects under unknown keywords
	patterns     fieldrule.Budget
}

func (size *schemaSize) noteSchema(schema jsontext.Node, certain bool) {
	if schema.Get("$id").Exists() || schema.Get("id").Exists() {
		size.ids++
	}
	if schema.Get("$ref").Exists() || schema.Get("$dynamicRef").Exists() {
		size.refs++
	}
	if !certain {
		size.unlisted++
	}
}

func (size *schemaSize) add(f *file, lim limits.Config) error {
	at, past := size.measure(f.top, "", 0, lim)
	if past != nil {
		return f.faultAt(at, past)
	}
	elements := size.patterns.Allow(lim)
	eachSchema(f.top, true, func(schema jsontext.Node, certain bool) {
		size.noteSchema(schema, certain)
		for _, source := range patternsOf(schema) {
			if past == nil && !affordsCompiling(source.Text(), &size.patterns) {
				past = f.faultAt(source, tooMuchWork("the schema's patterns are too costly to compile", elements))
			}
		}
	})
	return past
}

// measure takes a value, the key that it or its array has, and the length of its pointer.
func (size *schemaSize) measure(
	value jsontext.Node, name string, pointer int, lim limits.Config,
) (jsontext.Node, error) {
	size.values++
	if size.values > lim.Elements {
		return value, &limits.Error{Limit: limits.Elements, Max: int64(lim.Elements)}
	}
	switch typeName(value.Kind()) {
	case "number":
		if digitsOf(value.Raw()) > lim.Digits {
			return value, &limits.Error{Limit: limits.Digits, Max: int64(lim.Digits)}
		}
	case "boolean":
		if !isFlag(name) {
			size.booleans++
			size.pointerBytes += int64(pointer)
		}
	case "object":
		size.objects++
		size.pointerBytes += int64(pointer)
		if size.objects > lim.Items/olderWeight {
			return value, tooManyItems("an object of a schema", olderWeight, lim)
		}
	}
	for i, element := range value.Elements() {
		if name == "enum" || name == "required" {
			size.comparisons += int64(i)
		}
		if at, err := size.measure(element, name, pointer+len("/0"), lim); err != nil {
			return at, err
		}
	}
	for key, member := range value.Pairs() {
		if at, err := size.measure(member, key.Text(), pointer+len(key.Raw()), lim); err != nil {
			return at, err
		}
	}
	return jsontext.Node{}, nil
}

// isFlag reports whether true or false under a keyword is a setting, and not a schema.
func isFlag(keyword string) bool {
	switch keyword {
	case "additionalProperties", "uniqueItems", "readOnly", "writeOnly", "deprecated", "default", "const", "enum":
		return true
	}
	return false
}

func tooManyItems(what string, weight int, lim limits.Config) error {
	past := &limits.Error{Limit: limits.Items, Max: int64(lim.Items)}
	return fmt.Errorf("%s counts as %d items, and %w", what, weight, past)
}

func (s *fileSet) checkOlderCost() error {
	if s.size.comparisons/comparisonsPerElement > int64(s.Limits.Elements) {
		const cause = `before 2019-09, each pair of values in "enum" or "required" is compared`
		s.failure = tooMuchWork(cause, s.Limits.Elements)
	} else if s.size.booleans > s.Limits.Items/4 {
		s.failure = tooManyItems("a schema that is true or false", 4, s.Limits)
	}
	return s.failure
}

func (s *fileSet) checkNewerCost() error {
	items := int64(s.size.objects+s.size.booleans)*newerWeight + s.size.pointerBytes/pointerBytesPerItem
	if items > int64(s.Limits.Items) {
		s.failure = tooManyItems("from 2019-09 on, each subschema", newerWeight, s.Limits)
	}
	// The library goes over every $id for each subschema. For each $ref into an unknown keyword,
	// it copies all that it knows of the file. The factors make these about ten to an element.
	objects, copies := int64(s.size.objects), min(s.size.refs, s.size.unlisted)
	work := s.size.ids*objects + copies*(4*objects+12*s.size.ids)
	if s.failure == nil && work/10 > int64(s.Limits.Elements) {
		s.failure = tooMuchWork("the schema's $ids and $refs multiply the work of compiling it", s.Limits.Elements)
	}
	return s.failure
}
