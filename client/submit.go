package client

import (
	"context"
	"maps"
	"net/http"

	"github.com/verbose-go/hypermedia/client/internal/fetch"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// Submit fills in the action, template or query with this id, name or rel, and sends it. See [Resource.Do].
func (r *Resource) Submit(ctx context.Context, name string, input any) (*Resource, error) {
	return r.Do(ctx, Step{To: name, Input: input})
}

// Do performs one transition, of any method, and returns the result. Where a link and an action
// both match, it is the action; any other doubt is an error. The error is a [*StepError].
// A link with a "method", or with a "hints.allow" that lacks GET, is sent with that method and any input as JSON.
//
// A 303, and a 201 with no body, lead on to the resource that they name. A PUT, PATCH or DELETE to
// the resource's own URL carries its ETag; if someone else was first, the error wraps [ErrModified].
// That holds for the answer to an earlier write too: where that has no ETag, one GET finds it.
func (r *Resource) Do(ctx context.Context, s Step) (*Resource, error) {
	result, err := r.perform(ctx, s)
	return result, r.submitError(ctx, s, err)
}

func (r *Resource) perform(ctx context.Context, s Step) (*Resource, error) {
	chosen, err := r.choose(ctx, s)
	if err != nil {
		return nil, err
	}
	if chosen.relationship != nil && s.Input == nil {
		return chosen.relationship.follow(ctx, s)
	}
	on, t := chosen.on, chosen.transition
	if embedded := on.embeddedAt(t, s); embedded != nil {
		on.warnOfLink(ctx, t, embedded.URL(), s.Header)
		return embedded, nil
	}
	req, err := s.typed(t).Request(ctx, s.Input)
	if err != nil {
		return nil, err
	}
	return on.send(req, t, s, nil)
}

// Request returns the request that [Resource.Do] would send, for the caller to show, change or send
// with [Client.Do]. It holds no credentials of the client's: those are added when it is sent.
func (r *Resource) Request(ctx context.Context, s Step) (*http.Request, error) {
	chosen, err := r.choose(ctx, s)
	on, t := chosen.on, chosen.transition
	var req *http.Request
	if err == nil {
		req, err = s.typed(t).Request(ctx, s.Input)
	}
	if err == nil {
		err = on.prepare(req, t, s)
	}
	if err != nil {
		return nil, r.submitError(ctx, s, err)
	}
	return req.WithContext(context.WithValue(ctx, requestScopeKey{}, on.requestScopeFor(req))), nil
}

// send sends a request that a transition of the resource gave.
func (r *Resource) send(
	req *http.Request, t *transition.Transition, s Step, shared *loadedDocuments,
) (*Resource, error) {
	if err := r.prepare(req, t, s); err != nil {
		return nil, err
	}
	rs := r.requestScopeFor(req)
	rs.documents = shared
	result, err := r.client.do(req, rs)
	switch {
	case err != nil:
		r.noteWithheld(err, s.Header)
	case t.Kind() == verbose.KindResource:
		result.inherited = r.At(r.View().At(t.Place)).templatesFor(req.Context(), result)
	case !t.Safe():
		r.passOn(req, result)
	}
	return result, err
}

// passOn gives the answer to a write what a further edit needs, if that answer is the resource itself.
func (r *Resource) passOn(write *http.Request, answer *Resource) {
	if origin.Normal(answer.URL()) == origin.Normal(r.URL()) {
		answer.inherited = r.templatesFor(write.Context(), answer)
		answer.guarded = write.Header.Get("If-Match") != ""
	}
}

// requestScopeFor returns the scope of a request.
// A write makes stale the resource that it is done from, and the page around that.
func (r *Resource) requestScopeFor(req *http.Request) *requestScope {
	rs := r.newRequestScope()
	if !terms.IsSafe(req.Method) {
		if rs.scope.Touches = append(r.addresses(), r.Response.URL); r.inherited != nil {
			rs.scope.Touches = append(rs.scope.Touches, r.inherited.options.Base)
		}
	}
	return rs
}

// prepare gives a transition's request its headers.
func (r *Resource) prepare(req *http.Request, t *transition.Transition, s Step) error {
	req.URL.User = nil // a document does not choose credentials
	address := req.URL.String()
	if _, err := origin.Parse(address); err != nil {
		return &Error{Method: req.Method, URL: origin.Redact(address), Err: err}
	}
	if err := checkETag(s.ETag); err != nil {
		return err
	}
	r.warnOfLink(req.Context(), t, address, s.Header)
	req.Header.Set("Accept", r.client.acceptAt(address, t.ResponseTypes))
	if s.Fresh && t.Safe() {
		req.Header.Set("Cache-Control", "no-cache")
	}
	if r.isEditedBy(req, t) {
		if tag, err := r.guard(req.Context(), s); err != nil {
			return err
		} else if tag != "" {
			req.Header.Set("If-Match", tag)
		}
	}
	maps.Copy(req.Header, r.allowed(s.Header, address))
	return nil
}

// allowed returns those of a step's headers that may go to a URL.
func (r *Resource) allowed(header http.Header, address string) http.Header {
	if r.client.fetcher.Trusts(origin.Of(address), *r.scope) {
		return fetch.Canonical(header)
	}
	return fetch.Harmless(header)
}
