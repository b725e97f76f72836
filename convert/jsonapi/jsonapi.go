// Package jsonapi converts JSON:API to and from the Verbose model, and writes and reads its request bodies.
//
// It reads version 1.1, and what it writes from a native document is also valid 1.0. Reading loses
// nothing: what the model has no member for is kept in extend, under "jsonapi", and writing puts it back.
// docs/formats.md has the mapping.
package jsonapi

import (
	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/verbose"
)

// MediaType is the media type of JSON:API.
const MediaType = "application/vnd.api+json"

// Read converts a JSON:API document. One primary resource is the root, and several are its items.
// An included resource is embedded once, where it is first referred to, and is a partial elsewhere.
// The error is a *verbose.SyntaxError or a *verbose.ShapeError.
func Read(data []byte, options convert.Options) (*verbose.Document, error) {
	return foreign.Read(dialect(), data, options)
}

// Write converts a document to compact JSON:API, and lists what that cannot say of it, such as every form.
// The format's schema wants absolute addresses, which it gets if there is an options.Base.
func Write(doc *verbose.Document, options convert.Options) ([]byte, []convert.Loss, error) {
	return foreign.Write(dialect(), doc, options)
}

func dialect() foreign.Dialect {
	return foreign.Dialect{Family: foreign.JSONAPI, Read: read, Write: write}
}

// identity is what tells one resource of a document from another.
type identity struct{ kind, id string }

// ours is the member of a meta object that holds what JSON:API has no other place for.
const ours = "verbose"

// The values of the hint "at", which says where an item stood in its source if it would not be written there.
const (
	atTop           = "links"         // a link among those of the document
	atResource      = "resource"      // a link or a meta of the resource object
	atRelationships = "relationships" // a link that is a relationship's related one
	atLinkage       = "linkage"       // a link that is a relationship's own
	atIncluded      = "included"      // a resource that no relationship leads to
)

// The shapes of a document, and the values of the hint "as".
const (
	asOne  = "resource"
	asMany = "collection"
	asNone = "nothing"
)
