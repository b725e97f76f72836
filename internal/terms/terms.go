// Package terms holds the small rules of HTTP and of Verbose that the builder,
// the linter, transitions and the client must agree on.
package terms

import (
	"mime"
	"strings"
)

// IsSafe reports whether a method only reads (RFC 9110, section 9.2.1).
func IsSafe(method string) bool {
	return method == "GET" || method == "HEAD" || method == "OPTIONS" || method == "TRACE" // spelled out, so that the model does not link net/http
}

// MediaType reads a media type or range. It reports false for anything else, a lone word too, which mime takes.
func MediaType(s string) (name string, parameters map[string]string, ok bool) {
	name, parameters, err := mime.ParseMediaType(s)
	return name, parameters, err == nil && strings.Contains(name, "/")
}

// IsMediaType reports what [MediaType] does, and allocates nothing for a usual type with no parameters.
func IsMediaType(s string) bool {
	slashes := 0
	for i := range len(s) {
		switch c := s[i]; {
		case c|0x20-'a' < 26, c-'0' < 10, c == '.', c == '+', c == '-':
		case c == '/' && i > 0 && i < len(s)-1:
			slashes++
		default:
			_, _, ok := MediaType(s)
			return ok
		}
	}
	return slashes == 1
}

// EmbedKinds returns the values that embedAs may have, beside blank.
func EmbedKinds() []string { return []string{"image", "audio", "video", "text", "application"} }

// FieldsAreQuery reports whether a template's "fields" are its query, and not its body.
// The method may be in any case, and is GET if it is empty.
func FieldsAreQuery(method string) bool {
	return method == "" || strings.EqualFold(method, "GET") || strings.EqualFold(method, "HEAD")
}
