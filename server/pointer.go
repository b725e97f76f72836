package server

import (
	"context"
	"net/http"

	"github.com/verbose-go/hypermedia/internal/fieldpath"
	"github.com/verbose-go/hypermedia/transition"
)

// A handler names a fault as "checklist[1].text", and its pointer follows from that name.
// Only a declared name with a dot or a bracket of its own, such as "page.size", needs the declaration.

type wholeNamesKey struct{}

// wholeNames returns the names among a field and those that it nests that must not be taken apart.
func wholeNames(f *transition.Field) []string {
	var names []string
	if fieldpath.HasSeparator(f.Name) {
		names = append(names, f.Name)
	}
	for _, member := range f.Members {
		names = append(names, wholeNames(member)...)
	}
	if f.Element != nil {
		names = append(names, wholeNames(f.Element)...)
	}
	return names
}

// rememberWholeNames leaves the names with the request, which is all that decoding and [WriteError] have in common.
func rememberWholeNames(r *http.Request, names []string) {
	if len(names) > 0 {
		*r = *r.WithContext(context.WithValue(r.Context(), wholeNamesKey{}, names))
	}
}

// pointerOf returns the JSON Pointer of a refused value among the request's fields.
func pointerOf(r *http.Request, f *transition.FieldError) string {
	if f.Pointer != "" {
		return f.Pointer
	}
	whole, _ := r.Context().Value(wholeNamesKey{}).([]string)
	return fieldpath.Parse(f.Field, whole...).Pointer()
}
