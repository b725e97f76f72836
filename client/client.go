package client

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/base64"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"time"

	"github.com/verbose-go/hypermedia/client/internal/fetch"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/media"
)

// Options configures a [Client]. Its zero value works.
// Wherever it takes an origin, any URL at that origin will do.
type Options struct {
	// HTTP supplies its Transport, Jar, CheckRedirect and Timeout. It is never changed.
	// If both its Timeout and that of Limits are set, the shorter holds.
	//
	// The Jar serves only the origin of the URL that a walk began at, and those in Headers.
	// A Transport that is not an *http.Transport may add credentials to whatever it is given,
	// so it gets requests only for those origins and the ones in Origins or LoadFrom.
	HTTP *http.Client
	// Headers holds, for each origin, the headers that go to it and to no other.
	Headers map[string]http.Header
	// Origins, if not empty, lists the only origins that are fetched from, redirects included. "*" is any.
	Origins []string
	// LoadFrom lists the origins that profiles and paths may lead to, beside that of the document that asks. "*" is any.
	LoadFrom []string
	// Cache holds responses. Nil is a cache of 32 MiB in memory; NewCache(0) is none.
	Cache Cache
	// CacheIgnores names request headers that do not keep a stored response from being reused, unless its Vary
	// names them. The usual tracing headers, such as traceparent and X-Request-Id, need not be listed.
	// A name that suggests a credential is an error: one user would be given another's response.
	CacheIgnores []string
	// Retries is how often an idempotent request is sent again. The default is 2; a negative value means never.
	Retries int
	// Backoff is the longest wait before the first retry, and doubles with each. The default is 200 ms.
	Backoff time.Duration
	// Media lists the formats, in order of preference. Nil is media.Default().
	Media  *media.Table
	Limits limits.Config
	// OnWarning, if not nil, is called each time that a deprecated link or resource is used,
	// and when a call seems to miss what a document holds. See [Deprecated] and [Incomplete].
	// It is called on the goroutine that makes the request, so it must be safe for concurrent use.
	OnWarning func(Warning)
}

// Client fetches resources. Make one with [New].
type Client struct {
	moduleHandle
	fetcher   fetch.Fetcher
	table     *media.Table
	loadFrom  origin.Set
	onWarning func(Warning) // or nil
	invalid   error         // what is wrong with the options
	// hasPageLimit is true if the caller has set the limit on pages, even to its default.
	hasPageLimit bool
}

// New returns a client. If the options have a fault, such as a malformed origin, every request fails and says so.
func New(options Options) *Client {
	c := &Client{table: options.Media.OrDefault(), onWarning: options.OnWarning, fetcher: fetch.Fetcher{
		HTTP:    *cmp.Or(options.HTTP, new(http.Client)),
		Headers: map[string]http.Header{},
		Cache:   options.Cache,
		Retries: cmp.Or(options.Retries, 2),
		Backoff: cmp.Or(max(options.Backoff, 0), 200*time.Millisecond),
		Limits:  options.Limits.WithDefaults(),
		Now:     time.Now,
		Sleep:   fetch.Sleep,
	}}
	c.hasPageLimit = options.Limits.Pages > 0
	f := &c.fetcher
	f.Accept = acceptOf(c.table)
	if own := f.HTTP.Timeout; own > 0 && (options.Limits.Timeout <= 0 || own < f.Limits.Timeout) {
		f.Limits.Timeout = own
	}
	if f.Cache == nil {
		f.Cache = NewCache(32 << 20)
	}
	if holdsCredentials(f.HTTP.Transport) {
		f.Identity = rand.Text()
	}
	var err error
	f.Origins, err = origin.NewSet(options.Origins...)
	if err != nil {
		c.invalid = fmt.Errorf("in Options.Origins: %w", err)
	}
	c.loadFrom, err = origin.NewSet(options.LoadFrom...)
	if err != nil {
		c.invalid = fmt.Errorf("in Options.LoadFrom: %w", err)
	}
	for address, header := range options.Headers {
		site := origin.Of(address)
		if site == "" {
			c.invalid = fmt.Errorf("in Options.Headers: %q is not one origin, such as https://api.example",
				origin.Redact(address))
		} else if _, again := f.Headers[site]; again {
			c.invalid = fmt.Errorf("in Options.Headers: two keys have the origin %s", site)
		}
		f.Headers[site] = fetch.Canonical(header)
	}
	for _, name := range options.CacheIgnores {
		if origin.IsSecret(name) {
			c.invalid = fmt.Errorf("in Options.CacheIgnores: %q may hold a credential, so it cannot be ignored", name)
		}
		f.CacheIgnores = append(f.CacheIgnores, http.CanonicalHeaderKey(name))
	}
	return c
}

func holdsCredentials(transport http.RoundTripper) bool {
	if plain, ok := transport.(*http.Transport); ok && plain.TLSClientConfig != nil {
		return len(plain.TLSClientConfig.Certificates) > 0 || plain.TLSClientConfig.GetClientCertificate != nil
	}
	return fetch.Opaque(transport)
}

// Get fetches the resource at a URL. A user and password in the URL become the
// Basic credentials of its origin, for this request and for all that follow from its result.
func (c *Client) Get(ctx context.Context, url string) (*Resource, error) {
	return c.get(ctx, url, nil, nil)
}

// get fetches a URL. A nil scope means that the caller gave the URL.
func (c *Client) get(ctx context.Context, address string, header http.Header, rs *requestScope) (*Resource, error) {
	target, err := origin.Parse(address)
	if err != nil {
		return nil, &Error{Method: http.MethodGet, URL: origin.Redact(address), Err: err}
	}
	req := &http.Request{Method: http.MethodGet, URL: target, Header: header}
	return c.do(req.WithContext(ctx), rs)
}

// Do sends any request, such as one from [Resource.Request], with all that the client adds to its own.
// The request's headers stay at its origin. A status of 400 or more is a [*StatusError], and so
// is a redirect that is not followed. Any other failure is an [*Error].
func (c *Client) Do(req *http.Request) (*Resource, error) {
	if req == nil || req.URL == nil {
		return nil, &Error{Err: errors.New("the request has no URL")}
	}
	rs, _ := req.Context().Value(requestScopeKey{}).(*requestScope)
	if rs != nil && rs.client != c {
		rs = nil
	}
	return c.do(req, rs)
}

// requestScope is what a request inherits from the resource that it was made on.
// Between Resource.Request and Client.Do it travels in the request's context.
type requestScope struct {
	client    *Client
	scope     fetch.Scope
	documents *loadedDocuments // or nil, for a new one
}

type requestScopeKey struct{}

// initialScope returns the scope of a URL that the caller gave.
func (c *Client) initialScope(address string) *requestScope {
	rs := &requestScope{client: c, scope: fetch.Scope{Home: origin.Of(address)}}
	if u, err := origin.Parse(address); err == nil && u.User != nil {
		password, _ := u.User.Password()
		rs.scope.Login = "Basic " + base64.StdEncoding.EncodeToString([]byte(u.User.Username()+":"+password))
	}
	return rs
}

func (c *Client) do(req *http.Request, rs *requestScope) (*Resource, error) {
	address := req.URL.String()
	fail := func(resp *Response, err error) (*Resource, error) {
		method := cmp.Or(req.Method, http.MethodGet)
		return nil, &Error{Method: method, URL: origin.Redact(address), Response: resp, Err: err}
	}
	if c.invalid != nil {
		return fail(nil, c.invalid)
	}
	if rs == nil {
		rs = c.initialScope(address)
	}
	req = req.WithContext(req.Context())
	header := http.Header{"Accept": {c.acceptAt(address, nil)}}
	maps.Copy(header, fetch.Canonical(req.Header))
	req.Header = header

	fetched, err := c.fetcher.Do(req, rs.scope)
	if fetched == nil {
		return fail(nil, err)
	}
	resp := newResponse(fetched)
	c.warnOfHeaders(resp, fetched.Secrets)
	if err == nil {
		unreadable := fetched.Secrets.Hide(c.read(resp))
		resource := c.newResource(resp, rs)
		switch {
		case resp.failed():
			refusal := newStatusError(resource, fetched.Secrets)
			refusal.Withheld = fetched.Withheld
			err = refusal
		case unreadable == nil:
			return resource, nil
		default:
			err = unreadable
		}
	}
	_, refused := errors.AsType[*StatusError](err)
	switch written := resp.written(); {
	case written != nil:
		err = fmt.Errorf("%w (status %d): %w", ErrResultLost, written.Status, err)
	case resp.afterFound():
		err = fmt.Errorf("%w; %w", err, ErrUncertain)
	case refused:
		return nil, err
	}
	return fail(resp, err)
}
