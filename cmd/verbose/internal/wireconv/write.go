package wireconv

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire"
	"github.com/verbose-go/hypermedia/wire/conjure"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/eva"
	"github.com/verbose-go/hypermedia/wire/hayson"
)

// unplaced returns an error with its pointer and no position, which the reader of the input will supply.
func unplaced(cause error) *wire.Error {
	if e, ok := errors.AsType[*wire.Error](cause); ok {
		return &wire.Error{Pointer: e.Pointer, Err: e.Err}
	}
	return &wire.Error{Err: cause}
}

// in places an error inside a member or an element.
func in(step string, cause error) error {
	e := unplaced(cause)
	e.Pointer = pointerTo(step) + e.Pointer
	return e
}

func inEntry(key edn.Value, cause error) error { return in(stepOf(key), cause) }

// stepOf returns what stands for a key in a pointer into EDN.
func stepOf(key edn.Value) string {
	if s, ok := key.(edn.String); ok {
		return string(s)
	}
	return show(key)
}

func show(v edn.Value) string {
	if v == nil {
		return "nil"
	}
	return v.String()
}

func (c *converter) cannotHold(what string) error { return fmt.Errorf("%s cannot hold %s", c.To, what) }

func (c *converter) cannotHoldValue(v edn.Value, role string) error {
	return c.cannotHold(fmt.Sprintf("the %s %s%s", edn.KindOf(v), text.Printable(text.Shorten(show(v), 40)), role))
}

func (c *converter) writeResult(v edn.Value, err error) error {
	if err != nil {
		return err
	}
	return c.write(v)
}

func (c *converter) write(v edn.Value) error {
	switch c.To {
	case EDN:
		return c.line(c.edn().Marshal(v))
	case Eva:
		params := eva.Params{Transport: c.transport, Verbosity: c.Verbosity}
		if c.transport == eva.TransportEDN {
			params.Verbosity = ""
		}
		if c.Envelope && c.transport == "" {
			params.Transport = eva.TransportStruct
		}
		return c.line(eva.Options{Limits: c.Limits, Params: params}.Marshal(v))
	case Hayson:
		h, err := c.toHayson(v)
		if err != nil {
			return err
		}
		return c.line(hayson.Options{Limits: c.Limits}.Marshal(h))
	case JSON:
		return c.line(c.appendJSON(nil, v, nil))
	}
	return c.writeTyped(v)
}

// writeTyped writes EDN as JSON, and has Conjure's reader hold that to the type.
func (c *converter) writeTyped(v edn.Value) error {
	data, err := c.appendJSON(nil, v, c.typ)
	if err != nil {
		return err
	}
	o := c.conjure(!c.Lossy)
	o.Limits.DocumentBytes = len(data)
	typed, err := o.Parse(c.typ, data)
	if err != nil {
		e := unplaced(err)
		e.Pointer = c.pointerInEDN(v, e.Pointer)
		return e
	}
	if c.Lossy {
		c.warnOfWrittenFields(v, data)
	}
	return c.writeConjure(typed)
}

// writeConjure writes nothing for an absent optional in the plain format, where a parameter is left out.
func (c *converter) writeConjure(v conjure.Value) error {
	switch {
	case c.To == ConjureCanonical:
		return c.line(c.conjure(false).Canonical(v))
	case c.To != ConjurePlain:
		return c.line(c.conjure(false).Marshal(v))
	case v == nil:
		return nil
	}
	plain, err := conjure.FormatPlain(v)
	return c.line([]byte(plain), err)
}

// digitsOf returns an exact number as JSON has it.
func digitsOf(v edn.Value) (string, bool) {
	switch v := v.(type) {
	case edn.Int:
		return v.String(), true
	case edn.BigInt:
		return v.Digits(), true
	case edn.Decimal:
		return v.Digits(), true
	}
	return "", false
}

func (c *converter) toHayson(v edn.Value) (hayson.Value, error) {
	if digits, ok := digitsOf(v); ok {
		return hayson.Options{Limits: c.Limits}.ValueOf(json.Number(digits))
	}
	switch v := v.(type) {
	case nil:
		return nil, nil
	case edn.Bool:
		return hayson.Bool(v), nil
	case edn.String:
		return hayson.Str(v), nil
	case edn.Float:
		return hayson.Number{Val: float64(v)}, nil
	case edn.Inst:
		return hayson.DateTime{Time: v.Time}, nil
	case edn.List:
		return c.toHayson(edn.Vector(v))
	case edn.Vector:
		items, err := each(v, c.toHayson)
		return hayson.List(items), err
	case edn.Map:
		return c.toDict(v)
	}
	if c.Lossy {
		return c.toHayson(nearest(v))
	}
	return nil, c.cannotHoldValue(v, "")
}

func (c *converter) toDict(m edn.Map) (hayson.Value, error) {
	dict := make(hayson.Dict, 0, m.Len())
	var names jsontext.Names
	for key, value := range m.All() {
		name, err := c.tagName(key, &names)
		if err != nil {
			return nil, inEntry(key, err)
		}
		h, err := c.toHayson(value)
		if err != nil {
			return nil, inEntry(key, err)
		}
		dict = append(dict, hayson.Tag{Name: name, Value: h})
	}
	return dict, nil
}

// tagName returns the name that a key has in a dict. Without Lossy, Hayson's writer judges whether it is legal.
func (c *converter) tagName(key edn.Value, taken *jsontext.Names) (string, error) {
	if !c.Lossy {
		name, ok := key.(edn.String)
		if !ok {
			return "", c.cannotHoldValue(key, " as a key")
		}
		return string(name), nil
	}
	name, err := c.keyText(key)
	if err != nil {
		return "", err
	}
	name = legalTagName(name)
	return name, c.claim(name, taken)
}
