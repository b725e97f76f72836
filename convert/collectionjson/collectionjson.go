// Package collectionjson converts Collection+JSON to and from Verbose documents,
// and writes and reads its request bodies.
//
// Reading loses nothing. What Verbose cannot express is kept as notes in the extend of the nearest item,
// under "collection-json", and writing this format puts it back. docs/formats.md says what each part of the format
// becomes, and docs/notes.md explains the notes.
package collectionjson

import (
	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/convert/internal/engine"
	"github.com/verbose-go/hypermedia/internal/detect"
	"github.com/verbose-go/hypermedia/verbose"
)

// MediaType is the media type of Collection+JSON.
const MediaType = "application/vnd.collection+json"

// Read converts a Collection+JSON document. Its template gives an action named "create",
// and a template named "edit" for its items. The error is a *verbose.SyntaxError or a *verbose.ShapeError.
func Read(data []byte, options convert.Options) (*verbose.Document, error) {
	return engine.Read(&format, data, options)
}

// Write converts a document to compact Collection+JSON, and lists what that cannot say of it.
// Addresses are resolved against options.Base, if there is one.
func Write(doc *verbose.Document, options convert.Options) ([]byte, []convert.Loss, error) {
	return engine.Write(&format, doc, options)
}

var format = engine.Format{Signature: detect.CollectionJSON, Read: read, Write: write, Count: count}

// writtenAs is the hint for a resource whose source had another shape than the model would be written in.
const writtenAs engine.Hint[shape] = "as"

type shape string

const (
	asTemplate shape = "template" // a document that is only a template, as a request is
	asRepeated shape = "repeated" // an item that gives a list by repeating a name
)

// The names of the two transitions that a collection's template stands for.
const (
	createName = "create"
	editName   = "edit"
)
