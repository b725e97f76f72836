package transition

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"slices"
	"sync"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
)

// receivedBody is what a request's body has for the fields that belong there.
type receivedBody struct {
	received
	entries   []Entry // all that it has, declared or not
	mediaType string
	textual   bool // it has only text
	strict    bool // it is JSON that is to be taken at its word
}

// readBody reads a request's body, unless the transition has no use for one.
func (t *Transition) readBody(r *http.Request, body Body, strict bool, memory *requestMemory) (receivedBody, error) {
	body.Transition, body.ContentType = t, r.Header.Get("Content-Type")
	body.strict = strict
	hasNoFields := len(body.Fields) == 0
	if r.Body == nil || hasNoFields && (!strict || t.Safe() || !t.isJSONBody(r, body.ContentType)) {
		return receivedBody{}, nil
	}
	data, err := readAtMost(r, &memory.body, body.Limits.RequestBytes)
	if err != nil || len(data) == 0 && (body.ContentType == "" || hasNoFields) {
		return receivedBody{}, err
	}
	encoding, parameters, err := t.encodingOfRequest(r, body.ContentType)
	if err != nil {
		return receivedBody{}, err
	}
	body.Parameters, body.Limits.DocumentBytes = parameters, body.Limits.RequestBytes
	var entries []Entry
	if encoding.isBuiltIn {
		body.spare = memory.entries[:0]
		entries, err = encoding.Read(body, data)
		memory.entries = entries
	} else {
		entries, err = encoding.Read(body, bytes.Clone(data)) // it may keep the data
	}
	if _, refused := errors.AsType[*InputError](err); err != nil && !refused {
		err = fmt.Errorf("%w: in the body: %w", ErrMalformed, err)
	}
	memory.inputs = slices.Grow(memory.inputs[:0], len(body.Fields))[:len(body.Fields)]
	given := receivedBody{
		received:  received{body.byName, memory.inputs},
		entries:   entries,
		mediaType: encoding.MediaType,
		textual:   encoding.Textual,
		strict:    strict && encoding.isPlainJSON(),
	}
	given.take(entries, encoding.Textual, body.Limits.Depth)
	switch {
	case err != nil || !given.strict:
	case encoding.MediaType == jsonAPIType:
		given.markIdentifiers(data, body.Limits)
	case encoding.MediaType == templateType:
		given.markLoneElements()
	}
	return given, err
}

// isJSONBody reports whether a request has a body of JSON that the transition takes.
func (t *Transition) isJSONBody(r *http.Request, contentType string) bool {
	encoding, _, err := t.encodingOfRequest(r, contentType)
	return err == nil && encoding.isPlainJSON()
}

// encodingOfRequest returns the encoding of a request's body with its parameters, if the transition takes it.
func (t *Transition) encodingOfRequest(r *http.Request, contentType string) (Encoding, map[string]string, error) {
	if coding := r.Header.Get("Content-Encoding"); coding != "" && !text.EqualFold(coding, "identity") {
		return Encoding{}, nil, fmt.Errorf("%w: the content coding %s is not accepted", ErrMediaType, text.Quote(coding))
	}
	accepted := t.RequestTypes
	if len(accepted) == 0 {
		accepted = []string{JSON}
	}
	encoding, parameters, ok := t.options().encodingOf(contentType)
	isMergePatch := t.Method == http.MethodPatch && encoding.MediaType == mergePatchType
	isDeclared := slices.ContainsFunc(accepted, func(declared string) bool {
		return covers(declared, contentType) || isMergePatch && covers(declared, JSON)
	})
	if !ok || encoding.Read == nil || !isDeclared && !encoding.Implied {
		return Encoding{}, nil, fmt.Errorf("%w: the body must be %s, not %s", ErrMediaType, text.List(accepted), text.Quote(contentType))
	}
	return encoding, parameters, nil
}

// requestMemory is what decoding one request needs and does not keep.
type requestMemory struct {
	body    bytes.Buffer
	entries []Entry
	inputs  []input
}

var requestMemories = sync.Pool{New: func() any { return new(requestMemory) }}

// release keeps the memory for the next request, unless this one has made it large.
func (m *requestMemory) release() {
	if m.body.Cap() > 64<<10 {
		return
	}
	m.body.Reset()
	clear(m.entries)
	clear(m.inputs)
	requestMemories.Put(m)
}

// readAtMost reads a request's body into a buffer.
func readAtMost(r *http.Request, buffer *bytes.Buffer, most int) ([]byte, error) {
	past := func(limit int64) error { return &limits.Error{Limit: limits.RequestBytes, Max: limit} }
	if r.ContentLength > int64(most) {
		return nil, past(int64(most))
	}
	size, err := buffer.ReadFrom(io.LimitReader(r.Body, min(int64(most), math.MaxInt64-1)+1))
	if size > int64(most) {
		return nil, past(int64(most))
	}
	if err == nil {
		return buffer.Bytes(), nil
	}
	if outer, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, past(outer.Limit)
	}
	return nil, fmt.Errorf("%w: reading the body: %w", ErrMalformed, err)
}
