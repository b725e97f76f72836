package explorer

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/transition"
)

// visit is the work on one request from the browser.
type visit struct {
	*handler
	w   http.ResponseWriter
	r   *http.Request
	ctx context.Context

	entry       string      // the absolute URL of the entry resource, or "" for a document with no base
	home        []string    // the origins that Header goes to
	allowed     origin.Set  // all that may be fetched from
	credentials http.Header // the visitor's own, which only a mounted explorer passes on
	client      *client.Client
	transport   http.RoundTripper

	// These tell of the exchange that is going on, or else of the last.
	curls     []string // its requests
	lastWrite string   // the last of those that is not safe, or ""
	warnings  []client.Warning

	holdsWrites bool // a request that is not safe is noted, and not sent

	checks transition.Batch // for the values that drawing a form checks
}

func (h *handler) newVisit(w http.ResponseWriter, r *http.Request) *visit {
	v := &visit{handler: h, w: w, r: r, ctx: r.Context(), entry: h.URL, credentials: http.Header{}}
	switch {
	case h.mounted():
		// Behind a proxy, the links may have either scheme. Neither is dialled, so a forged Host leads nowhere else.
		v.home = []string{origin.Of("http://" + r.Host), origin.Of("https://" + r.Host)}
		if r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https" {
			slices.Reverse(v.home)
		}
		v.entry = uri.Resolve(v.home[0], h.URL)
		for _, name := range []string{"Authorization", "Cookie"} {
			if values := r.Header[name]; values != nil && h.Header[name] == nil {
				v.credentials[name] = values
			}
		}
	case h.URL != "":
		v.home = []string{origin.Of(h.URL)}
	}
	origins := slices.Concat(v.home, h.Origins)
	v.allowed, _ = origin.NewSet(origins...) // a malformed Host allows nothing
	headers := map[string]http.Header{}
	for _, site := range v.home {
		headers[site] = v.homeHeader()
	}
	httpClient := *cmp.Or(h.HTTP, new(http.Client))
	v.transport, httpClient.Transport = cmp.Or(httpClient.Transport, http.DefaultTransport), v
	// A page shows what the API does now and at the first attempt, so there is no cache and no retry.
	v.client = private.Funcs[client.Client]().WithOptions(h.ancestor, client.Options{
		HTTP: &httpClient, Headers: headers, Origins: origins, LoadFrom: origins,
		Cache: client.NewCache(0), Retries: -1, Media: h.Media, Limits: h.Limits,
		OnWarning: func(w client.Warning) { v.warnings = append(v.warnings, w) },
	})
	return v
}

func (v *visit) homeHeader() http.Header {
	header := v.Header.Clone()
	for name, values := range v.credentials {
		header[name] = values
	}
	return header
}

func (v *visit) isHome(target string) bool { return slices.Contains(v.home, origin.Of(target)) }

// withheldFrom returns the names of the credentials that do not go to a URL. StatusError.Withheld cannot tell,
// since each page is a request of its own, and so the client takes that page's origin for home.
func (v *visit) withheldFrom(target string) []string {
	if v.isHome(target) {
		return nil
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(v.homeHeader())), describesRequest)
}

func (v *visit) mayFetch(target string) bool {
	site := origin.Of(target)
	return site != "" && v.allowed.Has(site) && !v.leavesFolder(target)
}

// RoundTrip notes each request as it leaves the client, redirects included.
func (v *visit) RoundTrip(req *http.Request) (*http.Response, error) {
	if v.leavesFolder(req.URL.String()) {
		return nil, client.ErrOrigin
	}
	command := v.curl(req)
	v.curls = append(v.curls, command)
	if !terms.IsSafe(req.Method) {
		v.lastWrite = command
		if v.holdsWrites {
			return nil, errPreview
		}
	}
	if v.mounted() && v.isHome(req.URL.String()) {
		return callInProcess(v.r, req, v.Limits)
	}
	return v.transport.RoundTrip(req)
}

// answer is what came of one request.
type answer struct {
	id       string              // of the kept copy
	response *client.Response    // nil if none came
	root     *client.Resource    // its root, of a refusal too; nil if it cannot be read
	refusal  *client.StatusError // or nil
	err      error
	curls    []string
	warnings []client.Warning
}

// hasView reports whether the response is a document, or plain JSON that the client shows as one.
func (a *answer) hasView() bool { return a.response.Document != nil || a.response.PlainJSON() }

func newAnswer(resource *client.Resource, err error) *answer {
	a := &answer{root: resource, err: err}
	if failure, ok := errors.AsType[*client.Error](err); ok {
		a.response = failure.Response
	}
	a.refusal, _ = errors.AsType[*client.StatusError](err)
	if a.refusal != nil {
		a.root = a.refusal.Resource
	}
	if a.root != nil {
		a.response = a.root.Response
	}
	return a
}

// exchange sends a request.
func (v *visit) exchange(req *http.Request) *answer {
	if target := req.URL.String(); !v.mayFetch(target) { // to the client, no origins would mean any
		return &answer{err: &client.Error{Method: req.Method, URL: origin.Redact(target), Err: client.ErrOrigin}}
	}
	return v.record(func() (*client.Resource, error) { return v.client.Do(req) })
}

// record returns the result of a call of the client, with the requests and the warnings that it gave.
func (v *visit) record(call func() (*client.Resource, error)) *answer {
	v.curls, v.lastWrite, v.warnings = nil, "", nil
	a := newAnswer(call())
	a.curls, a.warnings = v.curls, v.warnings
	return a
}

// fetch gets a URL, given as encodeTarget returns it.
func (v *visit) fetch(encoded, accept string) *answer {
	if encoded == "" && v.Document != nil {
		return v.readDocument()
	}
	target, err := origin.Parse(v.decodeTarget(encoded))
	if err != nil && strings.HasPrefix(encoded, storedURLPrefix) {
		return &answer{err: errNotStored}
	} else if err != nil {
		return &answer{err: addressError{err}}
	}
	req := &http.Request{Method: http.MethodGet, URL: target, Header: http.Header{}}
	if accept != "" {
		req.Header.Set("Accept", accept)
	}
	return v.exchange(req.WithContext(v.ctx))
}
