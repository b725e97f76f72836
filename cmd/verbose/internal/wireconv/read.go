package wireconv

import (
	"cmp"
	"errors"
	"io"
	"math"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire"
	"github.com/verbose-go/hypermedia/wire/conjure"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/eva"
	"github.com/verbose-go/hypermedia/wire/hayson"
)

// The converter is the target of each format's Unmarshal. So when it cannot write a value
// and says where in the value the fault lies, the format finds that place in the input.

func (c *converter) UnmarshalEDN(v edn.Value) error {
	c.values++
	return c.write(v)
}

func (c *converter) UnmarshalHayson(v hayson.Value) error {
	c.warnOfHayson(v)
	if c.To == Hayson {
		return c.line(hayson.Options{Limits: c.Limits}.Marshal(v))
	}
	converted, err := c.fromHayson(v)
	if err != nil {
		return err
	}
	c.haystack = v
	if err := c.write(converted); err != nil {
		e := unplaced(err)
		e.Pointer = pointerInHayson(v, e.Pointer)
		return e
	}
	return nil
}

func (c *converter) UnmarshalConjure(v conjure.Value) error {
	if c.From == Conjure {
		c.warnOfConjure()
	}
	switch {
	case c.From == JSON && v == nil:
		return c.write(nil)
	case c.From == JSON && c.To == JSON:
		return c.line([]byte(v.(conjure.Any)), nil)
	case c.To == JSON, c.To.isConjure():
		return c.writeConjure(v)
	}
	return c.writeResult(c.fromConjure(v))
}

// anyJSON lets Conjure's reader, with its limits and its checks, read plain JSON.
var anyJSON = conjure.MustParseType("optional<any>")

func (c *converter) ConjureType() *conjure.Type {
	if c.typ == nil {
		return anyJSON
	}
	return c.typ
}

func (c *converter) read(input []byte) error {
	c.input = input
	switch c.From {
	case JSON:
		if c.typ != nil {
			return c.readTypedJSON()
		}
		return c.conjure(false).Unmarshal(input, c)
	case Conjure:
		return c.conjure(false).Unmarshal(input, c)
	case Hayson:
		return hayson.Options{Limits: c.Limits}.Unmarshal(input, c)
	case EDN:
		if c.Single {
			return c.edn().Unmarshal(input, c)
		}
	}
	src, _, bad := jsontext.Decode(input, c.Limits.WithDefaults().DocumentBytes)
	switch {
	case bad != nil:
		return &wire.Error{Line: bad.Line, Column: bad.Column, Offset: bad.Offset, Syntax: bad.Cause != jsontext.PastLimit, Err: bad.Err}
	case c.From == Eva:
		return c.readEva(src)
	case c.From == ConjurePlain:
		return c.readPlain(src)
	}
	for stream := c.edn().NewDecoder(strings.NewReader(src)); ; {
		if err := stream.Decode(c); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// readTypedJSON reads plain JSON as Conjure.
// Unlike a client of Conjure, it refuses unknown fields, unless Lossy is set.
func (c *converter) readTypedJSON() error {
	v, err := c.conjure(!c.Lossy).Parse(c.typ, c.input)
	if err != nil {
		return err
	}
	if c.Lossy {
		c.warnOfConjure()
	} else if err := c.checkDoubles(c.inputJSON(), c.typ); err != nil {
		return err
	}
	return c.writeConjure(v)
}

// inputJSON returns the tree of an input that a format has read already, and so has held to the limits.
func (c *converter) inputJSON() jsontext.Node {
	lim := c.Limits
	lim.Depth = c.jsonDepth()
	root, _ := jsontext.Read(c.input, lim)
	return root
}

// jsonDepth is the deepest JSON that a value within the limit on depth can have, in any of the formats.
func (c *converter) jsonDepth() int { return 4*min(c.Limits.WithDefaults().Depth, math.MaxInt/8) + 4 }

// checkDoubles refuses a whole number in plain JSON that the double it is to become cannot hold.
func (c *converter) checkDoubles(n jsontext.Node, t *conjure.Type) error {
	if kindOf(t) == conjure.KindOptional {
		t = t.Elem()
	}
	switch kindOf(t) {
	case conjure.KindDouble:
		if digits := n.Raw(); n.Kind() == jsontext.Number && !strings.ContainsAny(digits, ".eE") && !fitsDouble(digits) {
			at, pointer := n.Place()
			cause := c.cannotHold("the integer " + text.Shorten(digits, 40) + " as double")
			return &wire.Error{Line: at.Line, Column: at.Column, Offset: int64(n.Start()), Pointer: pointer, Err: cause}
		}
	case conjure.KindList, conjure.KindSet:
		for _, element := range n.Elements() {
			if err := c.checkDoubles(element, t.Elem()); err != nil {
				return err
			}
		}
	case conjure.KindMap, conjure.KindObject, conjure.KindUnion:
		for key, value := range n.Pairs() {
			if err := c.checkDoubles(value, cmp.Or(t.Elem(), t.Member(key.Text()))); err != nil {
				return err
			}
		}
	}
	return nil
}

// readPlain drops one line break at the end. No input at all is an absent optional.
func (c *converter) readPlain(src string) error {
	if src == "" && c.typ.Kind() == conjure.KindOptional {
		return c.UnmarshalConjure(nil)
	}
	if line, ok := strings.CutSuffix(src, "\n"); ok {
		src = strings.TrimSuffix(line, "\r")
	}
	v, err := c.conjure(false).ParsePlain(c.typ, src)
	if err != nil {
		return err
	}
	return c.UnmarshalConjure(v)
}

// readEva takes values on lines of their own, as a stream of EDN is converted to.
func (c *converter) readEva(src string) error {
	options := eva.Options{Limits: c.Limits}
	for start := 0; ; {
		end := len(src)
		if !c.Single {
			end = start + c.valueEnd(src[start:])
		}
		piece := []byte(src[start:end])
		if c.transport = ""; c.To == Eva && strings.Contains(src[start:end], `"meta"`) {
			_, c.transport, _ = options.ParseEnvelope(piece) // a fault is reported below
		}
		if err := options.Unmarshal(piece, c); err != nil {
			if e, ok := errors.AsType[*wire.Error](err); ok {
				e.Offset += int64(start)
				at := text.PositionOf(src, int(e.Offset))
				e.Line, e.Column = at.Line, at.Column
			}
			return err
		}
		if start = end; start == len(src) {
			return nil
		}
	}
}

// valueEnd returns the offset of the second JSON value in src, if a line break comes before it, or else the end.
func (c *converter) valueEnd(src string) int {
	if !strings.Contains(strings.TrimSpace(src), "\n") {
		return len(src)
	}
	s := jsontext.NewScanner(src, c.jsonDepth())
	s.Skip()
	end := s.Offset()
	if s.Peek(); strings.Contains(src[end:s.Offset()], "\n") {
		return s.Offset()
	}
	return len(src)
}
