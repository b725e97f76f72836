// Package foreign is what the converters of all hypermedia formats have in common.
//
// A converter has two halves. One builds the model from the meaning of a source, and the other
// writes any model as a tree of [JSON]. Neither deals with what the other cannot express:
//
//   - After reading, the model is written again, and wherever the tree differs from the source
//     the difference goes into the extend of the nearest item, as notes. Writing applies them.
//     So a round trip is exact however a source bends its format, and only leftovers are kept.
//   - While writing, a converter says which members of the model it has expressed.
//     All the others are reported as losses, so nothing is dropped in silence.
//
// docs/formats.md describes the notes. They are stored with users' documents, so their shape
// must stay, and so must what a converter writes for a model with no notes.
package foreign

import (
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// Dialect is one format's two halves.
type Dialect struct {
	Family Family
	// Read fills in the root from the top of a source, which is an object.
	Read func(r *Reader, top jsontext.Node, root *verbose.Resource)
	// Write returns the top of the document, which the root must own.
	Write func(w *Writer, root *verbose.Place) *JSON
}
