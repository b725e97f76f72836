// Package engine is what the converters of all hypermedia formats share. It knows no format by name.
//
// A converter has two halves. Its reader builds a Verbose document, the model, with a [Reader]. Its writer writes
// any model as JSON, with a [Writer]. Neither has to handle what the other side cannot express. The engine does that:
//
//   - After reading, the engine has the writer write the model again, and compares that draft with the source.
//     It stores each difference as a note in the extend of the nearest item, and a later write applies the notes.
//     So a round trip is exact, even for a source that breaks the rules of its format.
//   - A writer tells the engine which members of the model it has written. The engine reports all the others
//     as losses, so a member that a writer forgets cannot vanish unnoticed.
//
// The only calls that change the list of losses are the methods of [Writer] that write or bind, Lose, Alter,
// and the methods whose names begin with Keep or Fit.
//
// docs/notes.md describes the notes. Users store them with their documents, so their shape must not change.
// Since a note is a difference from the draft, neither must what a converter writes for a model with no notes.
package engine

import (
	"net/http"

	"github.com/verbose-go/hypermedia/internal/detect"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// Format is all that the engine needs to know of a format.
type Format struct {
	*detect.Signature
	// Admits reports whether an object with none of the format's members is read all the same. It may be nil.
	// hasOthers says that the object has a member which is no extension.
	Admits func(top jsontext.Node, hasOthers bool) bool
	// Read fills in the root from the top of a source, which is an object.
	Read func(r *Reader, top jsontext.Node, root *verbose.Resource)
	// Write writes one object, which it opens for the root.
	Write func(w *Writer, root *Item)
	// Count may be nil. It counts the items of a huge source before any is built: perhaps too few, never too many.
	Count func(r *Reader, top jsontext.Node)
	// SendsQuery reports whether a form puts its fields in the query. If it is nil, only a GET does.
	SendsQuery func(method string) bool
	// HasPrefixes says that the format can write a rel in its short form.
	HasPrefixes bool
	// NoShortcuts turns off [Writer.Skip], [Writer.PlainLinks], comparing early and applying notes in place,
	// so that tests can hold them to the plain path.
	NoShortcuts bool
}

func (f *Format) sendsQuery(method string) bool {
	return method == http.MethodGet || f.SendsQuery != nil && f.SendsQuery(method)
}
