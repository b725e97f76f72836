package fetch

import (
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"slices"
	"sync/atomic"

	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
)

// send makes one attempt and reads the whole response. If only the body fails, the rest comes with the error.
func (c *call) send(req *http.Request) (*Response, error) {
	var connected atomic.Bool
	trace := &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { connected.Store(true) }}
	attempt := req.Clone(httptrace.WithClientTrace(req.Context(), trace))
	c.unsent = true
	if req.GetBody != nil {
		var err error
		attempt.Body, err = req.GetBody()
		if err != nil {
			return nil, err
		}
	}
	transport := cmp.Or(c.HTTP.Transport, http.DefaultTransport)
	raw, err := transport.RoundTrip(attempt)
	c.unsent = err != nil && (neverConnected(err) || !Opaque(transport) && !connected.Load())
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	switch {
	case errors.Is(err, io.EOF):
		return nil, cmp.Or(ended(req.Context()), fmt.Errorf("the connection was closed with no response%.0w", err))
	case err != nil:
		return nil, cmp.Or(ended(req.Context()), err)
	case raw == nil:
		return nil, errors.New("the http.Client's Transport gave neither a response nor an error")
	}
	resp := &Response{Method: req.Method, URL: req.URL.String(), Status: raw.StatusCode, Header: Canonical(raw.Header)}
	if sent := raw.Request; sent != nil && Opaque(c.HTTP.Transport) {
		queryChanged := sent.URL != nil && sent.URL.RawQuery != req.URL.RawQuery
		resp.uncacheable = queryChanged || isPersonal(req.Header, sent.Header, resp.Header)
		if sent.URL != nil {
			c.secrets.collect(sent)
		}
	}
	if raw.Body == nil {
		return resp, nil
	}
	defer raw.Body.Close()
	if req.Method == http.MethodHead || resp.Status < http.StatusOK ||
		resp.Status == http.StatusNoContent || resp.Status == http.StatusNotModified {
		return resp, nil
	}
	body, err := readBody(raw, resp.Header, c.Limits)
	switch _, tooLarge := errors.AsType[*limits.Error](err); {
	case req.Context().Err() != nil: // a server may end its body cleanly when it sees the client leave
		err = ended(req.Context())
	case err == nil:
		resp.Body = body
	case errors.Is(err, io.ErrUnexpectedEOF):
		err = fmt.Errorf("the response body was cut short%.0w", err)
	case !tooLarge:
		err = fmt.Errorf("reading the response body: %w", err)
	}
	return resp, err
}

func readBody(raw *http.Response, header http.Header, lim limits.Config) ([]byte, error) {
	if raw.ContentLength > int64(lim.DocumentBytes) {
		return nil, &limits.Error{Limit: limits.DocumentBytes, Max: int64(lim.DocumentBytes)}
	}
	if coding := text.Lower(header.Get("Content-Encoding")); coding != "gzip" && coding != "x-gzip" {
		return lim.ReadDocument(raw.Body)
	}
	// The transport unpacks only what it asked for itself.
	header.Del("Content-Encoding")
	header.Del("Content-Length")
	unpacked, err := gzip.NewReader(raw.Body)
	if errors.Is(err, io.EOF) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return lim.ReadDocument(unpacked)
}

// isPersonal reports whether the transport changed a header that is a credential or that the response varies by.
// The cache cannot foresee such a header, so it could not tell whose response it holds.
func isPersonal(given, sent, answer http.Header) bool {
	varies := directives(answer["Vary"])
	for name, values := range Canonical(sent) {
		_, varied := varies[text.Lower(name)]
		if !slices.Equal(values, given[name]) && (varied || origin.IsSecret(name)) {
			return true
		}
	}
	return false
}
