// Package mapping maps between Go values and the typed values of a format, by the
// rules that package wire states. V is the format's interface of values, and a nil V is null.
package mapping

import (
	"reflect"
	"time"

	"github.com/verbose-go/hypermedia/limits"
)

// Format is what the mapping needs to know of one format.
type Format[V any] interface {
	Reader[V]
	Writer[V]
	// Adapter returns what an option in the format's own tag does, if it is one.
	Adapter(option string) (Adapter[V], bool)
	// Step returns the step that stands for a map key in an error's pointer.
	Step(key V) string
}

// Reader takes values apart. Each method reports false for a value that is not of its sort.
type Reader[V any] interface {
	// Describe names the kind of a value, as in "a keyword".
	Describe(v V) string
	// Unwrap looks inside a tagged value. The result is what a tag handler made of it, if one ran.
	Unwrap(v V) (inner V, result any, ok bool)
	Bool(v V) (bool, bool)
	Number(v V) (Number, bool)
	Text(v V) (string, bool)
	Bytes(v V) ([]byte, bool)
	Time(v V) (time.Time, bool)
	// Items returns the elements of a sequence or set, and any step that leads to them.
	Items(v V) (items []V, step string, ok bool)
	// Len counts the entries of a map.
	Len(v V) (int, bool)
	Entry(v V, i int) (key, value V)
	// Member is Entry for a struct. It reports false for a key that is no name.
	Member(v V, i int) (name string, value V, ok bool)
	// ToJSON returns the JSON that a json.RawMessage receives for a value.
	ToJSON(v V, lim limits.Config) ([]byte, error)
	// Unmarshal calls the format's Unmarshaler, which target implements.
	Unmarshal(target any, v V) error
}

// Writer makes values.
type Writer[V any] interface {
	FromBool(b bool) V
	// FromNumber is given the class of the Go type that the number came from.
	FromNumber(n Number, from Class) (V, error)
	FromText(s string) V
	FromBytes(b []byte) V
	FromTime(t time.Time) V
	FromList(items []V) V
	FromSet(items []V) (V, error)
	// FromMap is given keys and values in turn.
	FromMap(pairs []V) (V, error)
	FromStruct(t reflect.Type, names []string, values []V) (V, error)
	// FromJSON returns the value that the content of a json.RawMessage stands for. The text has not been checked.
	FromJSON(data []byte, lim limits.Config) (V, error)
	// Marshal calls the format's Marshaler, which source implements.
	Marshal(source any) (V, error)
}

// Number is a number on its way between a format and Go: Digits if it has any, else Float if IsFloat, else Int.
type Number struct {
	Int     int64
	Float   float64
	Digits  string // a JSON number
	IsFloat bool
}

// Adapter changes a field's value after it is made or before it is read. Either function may be nil.
type Adapter[V any] struct {
	Write, Read func(V) (V, error)
}

// Config describes a format to [New].
type Config[V any] struct {
	Format                 Format[V]
	Tag                    string       // the key in struct tags
	Marshaler, Unmarshaler reflect.Type // the format's interfaces
	NilIsEmpty             bool         // a nil slice or map is written as an empty one, not as null
	FieldPrefix            string       // what stands before the name of a field in an error's pointer
	// IsUnion, if set, tells the structs in which a nil pointer is no field at all, so that a pointer to a nil one is a field that is null.
	IsUnion func(reflect.Type) bool
}
