package validate

import (
	"github.com/verbose-go/hypermedia/internal/detect"
	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// ForResponse returns the linter with the Format of a response. That is the one which the Content-Type names,
// and otherwise one that the body is plainly in. It reports false, with the linter as it was, for a format that
// has no rules, and for a body that may as well be plain JSON.
//
// HAL-FORMS gets the Format "hal", which checks its templates but does not ask for one:
// a server that offers HAL-FORMS sends that media type for all its resources.
func (l Linter) ForResponse(contentType string, body []byte) (Linter, bool) {
	var found *format
	if declared, known := l.table().Format(contentType); known && declared.Name != contentType {
		found = formatNamed(declared.Name)
	} else if top, bad := jsontext.Read(body, l.Limits); bad == nil {
		if shown := detect.Find(top); shown == detect.Verbose || shown != nil && shown.IsCertain(top) && !borrowsLinks(top) {
			found = formatWith(shown)
		}
	}
	if found == nil {
		return l, false
	}
	l.Format = formatWith(found.signature).name
	return l, true
}

// borrowsLinks reports whether a document has "_links" in a shape of its own, as much plain JSON does:
// a list of links, or a URL for each rel. It does not claim to be HAL, so HAL's rules do not hold for it.
func borrowsLinks(top jsontext.Node) bool {
	links := top.Get("_links")
	hasURLs := links.Kind() == jsontext.Array
	for _, link := range links.Pairs() {
		if link.First().Kind() == jsontext.Object {
			return false
		}
		hasURLs = hasURLs || link.First().Kind() == jsontext.String
	}
	return hasURLs
}
