package explorer

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"log"
	"net/http"
	"path"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/bounded"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/limits"
)

// inProcessKey marks the context of a request that an explorer made to its own server.
type inProcessKey struct{}

// inProcessContext ends with the browser's request, but has only the values that net/http gives any request.
// Those that were added on the way to the explorer, a router's match or a grant, do not hold for another path.
type inProcessContext struct{ context.Context }

func (c inProcessContext) Value(key any) any {
	switch key {
	case inProcessKey{}:
		return true
	case http.ServerContextKey, http.LocalAddrContextKey:
		return c.Context.Value(key)
	}
	return nil
}

// perRequestHeader matches the headers that tell of the browser's own request and connection.
var perRequestHeader = regexp.MustCompile(`^(?:If-|Sec-|Upgrade|Proxy-)|Method|-Ur[il]$|` +
	`^(?:Range|Origin|Referer|Pragma|Priority|Expect|Connection|Keep-Alive|Te|Trailer|Transfer-Encoding)$`)

// describesVisitor reports whether a header may say who is asking. Proxies have names of their own for that,
// and without such a header, a request that came through one would pass for the proxy's own.
func describesVisitor(name string) bool {
	return !describesRequest(name) && !perRequestHeader.MatchString(name)
}

// folder returns the path that a mounted explorer keeps to on its own server, or "" if it may call any.
func (h *handler) folder() string {
	if folder := uri.Split(h.URL).Path; h.mounted() && folder != "/" && strings.HasSuffix(folder, "/") {
		return folder
	}
	return ""
}

// leavesFolder reports whether a URL is on the explorer's own server but outside its folder,
// for a handler that takes a path as it comes, or for one that cleans it first.
func (v *visit) leavesFolder(target string) bool {
	if v.folder() == "" || !v.isHome(target) {
		return false
	}
	folder, asked := uri.Unescape(v.folder()), uri.Unescape(uri.Split(target).Path)+"/"
	cleaned := path.Clean(strings.ReplaceAll(asked, `\`, "/")) + "/"
	return !strings.HasPrefix(asked, folder) || !strings.HasPrefix(cleaned, folder)
}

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
	inner := req.Clone(inProcessContext{req.Context()})
	inner.Proto, inner.ProtoMajor, inner.ProtoMinor = "HTTP/1.1", 1, 1
	inner.Host, inner.RemoteAddr, inner.TLS = outer.Host, outer.RemoteAddr, outer.TLS
	inner.RequestURI, inner.URL.Scheme, inner.URL.Host = req.URL.RequestURI(), "", ""
	inner.URL.Path, inner.Body = cmp.Or(inner.URL.Path, "/"), cmp.Or[io.ReadCloser](req.Body, http.NoBody)
	for name, values := range outer.Header {
		if inner.Header[name] == nil && describesVisitor(name) {
			inner.Header[name] = slices.Clone(values)
		}
	}
	w := &recorder{header: http.Header{}, body: bounded.Buffer{Max: lim.DocumentBytes}}
	done := make(chan error, 1)
	go func() {
		err := errors.New("the server's handler panicked")
		defer func() {
			cause := recover()
			if cause != nil && cause != http.ErrAbortHandler { //nolint:errorlint // as net/http compares it
				logger := cmp.Or(server.ErrorLog, log.Default())
				logger.Printf("explorer: panic serving %q: %v\n%s", inner.URL.Path, cause, debug.Stack())
			}
			_ = inner.Body.Close()
			done <- err
		}()
		api.ServeHTTP(w, inner)
		err = w.body.Err()
	}()
	select {
	case <-req.Context().Done():
		return nil, req.Context().Err()
	case err := <-done:
		if err != nil {
			return nil, err
		}
	}
	w.WriteHeader(http.StatusOK) // in case the handler wrote nothing
	body := w.body.Bytes()
	if w.sent["Content-Type"] == nil && len(body) > 0 {
		w.sent.Set("Content-Type", http.DetectContentType(body))
	}
	resp := &http.Response{StatusCode: w.status, Header: w.sent, Request: req}
	resp.Body = io.NopCloser(bytes.NewReader(body))
	return resp, nil
}

// recorder holds a response of bounded size.
type recorder struct {
	header, sent http.Header
	status       int
	body         bounded.Buffer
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
