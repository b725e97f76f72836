// Package siren converts Siren to and from Verbose documents.
//
// Reading loses nothing. What Verbose cannot express is kept as notes in the extend of the nearest item,
// under "siren", and writing this format puts it back. docs/formats.md says what each part of the format
// becomes, and docs/notes.md explains the notes.
package siren

import (
	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/convert/internal/engine"
	"github.com/verbose-go/hypermedia/internal/detect"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// MediaType is the media type of Siren.
const MediaType = "application/vnd.siren+json"

// RelPrefix makes a URI of a rel that is neither a URI nor a name that Siren's schema allows.
// [Read] takes it off again.
const RelPrefix = "urn:verbose:rel:"

// Read converts a Siren entity. The error is a *verbose.SyntaxError or a *verbose.ShapeError.
func Read(data []byte, options convert.Options) (*verbose.Document, error) {
	return engine.Read(&format, data, options)
}

// Write converts a document to compact Siren, and lists what Siren cannot say of it.
// Siren's schema wants absolute addresses, which it gets if there is an options.Base.
func Write(doc *verbose.Document, options convert.Options) ([]byte, []convert.Loss, error) {
	return engine.Write(&format, doc, options)
}

var format = engine.Format{Signature: detect.Siren, Admits: admits, Read: read, Write: write, Count: count}

// admits takes an entity with nothing in it but extensions, since every member is optional.
func admits(_ jsontext.Node, hasOthers bool) bool { return !hasOthers }

// addressIn is the hint for a whole entity whose source had its address where an embedded link has it.
const addressIn engine.Hint[place] = "at"

type place string

const inHref place = "href"
