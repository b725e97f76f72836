package vpath

import (
	"errors"
	"fmt"

	"github.com/verbose-go/hypermedia/internal/pathsyntax"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
)

// SyntaxError reports a malformed path.
type SyntaxError struct {
	Path   string
	Column int // counted from 1, in code points
	Err    error
}

// Error gives the column and the cause.
func (e *SyntaxError) Error() string {
	return fmt.Sprintf("path %s, column %d: %v", text.Quote(e.Path), e.Column, e.Err)
}

// Unwrap returns e.Err.
func (e *SyntaxError) Unwrap() error { return e.Err }

// Parse reads a path. The error is a [*SyntaxError].
func Parse(expr string) (*Path, error) { return Options{}.Parse(expr) }

// MustParse is like [Parse] but panics on an error. It is for paths written in the program.
func MustParse(expr string) *Path {
	p, err := Parse(expr)
	if err != nil {
		panic(err)
	}
	return p
}

// Parse is like the function [Parse], within o.Limits.
func (o Options) Parse(expr string) (*Path, error) {
	if most := o.Limits.WithDefaults().ExpressionBytes; len(expr) > most {
		return nil, &SyntaxError{expr, 1, &limits.Error{Limit: limits.ExpressionBytes, Max: int64(most)}}
	}
	return parse(expr)
}

func parse(expr string) (*Path, error) {
	parts, bad := pathsyntax.Parse(expr)
	if bad != nil {
		return nil, &SyntaxError{expr, bad.Column, errors.New(bad.Cause)}
	}
	path := &Path{source: expr, ref: parts.Ref, id: parts.ID, ops: make([]op, len(parts.Ops))}
	for i, o := range parts.Ops {
		path.ops[i] = (op{kind: o.Kind, start: o.Start, name: o.Name, index: o.Index})
		if o.Kind == opFilter {
			path.ops[i].filter = newFilter(o.Key, o.Value)
		}
	}
	return path, nil
}
