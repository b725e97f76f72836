// Package jsonwire is where the formats that are written in JSON meet the module's JSON scanner.
package jsonwire

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
)

// Read checks one JSON text against the limits, each JSON value being an element. It
// refuses a repeated key and half of a surrogate pair, so the formats need not look.
func Read(data []byte, lim limits.Config) (jsontext.Node, error) {
	lim = lim.WithDefaults()
	return read(data, lim, lim.Depth, func(Opening) bool { return true })
}

// ReadWrapped is [Read] for a format that spends up to three levels of JSON on one
// of its own, and so holds the limit on depth itself. isLevel lets a large text that is too
// deep be refused before it is read, and may miss levels.
func ReadWrapped(data []byte, lim limits.Config, isLevel func(Opening) bool) (jsontext.Node, error) {
	lim = lim.WithDefaults()
	return read(data, lim, 3*min(lim.Depth, math.MaxInt/4)+4, isLevel)
}

func read(data []byte, lim limits.Config, depth int, isLevel func(Opening) bool) (root jsontext.Node, err error) {
	src, _, bad := jsontext.Decode(data, lim.DocumentBytes)
	if bad == nil {
		if at, past := excess(src, lim, depth, isLevel); past != nil {
			return root, fault.Locate(fault.Of(past), src, at)
		}
		root, bad = jsontext.Parse(src, depth)
	}
	if bad != nil {
		e := &wire.Error{Line: bad.Line, Column: bad.Column, Offset: bad.Offset, Pointer: bad.Pointer, Err: bad.Err}
		past, isLimit := errors.AsType[*limits.Error](bad.Err)
		if e.Syntax = !isLimit; isLimit && past.Limit == limits.Depth {
			e.Err = fault.Limit(limits.Depth, lim.Depth)
		}
		return root, e
	}
	for key := range jsontext.Duplicates(src) {
		e := fault.Of(fmt.Errorf("the key %s is repeated", text.Quote(key.Text())))
		e.Pointer = jsontext.PointerAt(src, key.End())
		return root, fault.Locate(e, src, key.Start())
	}
	if at := loneSurrogate(src); at >= 0 {
		return root, atOffset(src, at, errors.New("the string has half of a surrogate pair, which is no character"))
	}
	return root, nil
}

// loneSurrogate returns the offset of the first escape in valid JSON that is half of a pair, or -1.
func loneSurrogate(src string) int {
	for i := 0; ; {
		next := strings.IndexByte(src[i:], '\\')
		if next < 0 {
			return -1
		}
		switch i += next; {
		case src[i+1] != 'u' || src[i+2]|0x20 != 'd' || src[i+3] < '8':
			i += 2
		case strings.HasPrefix(src[i+6:], `\u`) && utf8.ValidString(jsontext.Unquote(`"`+src[i:i+12]+`"`)):
			i += 12
		default:
			return i
		}
	}
}

func atOffset(src string, offset int, cause error) error {
	return fault.Locate(&wire.Error{Pointer: jsontext.PointerAt(src, offset), Err: cause}, src, offset)
}

// At returns an error at a value.
func At(n jsontext.Node, cause error) error {
	if e, ok := cause.(*wire.Error); ok && e.Line == 0 { //nolint:errorlint // only a bare one adds nothing to its cause
		cause = e.Err
	}
	return atOffset(n.Source(), n.Start(), cause)
}

// Errorf returns an error at a value.
func Errorf(n jsontext.Node, format string, args ...any) error {
	return At(n, fmt.Errorf(format, args...))
}

// Want returns an error unless a value is of that kind. The subject says what the value is for.
func Want(n jsontext.Node, kind jsontext.Kind, subject string) error {
	if n.Kind() != kind {
		return Errorf(n, "%s must be %s, not %s", subject, kind.Noun(), n.Kind().Noun())
	}
	return nil
}

// Locate gives an error that has only a pointer its position in the text.
func Locate(root jsontext.Node, cause error) error {
	if cause == nil {
		return nil
	}
	e := fault.Of(cause)
	at, _ := jsontext.NewLocator(root).Find(e.Pointer)
	return fault.Locate(e, root.Source(), at.Value.Start())
}

// Len counts the elements of an array, so that their slice is made once.
func Len(array jsontext.Node) (n int) {
	for range array.Elements() {
		n++
	}
	return n
}
