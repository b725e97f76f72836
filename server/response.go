package server

import (
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/verbose"
)

// Content is what a response can carry: a resource, which is built when it is needed, or a finished document.
type Content interface {
	*builder.Resource | *verbose.Document
}

// Response is an answer that is yet to be put in a format. Serving it changes neither it nor its
// content, so one can be shared between requests, or be given to a router as a handler.
type Response struct {
	// Status is 200 if unset, or 204 if there is no content either.
	Status int
	// Header is added to the response. Without a Cache-Control here or on the writer, a document gets "no-cache".
	// The ETag and Content-Type of a document are always the package's own; see Version.
	Header http.Header
	// Location is written like a link. A 201 without one takes the address of its content.
	Location string
	// Version, if set, is what [IfMatch] goes by in place of the content. Set it, to a row's
	// revision for example, when the content can change while the resource does not.
	Version string
	// Modified, if set, goes out as Last-Modified and decides the preconditions that give a date.
	Modified time.Time

	hasContent bool
	isJob      bool // the content's address is the Location
	plain      *Plain
	resource   *builder.Resource
	document   *verbose.Document
}

// OK returns a 200 with a document.
func OK[C Content](content C) *Response {
	response := &Response{Status: http.StatusOK, hasContent: true}
	switch content := any(content).(type) {
	case *builder.Resource:
		response.resource = content
	case *verbose.Document:
		response.document = content
	}
	return response
}

// Created returns a 201 with the new resource, whose href or self link becomes the Location.
func Created[C Content](content C) *Response {
	response := OK(content)
	response.Status = http.StatusCreated
	return response
}

// Accepted returns a 202, for work that goes on after the answer.
//
// job is the response that a GET of the job's resource would get at this moment. The 202 has its content,
// and the address of that content as Location. For a 202 without content, pass a Response that has only
// a Location, or nil. A positive wait goes out as Retry-After, in whole seconds.
func Accepted(job *Response, wait time.Duration) *Response {
	if job == nil {
		job = new(Response)
	}
	accepted := *job
	accepted.Status, accepted.isJob = http.StatusAccepted, true
	if wait <= 0 {
		return &accepted
	}
	seconds := int64((wait-1)/time.Second) + 1
	accepted.Header = job.Header.Clone()
	accepted.Header.Del("Retry-After")
	return accepted.WithHeader("Retry-After", strconv.FormatInt(seconds, 10))
}

// NoContent returns a 204.
func NoContent() *Response { return &Response{Status: http.StatusNoContent} }

// SeeOther returns a 303, which sends the client on to GET href.
func SeeOther(href string) *Response { return &Response{Status: http.StatusSeeOther, Location: href} }

// WithHeader returns a copy of the response with a header added.
func (p *Response) WithHeader(name, value string) *Response {
	changed := *p
	if changed.Header = p.Header.Clone(); changed.Header == nil {
		changed.Header = http.Header{}
	}
	changed.Header.Add(name, value)
	return &changed
}

// WithVersion returns a copy of the response with its Version set.
func (p *Response) WithVersion(version string) *Response {
	changed := *p
	changed.Version = version
	return &changed
}

func (p *Response) status() int {
	switch {
	case p.Status != 0:
		return p.Status
	case p.hasContent:
		return http.StatusOK
	}
	return http.StatusNoContent
}

// resourceOf returns the content of a response that has no finished document.
// It wraps an error in one that says what was being built.
func (p *Response) resourceOf(what string) (*builder.Resource, error) {
	resource := p.resource
	if p.plain != nil {
		var err error
		if resource, err = p.plain.resource(); err != nil {
			return nil, fmt.Errorf("building %s: %w", what, err)
		}
	}
	if resource == nil {
		return nil, fmt.Errorf("building %s: the content of the response is nil", what)
	}
	return resource, nil
}

// build builds a document for one use. Its memory is recycled, unless a format of the caller's own may keep it.
func (s *settings) build(resource *builder.Resource, use func(*verbose.Document) error) error {
	options := builder.Options{Limits: s.Limits}
	if s.Media == nil {
		return private.Funcs[builder.Resource]().BuildFor(options, resource, use)
	}
	doc, err := options.Build(resource)
	if err != nil {
		return err
	}
	return use(doc)
}
