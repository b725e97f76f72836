package conjure

import (
	"bytes"
	"reflect"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/jsonwire"
	"github.com/verbose-go/hypermedia/wire/internal/mapping"
)

// Options changes how Conjure is read and written. The zero value is the default, which is a client's.
type Options struct {
	// Limits bounds the bytes, depth and elements of a value, the digits of a double, and the items of a definition.
	Limits limits.Config
	// Strict refuses unknown fields, as a server must.
	Strict bool
	// Import reads a file that conjure-imports names. The path has forward slashes, and starts from
	// the folder of the first file. Without it such an import is an error: this package never opens a file.
	Import func(path string) ([]byte, error)
}

// Typer is a Go type that names its Conjure type. The method is called on a zero value,
// except for the very value that is given to [Marshal] or [Unmarshal].
type Typer interface {
	ConjureType() *Type
}

// Marshaler is a type that chooses its own value. Unless it is also a [Typer], its type is any.
type Marshaler interface {
	MarshalConjure() (Value, error)
}

// Unmarshaler is a type that reads itself from a value. Unless it is also a [Typer], it is given an [Any].
type Unmarshaler interface {
	UnmarshalConjure(Value) error
}

// Parse reads JSON as a value of a type. It takes a byte-order mark and UTF-16, and the result does not alias data.
func Parse(t *Type, data []byte) (Value, error) { return Options{}.Parse(t, data) }

// Unmarshal reads JSON into what target points at, whose Go type gives the Conjure type.
func Unmarshal(data []byte, target any) error { return Options{}.Unmarshal(data, target) }

// Marshal writes a [Value] or a Go value as compact JSON.
func Marshal(source any) ([]byte, error) { return Options{}.Marshal(source) }

// Canonical writes a [Value] or a Go value in the canonical format: JSON with one spelling for
// each double and datetime, null for absent fields, and sets, maps and fields in sorted order.
func Canonical(source any) ([]byte, error) { return Options{}.Canonical(source) }

// ValueOf returns the value that [Marshal] would write.
func ValueOf(source any) (Value, error) { return Options{}.ValueOf(source) }

// Assign stores a value in what target points at, as [Unmarshal] would.
func Assign(v Value, target any) error { return Options{}.Assign(v, target) }

// Equal reports whether two values have the same canonical form. So 0.0 differs from -0.0, NaN
// equals NaN, and one instant at two offsets is two values. A malformed value equals nothing.
func Equal(a, b Value) bool {
	// What was read under raised limits must still compare. The depth stops a value that holds itself.
	o := Options{Limits: limits.Config{Depth: 1 << 17, Elements: 1<<31 - 1}}
	x, err := o.write(a, true)
	if err != nil {
		return false
	}
	y, err := o.write(b, true)
	return err == nil && bytes.Equal(x, y)
}

// Parse is the function [Parse] with these options.
func (o Options) Parse(t *Type, data []byte) (Value, error) {
	_, v, err := o.read(t, data)
	return v, err
}

// Unmarshal is the function [Unmarshal] with these options.
func (o Options) Unmarshal(data []byte, target any) error {
	if err := mapping.CheckTarget(target); err != nil {
		return err
	}
	t, err := typeOfValue(target, reflect.TypeOf(target).Elem())
	if err != nil {
		return err
	}
	root, v, err := o.read(t, data)
	if err != nil {
		return err
	}
	return jsonwire.Locate(root, o.Assign(v, target))
}

// Marshal is the function [Marshal] with these options.
func (o Options) Marshal(source any) ([]byte, error) { return o.marshal(source, false) }

// Canonical is the function [Canonical] with these options.
func (o Options) Canonical(source any) ([]byte, error) { return o.marshal(source, true) }

func (o Options) marshal(source any, canonical bool) ([]byte, error) {
	v, err := o.ValueOf(source)
	if err != nil {
		return nil, err
	}
	return o.write(v, canonical)
}

// ValueOf is the function [ValueOf] with these options.
func (o Options) ValueOf(source any) (Value, error) {
	v, err := mapper.Encode(source, o.Limits)
	if err != nil || v == nil || describesItself(reflect.TypeOf(source)) {
		return v, err
	}
	t, err := typeOfValue(source, reflect.TypeOf(source))
	if err != nil {
		return nil, err
	}
	// The mapping knows only Go's kinds. Reading its result by the type makes strings into
	// rids, slices into sets and so on, and holds them to the rules that any reader will.
	data, err := o.write(v, false)
	if err != nil {
		return nil, err
	}
	o.Strict, o.Limits.DocumentBytes = true, len(data)
	if v, err = o.Parse(t, data); err != nil {
		e := err.(*wire.Error) //nolint:errorlint // Parse returns no other
		return nil, &wire.Error{Pointer: e.Pointer, Err: e.Err}
	}
	return v, nil
}

// Assign is the function [Assign] with these options.
func (o Options) Assign(v Value, target any) error { return mapper.Decode(v, target, o.Limits, false) }

func (o Options) read(t *Type, data []byte) (root jsontext.Node, v Value, err error) {
	if err := checkGiven(t); err != nil {
		return root, nil, err
	}
	if root, err = jsonwire.Read(data, o.Limits); err != nil {
		return root, nil, err
	}
	r := reader{budget: fault.NewBudget(o.Limits), strict: o.Strict}
	if v, err = r.value(root, t); err != nil {
		return root, nil, err
	}
	return root, v, nil
}
