package server

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/bounded"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// ServeHTTP writes the response in the format that r accepts best. For a GET or a HEAD that may be a 406,
// or by its preconditions a 304 or a 412. Any other request has had its effect, and gets the first format rather than a 406.
func (p *Response) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	x := newExchange(w, r)
	if err := x.respond(p); err != nil {
		x.isPlain = p != nil && p.plain != nil
		x.fail(err)
	}
}

// exchange is one request while it is being answered.
type exchange struct {
	*settings
	w    http.ResponseWriter
	r    *http.Request
	site site

	header  headerWriter
	isPlain bool // the response that could not be written has a plain form
}

func newExchange(w http.ResponseWriter, r *http.Request) exchange {
	s := settingsOf(r)
	return exchange{settings: s, w: w, r: r, site: s.siteOf(r), header: headerWriter{Header: w.Header()}}
}

// respond writes a response, or else nothing at all.
func (x *exchange) respond(p *Response) error {
	if p == nil {
		return errors.New("the handler returned neither a response nor an error")
	}
	status := p.status()
	if status < 200 || status > 599 {
		return fmt.Errorf("%d is not the status of a final response", status)
	}
	if !p.hasContent || status == http.StatusNoContent || status == http.StatusResetContent || status == http.StatusNotModified {
		x.addHeader(p.Header)
		x.setAddress("Location", p.Location)
		x.w.WriteHeader(status)
		return nil
	}
	chosen, acceptable := x.negotiate(x.r)
	if !acceptable && reads(x.r) && status < 300 {
		return x.notAcceptable()
	}
	if reads(x.r) && status < 300 { // by now the handler's transitions have declared what they read
		if err := x.checkQuery(x.r); err != nil {
			return err
		}
	}
	return x.respondAs(p, chosen)
}

// representation is the content of a response in one format.
type representation struct {
	offer     *offer
	body      []byte
	canonical []byte   // what the state is the digest of; not needed if the response has a version
	coverage  coverage // of the body by canonical
	address   string   // of the content as it was written. It counts only after a change, or for a job
	links     []string // Link headers
}

// respondAs writes a response that has content, or else nothing at all.
func (x *exchange) respondAs(p *Response, chosen *offer) error {
	const what = "the response"
	switch {
	case p.plain != nil && chosen.mediaType == transition.JSON:
		return x.respondPlain(p, chosen)
	case p.document != nil:
		return x.respondWithDocument(p, p.document, chosen)
	}
	resource, err := p.resourceOf(what)
	if err != nil {
		return err
	}
	address := private.Funcs[builder.Resource]().Address(resource)
	if x.goesAsWritten(chosen) && (!x.needsAddress(p) || isPlainAddress(address)) {
		return x.respondVerbose(p, resource, chosen)
	}
	var errOfUse error
	err = x.build(resource, func(doc *verbose.Document) error {
		errOfUse = x.respondWithDocument(p, doc, chosen)
		return nil
	})
	if err != nil {
		return fmt.Errorf("building %s: %w", what, err)
	}
	return errOfUse
}

// goesAsWritten reports whether the body is the document as Verbose, with its links as the handler wrote them.
func (x *exchange) goesAsWritten(chosen *offer) bool {
	return x.Media == nil && chosen.format.MediaType == verbose.MediaType && !x.movesLinks()
}

func (x *exchange) needsAddress(p *Response) bool { return !reads(x.r) || p.isJob }

// respondVerbose writes a resource that goes out as it was written, and so needs no document.
func (x *exchange) respondVerbose(p *Response, resource *builder.Resource, chosen *offer) error {
	b := newBuffer()
	defer b.release()
	if err := b.marshalResource(resource, x.limits, "the response"); err != nil {
		return err
	}
	r := representation{offer: chosen, body: b.data, canonical: b.data, coverage: coversBytes}
	r.address = private.Funcs[builder.Resource]().Address(resource)
	if p.plain != nil && p.Version == "" {
		value := newBuffer()
		defer value.release()
		if err := value.marshalValue(p.plain.Value, x.limits); err != nil {
			return err
		}
		r.canonical, r.coverage = value.data, coversPart
	}
	return x.deliver(p, &r)
}

func (x *exchange) respondWithDocument(p *Response, doc *verbose.Document, chosen *offer) error {
	asWritten := x.goesAsWritten(chosen) && p.plain == nil
	b := newBuffer()
	defer b.release()
	var err error
	switch {
	case p.Version != "" && !asWritten:
	case p.plain != nil:
		err = b.marshalValue(p.plain.Value, x.limits)
	default:
		err = b.marshal(doc, x.limits)
	}
	if err != nil {
		return err
	}
	r := representation{offer: chosen, body: b.data, canonical: b.data, coverage: coversBytes}
	if x.needsAddress(p) {
		r.address = addressOf(doc)
	}
	if asWritten {
		return x.deliver(p, &r)
	}
	if doc == p.document && x.movesLinks() {
		doc = verbose.Upgrade(doc).Clone()
	}
	var options convert.Options
	if x.Media == nil { // a format of the caller's own may read the losses of one that it wraps, or keep its output
		options = private.Funcs[convert.Options]().WithBuffer(convert.Options{SkipLosses: true}, &b.output)
	}
	r.body, _, err = x.render(doc, chosen, options)
	if err != nil {
		return err
	}
	if chosen.format.MediaType == jsonAPIType && x.r.URL.RawQuery != "" {
		r.body = x.selectParts(r.body)
	}
	r.coverage = x.coverageOf(p, &r)
	return x.deliver(p, &r)
}

func (x *exchange) coverageOf(p *Response, r *representation) coverage {
	switch {
	case bytes.Equal(r.body, r.canonical):
		return coversBytes
	case p.plain == nil && x.Media == nil && !x.movesLinks() && !x.site.forwarded:
		return coversSource
	}
	return coversPart
}

// deliver sends a representation, or a 304 in its place, or else nothing at all.
func (x *exchange) deliver(p *Response, r *representation) error {
	if err := checkSize(r.body, x.limits); err != nil {
		return err
	}
	current := p.validators(r.canonical, p.appendVariant(make([]byte, 0, 64), r))
	status, err := x.statusOf(p, current)
	if err != nil {
		return err
	}
	x.addLinks(r.links)
	x.describe(p, r.address, current, r.offer)
	x.send(status, r.offer.mediaType, r.body)
	return nil
}

func checkSize(body []byte, lim limits.Config) error {
	if most := lim.DocumentBytes; len(body) > most {
		return fmt.Errorf("writing the response: %w", bounded.OutputError(limits.DocumentBytes, most))
	}
	return nil
}

// statusOf returns the status of a response. The preconditions of a read may make it a 304, or give a 412 as the error.
func (x *exchange) statusOf(p *Response, current validators) (int, error) {
	if reads(x.r) && p.status() < 300 {
		switch current.evaluate(x.r) {
		case http.StatusPreconditionFailed:
			return 0, errChanged()
		case http.StatusNotModified:
			return http.StatusNotModified, nil
		}
	}
	return p.status(), nil
}

// addressOf returns the address of a document's root, or "".
func addressOf(doc *verbose.Document) string {
	if isPlainAddress(doc.Root.Href) {
		return doc.Root.Href
	}
	address, _ := doc.Top().Address()
	return address
}

// isPlainAddress reports whether an href is set, and cannot have a prefix.
func isPlainAddress(href string) bool { return href != "" && !strings.Contains(href, ":") }

// render writes a document in a format. If links move it changes doc, which must then be the exchange's own.
// It adds the base and the limits to the options.
func (x *exchange) render(doc *verbose.Document, chosen *offer, o convert.Options) ([]byte, []convert.Loss, error) {
	if chosen.format.Write == nil {
		return nil, nil, errors.New("server.Options.Media has no format that can be written")
	}
	if x.movesLinks() {
		x.linker().document(doc)
	}
	o.Limits = x.limits
	if x.Media != nil || chosen.mediaType != halType { // our HAL keeps addresses relative
		o.Base = x.linker().request
	}
	body, losses, err := chosen.format.Write(doc, o)
	if err != nil {
		return nil, nil, fmt.Errorf("writing the response as %s: %w", chosen.mediaType, err)
	}
	return body, losses, nil
}

// describe sets the headers that a 304 shares with the response that it stands for (RFC 9110, section 15.4.5).
// The address is that of the content as it was written, and counts only after a change, or for a job.
func (x *exchange) describe(p *Response, address string, current validators, chosen *offer) {
	status := p.status()
	x.addHeader(p.Header)
	// No cache reuses the answer to a write unless it is told to (RFC 9110, section 9.3.3). Documents say so all the same.
	needsPolicy := p.plain == nil || reads(x.r)
	if needsPolicy && x.header.Header["Cache-Control"] == nil {
		x.header.set("Cache-Control", "no-cache")
	}
	location := p.Location
	if location == "" && (p.isJob || status == http.StatusCreated && !reads(x.r)) {
		location = address
	}
	if location != "" && chosen.format.MediaType == jsonAPIType {
		l := x.linker() // it must equal links.self, which the format's writer makes absolute
		x.header.set("Location", uri.Strict(uri.Resolve(l.request, l.reference(location))))
	} else {
		x.setAddress("Location", location)
	}
	validated := status < 300
	if validated && !reads(x.r) {
		x.setAddress("Content-Location", address)
		// Validators speak of the target, or of what a 201 made. After a PUT they would
		// claim that the request's body was stored just as it came (section 9.3.4).
		validated = x.r.Method != http.MethodPut && (status == http.StatusCreated || x.isTarget(address))
	}
	if validated {
		current.set(&x.header)
	}
}

// isTarget reports whether an address, as a handler wrote it, is that of the request.
func (x *exchange) isTarget(address string) bool {
	l := x.linker()
	return address != "" && uri.Resolve(l.request, l.reference(address)) == l.request
}

func (x *exchange) addHeader(more http.Header) {
	header := x.w.Header()
	for name, values := range more {
		name = http.CanonicalHeaderKey(name)
		if name == "Cache-Control" {
			header.Del(name) // two policies would contradict each other
		}
		header[name] = slices.Concat(header[name], values)
	}
}

func (x *exchange) setAddress(name, href string) {
	if href == "" {
		return
	}
	if x.movesLinks() {
		href = x.linker().reference(href)
	}
	x.header.set(name, uri.Clean(href))
}

// send writes a negotiated body.
func (x *exchange) send(status int, contentType string, body []byte) {
	x.header.vary("Accept")
	if x.site.forwarded {
		x.header.vary(forwardingHeaders)
	}
	if status == http.StatusNotModified {
		x.w.WriteHeader(status)
		return
	}
	x.header.set("Content-Type", contentType)
	x.header.set("Content-Length", strconv.Itoa(len(body)))
	x.header.set("X-Content-Type-Options", "nosniff")
	x.w.WriteHeader(status)
	if x.r.Method != http.MethodHead {
		_, _ = x.w.Write(body) // it fails only when the client has gone
	}
}
