package schemacheck

import (
	"fmt"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// draft is a version of JSON Schema.
type draft int

const (
	noDraft   draft = 0
	draft4    draft = 4
	draft6    draft = 6
	draft7    draft = 7
	draft2019 draft = 2019
	draft2020 draft = 2020
)

func (d draft) url() string {
	switch d {
	case draft2019:
		return "https://json-schema.org/draft/2019-09/schema"
	case draft2020:
		return "https://json-schema.org/draft/2020-12/schema"
	default:
		return fmt.Sprintf("http://json-schema.org/draft-%02d/schema", int(d))
	}
}

func withoutScheme(url string) string {
	return strings.TrimPrefix(strings.TrimPrefix(url, "http://"), "https://")
}

// draftNamed returns the draft whose metaschema is at a URL, or noDraft.
func draftNamed(url string) draft {
	address := withoutScheme(strings.TrimSuffix(url, "#"))
	for _, d := range []draft{draft4, draft6, draft7, draft2019, draft2020} {
		if address == withoutScheme(d.url()) || address+"/schema" == withoutScheme(d.url()) {
			return d
		}
	}
	return noDraft
}

// draftDeclared returns the draft that a $schema names, or noDraft. Any URL of the standard's site that has the
// date of a newer draft will do, such as that of its hyper-schema. Read as draft 7, the file would lose rules.
func draftDeclared(url string) draft {
	address := strings.TrimPrefix(withoutScheme(url), "www.")
	isStandard := strings.HasPrefix(address, "json-schema.org/")
	switch {
	case isStandard && strings.Contains(address, "2019-09"):
		return draft2019
	case isStandard && strings.Contains(address, "2020-12"),
		strings.HasPrefix(address, "spec.openapis.org/oas/3.1/dialect/"):
		return draft2020
	}
	return draftNamed(url)
}

// isMetaschema reports whether a URL is that of a standard metaschema, or of one of its parts.
func isMetaschema(url string) bool {
	folder, _, _ := strings.Cut(url, "/meta/")
	return strings.HasPrefix(withoutScheme(url), "json-schema.org/") && draftNamed(folder) != noDraft
}

// isUnsupportedDraft reports whether a $schema names a standard draft whose keywords the schema would lose.
// A schema of draft 3 passes for one of draft 4 unless it has a keyword that was dropped.
func isUnsupportedDraft(url string, used usage) bool {
	path, isStandard := strings.CutPrefix(withoutScheme(url), "json-schema.org/")
	if !isStandard || draftDeclared(url) != noDraft {
		return false
	}
	if strings.HasPrefix(path, "draft-0") {
		return used.draft3
	}
	isDated := strings.HasPrefix(path, "draft/20") // and so not a slip such as draft/07
	return isDated || strings.HasPrefix(path, "draft/next") || strings.HasPrefix(path, "v1")
}

// usage is what a file's keywords tell of its draft.
type usage struct {
	draft3      bool // a keyword that draft 4 dropped
	draft4      bool // a form that draft 6 dropped
	before2019  bool // a form that 2019-09 dropped
	before2020  bool // a form that 2020-12 dropped
	since2019   bool // a keyword that gojsonschema would ignore
	since2020   bool
	defs        bool
	besideRef   bool // a constraint beside a $ref, which counts only since 2019-09
	embedsNewer bool // a $schema that names 2019-09 or 2020-12
}

func (u *usage) note(schema jsontext.Node) {
	hasRef, hasConstraint := false, false
	for key, value := range schema.Pairs() {
		keyword := key.Text()
		hasConstraint = hasConstraint || isConstraint(keyword)
		switch keyword {
		case "divisibleBy", "extends", "disallow":
			u.draft3 = true
		case "exclusiveMinimum", "exclusiveMaximum":
			u.draft4 = u.draft4 || typeName(value.Kind()) == "boolean"
		case "$id":
			_, fragment, _ := strings.Cut(value.AsString(), "#")
			u.before2019 = u.before2019 || fragment != ""
		case "items":
			u.before2020 = u.before2020 || value.Kind() == jsontext.Array
		case "$recursiveRef", "$recursiveAnchor":
			u.since2019, u.before2020 = true, true
		case "unevaluatedProperties", "unevaluatedItems", "dependentRequired", "dependentSchemas",
			"minContains", "maxContains", "$anchor":
			u.since2019 = true
		case "prefixItems", "$dynamicRef", "$dynamicAnchor":
			u.since2020 = true
		case "$defs":
			u.defs = true
		case "$ref":
			hasRef = true
		case "$schema":
			u.embedsNewer = u.embedsNewer || draftDeclared(value.Text()) >= draft2019
		}
	}
	u.besideRef = u.besideRef || hasRef && hasConstraint
}

// newerDraft returns the draft that the keywords need, or noDraft if draft 7 has them all.
// $defs alone needs none, since a $ref can point anywhere in a file.
func (u *usage) newerDraft() draft {
	needs2019 := u.since2019 || u.defs && u.besideRef && !u.draft4 && !u.before2019
	if u.since2020 || needs2019 && !u.before2020 {
		return draft2020
	} else if needs2019 {
		return draft2019
	}
	return noDraft
}

// role is what the value of a keyword holds.
type role int

const (
	unknownRole  role = iota // a $ref may point into it, so it may hold schemas
	subschemas               // a schema, or an array of them
	namedSchemas             // an object whose values are schemas
	plainData
)

func roleOf(keyword string) role {
	switch keyword {
	case "allOf", "anyOf", "oneOf", "not", "if", "then", "else", "items", "prefixItems", "additionalItems", "contains",
		"unevaluatedItems", "additionalProperties", "unevaluatedProperties", "propertyNames":
		return subschemas
	case "properties", "patternProperties", "dependencies", "dependentSchemas", "definitions", "$defs":
		return namedSchemas
	case "const", "enum", "default", "examples", "example", "required", "dependentRequired", "type", "$vocabulary":
		return plainData
	}
	return unknownRole
}

// isConstraint reports whether a keyword can make a value invalid.
func isConstraint(keyword string) bool {
	switch keyword {
	case "definitions", "$defs":
		return false
	case "const", "enum", "required", "type", "pattern", "multipleOf", "uniqueItems", "minimum", "maximum",
		"exclusiveMinimum", "exclusiveMaximum", "minLength", "maxLength", "minItems", "maxItems",
		"minProperties", "maxProperties":
		return true
	}
	return roleOf(keyword) == subschemas || roleOf(keyword) == namedSchemas
}
