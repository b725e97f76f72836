package transition

import (
	"errors"
	"fmt"
	"maps"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/verbose"
)

// File is an upload. It can be a value of an input map, and a struct that is sent
// or decoded can have members of type File, *File or []File.
type File struct {
	Name        string // as the sender gave it, less any folders; never trust it as a path
	ContentType string // application/octet-stream if empty
	Data        []byte
}

// MarshalJSON writes null: a file travels beside the JSON of a struct, not in it.
func (File) MarshalJSON() ([]byte, error) { return []byte("null"), nil }

var errWantFile = errors.New("must be a file")

// UnmarshalJSON refuses anything but null.
func (*File) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	return errWantFile
}

// entries are values by name, in the order in which they came.
type entries struct {
	names jsontext.Names
	list  []Entry
}

func (e *entries) set(entry Entry) {
	if i, again := e.names.Add(entry.Name); again {
		e.list[i] = entry
	} else {
		e.list = append(e.list, entry)
	}
}

func (e *entries) get(name string) Entry {
	if i, ok := e.names.Find(name); ok {
		return e.list[i]
	}
	return Entry{}
}

// readInput takes the caller's input in any of the forms that [Transition.Requests] lists.
func readInput(input any) (*entries, error) {
	given := new(entries)
	switch input := input.(type) {
	case nil:
		return given, nil
	case url.Values:
		return readInput(map[string][]string(input))
	case map[string][]string:
		for _, name := range slices.Sorted(maps.Keys(input)) {
			if len(input[name]) > 0 {
				given.set(Entry{Name: name, Value: textValue(input[name], false)})
			}
		}
		return given, nil
	}
	container := reflect.Indirect(reflect.ValueOf(input))
	if container.Kind() == reflect.Map && container.Type().Key().Kind() == reflect.String {
		return given, readMap(container, given)
	}
	object, err := verbose.ValueOf(input)
	if err != nil {
		return nil, fmt.Errorf("input: %w", err)
	} else if object.Kind() != verbose.Object && object.Kind() > verbose.Null {
		return nil, fmt.Errorf("input must be a map or a struct, not %T", input)
	}
	_, isJSON := input.(verbose.Value)
	for name, value := range object.Members() {
		if value.Kind() != verbose.Null || isJSON {
			given.set(Entry{Name: name, Value: value})
		}
	}
	for name, member := range fileMembers(container) {
		files, _ := filesOf(member.Interface())
		given.set(Entry{Name: name, Files: files})
	}
	return given, nil
}

func readMap(input reflect.Value, given *entries) error {
	keys := input.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	for _, key := range keys {
		entry, value := Entry{Name: key.String()}, input.MapIndex(key).Interface()
		var isFiles bool
		var err error
		if s, isText := value.(string); isText {
			entry.Value = textValue([]string{s}, false)
		} else if entry.Files, isFiles = filesOf(value); !isFiles {
			if entry.Value, err = verbose.ValueOf(value); err != nil {
				return fmt.Errorf("input %s: %w", text.Quote(entry.Name), err)
			}
		}
		given.set(entry)
	}
	return nil
}

// notText stands for bytes that are not UTF-8, so that the field's check refuses
// them and they are not quietly changed: half a surrogate pair is not text either.
const notText = `"\udfff"`

// textValue returns one text as a string, and any other number of them as a list.
func textValue(texts []string, alwaysList bool) verbose.Value {
	var list jsontext.ArrayWriter
	for _, s := range texts {
		if !utf8.ValidString(s) {
			return literal(notText)
		}
		if len(texts) == 1 && !alwaysList {
			return verbose.StringValue(s)
		}
		list.Add(jsontext.Text(verbose.StringValue(s)))
	}
	return verbose.Value(list.Text())
}

func filesOf(value any) (files []File, ok bool) {
	switch value := value.(type) {
	case []File:
		return value, true
	case *File:
		if value == nil {
			return nil, true
		}
		return []File{*value}, true
	case File:
		if value.Name == "" && value.Data == nil {
			return nil, true
		}
		return []File{value}, true
	}
	return nil, false
}

// fileMembers returns the members of a struct that hold files, by their JSON names.
func fileMembers(container reflect.Value) map[string]reflect.Value {
	if container.Kind() != reflect.Struct {
		return nil
	}
	members := map[string]reflect.Value{}
	for _, field := range reflect.VisibleFields(container.Type()) {
		member, err := container.FieldByIndexErr(field.Index)
		if err != nil || !member.CanInterface() || field.Tag.Get("json") == "-" {
			continue
		}
		if _, isFiles := filesOf(member.Interface()); isFiles {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			if name == "" {
				name = field.Name
			}
			members[name] = member
		}
	}
	return members
}
