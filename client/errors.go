package client

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/verbose-go/hypermedia/client/internal/fetch"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// Causes to test for with errors.Is.
var (
	// ErrModified is a 412: the resource has changed since the copy that an edit was made from.
	ErrModified = errors.New("the resource has changed since it was fetched")
	// ErrUncertain means that the answer to a write was lost. Look before sending it again.
	ErrUncertain = fetch.ErrUncertain
	// ErrResultLost means that a write was carried out, and only reading or fetching its result failed.
	ErrResultLost = errors.New("the request succeeded, but its result cannot be had")
	// ErrOrigin means that a request would have gone to an origin that the options do not allow.
	ErrOrigin = fetch.ErrOrigin
	// ErrScheme means that a URL is not an http or https one.
	ErrScheme = origin.ErrScheme
	// ErrUnsafe means that what was to be followed changes something, and so must be submitted.
	ErrUnsafe = errors.New("it must be submitted, not followed")
	// ErrLoop means that a page's next link leads to an earlier page.
	ErrLoop = errors.New("the pages form a loop")
	// ErrNoDocument means that a response does not hold the document or value that was needed.
	ErrNoDocument = errors.New("the response has no document")
)

// Error reports a request that could not be sent, or whose response could not be read.
type Error struct {
	Method string
	URL    string // with no userinfo, and with the values of its query masked
	// Response is the last that came, or nil. It has its body if that arrived whole, as a malformed document does.
	Response *Response
	Err      error
}

// Error gives the request and the cause.
func (e *Error) Error() string {
	return fmt.Sprintf("%s %s: %v", text.Printable(e.Method), e.URL, e.Err)
}

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }

// StepError reports which step failed, and from where.
type StepError struct {
	Hop, Hops int // the step's number, from 1, and the length of its chain
	Selector  verbose.Selector
	From      *Resource // the last resource that was reached
	// Offered holds the names and rels of what From offers, and then the ids.
	Offered []string
	// Err is a *StatusError, an *Error, a *transition.NotFoundError, a *transition.InputError or another cause.
	Err error

	advice string // why a form may be missing, or ""
}

// Error gives the hop and the cause. Where the choice of a step may be at fault, it says what else there was.
func (e *StepError) Error() string {
	message := e.Selector.String()
	if name := nameIn(e.Selector); name != "" {
		message = text.Quote(name)
	} else if e.Selector == (verbose.Selector{}) {
		message = "a step"
	}
	if e.Hops > 1 {
		message = fmt.Sprintf("hop %d of %d, %s", e.Hop, e.Hops, message)
	}
	if e.From != nil {
		message += " from " + e.From.where()
	}
	if missing, ok := errors.AsType[*transition.NotFoundError](e.Err); ok {
		message += strings.TrimPrefix(missing.Error(), jsontext.Place(0, 0, missing.Pointer)) // the place has been said
		if e.From != nil && !e.From.hasState() {
			message += "; the response (" + e.From.Response.summary() + ") is no hypermedia document"
		}
		if e.advice != "" {
			message += " (" + e.advice + ")"
		}
		return message
	}
	message = fmt.Sprintf("%s: %v", message, e.Err)
	if len(e.Offered) > 0 && (e.Hops > 1 || errors.Is(e.Err, ErrUnsafe)) {
		message += " (that resource offers " + text.List(e.Offered) + ")"
	}
	return message
}

// Unwrap returns e.Err.
func (e *StepError) Unwrap() error { return e.Err }

// stepError places an error, and leaves nil as it is.
func (r *Resource) stepError(ctx context.Context, s Step, hop, hops int, err error) error {
	if err == nil {
		return nil
	}
	return &StepError{Hop: hop, Hops: hops, Selector: s.describe(), From: r, Offered: r.offered(ctx), Err: err}
}

func (r *Resource) offered(ctx context.Context) []string {
	all, _ := r.Transitions(ctx)
	return private.Funcs[transition.View]().Names(all)
}
