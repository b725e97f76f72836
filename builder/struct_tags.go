package builder

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
)

// knownTags lists the tags that have a meaning in huma. Each is honoured or refused; any other is another library's,
// unless it can be mistaken for one of these.
func knownTags() []string {
	return []string{
		"doc", "example", "deprecated", "hidden", "readOnly", "writeOnly",
		"required", "nullable", "default", "dependentRequired", "enum", "const",
		"minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum", "multipleOf",
		"format", "timeFormat", "encoding", "minLength", "maxLength", "pattern", "patternDescription",
		"minItems", "maxItems", "uniqueItems", "minProperties", "maxProperties", "additionalProperties",
		"query", "path", "form", "header", "cookie", "contentType", "nameHint",
	}
}

// isFlag reports whether a tag's value is true or false.
func isFlag(key string) bool {
	flags := []string{"deprecated", "hidden", "readOnly", "writeOnly", "required", "nullable", "uniqueItems"}
	return slices.Contains(flags, key)
}

// tags holds the tags of one member that have not been honoured yet, so that none can be passed over.
type tags struct {
	reader *structReader
	place  string
	unused map[string]string
}

// tagPair matches the first key and value of a struct tag.
var tagPair = regexp.MustCompile(`^ *([^\x00-\x20:"\x7F]+):("(?:[^"\\]|\\.)*")`)

// tagsOf reads a struct tag. Package reflect cannot list its keys, and takes a malformed value for none.
func (r *structReader) tagsOf(place string, tag reflect.StructTag) *tags {
	t := &tags{reader: r, place: place, unused: map[string]string{}}
	known := knownTags()
	for rest := string(tag); strings.TrimSpace(rest) != ""; {
		pair := tagPair.FindStringSubmatch(rest)
		if pair == nil {
			t.fail(`the tags must be in the form key:"value", which %s is not`, text.Quote(strings.Trim(rest, " ")))
			break
		}
		rest = rest[len(pair[0]):]
		key := pair[1]
		value, err := strconv.Unquote(pair[2])
		i := slices.IndexFunc(known, func(name string) bool { return strings.EqualFold(name, key) })
		switch {
		case strings.ContainsAny(key[:1], ",;"):
			t.fail("tags must have only spaces between them, but %s has %s before it", key[1:], text.Quote(key[:1]))
		case key == "json":
			t.checkJSONOptions(value)
		case i < 0:
			t.checkForeign(key, tag)
		case known[i] != key:
			t.fail("the tag %s must be spelt %s", key, known[i])
		case err != nil:
			t.fail("the value of the tag %s must be a Go string, in which a backslash is written twice", key)
		case t.has(key):
			t.fail("the tag %s is given twice", key)
		case value == "" && isFlag(key):
			t.fail(`the tag %s must be true or false, not ""`, key)
		case value != "":
			t.unused[key] = value
		}
	}
	return t
}

func (t *tags) fail(format string, args ...any) { t.reader.fail(t.place, fmt.Errorf(format, args...)) }

func (t *tags) has(key string) bool { return t.unused[key] != "" }

// take returns the value of a tag, which counts as honoured from then on.
func (t *tags) take(key string) (string, bool) {
	value, ok := t.unused[key]
	delete(t.unused, key)
	return value, ok
}

// refuseUnused refuses each tag that nothing has taken. holder is what they are on.
func (t *tags) refuseUnused(holder string) {
	for _, key := range knownTags() {
		switch {
		case !t.has(key):
		case key == "header", key == "cookie":
			t.fail("the tag %s cannot be honoured, since no field is in a header; read it from the request", key)
		default:
			t.fail("the tag %s cannot be honoured on %s", key, holder)
		}
	}
}

func (t *tags) flag(key string, otherwise bool) bool {
	value, ok := t.take(key)
	if !ok {
		return otherwise
	}
	if value != "true" && value != "false" {
		t.fail("the tag %s must be true or false, not %s", key, text.Quote(value))
	}
	return value == "true"
}

// counts returns two tags that give the least and the most of something. Each is -1 if it is not there.
func (t *tags) counts(leastKey, mostKey string) (least, most int) {
	least, most = t.count(leastKey), t.count(mostKey)
	if most >= 0 && least > most {
		t.fail("no value can have both %s %d and %s %d", leastKey, least, mostKey, most)
	}
	return least, most
}

func (t *tags) count(key string) int {
	value, ok := t.take(key)
	if !ok {
		return -1
	}
	count, err := strconv.Atoi(value)
	if err != nil || count < 0 {
		t.fail("the tag %s must be a whole number that is not negative, not %s", key, text.Quote(value))
		return -1
	}
	return count
}

// ofStruct honours the tags of the member "_", which are about the struct itself.
func (t *tags) ofStruct() {
	t.flag("nullable", false) // read by allowsNull
	if t.flag("additionalProperties", false) {
		t.fail("a struct cannot take members that it does not declare; use a map")
	}
	t.refuseUnused("a struct as a whole")
}

// parameter honours the tag query or path, and reports whether such a member must be given where no tag says.
func (t *tags) parameter(f Field, isOutermost bool) (Field, bool) {
	key := "query"
	if t.has("path") {
		key = "path"
	}
	value, _ := t.take(key)
	if !isOutermost {
		t.fail("the tag %s cannot be honoured inside another member", key)
	}
	options := strings.Split(value, ",")[1:]
	for _, option := range options {
		if option != "explode" {
			t.fail("the option %s of the tag %s cannot be honoured", text.Quote(option), key)
		}
	}
	if key == "query" && f.types.first == "array" && len(options) == 0 {
		f = f.Extend("commaSeparated", true)
	}
	return f, key == "path"
}

// dependentRequired honours that tag, for a member of a struct whose members have some names.
func (t *tags) dependentRequired(f Field, names []string) Field {
	list, ok := t.take("dependentRequired")
	if !ok {
		return f
	}
	required := splitList(list)
	for _, name := range required {
		if !slices.Contains(names, name) {
			suggestion := text.Suggest(name, names)
			t.fail("the tag dependentRequired names %s, which is no member%s", text.Quote(name), suggestion)
		}
	}
	return f.Extend("requires", required)
}

func splitList(list string) []string {
	parts := strings.Split(list, ",")
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	return parts
}
