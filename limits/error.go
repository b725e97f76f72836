package limits

import (
	"fmt"
	"strconv"
	"time"
)

// Name is the name of a member of [Config].
type Name string

// The limits.
const (
	DocumentBytes   Name = "DocumentBytes"
	RequestBytes    Name = "RequestBytes"
	Depth           Name = "Depth"
	Items           Name = "Items"
	Elements        Name = "Elements"
	ExpressionBytes Name = "ExpressionBytes"
	Digits          Name = "Digits"
	Results         Name = "Results"
	Redirects       Name = "Redirects"
	Pages           Name = "Pages"
	Timeout         Name = "Timeout"
)

// Error reports that input or work went past a limit. Other errors wrap it to
// add the place, so look for it with errors.As.
type Error struct {
	Limit Name
	Max   int64 // the limit's value; nanoseconds for Timeout
}

// Error names the limit and its value.
func (e *Error) Error() string {
	switch e.Limit {
	case DocumentBytes:
		return "the document is larger than the limit of " + size(e.Max)
	case RequestBytes:
		return "the request body is larger than the limit of " + size(e.Max)
	case ExpressionBytes:
		return "the expression is longer than the limit of " + size(e.Max)
	case Depth:
		return "nesting is deeper than the limit of " + count(e.Max)
	case Digits:
		return "the number is longer than the limit of " + count(e.Max) + " digits"
	case Timeout:
		return "the request took longer than the limit of " + time.Duration(e.Max).String()
	default:
		return fmt.Sprintf("there are more %s than the limit of %s", e.Limit.noun(), count(e.Max))
	}
}

// noun is the name in running text: those that reach it are plurals.
func (n Name) noun() string {
	if n == "" {
		return "values"
	}
	return string(n[0]|0x20) + string(n[1:])
}

func size(bytes int64) string {
	switch {
	case bytes >= 1<<20 && bytes%(1<<20) == 0:
		return count(bytes>>20) + " MiB"
	case bytes >= 1<<10 && bytes%(1<<10) == 0:
		return count(bytes>>10) + " KiB"
	default:
		return count(bytes) + " bytes"
	}
}

func count(n int64) string {
	digits := strconv.FormatInt(max(n, 0), 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
