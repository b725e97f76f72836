package hayson

import (
	"errors"
	"fmt"
	"mime"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/jsonwire"
	"github.com/verbose-go/hypermedia/wire/internal/mapping"
)

// MediaType is the media type of Hayson.
const MediaType = "application/vnd.haystack+json"

// CheckMediaType returns nil for [MediaType] with no version or version=4. For another
// version, such as 3, which is an older and different encoding, the error wraps errors.ErrUnsupported.
func CheckMediaType(header string) error {
	name, params, err := mime.ParseMediaType(header)
	switch version, given := params["version"]; {
	case err != nil:
		return fmt.Errorf("%s is not a media type: %w", text.Quote(header), err)
	case name != MediaType:
		return fmt.Errorf("%s is not %s", text.Quote(name), MediaType)
	case given && version != "4":
		return fmt.Errorf("%w: version %s of Haystack's JSON is not Hayson, which is version 4", errors.ErrUnsupported, text.Quote(version))
	}
	return nil
}

// Options changes how Hayson is read and written. The zero value is the default.
type Options struct {
	// Limits bounds the bytes, depth and elements of a value, and the digits of a number.
	Limits limits.Config
	// Strict allows only letters, digits and _:.~- in a ref or a symbol. By default any text that is not empty will do.
	Strict bool
	// DisallowUnknownFields makes a tag that no field of a struct takes an error.
	DisallowUnknownFields bool
}

// Marshaler is a type that chooses its own Haystack value.
type Marshaler interface {
	MarshalHayson() (Value, error)
}

// Unmarshaler is a type that reads itself from a Haystack value.
type Unmarshaler interface {
	UnmarshalHayson(Value) error
}

// Parse reads one value. It takes a byte-order mark and UTF-16, and the result does not alias data.
func Parse(data []byte) (Value, error) { return Options{}.Parse(data) }

// Unmarshal reads one value into what target points at. A grid's rows go into a slice.
func Unmarshal(data []byte, target any) error { return Options{}.Unmarshal(data, target) }

// Marshal writes a [Value] or a Go value as compact JSON.
func Marshal(source any) ([]byte, error) { return Options{}.Marshal(source) }

// ValueOf returns the value that [Marshal] would write.
func ValueOf(source any) (Value, error) { return Options{}.ValueOf(source) }

// Assign stores a value in what target points at, as [Unmarshal] would.
func Assign(v Value, target any) error { return Options{}.Assign(v, target) }

// Parse is the function [Parse] with these options.
func (o Options) Parse(data []byte) (Value, error) {
	_, v, err := o.read(data)
	return v, err
}

// Unmarshal is the function [Unmarshal] with these options.
func (o Options) Unmarshal(data []byte, target any) error {
	if err := mapping.CheckTarget(target); err != nil {
		return err
	}
	root, v, err := o.read(data)
	if err != nil {
		return err
	}
	return jsonwire.Locate(root, o.Assign(v, target))
}

// Marshal is the function [Marshal] with these options.
func (o Options) Marshal(source any) ([]byte, error) {
	v, err := o.ValueOf(source)
	if err != nil {
		return nil, err
	}
	w := writer{budget: fault.NewBudget(o.Limits), strict: o.Strict}
	if err := w.value(v); err != nil {
		return nil, fault.Of(err)
	}
	return w.out, nil
}

// ValueOf is the function [ValueOf] with these options.
func (o Options) ValueOf(source any) (Value, error) { return mapper.Encode(source, o.Limits) }

// Assign is the function [Assign] with these options.
func (o Options) Assign(v Value, target any) error {
	return mapper.Decode(v, target, o.Limits, o.DisallowUnknownFields)
}

func (o Options) read(data []byte) (jsontext.Node, Value, error) {
	root, err := jsonwire.ReadWrapped(data, o.Limits, isLevel)
	if err != nil {
		return root, nil, err
	}
	r := reader{budget: fault.NewBudget(o.Limits), strict: o.Strict}
	v, err := r.value(root)
	if err != nil {
		return root, nil, err
	}
	return root, v, nil
}
