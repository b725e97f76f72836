package transition

import (
	"errors"
	"reflect"

	"github.com/verbose-go/hypermedia/verbose"
)

// Optional is a member of a struct that is absent, null or a value. Its zero value is absent.
//
// In input, an absent one gives no input and a null one sends null, which clears a field.
// [Transition.Decode] leaves it absent unless the request has the field.
// With encoding/json an absent one is written as null, unless its tag has the option omitzero.
type Optional[T any] struct {
	value T
	state optionalState
}

type optionalState uint8

const (
	optionalAbsent optionalState = iota
	optionalNull
	optionalSet
)

// Some returns an Optional that has a value.
func Some[T any](value T) Optional[T] { return Optional[T]{value, optionalSet} }

// Null returns an Optional that is null.
func Null[T any]() Optional[T] { return Optional[T]{state: optionalNull} }

// Get returns the value and true. If o is absent or null, it returns the zero value and false.
func (o Optional[T]) Get() (T, bool) { return o.value, o.state == optionalSet }

// IsNull reports whether o is null.
func (o Optional[T]) IsNull() bool { return o.state == optionalNull }

// IsZero reports whether o is absent.
func (o Optional[T]) IsZero() bool { return o.state == optionalAbsent }

// MarshalJSON implements json.Marshaler.
func (o Optional[T]) MarshalJSON() ([]byte, error) {
	if o.state != optionalSet {
		return []byte("null"), nil
	}
	value, err := verbose.ValueOf(&o.value) // by its address, so that methods with either receiver are found
	return []byte(value.String()), err
}

// UnmarshalJSON implements json.Unmarshaler.
func (o *Optional[T]) UnmarshalJSON(data []byte) error {
	if o == nil {
		return errors.New("cannot decode into a nil *Optional")
	}
	value, err := verbose.ParseValue(data)
	if err != nil {
		return err
	}
	if value.Kind() == verbose.Null {
		*o = Null[T]()
		return nil
	}
	var decoded T
	if err := value.Decode(&decoded); err != nil {
		return err
	}
	*o = Some(decoded)
	return nil
}

// optionalHolder is a pointer to an Optional of any type.
type optionalHolder interface {
	// contents returns the value and the state, both to be read or set.
	contents() (reflect.Value, *optionalState)
}

func (o *Optional[T]) contents() (reflect.Value, *optionalState) {
	return reflect.ValueOf(&o.value).Elem(), &o.state
}
