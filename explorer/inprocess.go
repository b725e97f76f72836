package explorer

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"log"
	"net/http"
	"runtime/debug"
	"strings"

	"github.com/verbose-go/hypermedia/limits"
)

// inProcessKey marks the context of a request that an explorer made to its own server.
type inProcessKey struct{}

// callInProcess answers a request with the handler of the server that took the browser's.
// The request comes from the visitor's address, so it gains nothing that loopback might be granted.
func callInProcess(outer, req *http.Request, lim limits.Config) (*http.Response, error) {
	server, ok := outer.Context().Value(http.ServerContextKey).(*http.Server)
	if !ok {
		return nil, errors.New("the explorer is not mounted in an http.Server, so Options.URL must be absolute")
	}
	api := server.Handler
	if api == nil {
		api = http.DefaultServeMux
	}
	inner := req.Clone(context.WithValue(req.Context(), inProcessKey{}, true))
	inner.Proto, inner.ProtoMajor, inner.ProtoMinor = "HTTP/1.1", 1, 1
	inner.Host, inner.RemoteAddr, inner.TLS = outer.Host, outer.RemoteAddr, outer.TLS
	inner.RequestURI, inner.URL.Scheme, inner.URL.Host = req.URL.RequestURI(), "", ""
	inner.URL.Path, inner.Body = cmp.Or(inner.URL.Path, "/"), cmp.Or[io.ReadCloser](req.Body, http.NoBody)
	for name, values := range outer.Header {
		if name == "Forwarded" || strings.HasPrefix(name, "X-Forwarded-") {
			inner.Header[name] = values
		}
	}
	w := &recorder{header: http.Header{}, body: boundedBuffer{most: lim.DocumentBytes}}
	done := make(chan error, 1)
	go func() {
		err := errors.New("the server's handler panicked")
		defer func() {
			if cause := recover(); cause != nil && cause != http.ErrAbortHandler { //nolint:errorlint // as net/http compares it
				cmp.Or(server.ErrorLog, log.Default()).Printf("explorer: panic serving %q: %v\n%s", inner.URL.Path, cause, debug.Stack())
			}
			_ = inner.Body.Close()
			done <- err
		}()
		api.ServeHTTP(w, inner)
		err = w.body.err
	}()
	select {
	case <-req.Context().Done():
		return nil, req.Context().Err()
	case err := <-done:
		if err != nil {
			return nil, err
		}
	}
	if w.WriteHeader(http.StatusOK); w.sent["Content-Type"] == nil && w.body.data.Len() > 0 {
		w.sent.Set("Content-Type", http.DetectContentType(w.body.data.Bytes()))
	}
	return &http.Response{StatusCode: w.status, Header: w.sent, Body: io.NopCloser(&w.body.data), Request: req}, nil
}

// recorder holds a response of bounded size.
type recorder struct {
	header, sent http.Header
	status       int
	body         boundedBuffer
}

func (w *recorder) Header() http.Header { return w.header }

func (w *recorder) WriteHeader(status int) {
	if w.status == 0 && status >= http.StatusOK {
		w.status, w.sent = status, w.header.Clone()
	}
}

func (w *recorder) Write(data []byte) (int, error) {
	w.WriteHeader(http.StatusOK)
	return w.body.Write(data)
}

// Flush does nothing. Handlers that stream may expect to find it.
func (w *recorder) Flush() {}

// boundedBuffer refuses to grow past the limit on a document.
type boundedBuffer struct {
	data bytes.Buffer
	most int
	err  error
}

func (b *boundedBuffer) Write(data []byte) (int, error) {
	if len(data) > b.most-b.data.Len() {
		b.err = &limits.Error{Limit: limits.DocumentBytes, Max: int64(b.most)}
		return 0, b.err
	}
	return b.data.Write(data)
}
