// Package fault builds a [wire.Error] on the way out of a walk, so that a walk
// that succeeds spends nothing on places.
package fault

import (
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire"
)

// Of returns a new error for a cause. A cause that has a pointer but no line passes its pointer on.
func Of(cause error) *wire.Error {
	if e, ok := cause.(*wire.Error); ok && e.Line == 0 { //nolint:errorlint // a wrapped one has a message of its own to keep
		clone := *e
		return &clone
	}
	return &wire.Error{Err: cause}
}

// Wrap is [Of] for a result that may be nil.
func Wrap(cause error) error {
	if cause == nil {
		return nil
	}
	return Of(cause)
}

// Step returns the step that stands for a key in a pointer, before escaping.
func Step(key string) string { return text.Shorten(key, 200) }

// In places an error inside the member with that key.
func In(key string, cause error) error {
	e := Of(cause)
	e.Pointer = "/" + jsontext.EscapeToken(Step(key)) + e.Pointer
	return e
}

// Index places an error inside the element with that index.
func Index(i int, cause error) error { return In(strconv.Itoa(i), cause) }

// Steps splits a pointer into unescaped steps.
func Steps(pointer string) []string {
	steps := strings.Split(pointer, "/")[1:]
	for i, step := range steps {
		steps[i] = jsontext.UnescapeToken(step)
	}
	return steps
}

// Locate gives an error the position of an offset in src.
func Locate(e *wire.Error, src string, offset int) *wire.Error {
	p := text.PositionOf(src, offset)
	e.Line, e.Column, e.Offset = p.Line, p.Column, int64(offset)
	return e
}

// Limit returns the cause for passing a limit.
func Limit(name limits.Name, most int) error { return &limits.Error{Limit: name, Max: int64(most)} }
