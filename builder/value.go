package builder

import (
	"encoding/json"
	"reflect"
	"slices"
	"sync"
	"time"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// A repeated key is an error in a document, and JSON that came from elsewhere may have one.
// Only the last of them counts, so the builder leaves out the others.

func distinct(v verbose.Value) verbose.Value { return verbose.Value(jsontext.Text(v).Distinct()) }

// distinctFrom is distinct for the JSON of a Go value. It skips the search where the value's type rules a repeat out.
func distinctFrom(source any, written verbose.Value) verbose.Value {
	t := reflect.TypeOf(source)
	if t == nil || written.Kind() < verbose.Array {
		return written
	}
	mayRepeat, known := typesWithRawJSON.Load(t)
	if !known {
		mayRepeat, _ = typesWithRawJSON.LoadOrStore(t, holdsRawJSON(t, nil))
	}
	if mayRepeat.(bool) {
		return distinct(written)
	}
	return written
}

var typesWithRawJSON sync.Map // from reflect.Type to bool

// holdsRawJSON reports whether any part of a type's JSON may be written by a method. within holds the types around it.
func holdsRawJSON(t reflect.Type, within []reflect.Type) bool {
	if t == reflect.TypeFor[time.Time]() || slices.Contains(within, t) {
		return false
	}
	if t.Kind() == reflect.Interface || reflect.PointerTo(t).Implements(reflect.TypeFor[json.Marshaler]()) {
		return true
	}
	within = append(within, t)
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return holdsRawJSON(t.Elem(), within)
	case reflect.Struct:
		for field := range t.Fields() {
			if holdsRawJSON(field.Type, within) {
				return true
			}
		}
	}
	return false
}

// makeDistinct is distinct for all the free-form JSON of an embedded document.
func makeDistinct(root *verbose.Resource) {
	doc := verbose.Document{Root: *root}
	for at := range doc.Walk() {
		common := at.Common()
		common.Extend, common.Unknown = distinct(common.Extend), distinct(common.Unknown)
		if contents := at.Contents(); contents != nil {
			contents.Properties = distinct(contents.Properties)
		}
	}
	*root = doc.Root
}
