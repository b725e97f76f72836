package eva

import (
	"fmt"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/internal/jsonwire"
)

// members returns the members of an object in the order of names, of which there are at most three. It refuses any other.
func members(object jsontext.Node, subject string, names ...string) (found [3]jsontext.Node, err error) {
	if err := jsonwire.Want(object, jsontext.Object, subject); err != nil {
		return found, err
	}
	for key, value := range object.Pairs() {
		i := slices.Index(names, key.Text())
		if i < 0 {
			known := slices.Clone(names) // so that names stays on the stack
			return found, jsonwire.Errorf(value, "%s has no member %s, only %s", subject, text.Quote(key.Text()), text.List(known))
		}
		found[i] = value
	}
	return found, nil
}

// both returns the two members that an object must have.
func both(object jsontext.Node, subject, first, second string) (a, b jsontext.Node, err error) {
	found, err := members(object, subject, first, second)
	if err == nil && (!found[0].Exists() || !found[1].Exists()) {
		err = jsonwire.Errorf(object, "%s needs both %q and %q", subject, first, second)
	}
	return found[0], found[1], err
}

func openEnvelope(root jsontext.Node) (data jsontext.Node, transport Transport, err error) {
	meta, data, err := both(root, "an envelope", "meta", "data")
	if err != nil {
		return data, "", err
	}
	version, dataType, err := both(meta, "meta", "ver", "data-type")
	if err != nil {
		return data, "", err
	}
	if version.Kind() != jsontext.Number || jsontext.CompareNumbers(version.Raw(), "1") != 0 {
		return data, "", jsonwire.Errorf(version, "ver must be the number 1, not %s", text.Quote(version.Raw()))
	}
	transport = Transport(dataType.Text())
	if err := transport.check(); err != nil {
		return data, "", jsonwire.At(dataType, err)
	}
	return data, transport, nil
}

// fields reads the data of the fields transport. Their names are opaque: p[0] is no index.
func (r *reader) fields(data jsontext.Node) (edn.Value, error) {
	if err := jsonwire.Want(data, jsontext.Object, "the data of the fields transport"); err != nil {
		return nil, err
	}
	return r.collection("m", data)
}

// document writes v, whose EDN is given too, in the envelope of a transport if there is one.
func (w *writer) document(v edn.Value, asEDN []byte, transport Transport) error {
	if transport == "" {
		w.value(v)
		return nil
	}
	w.text(`{"meta":{"ver":1,"data-type":"` + string(transport) + `"},"data":`)
	switch transport {
	case TransportEDN:
		w.string(string(asEDN))
	case TransportStruct:
		w.value(v)
	case TransportFields:
		if err := w.fields(v); err != nil {
			return err
		}
	}
	w.text("}")
	return nil
}

func (w *writer) fields(v edn.Value) error {
	fields, ok := v.(edn.Map)
	if !ok {
		return fmt.Errorf("the fields transport takes a map or a struct, not a value of kind %s", edn.KindOf(v))
	}
	w.text("{")
	var names jsontext.Names
	for key, value := range fields.All() {
		if kind := edn.KindOf(key); kind != edn.KindString && kind != edn.KindKeyword {
			return fmt.Errorf("the name of a field must be a string or a keyword, not a value of kind %s", kind)
		}
		name := plain(key)
		i, repeated := names.Add(name)
		if repeated {
			return fmt.Errorf("two fields have the name %s", text.Quote(name))
		}
		w.comma(i)
		w.string(name)
		w.text(":")
		w.value(value)
	}
	w.text("}")
	return nil
}
