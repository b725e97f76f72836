// Package media lists what this module can read and write: the hypermedia formats, the encodings of
// request bodies, the types of fields, and the encodings of plain values, such as EDN. The list is a [Table],
// and the linter, the client, the server and the command all work from one.
//
// Use [Table.Format] to find a format by its name or media type, and [Table.Detect] to tell it from a document.
//
// There is no global registry. To add a format of your own, append it to the table that [Default] returns, and
// set that table as Media in the options of each client, server or linter that should know it.
package media

import (
	"mime"

	"github.com/verbose-go/hypermedia/convert/collectionjson"
	"github.com/verbose-go/hypermedia/convert/jsonapi"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
)

// Table lists what can be read and written. Wherever an option takes a *Table, nil means [Default].
type Table struct {
	// Formats are in order of preference.
	Formats []Format
	// Encodings add to the request bodies that package transition has built in.
	Encodings []transition.Encoding
	// Types add to the JSON types that typesOf can name.
	Types []transition.Type
	// Codecs read responses that hold a plain value and not a hypermedia document.
	Codecs []Codec
}

// Default returns a new table of all that this module knows.
func Default() *Table {
	return &Table{
		Formats:   formats(),
		Encodings: append(wireEncodings(), collectionjson.Encoding(), jsonapi.Encoding()),
		Types:     wireTypes(),
		Codecs:    wireCodecs(),
	}
}

// OrDefault returns t, or [Default] if t is nil.
func (t *Table) OrDefault() *Table {
	if t == nil {
		return Default()
	}
	return t
}

// TransitionOptions returns the options with which package transition knows all that the table does.
func (t *Table) TransitionOptions(base string, lim limits.Config) transition.Options {
	return transition.Options{Base: base, Encodings: t.Encodings, Types: t.Types, Limits: lim}
}

// Codec reads values of one media type.
type Codec struct {
	// MediaType is in lower case, with no parameters.
	MediaType string
	// Unmarshal stores a body in what into points to. The parameters are those of its Content-Type.
	Unmarshal func(data []byte, parameters map[string]string, into any, lim limits.Config) error
}

// parseType returns the media type of a Content-Type and its parameters. A malformed parameter does not hide the type.
func parseType(contentType string) (string, map[string]string) {
	name, parameters, _ := mime.ParseMediaType(contentType)
	return name, parameters
}
