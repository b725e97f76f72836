// Package engine is what the converters of all hypermedia formats share. It names none of them.
//
// A converter has two halves. Its reader builds the model from the meaning of a source, with a [Reader].
// Its writer appends any model as JSON, with a [Writer]. Neither deals with what the other cannot express:
//
//   - After reading, the engine has the model written again. Wherever that draft differs from the source,
//     the difference goes into the extend of the nearest item, as notes, and a later write applies them.
//     So a round trip is exact however a source bends its format.
//   - A writer tells the engine which members of the model it has kept. All the others are reported
//     as losses, so a member that a writer forgets cannot vanish.
//
// Only these change the list of losses: the methods of [Writer] that write or bind, Lose, Alter,
// and the methods whose names begin with Keep or Fit.
//
// docs/notes.md describes the notes. They are stored with users' documents, so their shape
// must stay, and so must what a converter writes for a model with no notes.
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
