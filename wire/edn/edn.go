package edn

import (
	"errors"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/mapping"
)

// Options changes how EDN is read and written. The zero value is the default.
type Options struct {
	// Limits bounds the bytes, depth and elements of one value, and the digits of a number.
	Limits limits.Config
	// Tags holds the handlers of tags, by their names without the #. One for inst or uuid replaces the built-in one.
	Tags map[Symbol]TagHandler
	// Strict refuses what Clojure has added to the specification: ##Inf, ##-Inf, ##NaN and namespaced maps.
	Strict bool
	// DisallowUnknownFields makes a key that no field of a struct takes an error.
	DisallowUnknownFields bool
	// Width, if positive, turns on pretty printing, into lines of that many characters where they can be broken.
	Width int
}

// TagHandler interprets the element after a tag. A result that is a [Value] takes the place
// of both. Any other is kept in [Tagged].Result, and is what [Unmarshal] stores in a target
// that can hold it. No handler runs on an element that is discarded.
type TagHandler func(Value) (any, error)

// Marshaler is a type that chooses its own EDN.
type Marshaler interface {
	MarshalEDN() (Value, error)
}

// Unmarshaler is a type that reads itself from EDN. It is given the element with any tags on it.
type Unmarshaler interface {
	UnmarshalEDN(Value) error
}

// Parse reads exactly one element. It takes a byte-order mark and UTF-16, and the result does not alias data.
func Parse(data []byte) (Value, error) { return Options{}.Parse(data) }

// Unmarshal reads exactly one element into what target points at.
func Unmarshal(data []byte, target any) error { return Options{}.Unmarshal(data, target) }

// Marshal writes a [Value] or a Go value on one line. The same value always gives the same text.
func Marshal(source any) ([]byte, error) { return Options{}.Marshal(source) }

// ValueOf returns the element that [Marshal] would write.
func ValueOf(source any) (Value, error) { return Options{}.ValueOf(source) }

// Assign stores an element in what target points at, as [Unmarshal] would.
func Assign(v Value, target any) error { return Options{}.Assign(v, target) }

// Parse is the function [Parse] with these options.
func (o Options) Parse(data []byte) (Value, error) {
	_, v, err := o.read(data)
	return v, err
}

// Unmarshal is the function [Unmarshal] with these options.
func (o Options) Unmarshal(data []byte, target any) error {
	if err := mapping.CheckTarget(target); err != nil {
		return err
	}
	src, v, err := o.read(data)
	if err != nil {
		return err
	}
	return o.assignFrom(src, v, target)
}

// Marshal is the function [Marshal] with these options.
func (o Options) Marshal(source any) ([]byte, error) { return o.append(nil, source) }

// ValueOf is the function [ValueOf] with these options.
func (o Options) ValueOf(source any) (Value, error) { return mapper.Encode(source, o.Limits) }

// Assign is the function [Assign] with these options.
func (o Options) Assign(v Value, target any) error {
	return mapper.Decode(v, target, o.Limits, o.DisallowUnknownFields)
}

func (o Options) append(dst []byte, source any) ([]byte, error) {
	v, err := o.ValueOf(source)
	if err != nil {
		return nil, err
	}
	w := newWriter(dst, o)
	if err := w.value(v); err != nil {
		return nil, fault.Of(err)
	}
	if o.Width > 0 {
		return prettyPrint(w.out[:len(dst)], v, o), nil
	}
	return w.out, nil
}

// assignFrom is Assign for a value that was read from src, in which it places an error.
func (o Options) assignFrom(src string, v Value, target any) error {
	if err := o.Assign(v, target); err != nil {
		e := fault.Of(err)
		return fault.Locate(e, src, seek(src, o, e.Pointer))
	}
	return nil
}

func (o Options) read(data []byte) (string, Value, error) {
	lim := o.Limits.WithDefaults()
	if len(data) > lim.DocumentBytes {
		return "", nil, fault.Locate(fault.Of(fault.Limit(limits.DocumentBytes, lim.DocumentBytes)), "", 0)
	}
	src, _, bad := text.Decode(data)
	if bad != nil {
		return "", nil, fault.Locate(&wire.Error{Syntax: true, Err: errors.New(bad.Cause + ": " + bad.Advice)}, src, len(src))
	}
	// Counting is far quicker than building, so a large text past a limit is refused before it takes memory.
	// The densest text, 1()1()…, has two elements in three bytes. The parser enforces the limit as well.
	if len(src)/3*2 > lim.Elements || len(src) > 16<<20 {
		if at, _, err := frame(&framer{budget: fault.NewBudget(lim)}, src); err != nil {
			return "", nil, fault.Locate(fault.Of(err), src, at)
		}
	}
	v, found, err := newParser(src, o).whole()
	if err == nil && !found {
		err = fault.Locate(&wire.Error{Syntax: true, Err: errors.New("empty input: there is no EDN element here")}, src, len(src))
	}
	return src, v, err
}

// whole reads a text that holds one element or none.
func (p *parser) whole() (v Value, found bool, err error) {
	if found, err = p.skip(); found {
		if v, err = p.value(); err == nil {
			err = p.end()
		}
	}
	if err != nil {
		e := fault.Of(err)
		return nil, false, fault.Locate(e, p.src, int(e.Offset))
	}
	return v, found, nil
}

func (p *parser) end() error {
	more, err := p.skip()
	switch {
	case !more:
	case isCloser(p.src[p.pos]):
		_, err = p.value()
	default:
		err = p.fail(p.pos, errors.New("text after the end: there must be exactly one element"))
	}
	return err
}
