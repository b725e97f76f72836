package server

import (
	"net/http"
	"slices"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/verbose"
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

// linkHeaders returns the value of a Link header (RFC 8288) for each link that has a rel.
func (x *exchange) linkHeaders(links []*verbose.Link) []string {
	lines := make([]string, 0, len(links))
	for _, link := range links {
		if len(link.Rels) > 0 {
			lines = append(lines, x.linkHeader(link.Href, link.Rels...))
		}
	}
	return lines
}

// linkHeadersOf is linkHeaders for the links among some transitions. It builds them only if one is unusual.
func (x *exchange) linkHeadersOf(transitions []builder.Transition) ([]string, error) {
	lines := make([]string, 0, len(transitions))
	for i := range transitions {
		rel, href, ok := private.Funcs[builder.Resource]().Target(&transitions[i])
		if !ok {
			break
		}
		lines = append(lines, x.linkHeader(href, rel))
	}
	if len(lines) == len(transitions) {
		return lines, nil
	}
	err := x.build(builder.New().Add(transitions...), func(doc *verbose.Document) error {
		lines = x.linkHeaders(doc.Root.Links)
		return nil
	})
	return lines, err
}

func (x *exchange) linkHeader(href string, rels ...string) string {
	if x.movesLinks() {
		href = x.linker().reference(href)
	}
	joined := uri.Clean(rels[0])
	for _, rel := range rels[1:] {
		joined += " " + uri.Clean(rel)
	}
	return "<" + uri.Clean(href) + `>; rel="` + joined + `"`
}

// addLinks adds Link headers to those that the response has already.
func (x *exchange) addLinks(lines []string) {
	if len(lines) == 0 {
		return
	}
	if earlier := x.header.Header["Link"]; earlier != nil {
		lines = slices.Concat(earlier, lines)
	}
	x.header.Header["Link"] = lines
}
