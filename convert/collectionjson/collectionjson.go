// Package collectionjson converts Collection+JSON to and from the Verbose model, and writes and reads its request bodies.
//
// Reading loses nothing: what the model has no member for is kept in extend, under
// "collection-json", and writing puts it back. docs/formats.md has the mapping.
package collectionjson

import (
	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// MediaType is the media type of Collection+JSON.
const MediaType = "application/vnd.collection+json"

// Read converts a Collection+JSON document. Its template gives an action named "create",
// and a template named "edit" for its items. The error is a *verbose.SyntaxError or a *verbose.ShapeError.
func Read(data []byte, options convert.Options) (*verbose.Document, error) {
	return foreign.Read(dialect(), data, options)
}

// Write converts a document to compact Collection+JSON, and lists what that cannot say of it.
// Addresses are resolved against options.Base, if there is one.
func Write(doc *verbose.Document, options convert.Options) ([]byte, []convert.Loss, error) {
	return foreign.Write(dialect(), doc, options)
}

func dialect() foreign.Dialect {
	return foreign.Dialect{
		Family: foreign.CollectionJSON,
		Read:   func(r *foreign.Reader, top jsontext.Node, root *verbose.Resource) { reader{r}.document(top, root) },
		Write: func(w *foreign.Writer, root *verbose.Place) *foreign.JSON {
			return writer{w, w.Labels(root)}.document(root)
		},
	}
}
