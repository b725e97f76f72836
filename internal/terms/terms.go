// Package terms holds the small rules of HTTP and of Verbose that the builder,
// the linter, transitions and the client must agree on.
package terms

import (
	"mime"
	"net/http"
	"strings"
)

// IsSafe reports whether a method only reads (RFC 9110, section 9.2.1).
func IsSafe(method string) bool {
	return method == http.MethodGet || method == http.MethodHead || method == http.MethodOptions || method == http.MethodTrace
}

// MediaType reads a media type or range. It reports false for anything else, a lone word too, which mime takes.
func MediaType(s string) (name string, parameters map[string]string, ok bool) {
	name, parameters, err := mime.ParseMediaType(s)
	return name, parameters, err == nil && strings.Contains(name, "/")
}

// EmbedKinds returns the values that embedAs may have, beside blank.
func EmbedKinds() []string { return []string{"image", "audio", "video", "text", "application"} }

// StatusText is like http.StatusText, with the names that RFC 9110 has changed.
func StatusText(status int) string {
	switch status {
	case http.StatusRequestEntityTooLarge:
		return "Content Too Large"
	case http.StatusRequestURITooLong:
		return "URI Too Long"
	case http.StatusRequestedRangeNotSatisfiable:
		return "Range Not Satisfiable"
	case http.StatusUnprocessableEntity:
		return "Unprocessable Content"
	}
	return http.StatusText(status)
}
