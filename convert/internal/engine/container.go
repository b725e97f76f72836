package engine

import "slices"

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

// OpenList begins an array. keyOf gives the key of each element of its source in turn.
// It may be nil if an item owns each element.
func (w *Writer) OpenList(name string, keyOf keyFunc) { w.OpenGroup(name, 0, false, keyOf) }

// OpenGroup begins a list that will have so many elements. If it is short, a lone element stands without an array.
func (w *Writer) OpenGroup(name string, elements int, short bool, keyOf keyFunc) {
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
		// Nothing more will look at its text or inside it, so a large source is compared in little memory.
		w.spend(p.end - p.start)
		p.end, p.next = p.start, c.part+1
		w.parts = slices.Delete(w.parts, p.next, len(w.parts))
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
// While notes are taken it may be empty, so it serves only to decide on [Writer.Undo].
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
		w.parts = slices.Delete(w.parts, c.part, len(w.parts))
	}
}
