package schemacheck

import (
	"errors"
	"fmt"
	"maps"
	"net/url"
	"path"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/xeipuuv/gojsonschema"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
)

// explain gives an error of a library its file, its place and a plain cause.
func (s *fileSet) explain(err error) error {
	index := s.indexReferences()
	if s.failure != nil {
		for _, ref := range index.references {
			if address, _, _ := strings.Cut(ref.url, "#"); address == s.failedURL {
				return ref.file.faultAt(ref.value, s.failure)
			}
		}
		return s.failure
	}
	placed := s.findBadString()
	if placed == nil && s.needsNewer {
		placed = s.placeNewer(index, err)
	} else if placed == nil {
		placed = s.placeOlder(err)
	}
	if placed == nil {
		placed = index.findBadReference()
	}
	if placed == nil {
		return s.list[0].faultAt(s.list[0].top, err)
	}
	return placed
}

// explainReference places a cycle at a reference that is part of it, and a limit at the schema that passes it.
func (s *fileSet) explainReference(bad *referenceError) error {
	index := s.indexReferences()
	at := index.find(strings.TrimSuffix(bad.location, "#"))
	if !at.value.Exists() {
		at = place{s.list[0], s.list[0].top}
	}
	if bad.cause != nil {
		return at.file.faultAt(at.value, bad.cause)
	}
	name, target := bad.location, at
	for _, ref := range index.references {
		if index.find(ref.url) != target {
			continue
		}
		offset := ref.value.Start()
		isInside := ref.file == target.file && offset > target.value.Start() && offset < target.value.End()
		if at == target || isInside {
			name, at = ref.value.Text(), ref.place
		}
	}
	return at.file.faultAt(at.value, fmt.Errorf("the $ref to %s leads back to itself", text.Quote(name)))
}

func (x *referenceIndex) findBadReference() error {
	metaschemas := jsonschema.NewCompiler()
	isMissingFromMetaschema := func(url string) bool {
		if !isMetaschema(uri.WithoutFragment(url)) {
			return false
		}
		_, err := metaschemas.Compile(url)
		return err != nil
	}
	for _, ref := range x.references {
		target, written := x.find(ref.url), text.Quote(ref.value.Text())
		if target.file == nil && !isMissingFromMetaschema(ref.url) {
			continue
		}
		if !target.value.Exists() {
			return ref.file.faultAt(ref.value, fmt.Errorf("the $ref to %s leads to nothing", written))
		}
		if !isSchema(target.value) {
			noun := target.value.Kind().Noun()
			return ref.file.faultAt(ref.value, fmt.Errorf("the $ref to %s leads to %s, not to a schema", written, noun))
		}
	}
	return nil
}

func isSchema(value jsontext.Node) bool {
	return value.Kind() == jsontext.Object || typeName(value.Kind()) == "boolean"
}

// findBadString returns an error for the first regular expression or URL that cannot be parsed, or nil.
func (s *fileSet) findBadString() (first error) {
	for _, f := range s.list {
		eachSchema(f.top, true, func(schema jsontext.Node, certain bool) {
			if certain && first == nil {
				first = f.badStringIn(schema)
			}
		})
	}
	return first
}

func (f *file) badStringIn(schema jsontext.Node) error {
	for _, source := range patternsOf(schema) {
		if _, err := compilePattern(source.Text()); err != nil {
			cause := text.Shorten(err.Error(), 200)
			return f.faultAt(source, errors.New("the pattern is not in Go's syntax (RE2): "+cause))
		}
	}
	for _, keyword := range []string{"$schema", "$id", "$ref", "$dynamicRef", "$recursiveRef"} {
		value := schema.Get(keyword)
		if _, err := url.Parse(value.AsString()); err != nil {
			return f.faultAt(value, fmt.Errorf("%q must be a URL: %w", keyword, errors.Unwrap(err)))
		}
	}
	return nil
}

// placeNewer places an error of santhosh-tekuri/jsonschema, or returns nil.
func (s *fileSet) placeNewer(index *referenceIndex, err error) error {
	at := func(location string, cause error) error {
		found := index.find(strings.TrimSuffix(location, "#"))
		if !found.value.Exists() {
			return nil
		}
		return found.file.faultAt(found.value, cause)
	}
	if e, ok := errors.AsType[*jsonschema.DuplicateIDError](err); ok {
		return at(e.URL+"#"+url.PathEscape(max(e.Ptr1, e.Ptr2)), fmt.Errorf("another schema has the $id %q too", e.ID))
	}
	if e, ok := errors.AsType[*jsonschema.DuplicateAnchorError](err); ok {
		cause := fmt.Errorf("another schema has the anchor %s too", text.Quote(e.Anchor))
		return at(e.URL+"#"+url.PathEscape(max(e.Ptr1, e.Ptr2)), cause)
	}
	e, ok := errors.AsType[*jsonschema.SchemaValidationError](err)
	if !ok {
		return nil
	}
	found := index.find(strings.TrimSuffix(e.URL, "#"))
	if !found.value.Exists() || !isSchema(found.value) && found.value != found.file.top {
		return nil // the fault is the reference's
	}
	// The metaschema words the fault. The library's own place tells it from what is sound in an embedded draft.
	invalid, _ := errors.AsType[*jsonschema.ValidationError](e.Err)
	for _, fault := range s.metaschemaFaults(found) {
		if invalid != nil && hasErrorAt(invalid, fault.Pointer) {
			return found.file.faultAtOffset(fault.Start, errors.New(fault.Message+adviceOnOlderForm(found.file, fault)))
		}
	}
	for invalid != nil && len(invalid.Causes) > 0 {
		invalid = invalid.Causes[0]
	}
	if invalid == nil {
		return nil
	}
	entry, _ := jsontext.NewLocator(found.value).Find(pointerOf(invalid.InstanceLocation))
	return found.file.faultAt(entry.Value, errors.New(text.Shorten(invalid.Error(), 200)))
}

// adviceOnOlderForm says what to write if a fault is a form that an earlier draft allowed.
func adviceOnOlderForm(f *file, fault *Fault) string {
	value := f.top.Source()[fault.Start:fault.End]
	switch keyword := path.Base(fault.Pointer); {
	case keyword == "items" && jsontext.KindOf(value) == jsontext.Array && value != "[]":
		return `; in 2020-12, a schema for each position goes in "prefixItems"`
	case keyword == "$id" && strings.HasPrefix(value, `"#`):
		return `; from 2019-09 on, a name within a file goes in "$anchor"`
	}
	return ""
}

func hasErrorAt(invalid *jsonschema.ValidationError, pointer string) bool {
	for _, cause := range invalid.Causes {
		if hasErrorAt(cause, pointer) {
			return true
		}
	}
	return pointerOf(invalid.InstanceLocation) == pointer
}

// metaschemaFaults checks a schema against the metaschema of its file's draft.
func (s *fileSet) metaschemaFaults(schema place) []*Fault {
	meta, err := metaschema(s.draftOf(schema.file))
	if err != nil {
		return nil
	}
	doc := NewDocument(schema.file.top, s.Limits)
	meta.walk(doc, schema.value)
	faults, _ := doc.Faults()
	return faults
}

// placeOlder places an error of gojsonschema, which has no place of its own, or returns nil.
// It gives the library each subschema alone, until one is refused.
func (s *fileSet) placeOlder(err error) (first error) {
	for _, f := range s.list {
		if !isSchema(f.top) {
			noun := f.top.Kind().Noun()
			return f.faultAt(f.top, errors.New("a schema must be an object, true or false, not "+noun))
		}
		eachSchema(f.top, true, func(schema jsontext.Node, certain bool) {
			if first != nil {
				return
			}
			keywords := withoutSubschemas(schema)
			refusal := compileAlone(keywords, f.declared)
			if refusal != nil && (certain || refusal.Error() == err.Error()) {
				first = s.blameKeyword(place{f, schema}, keywords, refusal)
			}
		})
	}
	return first
}

// blameKeyword places a refusal at the keyword without which it would not be made.
func (s *fileSet) blameKeyword(schema place, keywords map[string]any, refusal error) error {
	at := schema.value
	for key, value := range schema.value.Pairs() {
		if _, isKept := keywords[key.Text()]; !isKept {
			continue
		}
		rest := maps.Clone(keywords)
		delete(rest, key.Text())
		if other := compileAlone(rest, schema.file.declared); other == nil || other.Error() != refusal.Error() {
			at = value
			break
		}
	}
	for _, fault := range s.metaschemaFaults(schema) {
		if fault.Start >= at.Start() && fault.End <= at.End() {
			return schema.file.faultAtOffset(fault.Start, errors.New(fault.Message))
		}
	}
	return schema.file.faultAt(at, refusal)
}

// withoutSubschemas decodes the keywords that gojsonschema reads, with {} for each subschema, and no URLs to follow.
func withoutSubschemas(schema jsontext.Node) map[string]any {
	keywords := map[string]any{}
	for key, value := range schema.Pairs() {
		keyword := key.Text()
		switch keyword {
		case "$ref", "$id", "id", "$schema":
			if value.Kind() != jsontext.String {
				keywords[keyword] = emptied(value, false)
			}
		case "definitions", "title", "description", "format":
			keywords[keyword] = emptied(value, keyword == "definitions")
		default:
			if isConstraint(keyword) && roleOf(keyword) == plainData {
				keywords[keyword] = decode(value)
			} else if isConstraint(keyword) {
				keywords[keyword] = emptied(value, roleOf(keyword) == namedSchemas)
			}
		}
	}
	return keywords
}

// emptied decodes a value with {} for each object in it. With keepNames, the value itself keeps its members.
func emptied(value jsontext.Node, keepNames bool) any {
	switch value.Kind() {
	case jsontext.Object:
		object := map[string]any{}
		for key, member := range value.Pairs() {
			if keepNames {
				object[key.Text()] = emptied(member, false)
			}
		}
		return object
	case jsontext.Array:
		array := []any{}
		for _, element := range value.Elements() {
			array = append(array, emptied(element, false))
		}
		return array
	default:
		return decode(value)
	}
}

func compileAlone(keywords map[string]any, declared draft) error {
	loader := gojsonschema.NewSchemaLoader()
	if declared != noDraft {
		loader.Draft = gojsonschema.Draft(declared)
	}
	_, err := recovering(func() (*gojsonschema.Schema, error) {
		return loader.Compile(gojsonschema.NewRawLoader(keywords))
	})
	return err
}
