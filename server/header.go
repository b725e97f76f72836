package server

import (
	"net/http"
	"slices"

	"github.com/verbose-go/hypermedia/internal/text"
)

// headerWriter sets the headers of a response, with one allocation for all their values.
type headerWriter struct {
	http.Header
	spare []string
}

// set is Header.Set for a name that is in canonical form already.
func (h *headerWriter) set(name, value string) {
	if len(h.spare) == 0 {
		h.spare = make([]string, 8)
	}
	h.spare[0] = value
	h.Header[name], h.spare = h.spare[:1:1], h.spare[1:]
}

// vary adds to Vary, unless that covers the names already.
func (h *headerWriter) vary(names string) {
	covers := func(name string) bool { return name == "*" || text.EqualFold(name, names) }
	switch lines := h.Header["Vary"]; {
	case lines == nil:
		h.set("Vary", names)
	case !slices.ContainsFunc(list(lines), covers):
		h.Add("Vary", names)
	}
}
