package engine

import (
	"iter"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
)

// draft is the JSON that a model gives before any notes are applied. Each value in it is followed by a comma.
//
// The methods that write take the name of a member. Inside a list that name is not written, but is the element's key.
// An element that no item owns needs a key, under which its notes are stored and by which its source is found.
type draft struct {
	out       []byte
	checkAt   int         // the length of out from which begin must look at the room that is left
	open      []container // innermost last; just past its end stands the one that was closed last
	mayBeDeep bool        // false while containers and values each nest at most half as deep as the limit

	// The structure of the text is recorded only where there are notes to apply or to take.
	recording bool
	parts     []part
	names     jsontext.Names // see namesIn
}

// part is a value in the draft. Those inside it follow it directly.
type part struct {
	name       string
	start, end int
	next       int   // the index of the first part that is not inside it
	owner      *Item // or nil: then its notes are among those of what holds it
	keyOf      keyFunc
	kind       partKind
	short      bool // with only one entry, it is by default written as that entry
	bare       bool // it is an object with one member, which can stand for it
}

type partKind uint8

const (
	textPart   partKind = iota // finished JSON
	spreadPart                 // several members, as finished JSON
	objectPart
	listPart
	comparedPart // an object whose notes are taken
)

// keyFunc returns the key of an element of a list in a source. It is called in the order of the elements.
type keyFunc = func(index int, element jsontext.Node) string

// inside yields the indexes of the entries of a part.
func (d *draft) inside(i int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for entry := i + 1; entry < d.parts[i].next && yield(entry); {
			entry = d.parts[entry].next
		}
	}
}

// namesIn returns the names of the members of an object, but for a spread. They are valid until it is called again.
func (d *draft) namesIn(object int) *jsontext.Names {
	d.names.Reset()
	for entry := range d.inside(object) {
		if d.parts[entry].kind != spreadPart {
			d.names.Add(d.parts[entry].name)
		}
	}
	return &d.names
}

func (d *draft) textOf(i int) []byte { return d.out[d.parts[i].start:d.parts[i].end] }

// extend appends a zero element, to be filled in place. In the innermost loops that is much quicker than copying one.
func extend[T any](list *[]T) *T {
	n := len(*list)
	if n == cap(*list) {
		*list = slices.Grow(*list, n+4) // append alone would copy a long list many times over
	}
	*list = (*list)[:n+1]
	(*list)[n] = *new(T)
	return &(*list)[n]
}

// begin starts an entry of the innermost container, and returns the text to append its value to.
// That is nil if the work has stopped.
func (w *Writer) begin(name string, kind partKind) []byte {
	if len(w.out) >= w.checkAt {
		w.makeRoom()
	}
	if w.err != nil {
		return nil
	}
	out := w.out
	if len(w.open) > 0 {
		holder := &w.open[len(w.open)-1]
		if !holder.isList && kind != spreadPart {
			out = append(jsontext.AppendString(out, name), ':')
		}
		holder.entries++
		holder.lastValue = len(out)
	}
	if w.recording {
		p := extend(&w.parts)
		p.name, p.kind, p.start, p.next = name, kind, len(out), len(w.parts)
	}
	return out
}

// setOut stores only the new length where it can, since storing a pointer is slow while the collector runs.
func (d *draft) setOut(out []byte) {
	if cap(out) == cap(d.out) {
		d.out = d.out[:len(out)]
	} else {
		d.out = out
	}
}

func (w *Writer) makeRoom() {
	const margin = 1024
	most := w.limits.DocumentBytes
	if len(w.out)-most/8 > most { // notes may yet make the output somewhat shorter than its draft
		w.exceed(limits.DocumentBytes, most)
		return
	}
	if cap(w.out)-len(w.out) <= margin {
		w.reserve(2 * (len(w.out) + margin)) // append alone would copy a long text many times over
	}
	w.checkAt = min(cap(w.out)-margin, most)
}

func (d *draft) reserve(size int) {
	if cap(d.out) < size {
		d.out = append(make([]byte, 0, size), d.out...)
	}
}

// end finishes the entry that was begun last.
func (d *draft) end(out []byte) {
	if d.recording {
		d.parts[len(d.parts)-1].end = len(out)
	}
	d.setOut(append(out, ','))
}
