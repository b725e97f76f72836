package transition

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Decode is the server's side of [Transition.Request]. It reads the fields of an incoming
// request, checks them as a client does, and stores them in the struct or map that into
// points to, by the names of encoding/json. A nil into only checks.
//
// Input that no field declares is dropped. A fixed value is always stored, and a field that is
// missing gets its defaultValue, except in a PATCH. Variables in the path come from r.PathValue.
// Text is converted to the type of the member that takes it, so a form fills an int.
//
// Refused values are reported all at once, in an [*InputError]. Any other fault of the request
// wraps [ErrMediaType], [ErrMalformed] or a *limits.Error.
func (t *Transition) Decode(r *http.Request, into any) error {
	sink, err := newSink(into)
	if err != nil {
		return err
	}
	fields, err := t.Fields(r.Context())
	if err != nil {
		return err
	}
	inBody, textual, err := t.readBody(r, fields)
	if err != nil {
		return &Error{Err: err}
	}
	inURL, err := readURL(r, fields, t.options().Limits)
	if err != nil {
		return &Error{Err: err}
	}
	var refused refusals
	for i := range fields {
		f := &fields[i]
		given := inURL.get(f.Name)
		if f.In == InBody {
			given = inBody.get(f.Name)
		}
		if t.unverifiable(f) || f.In == InURI && !given.exists() && !slices.ContainsFunc(f.uses, readable) {
			continue // for a variable of the path, the router that keeps it to itself has matched it
		}
		var fallback verbose.Value
		if !t.patches(f) {
			fallback = f.Declared.DefaultValue
		}
		entry, bad := t.settle(f, given, fallback, textual)
		if bad == nil && entry.exists() {
			bad = sink.store(entry)
		}
		refused.add(bad)
	}
	return refused.err()
}

// unverifiable reports whether a field is read-only with a value that came from a resource which
// this side does not have. What the client sends for it can be neither checked nor trusted.
func (t *Transition) unverifiable(f *Field) bool {
	fromResource := t.edits() || len(f.Declared.MapsTo) > 0
	return f.Constraints.ReadOnly && t.On.view.detached && fromResource && (f.Source == "" || f.Source == Default)
}

func inQuery(v uritemplate.Variable) bool { return v.Operator == '?' || v.Operator == '&' }

// readable reports whether a variable's value can be found with no help from the router.
func readable(v uritemplate.Variable) bool { return inQuery(v) || v.Key != "" }

func readURL(r *http.Request, fields []Field, lim limits.Config) (*entries, error) {
	given := new(entries)
	if !slices.ContainsFunc(fields, func(f Field) bool { return f.In != InBody }) {
		return given, nil
	}
	query, err := parseQuery(r.URL.RawQuery, lim)
	if err != nil {
		return nil, fmt.Errorf("%w: in the query: %w", ErrMalformed, err)
	}
	for i := range fields {
		f := &fields[i]
		texts := query[f.Name]
		if f.In == InURI {
			texts = f.variableTexts(r, query)
		}
		if f.In != InBody && len(texts) > 0 {
			given.set(Entry{Name: f.Name, Value: f.fromTexts(texts)})
		}
	}
	return given, nil
}

// variableTexts finds what a variable of the URI template was expanded to.
func (f *Field) variableTexts(r *http.Request, query map[string][]string) []string {
	for _, use := range f.uses {
		var texts []string
		if inQuery(use) {
			texts = query[f.Name]
		} else if value := r.PathValue(f.Name); value != "" {
			texts = []string{value}
		} else if use.Key != "" {
			texts = query[use.Key]
		}
		if len(texts) == 1 && f.Type.Name == "array" && (!use.Explode || !inQuery(use)) {
			separator := ","
			if use.Explode && use.Operator == '/' {
				separator = "/"
			}
			return strings.Split(texts[0], separator)
		}
		if len(texts) > 0 {
			return texts
		}
	}
	return nil
}

func (t *Transition) readBody(r *http.Request, fields []Field) (given *entries, textual bool, err error) {
	given = new(entries)
	body := t.newBody(fields)
	if len(body.Fields) == 0 || r.Body == nil {
		return given, false, nil
	}
	data, err := readAtMost(r, body.Limits.RequestBytes)
	if body.ContentType = r.Header.Get("Content-Type"); err != nil || len(data) == 0 && body.ContentType == "" {
		return given, false, err
	}
	if coding := r.Header.Get("Content-Encoding"); coding != "" && !text.EqualFold(coding, "identity") {
		return nil, false, fmt.Errorf("%w: the content coding %s is not accepted", ErrMediaType, text.Quote(coding))
	}
	accepted := t.RequestTypes
	if len(accepted) == 0 {
		accepted = []string{JSON}
	}
	encoding, parameters, ok := t.options().encodingOf(body.ContentType)
	declared := slices.ContainsFunc(accepted, func(one string) bool { return covers(one, body.ContentType) })
	if !ok || encoding.Read == nil || !declared && !encoding.Implied {
		return nil, false, fmt.Errorf("%w: the body must be %s, not %s", ErrMediaType, text.List(accepted), text.Quote(body.ContentType))
	}
	body.Parameters, body.Limits.DocumentBytes = parameters, body.Limits.RequestBytes
	all, err := encoding.Read(body, data)
	if _, refused := errors.AsType[*InputError](err); err != nil && !refused {
		err = fmt.Errorf("%w: in the body: %w", ErrMalformed, err)
	}
	for _, entry := range all {
		given.set(entry)
	}
	return given, encoding.Textual, err
}

func readAtMost(r *http.Request, most int) ([]byte, error) {
	past := &limits.Error{Limit: limits.RequestBytes, Max: int64(most)}
	if r.ContentLength > past.Max {
		return nil, past
	}
	data, err := limits.Config{DocumentBytes: most}.ReadDocument(r.Body)
	if outer, ok := errors.AsType[*http.MaxBytesError](err); ok {
		past.Max = outer.Limit
		return nil, past
	} else if errors.As(err, new(*limits.Error)) {
		return nil, past
	} else if err != nil {
		return nil, fmt.Errorf("%w: reading the body: %w", ErrMalformed, err)
	}
	return data, nil
}
