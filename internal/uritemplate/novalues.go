package uritemplate

import "github.com/verbose-go/hypermedia/internal/uri"

// WithoutValues returns the expansion in which no variable has a value. It also reports whether
// each variable is an optional part of the query, so that this still leads to the resource that is meant.
func (t *Template) WithoutValues() (ref string, optional bool) {
	optional = true
	var out []byte
	for _, p := range t.parts {
		if p.variables == nil {
			out = append(out, uri.Clean(p.source)...)
		} else if p.operator != '?' && p.operator != '&' {
			optional = false
		}
	}
	return string(out), optional
}
