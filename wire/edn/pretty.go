package edn

import "unicode/utf8"

// printer lays out a value that the writer has accepted. What fits on the rest of a
// line stays there. Otherwise a map has a line for each entry, a sequence of scalars
// fills its lines, and any other collection has a line for each element.
type printer struct {
	out    []byte
	column int
	width  int
	trial  writer
}

func prettyPrint(dst []byte, v Value, o Options) []byte {
	p := printer{out: dst, width: o.Width, trial: *newWriter(nil, o)}
	p.trial.lenient = true
	p.value(v, 0)
	return p.out
}

func (p *printer) text(s string) {
	p.out = append(p.out, s...)
	p.column += utf8.RuneCountInString(s)
}

func (p *printer) newline(indent int) {
	p.out = append(p.out, '\n')
	for range indent {
		p.out = append(p.out, ' ')
	}
	p.column = indent
}

// flat returns v on one line if that takes at most room characters. It gives up early, so
// trying at each level of a large value costs no more than the width.
func (p *printer) flat(v Value, room int) (string, bool) {
	w := &p.trial
	w.out, w.budget.Depth, w.budget.Elements, w.stop = w.out[:0], 0, 0, utf8.UTFMax*min(room, 1<<28)
	if w.value(v) != nil || utf8.RuneCount(w.out) > room {
		return "", false
	}
	return string(w.out), true
}

func isScalar(v Value) bool {
	for t, ok := v.(Tagged); ok; t, ok = v.(Tagged) {
		v = t.Value
	}
	_, _, items, _ := parts(v)
	return len(items) == 0
}

// value is told how many closing brackets will follow it on its last line.
func (p *printer) value(v Value, trailing int) {
	if line, ok := p.flat(v, p.width-p.column-trailing); ok {
		p.text(line)
		return
	}
	indent := p.column
	t, tagged := v.(Tagged)
	opener, closer, items, _ := parts(v)
	switch {
	case tagged:
		p.text("#" + string(t.Tag))
		p.follow(t.Value, indent, trailing)
	case len(items) == 0:
		p.text(show(v))
	default:
		p.text(opener)
		p.items(items, opener == "{", trailing+1)
		p.text(closer)
	}
}

// follow writes what comes after a key or a tag. It takes a line of its own when the
// key has used half of this one, so that a long key cannot indent all that is below it.
func (p *printer) follow(v Value, indent, trailing int) {
	if _, fits := p.flat(v, p.width-p.column-1-trailing); !fits && p.column > p.width/2 {
		p.newline(indent)
	} else {
		p.text(" ")
	}
	p.value(v, trailing)
}

func (p *printer) items(items []Value, isMap bool, trailing int) {
	indent, fill := p.column, !isMap
	for _, item := range items {
		fill = fill && isScalar(item)
	}
	for i, item := range items {
		after := 0
		if i == len(items)-1 {
			after = trailing
		}
		if isMap && i%2 == 1 {
			p.follow(item, indent, after)
			continue
		}
		if i > 0 && fill {
			if line, ok := p.flat(item, p.width-p.column-1-after); ok {
				p.text(" " + line)
				continue
			}
		}
		if i > 0 {
			p.newline(indent)
		}
		p.value(item, after)
	}
}
