// Package servertest fails a test when a handler's response does not lint.
//
// Wrap the handler once, and every response of every test that uses it is checked:
//
//	handler := servertest.Lint(t, api)
package servertest

import (
	"bytes"
	"mime"
	"net/http"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/verbose"
)

// T is the part of testing.TB that is needed.
type T interface {
	Errorf(format string, args ...any)
}

// Options changes what is checked. Its zero value works.
type Options struct {
	// Strict makes findings of the level info fail too. Errors and warnings always do.
	Strict bool
	// AsServed lints a document in HAL, Siren or another format by the rules of that format.
	// Without it, such a document is linted as the Verbose that it converts to.
	AsServed bool
	// Linter has the rules and their configuration, and the formats and limits to read a response with.
	Linter validate.Linter
}

// Lint is [Options.Lint] with the default options.
func Lint(t T, handler http.Handler) http.Handler { return Options{}.Lint(t, handler) }

// Lint returns a handler that answers as handler does, and fails t for each finding in a response.
// It works with a recorder and behind a test server, which must be closed before the test ends.
//
// A body that is no hypermedia document, such as a picture, a problem or plain JSON, passes.
// So does a compressed one: wrap the handler inside the compression.
func (o Options) Lint(t T, handler http.Handler) http.Handler {
	o.Linter.Media, o.Linter.Format = o.Linter.Media.OrDefault(), ""
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		copied := &tee{ResponseWriter: w}
		handler.ServeHTTP(copied, r)
		request := text.Printable(r.Method + " " + r.URL.RequestURI())
		findings, err := o.lint(w.Header(), copied.body.Bytes())
		if err != nil {
			t.Errorf("%s: the response cannot be read: %v", request, err)
		}
		for _, f := range findings {
			if o.Strict || f.Severity != validate.Info {
				t.Errorf("%s: %v: %s: %s (%s)", request, f.Severity, text.Printable(f.Pointer), f.Message, f.Rule)
			}
		}
	})
}

func (o Options) lint(header http.Header, body []byte) ([]validate.Finding, error) {
	if len(body) == 0 || header.Get("Content-Encoding") != "" || header.Get("Content-Range") != "" {
		return nil, nil
	}
	if o.AsServed {
		if linter, hasRules := o.Linter.ForResponse(header.Get("Content-Type"), body); hasRules {
			return linter.Lint(body), nil
		}
	}
	data, err := asVerbose(o.Linter.Media, o.Linter.Limits, header, body)
	if data == nil {
		return nil, err
	}
	return o.Linter.Lint(data), err
}

// asVerbose returns nil for a body that is not a document.
func asVerbose(table *media.Table, lim limits.Config, header http.Header, body []byte) ([]byte, error) {
	mediaType, _, _ := mime.ParseMediaType(header.Get("Content-Type"))
	format, known := table.Format(mediaType)
	if mediaType == transition.JSON {
		if _, err := (verbose.Options{Limits: lim}).ParseValue(body); err != nil {
			return nil, err
		}
		detected, err := table.Detect(body, lim)
		format, known = detected, err == nil
	}
	switch {
	case !known || format.Read == nil:
		return nil, nil
	case format.MediaType == verbose.MediaType:
		return body, nil
	}
	doc, err := format.Read(body, convert.Options{Limits: lim})
	if err != nil {
		return nil, err
	}
	return verbose.Options{Limits: lim}.Marshal(doc)
}

// tee keeps a copy of what is written.
type tee struct {
	http.ResponseWriter
	body bytes.Buffer
}

func (w *tee) Write(data []byte) (int, error) {
	w.body.Write(data)
	return w.ResponseWriter.Write(data)
}

// Flush serves a handler that asks for an http.Flusher.
func (w *tee) Flush() { _ = http.NewResponseController(w.ResponseWriter).Flush() }

// Unwrap serves http.ResponseController.
func (w *tee) Unwrap() http.ResponseWriter { return w.ResponseWriter }
