package engine

import (
	"errors"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Within reads a request body, and returns the value of a kind that a format wraps in some members.
func Within(data []byte, lim limits.Config, kind jsontext.Kind, members ...string) (jsontext.Node, error) {
	value, fault := jsontext.Read(data, lim)
	if fault != nil {
		return value, (*verbose.SyntaxError)(fault)
	}
	nearest := value
	for _, name := range members {
		value = value.Get(name)
		if value.Exists() {
			nearest = value
		}
	}
	if value.Kind() != kind {
		return value, Fault(nearest, "there must be "+kind.Noun()+" at /"+strings.Join(members, "/"))
	}
	return value, nil
}

// Fault returns a *verbose.ShapeError for a place in a source.
func Fault(at jsontext.Node, cause string) error { return shapeError(at, errors.New(cause)) }

func shapeError(at jsontext.Node, err error) error {
	position, pointer := at.Place()
	return &verbose.ShapeError{
		Line: position.Line, Column: position.Column, Offset: int64(at.Start()), Pointer: pointer, Err: err,
	}
}
