package server

import (
	"errors"
	"io"
	"net/http"
	"os"
	"time"

	"github.com/verbose-go/hypermedia/limits"
)

// timedBody is a request body that has a limited time to arrive, and says which when it does not.
//
// The deadline runs from the first read to the last. While no body is left to read, net/http
// watches the connection, and would take a deadline that passes for the client leaving.
type timedBody struct {
	io.ReadCloser
	w       http.ResponseWriter // nil if the http.Server has a ReadTimeout of its own
	limit   time.Duration
	started bool
}

// timeBody puts a timedBody in the place of a request's body. It returns nil if there is nothing to wait for.
func timeBody(w http.ResponseWriter, r *http.Request, limit time.Duration) *timedBody {
	if r.ContentLength == 0 || r.Body == nil {
		return nil
	}
	host, _ := r.Context().Value(http.ServerContextKey).(*http.Server)
	if host == nil {
		return nil
	}
	body := &timedBody{ReadCloser: r.Body, w: w, limit: limit}
	if host.ReadTimeout > 0 {
		body.w, body.limit = nil, host.ReadTimeout
	}
	r.Body = body
	return body
}

func (b *timedBody) Read(p []byte) (int, error) {
	b.start()
	n, err := b.ReadCloser.Read(p)
	switch {
	case err == io.EOF:
		b.setDeadline(time.Time{})
	case errors.Is(err, os.ErrDeadlineExceeded):
		err = &lateError{b.limit, err}
	}
	return n, err
}

func (b *timedBody) start() {
	if !b.started {
		b.started = true
		b.setDeadline(time.Now().Add(b.limit))
	}
}

func (b *timedBody) setDeadline(at time.Time) {
	if b.w != nil {
		_ = http.NewResponseController(b.w).SetReadDeadline(at) // a wrapped writer may not offer it
	}
}

// restore gives the request its own body back. What is left of that, net/http reads before it answers.
func (b *timedBody) restore(r *http.Request) {
	r.Body = b.ReadCloser
	b.start()
}

// lateError is what reading a body gives once its time is up.
type lateError struct {
	limit time.Duration
	err   error
}

func (e *lateError) Error() string {
	return (&limits.Error{Limit: limits.Timeout, Max: int64(e.limit)}).Error()
}

func (e *lateError) Unwrap() error { return e.err }

func (e *lateError) refusal() *Error {
	return &Error{Status: http.StatusRequestTimeout, Detail: sentence(e.Error()), Err: e}
}
