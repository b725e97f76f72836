package builder

import (
	"encoding"
	"encoding/json"
	"fmt"
	"net/url"
	"reflect"
	"slices"
	"time"

	"github.com/verbose-go/hypermedia/internal/gostruct"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// shape says what kind of field a Go type gives.
type shape uint8

const (
	shapeNone shape = iota // JSON cannot hold it
	shapeText
	shapeTime
	shapeBytes
	shapeBoolean
	shapeInteger
	shapeNumber
	shapeFile
	shapeStruct
	shapeMap
	shapeList
	shapeAny
)

// shapeOf returns the shape of what is inside any pointers and Optionals.
func shapeOf(t reflect.Type) shape {
	t = gostruct.Content(t)
	switch kind := t.Kind(); {
	case t == reflect.TypeFor[time.Time]():
		return shapeTime
	case t == reflect.TypeFor[transition.File]():
		return shapeFile
	case t == reflect.TypeFor[json.Number]():
		return shapeNumber
	case t == reflect.TypeFor[url.URL](): // encoding/json writes its parts, where huma describes a string
		return shapeNone
	case gostruct.Implements[json.Unmarshaler](t):
		return shapeOfReader(t)
	case gostruct.Implements[encoding.TextUnmarshaler](t), kind == reflect.String:
		return shapeText
	case kind == reflect.Bool:
		return shapeBoolean
	case kind >= reflect.Int && kind <= reflect.Uintptr:
		return shapeInteger
	case kind == reflect.Float32, kind == reflect.Float64:
		return shapeNumber
	case kind == reflect.Struct:
		return shapeStruct
	case kind == reflect.Map && t.Key().Kind() == reflect.String:
		return shapeMap
	case kind == reflect.Slice && t.Elem().Kind() == reflect.Uint8 && shapeOf(t.Elem()) == shapeInteger:
		return shapeBytes
	case kind == reflect.Slice, kind == reflect.Array:
		return shapeList
	case kind == reflect.Interface && t.NumMethod() == 0:
		return shapeAny
	}
	return shapeNone
}

// shapeOfReader returns the shape of a type that reads its own JSON, which it takes from how the type writes its zero.
func shapeOfReader(t reflect.Type) shape {
	zero := zeroOf(t)
	if zero.Kind() == verbose.String {
		return shapeText
	}
	if zero.Kind() != verbose.Object || t.Kind() != reflect.Struct {
		return shapeAny
	}
	members := gostruct.JSONFields(t)
	for name := range zero.Members() {
		if gostruct.Find(members, name) < 0 {
			return shapeAny
		}
	}
	if len(members) == 0 {
		return shapeAny
	}
	return shapeStruct
}

// zeroOf returns the JSON of a type's zero value, or an absent value if it has none.
func zeroOf(t reflect.Type) (zero verbose.Value) {
	defer func() { _ = recover() }() // the type may not expect its zero value to be written
	zero, _ = verbose.ValueOf(reflect.New(t).Interface())
	return zero
}

// checkMethods refuses a type with one of the methods by which huma lets it change its own rules.
func checkMethods(t reflect.Type) error {
	for _, name := range []string{"Schema", "TransformSchema"} {
		method, found := reflect.PointerTo(t).MethodByName(name)
		if found && method.Type.NumIn() > 1 && method.Type.In(1).Name() == "Registry" {
			return fmt.Errorf("the rules in the method %s of %v cannot be read; use tags", name, t)
		}
	}
	return nil
}

// field returns the field for a value of a type, with the tags that restrict such a value.
func (r *structReader) field(name string, t reflect.Type, tags *tags) Field {
	t = gostruct.Content(t)
	if err := checkMethods(t); err != nil {
		r.fail(tags.place, err)
	}
	switch shapeOf(t) {
	case shapeText:
		r.checkSpellingIn(tags.place, t, map[reflect.Type]bool{})
		return tags.options(tags.text(Text(name), ""), t)
	case shapeTime:
		return tags.options(tags.time(name), t)
	case shapeBytes:
		return tags.text(Text(name), "base64")
	case shapeBoolean:
		return tags.options(Boolean(name), t)
	case shapeInteger:
		return tags.options(tags.integer(name, t), t)
	case shapeNumber:
		return tags.options(tags.number(name), t)
	case shapeFile:
		return File(name)
	case shapeAny:
		r.refuseInnerTags(tags.place, t)
		return tags.typedByOptions(tags.options(Typed(name), t))
	case shapeNone:
		tags.fail("no field can stand for the type %v", t)
		return Typed(name)
	}
	return r.container(name, t, tags)
}

// refuseInnerTags refuses the rules on the members of a struct whose JSON does not follow them.
func (r *structReader) refuseInnerTags(place string, t reflect.Type) {
	if t.Kind() != reflect.Struct {
		r.checkSpellingIn(place, t, map[reflect.Type]bool{})
		return
	}
	seen := map[reflect.Type]bool{t: true}
	for _, m := range gostruct.JSONFields(t) {
		memberPlace := joinPlace(place, m.Name)
		r.tagsOf(memberPlace, m.Tag).refuseUnused("a member of a type that has a JSON form of its own")
		r.checkSpellingIn(memberPlace, m.Type, seen)
	}
}

// container returns the field for a struct, a map or a list.
func (r *structReader) container(name string, t reflect.Type, tags *tags) Field {
	if slices.Contains(r.within, t) {
		if !r.readOnly {
			tags.fail("the type %v holds itself; make the member readOnly, or a verbose.Value", t)
		}
		return Typed(name) // no request sets it, so there is nothing to check
	}
	r.within = append(r.within, t)
	defer func() { r.within = r.within[:len(r.within)-1] }()

	switch shapeOf(t) {
	case shapeStruct:
		return Object(name).Members(r.members(tags.place, t, gostruct.JSONFields(t))...)
	case shapeMap:
		value := r.field("", t.Elem(), r.tagsOf(tags.place, ""))
		if !takesNull(value, t.Elem(), true) {
			value = value.Extend("nullable", "patch")
		}
		return tags.memberCounts(Object(name).memberValues(value))
	}
	list := tags.elementCounts(Array(name), t)
	element := r.field("", t.Elem(), tags) // the other tags of a list hold for each element
	if !takesNull(element, t.Elem(), true) {
		element = element.NotNull()
	}
	list.options, element.options = element.options, nil // where every format can offer them as a choice of several
	return list.Items(element)
}

// takesNull reports whether a value may be null where no tag says.
func takesNull(f Field, t reflect.Type, isRequired bool) bool {
	content := gostruct.Content(t)
	switch kind := shapeOf(t); {
	case gostruct.IsOptional(t), kind == shapeFile && !isRequired:
		return true
	case kind == shapeStruct && allowsNull(content):
		return true
	case kind == shapeStruct, kind == shapeMap:
		return canBeNil(t) && !isRequired
	case kind == shapeList && isRequired && f.extended.Get("minItems").Exists():
		return false // null would be a way around the least number of elements
	}
	return canBeNil(t)
}

// allowsNull reports whether a struct says of itself that it may be null.
func allowsNull(t reflect.Type) bool {
	for field := range t.Fields() {
		if field.Name == "_" && field.Tag.Get("nullable") == "true" {
			return true
		}
	}
	return false
}

// canBeNil reports whether a type has a value of its own for null.
func canBeNil(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Pointer, reflect.Interface, reflect.Map, reflect.Slice:
		return true
	}
	return gostruct.Implements[json.Unmarshaler](t) && zeroOf(t).Kind() == verbose.Null
}

func holdsFiles(t reflect.Type) bool {
	return shapeOf(t) == shapeFile || shapeOf(t) == shapeList && shapeOf(gostruct.Content(t).Elem()) == shapeFile
}

// isQuoted reports whether encoding/json puts a member's JSON inside a string.
func isQuoted(m gostruct.Field) bool {
	t := m.Type
	if t.Kind() == reflect.Pointer && t.Name() == "" {
		t = t.Elem()
	}
	isScalar := t.Kind() >= reflect.Bool && t.Kind() <= reflect.Float64 || t.Kind() == reflect.String
	return isScalar && m.HasOption("string") && gostruct.Parameter(m.StructField) == ""
}

// quotedField returns the field for a member with the option "string".
func quotedField(name string, t reflect.Type, tags *tags) Field {
	matching := func(pattern, description string) Field {
		return Text(name).Pattern(pattern).Extend("patternDescription", description)
	}
	const digits = `(?:0|[1-9][0-9]*)`
	switch kind := shapeOf(t); {
	case kind == shapeBoolean:
		return Text(name).OneOf("true", "false")
	case kind == shapeInteger && gostruct.Content(t).Kind() >= reflect.Uint:
		return matching(`^`+digits+`$`, "the digits of a whole number that is not negative")
	case kind == shapeInteger:
		return matching(`^-?`+digits+`$`, "the digits of a whole number")
	case kind == shapeNumber:
		return matching(`^-?`+digits+`(?:\.[0-9]+)?(?:[eE][+\-]?[0-9]+)?$`, "the digits of a number")
	}
	tags.fail(`the json option "string" is for numbers and booleans`)
	return Text(name)
}
