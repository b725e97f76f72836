package builder

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/gostruct"
	"github.com/verbose-go/hypermedia/internal/text"
)

// FieldsOf returns a field for each member of the struct T, at any depth, under the names of encoding/json.
// Tags give the rules, with the names and meanings that they have in huma:
//
//	type Issue struct {
//		ID     int64    `json:"id" readOnly:"true"`
//		Title  string   `json:"title" minLength:"1" maxLength:"120"`
//		Labels []string `json:"labels,omitempty" enum:"bug,ui"`
//	}
//
// A member must be present unless it has omitempty, omitzero, a default or required:"false", or is read-only.
// A struct whose members are tagged query or path declares those of a URL. docs/fields.md lists all tags and types.
//
// The error names each member whose type or tags cannot be honoured. Call FieldsOf once, when the program starts.
func FieldsOf[T any]() (Fields, error) { return fieldsOf(reflect.TypeFor[T]()) }

func fieldsOf(t reflect.Type) (Fields, error) {
	if t.Kind() != reflect.Struct {
		return nil, fmt.Errorf("the fields of %v: it must be a struct", t)
	}
	r := structReader{within: []reflect.Type{t}}
	fields := r.outermost(t)
	if len(r.faults) > 0 {
		return nil, fmt.Errorf("the fields of %v: %w", t, errors.Join(r.faults...))
	}
	return fields, nil
}

// Names returns the name of each field.
func (fields Fields) Names() []string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.name
	}
	return names
}

// Writable returns the fields that are not read-only, for a form that creates something.
// A read-only member inside one of them stays.
//
// Use the result for the form that you show, and all the fields for strict decoding. A client may send back
// a read-only field such as an id. Strict decoding ignores it if it is declared, and refuses it if it is not.
func (fields Fields) Writable() Fields {
	return slices.DeleteFunc(slices.Clone(fields), func(f Field) bool {
		return f.extended.Get("readOnly").Text() == "true"
	})
}

// structReader turns Go types into fields, and gathers what it cannot honour.
type structReader struct {
	within   []reflect.Type // the types around the one that is being read
	readOnly bool           // so is a member around it
	faults   []error
}

// fail notes a fault of the member at a place, such as "Checklist.Text". The place of the struct itself is "".
func (r *structReader) fail(place string, err error) {
	if place != "" {
		err = fmt.Errorf("member %s: %w", place, err)
	}
	r.faults = append(r.faults, err)
}

var errMixedPlaces = errors.New("it has no query or path tag, though others have; give a body a struct of its own")

// outermost returns the fields of a transition: those of a body, or those of a URL.
func (r *structReader) outermost(t reflect.Type) Fields {
	members := gostruct.InputFields(t)
	isParameter := func(m gostruct.Field) bool { return gostruct.Parameter(m.StructField) != "" }
	if slices.ContainsFunc(members, isParameter) {
		for _, m := range members {
			if !isParameter(m) {
				r.fail(m.Name, errMixedPlaces)
			}
		}
	}
	if err := checkMethods(t); err != nil {
		r.fail("", err)
	}
	return r.members("", t, members)
}

// members returns the fields of a struct.
func (r *structReader) members(place string, t reflect.Type, members []gostruct.Field) Fields {
	r.checkUnlisted(place, []reflect.Type{t}, nil, members)
	names := make([]string, len(members))
	for i, m := range members {
		names[i] = m.Key
	}
	fields := make(Fields, len(members))
	for i, m := range members {
		tags := r.tagsOf(joinPlace(place, m.Name), m.Tag)
		fields[i] = r.member(m, tags, place == "")
		fields[i] = tags.dependentRequired(fields[i], names)
		tags.refuseUnused("a member of the type " + m.Type.String())
	}
	return fields
}

func joinPlace(outer, name string) string { return strings.TrimPrefix(outer+"."+name, ".") }

// checkUnlisted looks at the fields of a struct that are no members: those that are embedded, unexported, or hidden
// by another. The last of structs is looked at. It is embedded in those before it, and index leads there.
func (r *structReader) checkUnlisted(place string, structs []reflect.Type, index []int, members []gostruct.Field) {
	for field := range structs[len(structs)-1].Fields() {
		field.Index = slices.Concat(index, field.Index)
		fieldPlace := joinPlace(place, field.Name)
		if field.Tag.Get("json") == "-" && gostruct.Parameter(field) == "" {
			continue
		}
		inner := gostruct.Content(field.Type)
		isEmbedded := field.Anonymous && inner.Kind() == reflect.Struct
		if isEmbedded && !field.IsExported() && field.Type.Kind() == reflect.Pointer {
			r.fail(fieldPlace, errors.New("an embedded pointer to an unexported struct cannot be set"))
		}
		if slices.ContainsFunc(members, func(m gostruct.Field) bool { return slices.Equal(m.Index, field.Index) }) {
			continue
		}
		tags := r.tagsOf(fieldPlace, field.Tag)
		switch {
		case field.Name == "_":
			tags.ofStruct()
		case slices.ContainsFunc(members, hasNameOf(field)) && field.IsExported() && !isEmbedded:
		case isEmbedded && slices.Contains(structs, inner):
		case isEmbedded:
			tags.refuseUnused("an embedded struct; tag its members")
			r.checkUnlisted(place, append(slices.Clip(structs), inner), field.Index, members)
		case field.IsExported():
			tags.fail("another member has the same name, so neither can be set")
		default:
			tags.refuseUnused("a member that is not exported")
		}
	}
}

// hasNameOf returns a test for the member that hides a field, as an outer one hides an embedded one.
func hasNameOf(field reflect.StructField) func(gostruct.Field) bool {
	tagged, _, _ := strings.Cut(field.Tag.Get("json"), ",")
	name := cmp.Or(gostruct.Parameter(field), tagged, field.Name)
	return func(m gostruct.Field) bool { return m.Key == name }
}

// member returns the field of one member of a struct.
func (r *structReader) member(m gostruct.Field, tags *tags, isOutermost bool) Field {
	isReadOnly := tags.flag("readOnly", false)
	wasReadOnly := r.readOnly
	r.readOnly = wasReadOnly || isReadOnly
	defer func() { r.readOnly = wasReadOnly }()

	var f Field
	if isQuoted(m) {
		f = quotedField(m.Key, m.Type, tags)
	} else {
		f = r.field(m.Key, m.Type, tags)
	}
	f = tags.annotations(f, m)
	mustBeGiven := !m.MayBeOmitted() && !gostruct.IsOptional(m.Type)
	if gostruct.Parameter(m.StructField) != "" {
		f, mustBeGiven = tags.parameter(f, isOutermost)
	}
	if name, ok := tags.take("form"); ok && name != m.Key {
		tags.fail("the tag form must agree with the member's name, which is %s in every request", text.Quote(m.Key))
	}
	f = withPresence(f, m.Type, tags, tags.flag("required", mustBeGiven), isReadOnly)
	return tags.defaultValue(f, m)
}

// withPresence says whether a member may be left out, and whether it may be null.
func withPresence(f Field, t reflect.Type, tags *tags, isRequired, isReadOnly bool) Field {
	isHidden := tags.flag("hidden", false)
	if isHidden {
		f = f.Extend("undocumented", true)
	}
	isRequired = isRequired && !isHidden && !tags.has("default")
	isNullable := tags.flag("nullable", takesNull(f, t, isRequired))
	switch {
	case isReadOnly && f.extended.Get("writeOnly").Exists():
		tags.fail("it cannot be both readOnly and writeOnly")
	case isReadOnly:
		return f.ReadOnly()
	case isRequired && holdsFiles(t):
		return f.Required()
	case isRequired && isNullable:
		return f.Required().Extend("allowEmpty", true)
	case isRequired:
		return f.Required().Extend("allowEmpty", true).NotNull()
	case !isNullable:
		return f.Extend("nullable", "patch")
	case !canBeNil(t):
		return f.Extend("allowEmpty", true) // so that null may give it a zero which its rules forbid
	}
	return f
}
