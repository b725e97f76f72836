// Package convert has the types that the converters of all hypermedia formats share: their [Options], and a [Loss],
// which is a part of a Verbose document that the format being written cannot express.
//
// The converters are in the subpackages hal, siren, collectionjson and jsonapi. Each has a Read, which gives
// a Verbose document, and a Write. To pick one by name, by media type or from a document's content, use package media.
package convert

import (
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
)

// Options is the setting of one conversion. Its zero value works.
type Options struct {
	moduleHandle
	buffer *[]byte // see WithBuffer

	// Base is the URL that the document is served from. Writing resolves
	// addresses against it, for the formats that want absolute ones.
	Base   string
	Limits limits.Config
	// SkipLosses makes writing return no list of losses, which saves work. The output is the same.
	SkipLosses bool
}

// Loss is something in a Verbose document that the target format cannot say.
type Loss struct {
	Pointer string // into the Verbose document, such as "/verbose/actions/0"
	Reason  string
}

// String gives the place and the reason.
func (l Loss) String() string { return jsontext.Place(0, 0, l.Pointer) + ": " + l.Reason }
