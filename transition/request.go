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

	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/internal/uri"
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
// The input is nil, a map with string keys, url.Values, a [verbose.Value], or a struct as encoding/json
// writes it. A name such as "owner.name" or "steps[0].text" sets one part of a field's value.
// A nil member of a struct gives no input. Null comes from a nil in a map, from [Null],
// and from a member that is a verbose.Value or a json.RawMessage and holds null.
// A member with a query or a path tag fills the URL's field of that name, unless its JSON name is a field's too.
// A member that is tagged readOnly:"true", and that the form does not ask for, gives no input while it is zero,
// nor in an edit while it has the resource's value. Nor does a zero id or time.Time that the form of a POST lacks.
// Refused values are reported all at once, in an [*InputError].
//
// A link that is a write takes any names. Those that are no variables of its URI template form a JSON body.
func (t *Transition) Requests(ctx context.Context, input any) ([]*http.Request, error) {
	if t.Method == "" {
		return nil, t.noMethodError()
	}
	if err := t.checkNotBlank(); err != nil {
		return nil, err
	}
	if t.unchecked {
		checked := *t
		checked.unchecked = false
		requests, err := checked.requests(ctx, input)
		if _, refused := errors.AsType[*InputError](err); !refused {
			return requests, err
		}
	}
	return t.requests(ctx, input)
}

func (t *Transition) requests(ctx context.Context, input any) ([]*http.Request, error) {
	arguments, err := readArguments(input)
	if err != nil {
		return nil, t.fail(err)
	}
	d, err := t.declaration()
	if err != nil {
		return nil, err
	}
	arguments, err = d.nameParameters(input, arguments)
	if err != nil {
		return nil, t.fail(err)
	}
	arguments = t.withoutServerMembers(d, input, arguments)
	arguments, err = t.expandValues(d, arguments)
	if err != nil {
		return nil, err
	}
	c := checker{limits: t.options().Limits, sharedBudget: fieldrule.BudgetOf(ctx)}
	undeclared := t.undeclaredInput(d)
	given := c.distribute(arguments, &d.all, undeclared)
	fields, err := t.bind(ctx, func(f *Field) bool { return d.needsOwnValue(f, given.member(f.Name)) })
	if err != nil {
		return nil, err
	}
	fields = append(fields, undeclared.fields(given)...)
	body, err := t.chooseBody(fields, given)
	if err != nil {
		return nil, err
	}
	var address target
	for i := range d.fields {
		f := &fields[i]
		t.fill(&c, f, d.inputFor(f, given), &address, body)
	}
	undeclared.fill(&c, fields[len(d.fields):], given, &address, body)
	t.avoidLossInForm(&c, body)
	if err := c.refused.err(); err != nil {
		return nil, err
	}
	most := t.options().Limits.DocumentBytes
	if namesExceed(address.query, most) || body.isTextual() && namesExceed(body.Entries, most) {
		return nil, t.tooLarge("its parameters")
	}
	urls, err := address.urls(ctx, t)
	if err != nil {
		return nil, err
	}
	return t.newRequests(ctx, urls, body)
}

// sharesName reports whether a field of the URL has the name of a field of the body.
func (d *declaration) sharesName(f *Field) bool { return f.In != InBody && d.body.get(f.Name) != nil }

// inputFor returns the caller's input for a field. Where the URL and the body share a name,
// and the URL has a value of its own, the input is for the body: to rename a resource is not to address another.
func (d *declaration) inputFor(f *Field, given *parts) input {
	if f.Source != "" && d.sharesName(f) {
		return input{}
	}
	return given.member(f.Name)
}

// needsOwnValue reports whether the value that the document gives a field can matter, with some input.
func (d *declaration) needsOwnValue(f *Field, in input) bool {
	return !in.exists() || in.parts != nil || f.nests() || f.Constraints.ReadOnly || d.sharesName(f)
}

var errUnseenArray = errors.New("cannot be edited by index, since the document does not show its present elements; " +
	"give it whole, or fetch the resource itself")

// fill decides the value of a field, and adds it to the address or the body.
func (t *Transition) fill(c *checker, f *Field, in input, address *target, body *outgoing) {
	if t.unchecked {
		in = f.dropChecks(in)
	}
	s := situation{fallback: f.Value, patch: t.patches(f), mayBeList: f.mayBeList(body.isTextual())}
	if s.patch {
		s.fallback = f.mappedValue
	}
	var isKnown bool
	if s.present, isKnown = t.present(f, in, address); !isKnown && in.editsElements() {
		in.err = errUnseenArray
	}
	value, ok := c.outermost(f, in, s)
	entry := Entry{Name: f.Name, Value: value, Field: f}
	switch {
	case !ok:
	case f.In == InURI:
		c.refused.add(address.addVariable(t, entry, !in.exists()))
	case f.In == InQuery && value.Exists():
		address.query = append(address.query, entry)
	case value.Exists():
		body.Entries = append(body.Entries, entry)
	}
	for _, u := range c.uploads {
		body.Entries = append(body.Entries, Entry{Name: u.path.String(), Files: u.files, Field: u.field})
	}
}

// mayBeList reports whether one of a transition's own fields may have several values, whatever its type.
// textual says that the body has only text.
func (f *Field) mayBeList(textual bool) bool {
	return f.In != InBody || textual || len(f.Declared.MapsTo) > 0 || f.Source == Fixed
}

// namesExceed reports whether the names in a form or a query, which a list repeats for each element, are past a size.
func namesExceed(entries []Entry, most int) bool {
	size := 0
	for _, e := range entries {
		for name := range e.pairs() {
			if size += len(name); size > most {
				return true
			}
		}
	}
	return false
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
