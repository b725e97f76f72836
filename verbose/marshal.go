package verbose

import (
	"bytes"
	"errors"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
)

// Marshal writes a document as compact JSON, its members in canonical order.
// The error is a [*ShapeError]: for a nil item, properties that are not an object,
// or a document past the limit on depth or items, as one that contains itself is.
func Marshal(doc *Document) ([]byte, error) { return Options{}.Marshal(doc) }

// Append is like [Marshal], but appends to dst. Given room, it allocates nothing.
func Append(dst []byte, doc *Document) ([]byte, error) { return Options{}.Append(dst, doc) }

// WriteIndented is like [Marshal], but writes to w for people to read: two spaces a level, and a last newline.
func WriteIndented(w io.Writer, doc *Document) error { return Options{}.WriteIndented(w, doc) }

// Marshal is like the function [Marshal].
func (o Options) Marshal(doc *Document) ([]byte, error) {
	e := o.newEncoder()
	defer e.release()
	e.chunked = true
	last := e.document(e.chunks[0][:0], doc)
	e.chunks[e.full] = last
	if e.err != nil {
		return nil, e.err
	}
	return bytes.Join(e.chunks[:e.full+1], nil), nil
}

// Append is like the function [Append].
func (o Options) Append(dst []byte, doc *Document) ([]byte, error) {
	e := o.newEncoder()
	defer e.release()
	out := e.document(dst, doc)
	if e.err != nil {
		return dst, e.err
	}
	return out, nil
}

// WriteIndented is like the function [WriteIndented].
func (o Options) WriteIndented(w io.Writer, doc *Document) error {
	data, err := o.Marshal(doc)
	if err != nil {
		return err
	}
	return jsontext.Indent(w, jsontext.EscapeControls(string(data)))
}

func marshalItem(item Item) ([]byte, error) {
	e := Options{}.newEncoder()
	defer e.release()
	data := e.item(nil, item)
	if e.err != nil {
		return nil, e.err
	}
	return data, nil
}

// encoder holds what writing must count. After an error it writes no more items.
type encoder struct {
	depth, maxDepth int
	items, maxItems int
	err             *ShapeError
	// chunks is memory to write in, kept from use to use. A long document fills
	// many in turn, since one buffer would be copied each time that it grew.
	chunks  [][]byte
	full    int  // how many are filled
	chunked bool // the output goes to chunks, not to the caller's buffer
}

var encoders = sync.Pool{New: func() any { return &encoder{chunks: make([][]byte, 1)} }}

func (o Options) newEncoder() *encoder {
	lim := o.Limits.WithDefaults()
	e := encoders.Get().(*encoder)
	*e = encoder{maxDepth: lim.Depth, maxItems: lim.Items, chunks: e.chunks}
	return e
}

func (e *encoder) release() { encoders.Put(e) }

const chunkSize = 56 << 10

// nextChunk puts a full chunk by, and returns an empty one.
func (e *encoder) nextChunk(full []byte) []byte {
	e.chunks[e.full] = full
	if e.full++; e.full == len(e.chunks) {
		e.chunks = append(e.chunks, make([]byte, 0, chunkSize+8<<10)) // with room for the item that fills it
	}
	return e.chunks[e.full][:0]
}

func (e *encoder) fail(err error) {
	if e.err == nil {
		e.err = &ShapeError{Err: err}
	}
}

// passed adds a step to the pointer of an error on its way out.
func (e *encoder) passed(token string) { e.err.Pointer = "/" + token + e.err.Pointer }

func (e *encoder) document(dst []byte, doc *Document) []byte {
	if doc == nil {
		e.fail(errors.New("the document is nil"))
		return dst
	}
	e.depth++
	dst = e.resource(append(dst, '{'), `"verbose":`, &doc.Root)
	return closeWith(e.unknown(dst, doc.Unknown), '}')
}

func (e *encoder) item(dst []byte, item Item) []byte {
	e.depth++
	e.items++
	switch {
	case e.depth > e.maxDepth:
		e.fail(&limits.Error{Limit: limits.Depth, Max: int64(e.maxDepth)})
	case e.items > e.maxItems:
		e.fail(&limits.Error{Limit: limits.Items, Max: int64(e.maxItems)})
	case item.common().empty != 0:
		dst = closeWith(e.appendBySlots(append(dst, '{'), item), '}')
	default:
		dst = closeWith(item.appendMembers(e, append(dst, '{')), '}')
	}
	e.depth--
	return dst
}

// closeWith ends an array or object in which every entry is followed by a comma.
func closeWith(dst []byte, bracket byte) []byte {
	if last := len(dst) - 1; dst[last] == ',' {
		dst[last] = bracket
		return dst
	}
	return append(dst, bracket)
}

func appendItems[T any, P itemPointer[T]](e *encoder, dst []byte, items []*T) []byte {
	e.depth++
	dst = append(dst, '[')
	for i, item := range items {
		if item == nil {
			e.fail(errors.New("the item is nil"))
		} else {
			if len(dst) >= chunkSize && e.chunked {
				dst = e.nextChunk(dst)
			}
			dst = append(e.item(dst, P(item)), ',')
		}
		if e.err != nil {
			e.passed(strconv.Itoa(i))
			break
		}
	}
	e.depth--
	return closeWith(dst, ']')
}

func appendTexts(dst []byte, texts []string) []byte {
	dst = append(dst, '[')
	for _, s := range texts {
		dst = append(jsontext.AppendString(dst, s), ',')
	}
	return closeWith(dst, ']')
}

func (e *encoder) appendObject(dst []byte, v Value) []byte {
	if v.Kind() != Object {
		e.fail(errors.New("this must be an object, not " + jsontext.Kind(v.Kind()).Noun()))
	}
	if len(v.String()) > 2*(e.maxDepth-e.depth) {
		e.checkDepth(v, e.maxDepth-e.depth)
	}
	return append(dst, v.String()...)
}

// checkDepth refuses a value that nests deeper than so many levels. Counting its brackets mostly spares the scan.
func (e *encoder) checkDepth(v Value, room int) {
	if strings.Count(v.String(), "[")+strings.Count(v.String(), "{") > room && jsontext.Text(v).Depth() > room {
		e.fail(&limits.Error{Limit: limits.Depth, Max: int64(e.maxDepth)})
	}
}

func (e *encoder) unknown(dst []byte, v Value) []byte {
	if v.Exists() && v.Kind() != Object {
		e.fail(errors.New("the unknown members must be an object, not " + jsontext.Kind(v.Kind()).Noun()))
	} else if members := v.String(); len(members) > len("{}") {
		e.checkDepth(v, e.maxDepth-e.depth+1) // its own level is the item's
		dst = append(append(dst, members[1:len(members)-1]...), ',')
	}
	return dst
}
