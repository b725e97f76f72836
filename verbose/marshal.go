package verbose

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"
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
	e.pooled = true
	if e.scratch = e.document(e.scratch[:0], doc); e.err != nil {
		return nil, e.err
	}
	return bytes.Clone(e.scratch), nil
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
	scratch         []byte
	pooled          bool // the output goes to scratch, not to the caller's buffer
}

var encoders = sync.Pool{New: func() any { return new(encoder) }}

func (o Options) newEncoder() *encoder {
	lim := o.Limits.WithDefaults()
	e := encoders.Get().(*encoder)
	*e = encoder{maxDepth: lim.Depth, maxItems: lim.Items, scratch: e.scratch}
	return e
}

func (e *encoder) release() { encoders.Put(e) }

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
		if len(dst) > 1<<16 && cap(dst)-len(dst) < 1<<12 && e.pooled {
			dst = slices.Grow(dst, 2*len(dst)) // append alone would copy a large document many times over
		}
		if item == nil {
			e.fail(errors.New("the item is nil"))
		} else {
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

// The functions below write one member and its comma, if it is present. The key comes quoted,
// with its colon. Each is split in two so that the test for absence is inlined.

func (c *Common) text(dst []byte, m member, s string) []byte {
	if s == "" && c.empty == 0 {
		return dst
	}
	return c.presentText(dst, m, s)
}

func (c *Common) presentText(dst []byte, m member, s string) []byte {
	if s == "" && !c.empty.has(m) {
		return dst
	}
	return append(jsontext.AppendString(append(dst, memberKeys[m]...), s), ',')
}

func texts(dst []byte, m member, list []string) []byte {
	if list == nil {
		return dst
	}
	return presentTexts(dst, m, list)
}

func presentTexts(dst []byte, m member, list []string) []byte {
	return append(appendTexts(append(dst, memberKeys[m]...), list), ',')
}

func scalar(dst []byte, m member, v Value) []byte {
	if !v.Exists() {
		return dst
	}
	return append(append(append(dst, memberKeys[m]...), v.String()...), ',')
}

func (e *encoder) object(dst []byte, m member, v Value) []byte {
	if v.Exists() && v.Kind() != Object && e.err == nil {
		e.fail(errors.New("this must be an object, not " + jsontext.Kind(v.Kind()).Noun()))
		e.passed(memberNames[m])
	}
	return scalar(dst, m, v)
}

func (e *encoder) unknown(dst []byte, v Value) []byte {
	if v.Exists() && v.Kind() != Object {
		e.fail(errors.New("the unknown members must be an object, not " + jsontext.Kind(v.Kind()).Noun()))
	} else if members := v.String(); len(members) > len("{}") {
		dst = append(append(dst, members[1:len(members)-1]...), ',')
	}
	return dst
}

func (e *encoder) resource(dst []byte, key string, r *Resource) []byte {
	if r == nil || e.err != nil {
		return dst
	}
	if dst = e.item(append(dst, key...), r); e.err != nil {
		e.passed(key[1 : len(key)-2])
	}
	return append(dst, ',')
}

func list[T any, P itemPointer[T]](e *encoder, dst []byte, m member, items []*T) []byte {
	if items == nil {
		return dst
	}
	return presentList[T, P](e, dst, m, items)
}

func presentList[T any, P itemPointer[T]](e *encoder, dst []byte, m member, items []*T) []byte {
	if e.err != nil {
		return dst
	}
	if dst = appendItems[T, P](e, append(dst, memberKeys[m]...), items); e.err != nil {
		e.passed(memberNames[m])
	}
	return append(dst, ',')
}

// memberKeys holds each member's name as it is written before its value.
var memberKeys = func() (keys [memberCount]string) {
	for m, name := range memberNames {
		keys[m] = `"` + name + `":`
	}
	return keys
}()
