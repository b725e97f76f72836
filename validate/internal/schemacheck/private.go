package schemacheck

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// The functions here read the private fields of the libraries. A program may be built with a version in which
// those differ. Each function then panics, and readCompiled turns that into an error: nothing is guessed.

// The versions that the readers were written for. A test holds them to go.mod.
const (
	olderLibrary = "github.com/xeipuuv/gojsonschema v1.2.0"
	newerLibrary = "github.com/santhosh-tekuri/jsonschema/v6 v6.0.3"
)

// versionError says that a library's compiled form cannot be read. It is no fault of the schema.
type versionError struct {
	library string
	cause   any
}

func (e *versionError) Error() string {
	module, version, _ := strings.Cut(e.library, " ")
	return fmt.Sprintf("this program was built with an unsupported version of %s (%v); use %s",
		module, e.cause, version)
}

// readCompiled runs a reader of a library's compiled form. Its error is a *versionError.
func readCompiled(library string, read func() *node) (root *node, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &versionError{library, cause}
		}
	}()
	return read(), nil
}

// fieldOf returns a field of a struct, or of what points at one.
func fieldOf(v reflect.Value, name string) reflect.Value {
	field := reflect.Indirect(v).FieldByName(name)
	if !field.IsValid() {
		panic(fmt.Sprintf("%s has no field %s", v.Type(), name))
	}
	return field
}

// stringIn is used in place of the method String, which returns a description for a value of another kind.
func stringIn(v reflect.Value) string {
	if v.Kind() != reflect.String {
		panic(fmt.Sprintf("found %s in place of a string", v.Type()))
	}
	return v.String()
}

func stringsIn(slice reflect.Value) (list []string) {
	for i := range slice.Len() {
		list = append(list, stringIn(slice.Index(i)))
	}
	return list
}

func pointerIn[T any](v reflect.Value) *T {
	if want := reflect.TypeFor[*T](); v.Type() != want {
		panic(fmt.Sprintf("found %s in place of %s", v.Type(), want))
	}
	return (*T)(v.UnsafePointer())
}

func sortedKeys(m reflect.Value) []reflect.Value {
	keys := m.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(stringIn(a), stringIn(b)) })
	return keys
}
