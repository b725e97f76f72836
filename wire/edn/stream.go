package edn

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/mapping"
)

// Decoder reads a stream of zero or more elements in UTF-8. It holds one element at a time,
// to which the limits apply, and never waits for input past that element's end.
type Decoder struct {
	in      *bufio.Reader
	options Options
	piece   []byte
	start   text.Position // of the next piece in the stream
	offset  int64
	err     error // has ended the stream
}

// NewDecoder returns a decoder that reads from r, through a buffer.
func NewDecoder(r io.Reader) *Decoder { return Options{}.NewDecoder(r) }

// NewDecoder is the function [NewDecoder] with these options.
func (o Options) NewDecoder(r io.Reader) *Decoder {
	return &Decoder{in: bufio.NewReader(r), options: o, start: text.Position{Line: 1, Column: 1}}
}

// Decode reads the next element into what target points at, which may be a [Value]. It returns
// io.EOF after the last. If the element only does not suit the target, the stream can go on.
func (d *Decoder) Decode(target any) error {
	if err := mapping.CheckTarget(target); err != nil {
		return err
	}
	if d.err != nil {
		return d.err
	}
	src, err := d.next()
	var v Value
	if err == nil {
		var found bool
		if v, found, err = newParser(src, d.options).whole(); err == nil && !found {
			err = io.EOF
		}
	}
	if err != nil {
		d.err = d.place(err)
		return d.err
	}
	err = d.place(d.options.assignFrom(src, v, target))
	d.start, d.offset = d.inStream(text.PositionOf(src, len(src))), d.offset+int64(len(src))
	return err
}

// next returns the text up to the end of the next element, or of the stream.
func (d *Decoder) next() (string, error) {
	if err := d.skipMark(); err != nil {
		return "", err
	}
	f := framer{budget: fault.NewBudget(d.options.Limits)}
	for d.piece = d.piece[:0]; ; {
		if _, err := d.in.Peek(1); errors.Is(err, io.EOF) {
			return string(d.piece), nil
		} else if err != nil {
			return "", err
		}
		buffered, _ := d.in.Peek(d.in.Buffered())
		end, done, err := frame(&f, buffered)
		d.piece = append(d.piece, buffered[:end]...)
		_, _ = d.in.Discard(end) // it is in the buffer
		if most := f.budget.Limits.DocumentBytes; len(d.piece) > most {
			return "", fault.Locate(fault.Of(fault.Limit(limits.DocumentBytes, most)), "", 0)
		}
		if err != nil {
			return "", fault.Locate(fault.Of(err), string(d.piece), len(d.piece))
		}
		if done {
			return string(d.piece), nil
		}
	}
}

// skipMark passes a byte-order mark at the start of the stream.
func (d *Decoder) skipMark() error {
	const mark = "\uFEFF"
	for n := 1; d.offset == 0 && n <= len(mark); n++ {
		switch first, err := d.in.Peek(n); {
		case err != nil && !errors.Is(err, io.EOF):
			return err
		case string(first) == mark:
			_, err = d.in.Discard(n)
			return err
		case !strings.HasPrefix(mark, string(first)):
			return nil
		}
	}
	return nil
}

func (d *Decoder) inStream(p text.Position) text.Position {
	if p.Line == 1 {
		p.Column += d.start.Column - 1
	}
	p.Line += d.start.Line - 1
	return p
}

// place turns a position in the current piece into one in the stream.
func (d *Decoder) place(err error) error {
	if e, ok := err.(*wire.Error); ok { //nolint:errorlint // one that the reader wrapped is about another text
		p := d.inStream(text.Position{Line: e.Line, Column: e.Column})
		e.Line, e.Column, e.Offset = p.Line, p.Column, e.Offset+d.offset
	}
	return err
}

// Encoder writes a stream of elements, each with a newline after it.
type Encoder struct {
	out     io.Writer
	options Options
	buffer  []byte
}

// NewEncoder returns an encoder that writes to w.
func NewEncoder(w io.Writer) *Encoder { return Options{}.NewEncoder(w) }

// NewEncoder is the function [NewEncoder] with these options.
func (o Options) NewEncoder(w io.Writer) *Encoder { return &Encoder{out: w, options: o} }

// Encode writes a [Value] or a Go value in one call to the writer. If it cannot be marshaled, nothing is written.
func (e *Encoder) Encode(source any) error {
	line, err := e.options.append(e.buffer[:0], source)
	if err != nil {
		return err
	}
	e.buffer = append(line, '\n') //nolint:gocritic // line is the buffer, grown
	_, err = e.out.Write(e.buffer)
	return err
}
