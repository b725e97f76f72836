// Package jsonapi converts JSON:API to and from Verbose documents, and writes and reads its request bodies.
// It reads version 1.1. Its output is also valid 1.0, unless the document was read from a source that is not.
//
// Reading loses nothing. What Verbose cannot express is kept as notes in the extend of the nearest item,
// under "jsonapi", and writing this format puts it back. docs/formats.md says what each part of the format
// becomes, and docs/notes.md explains the notes.
package jsonapi

import (
	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/convert/internal/engine"
	"github.com/verbose-go/hypermedia/internal/detect"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// MediaType is the media type of JSON:API.
const MediaType = "application/vnd.api+json"

// Read converts a JSON:API document. One primary resource is the root, and several are its items.
// An included resource is embedded once, where it is first referred to, and is a partial elsewhere.
// Primary data that only identifies an included resource is that resource. @-members and members that
// do not conform are ignored, but a "data" of the wrong type is an error.
// The error is a *verbose.SyntaxError or a *verbose.ShapeError.
func Read(data []byte, options convert.Options) (*verbose.Document, error) {
	return engine.Read(&format, data, options)
}

// Write converts a document to compact JSON:API, and lists what that cannot say of it, such as every form.
// The format's schema wants absolute addresses, which it gets if there is an options.Base.
func Write(doc *verbose.Document, options convert.Options) ([]byte, []convert.Loss, error) {
	return engine.Write(&format, doc, options)
}

var format = engine.Format{Signature: detect.JSONAPI, Admits: admits, Read: read, Write: write, Count: count}

// admits takes a document that has only the members of extensions.
func admits(top jsontext.Node, hasOthers bool) bool {
	return !hasOthers && top.Compact().String() != "{}"
}

// identity is what tells one resource of a document from another.
type identity struct{ kind, id string }

// ours is the member of a meta object that holds what JSON:API has no other place for.
const ours = "verbose"

// The hints that the reader leaves for the writer.
const (
	placedAt engine.Hint[place] = "at" // where an item stood in its source, if it would not be written there
	shapedAs engine.Hint[shape] = "as" // the shape of the source, if the root would be written in another

	statedRel engine.Hint[string] = "rel" // the rel of a link that its link object stated
)

type place string

const (
	atTop           place = "links"         // a link among those of the document
	atResource      place = "resource"      // a link or a meta of the resource object
	atRelationships place = "relationships" // a link that is a relationship's related one
	atLinkage       place = "linkage"       // a link that is a relationship's own
	atIncluded      place = "included"      // a resource that no relationship leads to
	atJoined        place = "joined"        // a resource that the primary data only identifies, or the meta there
)

// shape is what the primary data of a document is.
type shape string

const (
	asOne  shape = "resource"
	asMany shape = "collection"
	asNone shape = "nothing"
)
