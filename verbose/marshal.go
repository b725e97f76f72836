package verbose

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/verbose-go/hypermedia/internal/bounded"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
)

// Marshal writes a document as compact JSON, its members in canonical order.
//
// It writes nothing that [Parse] would refuse, though it does not bound the size of its output.
// The error is a [*ShapeError]: for a nil item, properties that are not an object, an array or
// object as the value of a field or an option, an unknown member with the name of a known one,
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
	out := e.document(e.scratch[:0], doc)
	switch {
	case e.err != nil:
		return nil, e.failure()
	case len(out) > longOutput && cap(out) > cap(e.scratch) && cap(out)-len(out) <= len(out)/8:
		return out, nil // the buffer was made for this document, and fits it
	}
	e.scratch = out
	return bytes.Clone(out), nil
}

// Append is like the function [Append].
func (o Options) Append(dst []byte, doc *Document) ([]byte, error) {
	e := o.newEncoder()
	defer e.release()
	e.callerCapacity = cap(dst)
	out := e.document(dst, doc)
	if e.err != nil {
		return dst, e.failure()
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
		return nil, e.failure()
	}
	return data, nil
}

// encoder holds what writing must count. After an error it writes no more items.
type encoder struct {
	depth, maxDepth int
	items, maxItems int
	root            *Resource // of the document; nil where an item is written alone
	lenient         bool      // the output is a view of the model, which nobody will parse as a document
	err             *ShapeError
	errorPath       []string // the tokens of its pointer, innermost first
	scratch         []byte   // kept from use to use
	callerCapacity  int      // the size of the caller's buffer, which is not left while it may be enough
}

var encoders = sync.Pool{New: func() any { return new(encoder) }}

func (o Options) newEncoder() *encoder {
	lim := o.Limits.WithDefaults()
	e := encoders.Get().(*encoder)
	*e = encoder{maxDepth: lim.Depth, maxItems: lim.Items, scratch: e.scratch}
	return e
}

func (e *encoder) release() {
	e.root = nil
	encoders.Put(e)
}

// longOutput is the size from which growing a buffer takes some thought: append alone would copy it many times over.
const longOutput = 32 << 10

// grow makes room for more bytes, in a buffer at least twice as large if there is none.
func (e *encoder) grow(dst []byte, more int) []byte {
	if cap(dst)-len(dst) >= more || len(dst) <= e.callerCapacity || e.err != nil {
		return dst
	}
	e.scratch = dst
	return append(make([]byte, 0, len(dst)+max(more, len(dst))), dst...)
}

func (e *encoder) fail(err error) {
	if e.err == nil {
		e.err = &ShapeError{Err: err}
	}
}

// addToErrorPath notes a step that an error has taken on its way out.
func (e *encoder) addToErrorPath(token string) { e.errorPath = append(e.errorPath, token) }

// failure returns the error with its pointer.
func (e *encoder) failure() error {
	var pointer strings.Builder
	for _, token := range slices.Backward(e.errorPath) {
		pointer.WriteString("/" + token)
	}
	e.err.Pointer = pointer.String()
	return e.err
}

func (e *encoder) document(dst []byte, doc *Document) []byte {
	if doc == nil {
		e.fail(errors.New("the document is nil"))
		return dst
	}
	if doc.Unknown.Get(namespace).Exists() {
		e.failAt(namespace, errors.New(`the document's Unknown has "verbose", which is the name of its Root`))
	}
	e.root = &doc.Root
	e.depth++
	dst = e.resource(append(dst, '{'), `"verbose":`, &doc.Root)
	return jsontext.CloseWith(e.unknown(dst, doc.Unknown), '}')
}

func (e *encoder) item(dst []byte, item Item) []byte {
	e.depth++
	e.items++
	common := item.common()
	if e.depth >= e.maxDepth || e.items > e.maxItems || common.empty != 0 {
		dst = e.rareItem(dst, item)
	} else {
		dst = item.appendMembers(e, append(dst, '{'))
		if common.hasTail() {
			dst = e.tail(dst, item)
		}
		dst = jsontext.CloseWith(dst, '}')
	}
	e.depth--
	return dst
}

// rareItem writes an item that keeps an empty string, or that stands at or past a limit.
func (e *encoder) rareItem(dst []byte, item Item) []byte {
	switch {
	case e.depth > e.maxDepth:
		e.failOnDepth()
	case e.items > e.maxItems:
		e.fail(bounded.OutputError(limits.Items, e.maxItems))
	default:
		dst = jsontext.CloseWith(e.appendBySlots(append(dst, '{'), item), '}')
	}
	return dst
}

func appendItems[T any, P itemPointer[T]](e *encoder, dst []byte, items []*T) []byte {
	if len(dst) > longOutput {
		dst = e.grow(dst, 4<<10)
	}
	dst = append(dst, '[')
	e.depth++
	if sample := max(leastSample, len(items)/32); len(items) > 2*leastSample {
		start := len(dst) // the first items of a long list foretell the size of the rest
		dst = appendRun[T, P](e, dst, items[:sample], 0)
		rest := (len(dst) - start) / sample * (len(items) - sample)
		dst = appendRun[T, P](e, e.grow(dst, rest+rest/16), items, sample)
	} else {
		dst = appendRun[T, P](e, dst, items, 0)
	}
	e.depth--
	return jsontext.CloseWith(dst, ']')
}

const leastSample = 16

// appendRun writes the items from the i'th on, each with a comma.
func appendRun[T any, P itemPointer[T]](e *encoder, dst []byte, items []*T, i int) []byte {
	for ; i < len(items) && e.err == nil; i++ {
		if items[i] == nil {
			e.fail(errors.New("the item is nil"))
		} else {
			dst = append(e.item(dst, P(items[i])), ',')
		}
		if e.err != nil {
			e.addToErrorPath(strconv.Itoa(i))
		}
	}
	return dst
}

func appendTexts(dst []byte, texts []string) []byte {
	dst = append(dst, '[')
	if len(texts) == 1 {
		return append(jsontext.AppendString(dst, texts[0]), ']')
	}
	for _, s := range texts {
		dst = append(jsontext.AppendString(dst, s), ',')
	}
	return jsontext.CloseWith(dst, ']')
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

func (e *encoder) unknown(dst []byte, v Value) []byte {
	if v.Exists() && v.Kind() != Object {
		e.fail(errors.New("the unknown members must be an object, not " + jsontext.Kind(v.Kind()).Noun()))
	} else if members := v.String(); len(members) > len("{}") {
		e.checkDepth(v, e.maxDepth-e.depth+1) // its own level is the item's
		dst = append(append(dst, members[1:len(members)-1]...), ',')
	}
	return dst
}
