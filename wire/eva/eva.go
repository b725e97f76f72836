package eva

import (
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/jsonwire"
	"github.com/verbose-go/hypermedia/wire/internal/mapping"
)

// Options changes how Eva's JSON is read and written. The zero value is the default.
type Options struct {
	// Limits bounds the bytes and elements of a text, the depth of the EDN in it, and the digits of a number.
	Limits limits.Config
	// Tags holds the handlers of tags, as in edn.Options.
	Tags map[edn.Symbol]edn.TagHandler
	// DisallowUnknownFields makes a key that no field of a struct takes an error.
	DisallowUnknownFields bool
	// Params says how to write: in which envelope, if any, and how tightly. Reading ignores it.
	Params Params
	// Reshape writes connection references, snapshot references and inline functions as maps in
	// the long form and as vectors otherwise. By default they keep their shape, so that they read back equal.
	Reshape bool
}

// Parse reads one value, alone or in an envelope. The fields transport gives a map with string keys.
// It takes a byte-order mark and UTF-16, and the result does not alias data.
func Parse(data []byte) (edn.Value, error) { return Options{}.Parse(data) }

// ParseEnvelope is [Parse] for a value that must be in an envelope.
func ParseEnvelope(data []byte) (edn.Value, Transport, error) { return Options{}.ParseEnvelope(data) }

// Unmarshal reads one value, alone or in an envelope, into what target points at.
func Unmarshal(data []byte, target any) error { return Options{}.Unmarshal(data, target) }

// Marshal writes an edn.Value or a Go value in the implied form, with no envelope.
func Marshal(source any) ([]byte, error) { return Options{}.Marshal(source) }

// Parse is the function [Parse] with these options.
func (o Options) Parse(data []byte) (edn.Value, error) {
	doc, err := o.read(data, false)
	return doc.value, err
}

// ParseEnvelope is the function [ParseEnvelope] with these options.
func (o Options) ParseEnvelope(data []byte) (edn.Value, Transport, error) {
	doc, err := o.read(data, true)
	return doc.value, doc.transport, err
}

// Unmarshal is the function [Unmarshal] with these options.
func (o Options) Unmarshal(data []byte, target any) error {
	if err := mapping.CheckTarget(target); err != nil {
		return err
	}
	doc, err := o.read(data, false)
	if err != nil {
		return err
	}
	if err := o.edn().Assign(doc.value, target); err != nil {
		e := fault.Of(err)
		return jsonwire.At(seek(doc, e.Pointer), e.Err)
	}
	return nil
}

// Marshal is the function [Marshal] with these options. The fields transport takes a struct, or
// a map whose keys are strings or keywords.
func (o Options) Marshal(source any) ([]byte, error) {
	if err := o.Params.check(); err != nil {
		return nil, fault.Of(err)
	}
	v, err := o.edn().ValueOf(source)
	if err != nil {
		return nil, err
	}
	// What EDN can write, Eva can. So EDN's writer is the one judge of values and limits.
	text, err := o.edn().Marshal(v)
	if err != nil {
		return nil, err
	}
	w := writer{out: make([]byte, 0, 2*len(text)), verbosity: o.Params.Verbosity, reshape: o.Reshape}
	if err := w.document(v, text, o.Params.Transport); err != nil {
		return nil, fault.Of(err)
	}
	return w.out, nil
}

func (o Options) edn() edn.Options {
	return edn.Options{Limits: o.Limits, Tags: o.Tags, DisallowUnknownFields: o.DisallowUnknownFields}
}

// document is a value with the JSON that it came from.
type document struct {
	value     edn.Value
	data      jsontext.Node
	transport Transport
}

func (o Options) read(data []byte, needEnvelope bool) (document, error) {
	root, err := jsonwire.ReadWrapped(data, o.Limits, isLevel)
	if err != nil {
		return document{}, err
	}
	doc, r := document{data: root}, o.newReader()
	if needEnvelope || root.Get("meta").Exists() || root.Get("data").Exists() {
		if doc.data, doc.transport, err = openEnvelope(root); err != nil {
			return document{}, err
		}
	}
	switch doc.transport {
	case TransportFields:
		doc.value, err = r.fields(doc.data)
	case TransportEDN:
		doc.value, err = r.embedded(doc.data)
	default:
		doc.value, err = r.value(doc.data)
	}
	if err != nil {
		return document{}, err
	}
	return doc, nil
}
