package main

import (
	"encoding/json"
	"fmt"
	"reflect"
)

// agree checks that every side gives the same JSON value as ours, as encoding/json reads them.
func (r row) agree() error {
	var ours any
	for i, s := range r.sides {
		outcome, err := s.run()
		var data []byte
		if err == nil {
			data, err = outcome()
		}
		var value any
		if err == nil {
			err = json.Unmarshal(data, &value)
		}
		if i == 0 {
			ours = value
		}
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		} else if !reflect.DeepEqual(value, ours) {
			return fmt.Errorf("%s gives another result", s.name)
		}
	}
	return nil
}

type outcome = func() ([]byte, error)

func asJSON[T any](v T, err error) (outcome, error) {
	return func() ([]byte, error) { return json.Marshal(v) }, err
}

func asIs(data []byte, err error) (outcome, error) {
	return func() ([]byte, error) { return data, nil }, err
}
