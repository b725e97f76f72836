package wire

import "github.com/verbose-go/hypermedia/internal/jsontext"

// Error is a value that could not be read or written, with its place.
//
// A custom marshaler or unmarshaler may return an Error with no Line, whose Pointer
// starts from the value that it was given. Its caller completes the place.
type Error struct {
	// Line and Column count from 1, the column in code points. Both are 0 when there is no text, as in writing.
	Line, Column int
	// Offset counts bytes of the text as UTF-8, after any byte-order mark.
	Offset int64
	// Pointer is a JSON Pointer (RFC 6901). In EDN a step is an index, a string key, or
	// the EDN text of any other key, as in /:orders/2. Very long keys are shortened.
	Pointer string
	// Syntax is set when the text is not JSON or EDN at all, as against a value of the wrong shape.
	Syntax bool
	// Err is the cause. Past a limit it is a *limits.Error.
	Err error
}

// Error gives the place and the cause.
func (e *Error) Error() string {
	cause := "invalid value"
	if e.Err != nil {
		cause = e.Err.Error()
	}
	if e.Line == 0 && e.Pointer == "" {
		return cause
	}
	return jsontext.Place(e.Line, e.Column, e.Pointer) + ": " + cause
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }
