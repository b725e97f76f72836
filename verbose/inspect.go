package verbose

import (
	"sync"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// Inspection is all that can be read of a document that is JSON, whatever its shape.
type Inspection struct {
	// Document lacks the members of the wrong type. An element of the wrong type
	// is an empty item or string, so that its neighbours keep their indexes.
	Document *Document
	// Faults are the values of the wrong type in the order of the text, with those that Parse tolerates.
	Faults []*ShapeError
	Source Source
}

// Source is the text that a document was read from.
type Source jsontext.Source

// String returns the text as UTF-8 with no byte-order mark, which is what the offsets of errors count in.
func (s Source) String() string { return jsontext.Source(s).Top().Source() }

// Inspect reads on where Parse stops. The error is for input that is not JSON or is past a limit.
func (o Options) Inspect(data []byte) (Inspection, error) {
	in := inspectors.Get().(*inspector)
	in.recording = &in.recorded
	doc, faults, err := in.read(data, o.Limits)
	if err != nil {
		return Inspection{}, err
	}
	return Inspection{doc, faults, Source(in.Source(in.encoding, in.recycle))}, nil
}

// inspector is a parser whose blocks may come back. The linter, which keeps nothing of a document,
// gives them back, and so spares the collector most of its work. Anyone else just keeps them.
type inspector struct {
	parser
	recorded jsontext.Recording
}

var inspectors = sync.Pool{New: func() any { return new(inspector) }}

// mostRecycled is the size of the largest text whose memory is kept. A larger one is rare, and would hold much.
const mostRecycled = 256 << 10

func (in *inspector) recycle() {
	if len(in.src) > mostRecycled {
		return
	}
	in.stores.recycle()
	in.parser = parser{stores: in.stores}
	inspectors.Put(in)
}
