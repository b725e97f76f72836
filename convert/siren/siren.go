// Package siren converts Siren to and from the Verbose model.
//
// Reading loses nothing: what the model has no member for is kept in extend, under "siren", and
// writing puts it back. docs/formats.md has the mapping.
package siren

import (
	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// MediaType is the media type of Siren.
const MediaType = "application/vnd.siren+json"

// RelPrefix makes a URI of a rel that is neither a URI nor a name that Siren's schema allows. [Read] takes it off again.
const RelPrefix = "urn:verbose:rel:"

// Read converts a Siren entity. The error is a *verbose.SyntaxError or a *verbose.ShapeError.
func Read(data []byte, options convert.Options) (*verbose.Document, error) {
	return foreign.Read(dialect(), data, options)
}

// Write converts a document to compact Siren, and lists what Siren cannot say of it.
// Siren's schema wants absolute addresses, which it gets if there is an options.Base.
func Write(doc *verbose.Document, options convert.Options) ([]byte, []convert.Loss, error) {
	return foreign.Write(dialect(), doc, options)
}

func dialect() foreign.Dialect {
	return foreign.Dialect{
		Family: foreign.Siren,
		Read:   func(r *foreign.Reader, top jsontext.Node, root *verbose.Resource) { reader{r}.entity(top, root) },
		Write:  func(w *foreign.Writer, root *verbose.Place) *foreign.JSON { return writer{w}.entity(root) },
	}
}
