// Package hal converts HAL (draft-kelly-json-hal) and HAL-FORMS to and from Verbose documents.
//
// Reading loses nothing. What Verbose cannot express is kept as notes in the extend of the nearest item,
// under "hal", and writing this format puts it back. docs/formats.md says what each part of the format
// becomes, and docs/notes.md explains the notes.
package hal

import (
	"net/http"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/convert/internal/engine"
	"github.com/verbose-go/hypermedia/internal/detect"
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
	return engine.Read(&plain, data, options)
}

// ReadForms converts a HAL-FORMS document. It differs from [Read] only in that [Write] loses its templates.
func ReadForms(data []byte, options convert.Options) (*verbose.Document, error) {
	return engine.Read(&withForms, data, options)
}

// Write converts a document to compact HAL, and lists what HAL cannot say of it, such as its actions.
// A query becomes a templated link. HAL takes relative addresses, so options.Base is not used.
func Write(doc *verbose.Document, options convert.Options) ([]byte, []convert.Loss, error) {
	return engine.Write(&plain, doc, options)
}

// WriteForms is like [Write], but writes queries, actions and templates as HAL-FORMS templates.
func WriteForms(doc *verbose.Document, options convert.Options) ([]byte, []convert.Loss, error) {
	return engine.Write(&withForms, doc, options)
}

var plain, withForms = newFormat(false), newFormat(true)

func newFormat(forms bool) engine.Format {
	return engine.Format{
		Signature:   detect.HAL,
		Admits:      func(jsontext.Node, bool) bool { return true }, // any object is a resource
		Read:        func(r *engine.Reader, top jsontext.Node, root *verbose.Resource) { read(r, top, root, forms) },
		Write:       func(w *engine.Writer, root *engine.Item) { write(w, root, forms) },
		Count:       count,
		SendsQuery:  sendsQuery,
		HasPrefixes: true,
	}
}

// sendsQuery reports whether HAL-FORMS puts the properties of a template in the query, and sends no body.
func sendsQuery(method string) bool {
	return method == http.MethodGet || method == http.MethodHead || method == http.MethodDelete
}

// The hints that the reader leaves for the writer.
const (
	writtenAs   engine.Hint[variant] = "as"
	target      engine.Hint[place]   = "at"          // of a template whose source had none
	valueIn     engine.Hint[place]   = "valueIn"     // of a field whose options are behind a link
	expandedRel engine.Hint[string]  = "expanded"    // the rel that only spells out the CURIE of the first
	promptField engine.Hint[string]  = "promptField" // the member of each option that has its label
	valueField  engine.Hint[string]  = "valueField"  // and the one that has its value
)

type (
	variant string
	place   string
)

const (
	asForms    variant = "hal-forms" // a document that was read as plain HAL, and had templates
	asTemplate variant = "template"  // a form whose target is a URI template
	atSelf     place   = "self"
	inOptions  place   = "options"
)
