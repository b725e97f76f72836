package verbose

import "github.com/verbose-go/hypermedia/internal/jsontext"

// SyntaxError reports input that is not JSON, or that is too large or too deep to be read.
type SyntaxError struct {
	Line    int    // counted from 1
	Column  int    // counted from 1, in code points
	Offset  int64  // in bytes from 0, of the input as UTF-8 with no byte-order mark
	Pointer string // the JSON Pointer of the value being read
	Cause   string // the kind of fault, such as "trailing comma", "comment" or "cut short"
	Err     error  // the cause with advice, or a *limits.Error
}

// Error gives the place and the cause.
func (e *SyntaxError) Error() string { return (*jsontext.Error)(e).Error() }

// Unwrap returns e.Err.
func (e *SyntaxError) Unwrap() error { return e.Err }

// ShapeError reports valid JSON that is not what the format wants at that place,
// or a model that cannot be written. In the second case Line is 0.
type ShapeError struct {
	Line    int
	Column  int
	Offset  int64
	Pointer string // for example "/verbose/links/2/href"
	// Tolerated marks what Parse reads although the schema refuses it. Only [Options.Inspect] reports those.
	Tolerated bool
	Err       error
}

// Error gives the place and the cause.
func (e *ShapeError) Error() string {
	return jsontext.Place(e.Line, e.Column, e.Pointer) + ": " + e.Err.Error()
}

// Unwrap returns e.Err.
func (e *ShapeError) Unwrap() error { return e.Err }
