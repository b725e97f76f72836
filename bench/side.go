package main

import (
	"encoding/json"
	"fmt"
	"reflect"
)

// side is one way of doing a row's work.
type side struct {
	name    string
	run     func() error
	outcome func() ([]byte, error) // does the work, and gives its result as JSON
	amount  float64                // of the row's unit, in one run
	close   func()                 // or nil
}

// newSide makes a side of work, and of a view of its result as JSON, which is never timed.
func newSide[T any](name string, work func() (T, error), view func(T) ([]byte, error)) side {
	return side{
		name: name,
		run: func() error {
			_, err := work()
			return err
		},
		outcome: func() ([]byte, error) {
			result, err := work()
			if err != nil {
				return nil, err
			}
			return view(result)
		},
	}
}

func (s side) counting(amount float64) side {
	s.amount = amount
	return s
}

func asJSON[T any](v T) ([]byte, error) { return json.Marshal(v) }

func asIs(data []byte) ([]byte, error) { return data, nil }

// agree checks that every side gives the same JSON value as ours, as encoding/json reads them.
func agree(sides []side) error {
	var ours any
	for i, s := range sides {
		var value any
		data, err := s.outcome()
		if err == nil {
			err = json.Unmarshal(data, &value)
		}
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", s.name, err)
		case i == 0:
			ours = value
		case !reflect.DeepEqual(value, ours):
			return fmt.Errorf("%s gives another result than %s", s.name, sides[0].name)
		}
	}
	return nil
}

func closeAll(sides []side) {
	for _, s := range sides {
		if s.close != nil {
			s.close()
		}
	}
}
