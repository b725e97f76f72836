// Package formless describes a write that no form declares. The client makes one for each call of Send,
// the encoding of a hypermedia format completes it, and package transition turns it into a request.
package formless

// Write is such a write, with what is known of its target.
// Value is always verbose.Value, which this package cannot import.
type Write[Value any] struct {
	// Method is in upper case, and URL is absolute.
	Method, URL string
	// ContentType is that of the body. If it is empty, the body is JSON.
	ContentType string
	// Document is what a GET of the URL gave, if that is in the format that ContentType names.
	Document Value
	// Present is an object of the target's values. In a PUT or PATCH, input for a part of one is laid over it.
	Present Value
	// Incomplete names the lists of which Present lacks some elements, or all. Input for one element is refused.
	Incomplete []string
	// Kept is an object of the members that are sent unless the input replaces them.
	// If it is absent and there is no input, there is no body.
	Kept Value
	// Examples are objects like the one that is sent. Text input takes the type that their members agree on.
	Examples []Value
}
