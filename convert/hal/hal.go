// Package hal converts HAL (draft-kelly-json-hal) and HAL-FORMS to and from the Verbose model.
//
// Reading loses nothing: what the model has no member for is kept in extend, under "hal", and
// writing puts it back. docs/formats.md has the mapping.
package hal

import (
	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// The media types of HAL and of HAL-FORMS.
const (
	MediaType      = "application/hal+json"
	FormsMediaType = "application/prs.hal-forms+json"
)

// Read converts a HAL document. Templates are read too, since some servers send them as plain HAL.
// The error is a *verbose.SyntaxError or a *verbose.ShapeError.
func Read(data []byte, options convert.Options) (*verbose.Document, error) {
	return foreign.Read(dialect(false), data, options)
}

// ReadForms converts a HAL-FORMS document. It differs from [Read] only in that [Write] loses its templates.
func ReadForms(data []byte, options convert.Options) (*verbose.Document, error) {
	return foreign.Read(dialect(true), data, options)
}

// Write converts a document to compact HAL, and lists what HAL cannot say of it, such as its actions.
// A query becomes a templated link. HAL takes relative addresses, so options.Base is not used.
func Write(doc *verbose.Document, options convert.Options) ([]byte, []convert.Loss, error) {
	return foreign.Write(dialect(false), doc, options)
}

// WriteForms is like [Write], but writes queries, actions and templates as HAL-FORMS templates.
func WriteForms(doc *verbose.Document, options convert.Options) ([]byte, []convert.Loss, error) {
	return foreign.Write(dialect(true), doc, options)
}

func dialect(forms bool) foreign.Dialect {
	return foreign.Dialect{
		Family: foreign.HAL,
		Read: func(shared *foreign.Reader, top jsontext.Node, root *verbose.Resource) {
			r := reader{Reader: shared, curies: map[string]string{}}
			if r.resource(top, root); r.hasForms && !forms {
				r.Hint(&root.Common, "as", "hal-forms")
			}
		},
		Write: func(shared *foreign.Writer, root *verbose.Place) *foreign.JSON {
			w := writer{shared, forms || shared.Hint(root, "as") == "hal-forms", map[*verbose.Prefix]bool{}}
			return w.resource(root)
		},
	}
}
