package conjure

import (
	"slices"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
)

// ParseBody is [Parse] for the whole body of a request or response. Binary is then raw
// bytes, not Base64, and an empty body is an absent optional or an empty collection.
func ParseBody(t *Type, body []byte) (Value, error) { return Options{}.ParseBody(t, body) }

// ParseBody is the function [ParseBody] with these options.
func (o Options) ParseBody(t *Type, body []byte) (Value, error) {
	if err := checkGiven(t); err != nil {
		return nil, err
	}
	switch most := o.Limits.WithDefaults().DocumentBytes; {
	case len(body) > most:
		return nil, fault.Of(fault.Limit(limits.DocumentBytes, most))
	case len(body) == 0 && t.kind.mayBeOmitted():
		return emptyOf(t.kind), nil
	case t.kind == KindBinary, t.kind == KindOptional && t.elem.kind == KindBinary:
		return Binary(slices.Clone(body)), nil
	}
	return o.Parse(t, body)
}

// MarshalBody is [Marshal] for the whole body of a request or response, with its media type.
// Binary is then raw bytes, and an absent optional is no body and has no media type.
func MarshalBody(source any) (body []byte, mediaType string, err error) {
	return Options{}.MarshalBody(source)
}

// MarshalBody is the function [MarshalBody] with these options.
func (o Options) MarshalBody(source any) (body []byte, mediaType string, err error) {
	v, err := o.ValueOf(source)
	if err != nil || v == nil {
		return nil, "", err
	}
	if raw, ok := v.(Binary); ok {
		return raw, "application/octet-stream", nil
	}
	if body, err = o.write(v, false); err != nil {
		return nil, "", err
	}
	return body, "application/json", nil
}
