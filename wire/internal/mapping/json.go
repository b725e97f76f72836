package mapping

import (
	"encoding/json"
	"fmt"
	"reflect"
)

// jsonMethods is what a pointer to a type of the class RawJSON implements.
type jsonMethods interface {
	json.Marshaler
	json.Unmarshaler
}

// hasOnlyJSON reports whether a struct has content that no field and no other method shows.
// Mapped by its fields, it would be written as an empty map.
func (p *Plan[V]) hasOnlyJSON() bool {
	hidden := p.Type.NumField() > 0 && len(p.Fields) == 0 && p.Err == nil
	return hidden && p.Read == NoMethod && p.Write == NoMethod &&
		reflect.PointerTo(p.Type).Implements(reflect.TypeFor[jsonMethods]())
}

func (e *encoder[V]) rawJSON(rv reflect.Value) (null V, err error) {
	data, err := addressOf(rv).Interface().(jsonMethods).MarshalJSON()
	if err != nil {
		return null, err
	}
	if len(data) == 0 {
		data = []byte("null")
	}
	v, err := e.Format.FromJSON(data, e.budget.Limits)
	if err != nil {
		return null, fmt.Errorf("in this JSON, %w", err)
	}
	return v, nil
}

func (d *decoder[V]) rawJSON(v V, rv reflect.Value) error {
	data, err := d.Format.ToJSON(v, d.budget.Limits)
	if err != nil {
		return err
	}
	if string(data) == "null" && rv.Kind() == reflect.Slice {
		rv.SetZero()
		return nil
	}
	return rv.Addr().Interface().(jsonMethods).UnmarshalJSON(data)
}
