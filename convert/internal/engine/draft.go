package engine

import (
	"cmp"
	"iter"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// draft is the JSON that a model gives before any notes are applied. Each value in it is followed by a comma.
//
// The methods that write take the name of a member. In a list that is not written, and is the element's key:
// an element that no item owns needs one, by which its notes are stored and its source is found.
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

// container is an object or a list while it is being written.
type container struct {
	from, start int // the offsets of its name and of its value
	lastValue   int // the offset of the value of its last entry
	entries     int
	part        int // its index in parts, if it is recorded
	recorded    bool
	isList      bool
	closer      byte // 0 for a list that is written as its one element
}

// part is a value in the draft. Those inside it follow it directly.
type part struct {
	name       string
	start, end int
	next       int   // the index of the first part that is not inside it
	owner      *Item // or nil: then its notes are among those of what holds it
	keyOf      KeyFunc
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

// KeyFunc returns the key of an element of a list in a source. It is called in the order of the elements.
type KeyFunc func(index int, element jsontext.Node) string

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

func (w *Writer) raw(name, json string, kind partKind) {
	if json == "" {
		return
	}
	w.mayBeDeep = w.mayBeDeep || mayNest(json, w.limits.Depth/2)
	if out := w.begin(name, kind); out != nil {
		w.end(append(out, json...))
	}
}

// Value writes a value, unless it is absent.
func (w *Writer) Value(name string, value verbose.Value) { w.raw(name, value.String(), textPart) }

// Spread writes the members of an object, which must have none of the format's own.
// In a source they stand for all the members but those.
func (w *Writer) Spread(object verbose.Value) {
	if json := object.String(); json != "" {
		w.raw("", json[1:len(json)-1], spreadPart)
	}
}

// Flag writes true, if it is.
func (w *Writer) Flag(name string, set bool) {
	if set {
		w.raw(name, "true", textPart)
	}
}

// String writes a string, even an empty one.
func (w *Writer) String(name, text string) {
	if out := w.begin(name, textPart); out != nil {
		w.end(jsontext.AppendString(out, text))
	}
}

// Text writes a string, unless it is empty.
func (w *Writer) Text(name, text string) {
	if text != "" {
		w.String(name, text)
	}
}

// Texts writes an array of strings, unless it is empty. Unless convert is nil, each goes through that.
func (w *Writer) Texts(name string, texts []string, convert func(string) string) {
	if len(texts) == 0 {
		return
	}
	out := w.begin(name, textPart)
	if out == nil {
		return
	}
	out = append(out, '[')
	for i := 0; i < len(texts) && len(out)/2 <= w.limits.DocumentBytes; i++ {
		text := texts[i]
		if convert != nil {
			text = convert(text)
		}
		out = append(jsontext.AppendString(out, text), ',')
	}
	w.end(jsontext.CloseWith(out, ']'))
}

// Title writes and keeps the one text that a format has for an item: its title, or else its label.
func (w *Writer) Title(name string, at *Item) {
	if at.has&(mTitle|mLabel) != 0 {
		w.caption(name, at, cmp.Or(at.Title, at.Label))
	}
}

// Label is like [Writer.Title], but prefers the label.
func (w *Writer) Label(name string, at *Item) {
	if at.has&(mTitle|mLabel) != 0 {
		w.caption(name, at, cmp.Or(at.Label, at.Title))
	}
}

func (w *Writer) caption(name string, at *Item, text string) {
	w.String(name, text)
	at.keepCaption(text)
}

// Name writes and keeps the name of an item.
func (w *Writer) Name(name string, at *Item) {
	w.Text(name, at.Name)
	at.keep(mName)
}

// ResponseType writes and keeps the first response type of an item, and loses the others.
func (w *Writer) ResponseType(name string, at *Item) {
	if at.has&mResponseTypes != 0 {
		types := at.ResponseTypes()
		w.Text(name, types[0])
		at.keep(mResponseTypes)
		at.loseOthers("responseTypes", len(types), 0)
	}
}

// Open begins an object that stands for an item, or with nil for none.
// The objects inside it may stand only for what the item holds, and for templates.
func (w *Writer) Open(name string, owner *Item) {
	if !w.push(name, objectPart, '{', '}') || !w.recording || owner == nil {
		return
	}
	p := &w.parts[len(w.parts)-1]
	p.owner = owner
	if w.comparison == nil && !owner.holdsNotes && !w.templatesHoldNotes {
		p.kind = textPart
		w.recording = false // until it is closed
	}
}

// OpenList begins an array. keyOf may be nil if an item owns each element.
func (w *Writer) OpenList(name string, keyOf KeyFunc) { w.OpenGroup(name, 0, false, keyOf) }

// OpenGroup begins a list that will have so many elements. If it is short, a lone element stands without an array.
func (w *Writer) OpenGroup(name string, elements int, short bool, keyOf KeyFunc) {
	opener, closer := byte('['), byte(']')
	if short && elements == 1 {
		opener, closer = 0, 0
	}
	if w.push(name, listPart, opener, closer) && w.recording {
		list := &w.parts[len(w.parts)-1]
		list.short, list.keyOf = short, keyOf
	}
}

func (w *Writer) push(name string, kind partKind, opener, closer byte) bool {
	out := w.begin(name, kind)
	if out == nil {
		return false
	}
	c := extend(&w.open)
	c.from, c.start, c.closer, c.isList = len(w.out), len(out), closer, kind == listPart
	c.part, c.recorded = len(w.parts)-1, w.recording
	w.mayBeDeep = w.mayBeDeep || len(w.open) > w.limits.Depth/2
	if opener != 0 {
		out = append(out, opener)
	}
	w.setOut(out)
	return true
}

func (d *draft) pop() *container {
	c := &d.open[len(d.open)-1]
	d.open = d.open[:len(d.open)-1]
	d.recording = c.recorded
	return c
}

func (d *draft) lastClosed() *container { return &d.open[:len(d.open)+1][len(d.open)] }

// Close ends the innermost object or list.
func (w *Writer) Close() {
	if w.err != nil {
		return
	}
	c := w.pop()
	if c.closer != 0 {
		if c.entries > 0 {
			w.out = w.out[:len(w.out)-len(",")]
		}
		w.out = append(w.out, c.closer, ',')
	}
	if !c.recorded {
		return
	}
	p := &w.parts[c.part]
	p.end, p.next = len(w.out)-len(","), len(w.parts)
	if p.owner != nil && w.comparison != nil && w.comparison.early(c.part) {
		w.spend(p.end - p.start) // nothing more will look at its text or inside it
		p.end, p.next = p.start, c.part+1
		w.parts = w.parts[:p.next]
		w.out = append(w.out[:p.end], ',')
	}
}

// CloseOrOmit is like [Writer.Close], but takes back an object or list that is empty.
func (w *Writer) CloseOrOmit() {
	if w.err != nil || w.open[len(w.open)-1].entries > 0 {
		w.Close()
		return
	}
	w.pop()
	w.Undo()
}

// CloseBare ends an object whose member, if it has only one, can stand for it. With short it does by default.
func (w *Writer) CloseBare(short bool) {
	if w.err != nil {
		return
	}
	c := &w.open[len(w.open)-1]
	if short && c.entries == 1 {
		w.out = append(w.out[:c.start], w.out[c.lastValue:]...)
		c.closer = 0
		if w.recording {
			member := &w.parts[c.part+1]
			member.start, member.end = c.start, len(w.out)-len(",")
		}
	}
	if w.recording {
		w.parts[c.part].short, w.parts[c.part].bare = short, c.entries == 1
	}
	w.Close()
}

// Last returns the text of the object or list that was just closed. It is valid until that is taken back.
func (w *Writer) Last() []byte {
	if w.err != nil {
		return nil
	}
	return w.out[w.lastClosed().start : len(w.out)-len(",")]
}

// Undo takes back the object or list that was just closed. What was kept in it stays kept.
func (w *Writer) Undo() {
	if w.err != nil {
		return
	}
	c := w.lastClosed()
	w.out = w.out[:c.from]
	w.open[len(w.open)-1].entries--
	if w.comparison != nil {
		w.comparison.discard(c.part, len(w.parts))
	}
	if c.recorded {
		w.parts = w.parts[:c.part]
	}
}
