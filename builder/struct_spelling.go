package builder

import (
	"reflect"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/gostruct"
	"github.com/verbose-go/hypermedia/internal/text"
)

// This file refuses what a programmer would take for one of our tags. Its rule would go unchecked without a word,
// and a member that was meant to be write-only would be sent.

// checkForeign looks at a key that is not ours. all holds the other tags of its member.
func (t *tags) checkForeign(key string, all reflect.StructTag) {
	if isWellKnown(key) {
		return
	}
	if meant := synonymsOf(key); meant != nil {
		// Beside our own tag for its rule, the key is there for another library.
		if !slices.ContainsFunc(meant, func(ours string) bool { return all.Get(ours) != "" }) {
			t.fail("the tag %s would not be checked; use %s", key, strings.Join(meant, " or "))
		}
		return
	}
	if meant, isNear := nearestTag(key, append(knownTags(), "json")); isNear {
		t.fail("the tag %s is not known; did you mean %s?", key, meant)
	}
}

// checkJSONOptions looks at what follows the name in a json tag, where encoding/json ignores what it does not know.
func (t *tags) checkJSONOptions(value string) {
	options := []string{"omitempty", "omitzero", "string"}
	for _, option := range strings.Split(value, ",")[1:] {
		if slices.Contains(options, option) || strings.HasPrefix(option, "format:") { // the last is of encoding/json/v2
			continue
		}
		name, _, _ := strings.Cut(strings.ReplaceAll(option, ":", "="), "=")
		if meant, isNear := nearestTag(name, options); isNear {
			t.fail("the json option %s is not known; did you mean %s?", text.Quote(option), text.Quote(meant))
		} else if meant := synonymsOf(name); meant != nil {
			t.failAsOption(option, meant[0])
		} else if meant, isNear := nearestTag(name, knownTags()); isNear {
			t.failAsOption(option, meant)
		}
	}
}

func (t *tags) failAsOption(option, meant string) {
	value := "…"
	if isFlag(meant) {
		value = "true"
	}
	t.fail(`the json option %s does nothing; write a tag of its own, as in %s:"%s"`, text.Quote(option), meant, value)
}

// nearestTag returns the one of some names that a key misspells, in any style.
func nearestTag(key string, names []string) (string, bool) {
	const shortestLongName = 7
	key = text.Lower(strings.NewReplacer("_", "", "-", "", ".", "", " ", "").Replace(key))
	meant, isNear := text.Nearest(key, names)
	if len(meant) < shortestLongName && len(key) > len(meant)+1 {
		return "", false // two more letters make another word of a short one, as goquery is to query
	}
	return meant, isNear
}

// isWellKnown reports whether a key that is near one of ours belongs to another library.
func isWellKnown(key string) bool {
	others := []string{
		"bson", "hjson", "json5", "jsonb", "xpath", "jpath", "patch",
		"time_format", "formam", "formData", "headers", "examples", "dc",
	}
	return slices.Contains(others, key) || strings.HasSuffix(key, "orm") // gorm, xorm and their like are near form
}

// synonymsOf returns our tags for the rule that a key names in other words, or nil.
func synonymsOf(key string) []string {
	switch text.Lower(strings.NewReplacer("_", "", "-", "", " ", "").Replace(key)) {
	case "min":
		return []string{"minimum", "minLength", "minItems"}
	case "max":
		return []string{"maximum", "maxLength", "maxItems"}
	case "minval", "minvalue", "gte", "ge":
		return []string{"minimum"}
	case "maxval", "maxvalue", "lte", "le":
		return []string{"maximum"}
	case "gt", "exclusivemin":
		return []string{"exclusiveMinimum"}
	case "lt", "exclusivemax":
		return []string{"exclusiveMaximum"}
	case "range", "between":
		return []string{"minimum", "maximum"}
	case "minlen", "minsize", "mincount", "minchars", "notempty", "nonempty", "notblank":
		return []string{"minLength", "minItems"}
	case "maxlen", "maxsize", "maxcount", "maxchars":
		return []string{"maxLength", "maxItems"}
	case "len", "length":
		return []string{"minLength", "maxLength", "minItems", "maxItems"}
	case "regex", "regexp", "match", "matches":
		return []string{"pattern"}
	case "enums", "oneof", "choices", "allowed":
		return []string{"enum"}
	case "mandatory":
		return []string{"required"}
	case "notnull", "nonnull":
		return []string{"nullable"}
	case "immutable":
		return []string{"readOnly"}
	case "secret", "private", "hide":
		return []string{"writeOnly"}
	}
	return nil
}

// checkSpellingIn looks at the tags inside a type that reads its own value. No fields are made from its members,
// but they may still be written, and then writeOnly counts.
func (r *structReader) checkSpellingIn(place string, t reflect.Type, seen map[reflect.Type]bool) {
	t = gostruct.Content(t)
	if seen[t] {
		return
	}
	seen[t] = true
	switch t.Kind() {
	case reflect.Slice, reflect.Array, reflect.Map:
		r.checkSpellingIn(place, t.Elem(), seen)
	case reflect.Struct:
		for _, m := range gostruct.JSONFields(t) {
			memberPlace := joinPlace(place, m.Name)
			r.tagsOf(memberPlace, m.Tag).flag("writeOnly", false)
			r.checkSpellingIn(memberPlace, m.Type, seen)
		}
	default:
	}
}
