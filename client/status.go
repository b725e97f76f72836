package client

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/verbose-go/hypermedia/client/internal/fetch"
	"github.com/verbose-go/hypermedia/internal/fieldpath"
	"github.com/verbose-go/hypermedia/internal/httpstatus"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/wire/conjure"
)

const problemType = "application/problem+json"

// StatusError reports a response that refuses a request.
//
// With errors.Is, a 412 is [ErrModified], and a 502 or 504 to a write is [ErrUncertain].
// With errors.As, refused fields are a *transition.InputError,
// as they are when the client refuses them itself, and a Conjure error body is a *conjure.Error.
type StatusError struct {
	// Method and URL are those of the request that was refused, as an [Error] has them.
	Method, URL string
	Status      int
	// Title and Detail are what the errors resource or the problem says, if anything.
	// Like the messages of Fields they are short, printable and free of the request's secrets.
	Title, Detail string
	// Fields are those that the server refused.
	Fields []*transition.FieldError
	// RetryAfter is the wait that the server asks for, or 0.
	RetryAfter time.Duration
	// Resource is the root of the response. It has the headers, the body if that arrived whole, and links that can be followed.
	Resource *Resource
	// Errors is the document's errors resource, whose links can be followed too, or nil.
	Errors *Resource
	// Problem is the body if that is application/problem+json, or nil.
	Problem *Problem

	conjure *conjure.Error
}

// Problem is a problem of RFC 9457. A member of the wrong type counts as absent.
type Problem struct {
	// Type and Instance are resolved against the URL of the response. Type is "about:blank" if absent.
	Type, Instance string
	Title, Detail  string
	Status         int
	// Members is the whole object, with its extensions.
	Members verbose.Value
}

// Error gives the request, the status and what the server said.
func (e *StatusError) Error() string {
	status := httpstatus.Text(e.Status)
	parts := []string{strings.TrimSpace(strconv.Itoa(e.Status) + " " + status)}
	if e.Method != "" {
		parts[0] = fmt.Sprintf("%s %s: %s", text.Printable(e.Method), e.URL, parts[0])
	}
	if e.Resource != nil && fetch.IsRedirect(e.Status) && e.Resource.Response.Location() != "" {
		parts = append(parts, "the redirect to "+origin.Redact(e.Resource.Response.Location())+" was not followed")
	}
	if e.Title != "" && !text.EqualFold(e.Title, status) && !text.EqualFold(e.Title, http.StatusText(e.Status)) {
		parts = append(parts, e.Title)
	}
	switch {
	case len(e.Fields) > 0:
		parts = append(parts, (&transition.InputError{Fields: e.Fields}).Error())
	case e.Detail != "":
		parts = append(parts, e.Detail)
	case e.conjure != nil:
		parts = append(parts, e.conjure.Error())
	case e.Status == http.StatusPreconditionFailed:
		parts = append(parts, ErrModified.Error())
	}
	return strings.Join(parts, ": ")
}

// Follow follows a link that came with the refusal, by its id, name or rel, wherever
// the format has put it: in the errors resource, on the root or in a Link header.
func (e *StatusError) Follow(ctx context.Context, name string) (*Resource, error) {
	switch {
	case e.Resource == nil:
		return nil, ErrNoDocument
	case e.Errors != nil && (e.Errors.Has(ctx, name) || !e.Resource.Has(ctx, name)):
		return e.Errors.Follow(ctx, name)
	}
	return e.Resource.Follow(ctx, name)
}

// Unwrap returns the errors that the response amounts to.
func (e *StatusError) Unwrap() []error {
	var causes []error
	if e.Status == http.StatusPreconditionFailed {
		causes = append(causes, ErrModified)
	}
	if fetch.IsLostAnswer(e.Status) && e.Method != "" && !terms.IsSafe(e.Method) {
		causes = append(causes, ErrUncertain)
	}
	if len(e.Fields) > 0 {
		causes = append(causes, &transition.InputError{Fields: e.Fields})
	}
	if e.conjure != nil {
		causes = append(causes, e.conjure)
	}
	return causes
}

func newStatusError(r *Resource, secrets fetch.Secrets) *StatusError {
	resp, lim := r.Response, r.client.fetcher.Limits
	e := &StatusError{
		Method: resp.Method, URL: origin.Redact(resp.URL), Status: resp.Status,
		Resource: r, RetryAfter: fetch.RetryAfter(resp.Header, time.Now()),
	}
	clean := func(said string) string { return text.Shorten(secrets.Clean(said), 300) }
	var summary verbose.Value
	var entries []verbose.Value
	if at := r.place.Child("errors", 0); at != nil && resp.mediaType() != problemType {
		e.Errors = r.At(r.view.At(at))
		summary = at.Contents().Properties
		for _, include := range at.Contents().Includes {
			entries = append(entries, include.Properties)
		}
		e.Title = at.Common().Title
	} else if body, _ := (verbose.Options{Limits: lim}).ParseValue(resp.Body); body.Kind() == verbose.Object {
		if summary = body; resp.mediaType() == problemType {
			e.Problem = newProblem(body, resp.URL)
		} else if body.Get("errorCode").Exists() {
			e.conjure, _ = conjure.Options{Limits: lim}.ParseError(resp.Body)
		}
		for _, list := range []string{"errors", "invalid-params"} {
			for entry := range body.Get(list).Elements() {
				entries = append(entries, entry)
			}
		}
	}
	e.Title, e.Detail = cmp.Or(textOf(summary, "title"), e.Title), textOf(summary, "detail", "message")
	for _, entry := range entries[:min(len(entries), lim.Results)] {
		message := textOf(entry, "message", "detail", "reason", "title")
		if field := fieldOf(entry); field != "" {
			e.Fields = append(e.Fields, &transition.FieldError{Field: field, Rule: clean(textOf(entry, "rule", "code")), Message: clean(cmp.Or(message, "was refused"))})
		} else {
			e.Detail = cmp.Or(e.Detail, message)
		}
	}
	e.Title, e.Detail = clean(e.Title), clean(e.Detail)
	return e
}

func newProblem(body verbose.Value, base string) *Problem {
	p := &Problem{Type: "about:blank", Title: textOf(body, "title"), Detail: textOf(body, "detail"), Members: body}
	if ref := textOf(body, "type"); ref != "" {
		p.Type = uri.Resolve(base, ref)
	}
	if ref := textOf(body, "instance"); ref != "" {
		p.Instance = uri.Resolve(base, ref)
	}
	if status, err := strconv.Atoi(body.Get("status").String()); err == nil {
		p.Status = status
	}
	return p
}

// textOf returns the first of an object's members that is a string with something in it.
func textOf(object verbose.Value, names ...string) string {
	for _, name := range names {
		if member := object.Get(name); member.Kind() == verbose.String && member.Text() != "" {
			return member.Text()
		}
	}
	return ""
}

// fieldOf returns the field that an entry of an error is about: by its name, or by a JSON Pointer into the request.
func fieldOf(entry verbose.Value) string {
	source := entry.Get("source")
	if name := cmp.Or(textOf(entry, "field", "name"), textOf(source, "parameter")); name != "" {
		return name
	}
	pointer := cmp.Or(textOf(entry, "pointer"), textOf(source, "pointer"))
	if fragment, ok := strings.CutPrefix(pointer, "#"); ok {
		pointer = uri.Unescape(fragment)
	}
	if source.Exists() {
		pointer = strings.TrimPrefix(pointer, "/data/attributes") // where JSON:API puts the fields
	}
	path := fieldpath.FromPointer(pointer)
	if len(path) == 2 && path[1].IsIndex {
		path = path[:1] // a form has one input for a plain list
	}
	return path.String()
}
