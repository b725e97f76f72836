package transition

import (
	"fmt"
	"maps"
	"net/url"
	"reflect"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/fieldpath"
	"github.com/verbose-go/hypermedia/internal/gostruct"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// argument is one name of a caller's input with its value, before it is known which field it is for.
type argument struct {
	name string
	input
	source reflect.Value          // the Go value that was written as JSON, if any
	json   fieldpath.JSONArgument // set if the texts are JSON, unless a field has the name with its colon
	// isMember is set for a member of a struct or a JSON object. Unless a field says so, its name is not a path.
	isMember bool
	advice   string // what to add to the message if no field has the name
}

// readArguments takes the caller's input in any of the forms that [Transition.Requests] lists.
func readArguments(given any) ([]argument, error) {
	switch given := given.(type) {
	case nil:
		return nil, nil
	case url.Values:
		return textArguments(given), nil
	case map[string][]string:
		return textArguments(given), nil
	}
	container := reflect.Indirect(reflect.ValueOf(given))
	if container.Kind() == reflect.Map && container.Type().Key().Kind() == reflect.String {
		return mapArguments(container)
	}
	object, err := verbose.ValueOf(given)
	if err != nil {
		return nil, fmt.Errorf("input: %w", err)
	}
	if object.Kind() != verbose.Object && object.Kind() > verbose.Null {
		return nil, fmt.Errorf("input must be a map or a struct, not %T", given)
	}
	return structArguments(container, object), nil
}

func textArguments(given map[string][]string) []argument {
	var all []argument
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if len(given[name]) > 0 {
			all = append(all, argument{name: name, input: typed(given[name]...)})
		}
	}
	return all
}

func typed(texts ...string) input { return input{value: textValue(texts, false), author: byTyping} }

func mapArguments(given reflect.Value) ([]argument, error) {
	keys := given.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	all := make([]argument, len(keys))
	for i, key := range keys {
		a := &all[i]
		a.name = key.String()
		switch value := given.MapIndex(key).Interface().(type) {
		case string:
			a.input = typed(value)
		case fieldpath.JSONArgument:
			a.input, a.json = typed(value...), value
		default:
			written, err := verbose.ValueOf(value)
			if err != nil {
				return nil, fmt.Errorf("input %s: %w", text.Quote(a.name), err)
			}
			a.value, a.source = written, reflect.ValueOf(value)
		}
	}
	return all, nil
}

// structArguments returns the members of the JSON that a Go value gives, less those that are null for being nil.
func structArguments(container reflect.Value, written verbose.Value) []argument {
	isJSON := container.IsValid() && isRawJSON(container.Type())
	var all []argument
	for name, value := range written.Members() {
		source := memberOf(container, name)
		if isJSON || !isNilMember(source, value) {
			all = append(all, argument{name: name, input: input{value: value}, source: source, isMember: true})
		}
	}
	return all
}

// memberOf returns what a struct or a map has under a JSON name. The result is not valid if that is nothing.
func memberOf(container reflect.Value, name string) reflect.Value {
	switch {
	case container.Kind() == reflect.Map && container.Type().Key().Kind() == reflect.String:
		return container.MapIndex(reflect.ValueOf(name).Convert(container.Type().Key()))
	case container.Kind() != reflect.Struct:
		return reflect.Value{}
	}
	fields := goTypeOf(container.Type()).fields
	i := gostruct.Find(fields, name)
	if i < 0 || !fields[i].IsExported() {
		return reflect.Value{}
	}
	member, _ := container.FieldByIndexErr(fields[i].Index) // not valid behind a nil pointer
	return member
}

// indirect goes through pointers, interfaces and Optionals that have a value.
func indirect(v reflect.Value) reflect.Value {
	for v.IsValid() {
		switch {
		case v.Kind() == reflect.Pointer, v.Kind() == reflect.Interface:
			v = v.Elem()
		case goTypeOf(v.Type()).class == classOptional:
			value, state := optionalIn(v)
			if *state != optionalSet {
				return v
			}
			v = value
		default:
			return v
		}
	}
	return v
}

// isNilMember reports whether a member of a struct was written as null just because it has no value.
func isNilMember(source reflect.Value, written verbose.Value) bool {
	if written.Kind() != verbose.Null {
		return false
	}
	if source.IsValid() && goTypeOf(source.Type()).class == classOptional {
		return isAbsent(source)
	}
	switch source = indirect(source); {
	case !source.IsValid():
		return true
	case isRawJSON(source.Type()):
		return source.IsZero()
	case goTypeOf(source.Type()).class == classOptional:
		return isAbsent(source)
	}
	files, _ := filesOf(source.Interface())
	return len(files) == 0
}

func isAbsent(optional reflect.Value) bool {
	_, state := optionalIn(optional)
	return *state == optionalAbsent
}

// goInput mends what the JSON of a Go value cannot say, all of which it wrote as null: it takes out
// absent Optionals and the nil members of a declared object, and finds the files. f may be nil.
func goInput(source reflect.Value, written verbose.Value, f *Field) input {
	if files, isFiles := filesIn(source); isFiles {
		return input{files: files}
	}
	source = indirect(source)
	if !source.IsValid() {
		return input{value: written}
	}
	switch kind := goTypeOf(source.Type()); {
	case kind.class == classOptional && isAbsent(source):
		return input{}
	case kind.writesItself || !strings.Contains(written.String(), "null"):
		return input{value: written}
	case written.Kind() == verbose.Object:
		return goObject(source, written, f)
	case written.Kind() == verbose.Array:
		return goArray(source, written, f)
	}
	return input{value: written}
}

// filesIn is [filesOf] for a value that may stand behind pointers, or be a nil *File itself.
func filesIn(source reflect.Value) ([]File, bool) {
	if inner := indirect(source); inner.IsValid() {
		source = inner
	}
	if !source.IsValid() {
		return nil, false
	}
	return filesOf(source.Interface())
}

func goObject(source reflect.Value, written verbose.Value, f *Field) (in input) {
	var declared *fieldSet
	if f != nil {
		declared = f.members
	}
	var kept jsontext.ObjectWriter
	for name, value := range written.Members() {
		member := memberOf(source, name)
		if declared != nil && source.Kind() == reflect.Struct && isNilMember(member, value) {
			continue
		}
		part := goInput(member, value, declared.get(name))
		kept.Add(name, jsontext.Text(part.value))
		in.keepFiles(fieldpath.Member(name), part)
	}
	in.value = verbose.Value(kept.Text())
	return in
}

func goArray(source reflect.Value, written verbose.Value, f *Field) (in input) {
	if f != nil {
		f = f.Element
	}
	var kept jsontext.ArrayWriter
	for i, element := range jsontext.Text(written).Node().Elements() {
		part := goInput(source.Index(i), valueAt(element), f)
		kept.Add(jsontext.Text(orNull(part.value)))
		in.keepFiles(fieldpath.Element(i), part)
	}
	in.value = verbose.Value(kept.Text())
	return in
}

// keepFiles takes over the files of a member or an element, which its JSON does not hold.
func (in *input) keepFiles(step fieldpath.Step, part input) {
	if len(part.files) > 0 || part.parts != nil {
		*in.inner().at(step) = input{files: part.files, parts: part.parts}
	}
}

// distribute hands each argument to the field, or the place inside one, that its name leads to.
// With no undeclared, a name that leads nowhere is refused.
func (c *checker) distribute(arguments []argument, fields *fieldSet, undeclared *undeclaredInput) *parts {
	given := new(parts)
	for _, a := range arguments {
		at := fields.locate(a.name, c.limits.Depth)
		if a.json != nil && at.field == nil {
			a.name = strings.TrimSuffix(a.name, ":")
			a.input = jsonInput(a.json, c.limits)
			at = fields.locate(a.name, c.limits.Depth)
		}
		if a.source.IsValid() {
			a.input = goInput(a.source, a.value, at.field)
			if !a.isMember && a.source.Type() == reflect.TypeFor[[]string]() {
				a.author = byTyping // as a string in a map is
			}
		}
		switch {
		case !a.exists():
		case at.path == nil && undeclared != nil:
			path, err := undeclared.pathOf(a, at.outermost)
			if err != nil {
				c.refused.add(refusalOf(&Field{Name: a.name}, err))
				continue
			}
			given.put(path, a.input)
		case at.path == nil:
			message := c.undeclared(at.searched, at.unknown) + a.advice
			c.refused.add(&FieldError{Field: a.name, Rule: "undeclared", Message: message})
		default:
			given.put(at.path, a.input)
		}
	}
	return given
}

// jsonInput reads texts as JSON. Several make a list.
func jsonInput(texts []string, lim limits.Config) input {
	values := make([]verbose.Value, len(texts))
	for i, source := range texts {
		var err error
		values[i], err = verbose.Options{Limits: lim}.ParseValue([]byte(source))
		if err != nil {
			return input{err: fmt.Errorf("must be JSON after := (for text, use =): %w", err)}
		}
	}
	if len(values) == 1 {
		return input{value: values[0]}
	}
	return input{value: jsontext.ListOf(values...)}
}
