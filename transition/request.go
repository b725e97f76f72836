package transition

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/verbose"
)

// Request returns the one request that the transition gives for some input.
// If it gives none or several, the error wraps [ErrNotOne]. See [Transition.Requests].
func (t *Transition) Request(ctx context.Context, input any) (*http.Request, error) {
	requests, err := t.Requests(ctx, input)
	if err != nil {
		return nil, err
	}
	if len(requests) != 1 {
		return nil, t.fail(fmt.Errorf("%w: the values that its fields map to give %d requests", ErrNotOne, len(requests)))
	}
	return requests[0], nil
}

// Requests returns the requests that the transition gives for some input: one, unless a URI
// parameter maps to several values, or to none. Their bodies can be read again through GetBody.
//
// The input is nil, a map with string keys, url.Values, a [verbose.Value], or a struct as
// encoding/json writes it. A nil member of a struct gives no input; a nil in a map gives null.
// Refused values are reported all at once, in an [*InputError].
func (t *Transition) Requests(ctx context.Context, input any) ([]*http.Request, error) {
	if t.Method == "" {
		return nil, t.fail(errors.New("the action has no method"))
	}
	given, err := readInput(input)
	if err != nil {
		return nil, t.fail(err)
	}
	fields, err := t.bind(ctx, func(name string) bool { return !given.get(name).exists() })
	if err != nil {
		return nil, err
	}
	body, err := t.chooseBody(fields, given)
	if err != nil {
		return nil, err
	}
	var refused refusals
	refuseUndeclared(fields, given, &refused)
	var address target
	for i := range fields {
		f := &fields[i]
		entry, bad := t.settle(f, given.get(f.Name), t.fallback(f), body != nil && body.encoding.Textual)
		switch {
		case bad != nil:
			refused.add(bad)
		case f.In == InURI:
			refused.add(address.addVariable(t, entry, !given.get(f.Name).exists()))
		case !entry.exists():
		case f.In == InQuery:
			address.query = append(address.query, entry)
		default:
			body.Entries = append(body.Entries, entry)
		}
	}
	if err := refused.err(); err != nil {
		return nil, err
	}
	most := int64(t.options().Limits.DocumentBytes)
	if repeatedNames(address.query) > most || body != nil && body.encoding.Textual && repeatedNames(body.Entries) > most {
		return nil, t.tooLarge("its parameters")
	}
	urls, err := address.urls(t)
	if err != nil {
		return nil, err
	}
	return t.newRequests(ctx, urls, body)
}

// repeatedNames returns the bytes that names take where a list repeats its name for each element.
func repeatedNames(all []Entry) (size int64) {
	for _, e := range all {
		for range e.Value.Elements() {
			size += int64(len(e.Name))
		}
	}
	return size
}

// fallback returns what is sent for a field that the caller says nothing about.
func (t *Transition) fallback(f *Field) verbose.Value {
	if t.patches(f) {
		return f.mappedValue
	}
	return f.Value
}

func refuseUndeclared(fields []Field, given *entries, refused *refusals) {
	var declared jsontext.Names
	for _, f := range fields {
		declared.Add(f.Name)
	}
	names := declared.List()
	message := "is not declared: the transition has no fields"
	if len(names) > 0 {
		message = "is not declared: the fields are " + text.List(names)
	}
	for _, entry := range given.list {
		if _, ok := declared.Find(entry.Name); ok || !entry.exists() {
			continue
		}
		bad := &FieldError{Field: entry.Name, Rule: "undeclared", Message: message}
		if len(refused.all.Fields) < 20 {
			bad.Message += text.Suggest(entry.Name, names)
		}
		refused.add(bad)
	}
}

func (t *Transition) newRequests(ctx context.Context, urls []string, body *outgoing) ([]*http.Request, error) {
	var data []byte
	var contentType string
	var err error
	if body != nil {
		if data, contentType, err = body.encoding.Write(body.Body); err != nil {
			return nil, t.fail(err)
		}
	}
	requests := slices.Grow([]*http.Request(nil), len(urls))
	for _, address := range urls {
		var content io.Reader
		if body != nil {
			content = bytes.NewReader(data)
		}
		req, err := http.NewRequestWithContext(ctx, t.Method, uri.ForRequest(address), content)
		if bad, ok := errors.AsType[*url.Error](err); ok {
			err = fmt.Errorf("its URL is malformed: %w", bad.Err) // the URL itself may hold a secret
		}
		if err != nil {
			return nil, t.fail(err)
		}
		if body != nil {
			req.Header.Set("Content-Type", contentType)
		}
		requests = append(requests, req)
	}
	return requests, nil
}
