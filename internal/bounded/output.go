package bounded

import (
	"strings"

	"github.com/verbose-go/hypermedia/limits"
)

// OutputError returns the error for output that would pass a limit. It wraps
// a [*limits.Error], whose own words would seem to blame the input.
func OutputError(limit limits.Name, most int) error {
	return outputError{&limits.Error{Limit: limit, Max: int64(most)}}
}

type outputError struct{ past *limits.Error }

func (e outputError) Error() string {
	if rest, found := strings.CutPrefix(e.past.Error(), "the document "); found {
		return "the output " + rest
	}
	return e.past.Error() + " in the output"
}

func (e outputError) Unwrap() error { return e.past }
