package client

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/http"
	"strings"

	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/transition"
)

// Write is a request to change a resource that offers no form for it.
type Write struct {
	// Method is POST, PUT, PATCH, DELETE or another that is not safe, in any case.
	Method string
	// Input is as in a [Step], and may have any names. A string in a map takes the type of the present value.
	// The members of a struct, and those of a verbose.Value with its nulls, are sent as they are,
	// except that a member which is tagged readOnly:"true" is left out while it is zero.
	Input any
	// Type is the media type of the body, in place of the one that the resource's format prescribes.
	Type string
	// Header is added to this request, and to a GET that prepares it, as in a [Step].
	Header http.Header
	// ETag guards the write in place of the resource's own.
	ETag string
}

func (w Write) isEdit() bool { return w.Method == http.MethodPut || w.Method == http.MethodPatch }

// isGuarded reports whether the write changes the resource itself, and so carries its ETag.
func (w Write) isGuarded() bool { return w.isEdit() || w.Method == http.MethodDelete }

// checked returns the write with its method in upper case, unless that is no method that writes.
func (w Write) checked() (Write, error) {
	w.Method = strings.ToUpper(w.Method)
	if !terms.IsWriteMethod(w.Method) {
		return w, fmt.Errorf("%s is not a method that writes, such as POST, PUT, PATCH or DELETE", text.Quote(w.Method))
	}
	return w, nil
}

// failure wraps the reason why a write was not sent.
func (w Write) failure(address string, err error) error {
	return &Error{Method: w.Method, URL: origin.Redact(address), Err: err}
}

// Send fetches a URL and writes to it, as [Resource.Send] does. It also writes where there is nothing to fetch:
// after a 405 or a 501, and for a POST or a PUT after a 404 or a 410. Such a PUT only creates.
func (c *Client) Send(ctx context.Context, url string, w Write) (*Resource, error) {
	w, err := w.checked()
	if err != nil {
		return nil, w.failure(url, err)
	}
	start := c.newResource(&Response{Method: http.MethodGet, URL: url}, c.initialScope(url))
	target, err := start.fetchTarget(ctx, url, w)
	if err != nil {
		return nil, err
	}
	return target.send(ctx, w)
}

// Send writes to the resource as its format prescribes, with no need for a form, and returns the result.
// In JSON:API the body is a resource object with the type and id, in which a relationship's name becomes linkage.
// In Collection+JSON it is a template, and otherwise JSON. A PUT keeps the properties that the input leaves out.
//
// A PUT, PATCH or DELETE carries the resource's ETag; if someone else was first, the error wraps [ErrModified].
// An embedded copy and the answer to a write may lack properties, so the resource is then fetched first,
// as it is for an edit or a DELETE of one that was served at another path than its own.
// The errors are those of [Client.Do]. Refused input is a *transition.InputError inside an [*Error].
func (r *Resource) Send(ctx context.Context, w Write) (*Resource, error) {
	w, err := w.checked()
	if err != nil {
		return nil, w.failure(r.Response.URL, err)
	}
	isElsewhere := w.isGuarded() && r.wasServedElsewhere()
	if r.wasFetched() && !isElsewhere {
		return writeTarget{Resource: r, url: r.Response.URL, isShown: true}.send(ctx, w)
	}
	address, err := r.addressToWrite()
	if err != nil {
		return nil, w.failure(r.Response.URL, err)
	}
	target, err := r.fetchTarget(ctx, address, w)
	if err != nil {
		return nil, err
	}
	target.inherited = r.templatesFor(ctx, target.Resource)
	if !w.isGuarded() || w.ETag != "" {
		return target.send(ctx, w)
	}
	if !isElsewhere {
		w.ETag = r.ETag()
	}
	// The new ETag may stand in for that of the caller's copy only if the resource is still the same.
	needsStandIn := isElsewhere || r.isUntaggedAnswer()
	if needsStandIn && target.ETag() != "" && !r.isStill(target.Resource) {
		return nil, w.failure(address, ErrModified)
	}
	return target.send(ctx, w)
}

// wasFetched reports whether the resource is all that a successful GET gave.
func (r *Resource) wasFetched() bool {
	return !r.Embedded() && r.Response.Method == http.MethodGet && !r.Response.failed()
}

// wasServedElsewhere reports whether a fetched resource states another path as its own, as an author
// does that came from /books/1/author. The query does not count, since the href of a filtered list may lack it.
func (r *Resource) wasServedElsewhere() bool {
	own, served := origin.Normal(r.URL()), origin.Normal(r.Response.URL)
	return r.wasFetched() && origin.Of(own) == origin.Of(served) && uri.Split(own).Path != uri.Split(served).Path
}

// addressToWrite returns the resource's own URL, unless all that it has is the URL of another.
func (r *Resource) addressToWrite() (string, error) {
	address := r.URL()
	place := r.Place()
	stated, isStated := place.Address()
	isBlank := isStated && strings.TrimSpace(stated) == "" // which resolves to the page around the resource
	switch {
	case r.Embedded() && (address == "" || isBlank):
		return "", fmt.Errorf("%w: the resource at %s has no href or self link", transition.ErrNoURL, place.Pointer())
	case r.Embedded() && uri.Split(address).Fragment != "":
		return "", fmt.Errorf("%w: the resource at %s is only a fragment", transition.ErrNoURL, place.Pointer())
	case !isStated && r.Response.Method == http.MethodPost:
		return "", fmt.Errorf("%w: the answer to a POST has no Location, href or self link", transition.ErrNoURL)
	}
	return address, nil
}

func (t writeTarget) send(ctx context.Context, w Write) (*Resource, error) {
	formless, err := t.describe(w)
	if err != nil {
		return nil, w.failure(t.url, err)
	}
	req, err := private.Funcs[transition.View]().FormlessRequest(ctx, t.Place(), formless, w.Input)
	if err != nil {
		return nil, w.failure(t.url, err)
	}
	if err := checkETag(w.ETag); err != nil {
		return nil, w.failure(t.url, err)
	}
	if err := t.checkNothingHidden(ctx, w, req); err != nil {
		return nil, w.failure(t.url, err)
	}
	tag := w.ETag
	if t.isShown && w.isGuarded() {
		tag = cmp.Or(tag, t.ETag())
	}
	maps.Copy(req.Header, t.headerOf(w, t.url))
	switch {
	case req.Header["If-Match"] != nil || req.Header["If-None-Match"] != nil:
	case tag != "":
		req.Header.Set("If-Match", tag)
	case t.isMissing && w.Method == http.MethodPut:
		req.Header.Set("If-None-Match", "*") // it keeps no properties, so it must not replace what has appeared since
	}
	result, err := t.client.do(req, t.requestScopeFor(req))
	t.noteWithheld(err, w.Header)
	if err == nil {
		t.passOn(req, result)
	}
	return result, err
}
