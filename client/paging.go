package client

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"iter"
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/client/internal/linkheader"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// PagedBy returns a copy of the resource on which [Resource.Pages] and [Resource.Items] follow rel, and not "next".
// If the first page lacks that rel, but has a next link or a rel that is spelt nearly the same, they end in an error.
func (r *Resource) PagedBy(rel string) *Resource {
	paged := *r
	paged.nextRel = rel
	return &paged
}

// Pages yields this resource and each that the rel "next" leads to. It fetches a page when its turn comes
// and keeps none. A blank next link ends it, as does an empty page whose next link is itself.
//
// An error ends it too. If the pages form a loop, that wraps [ErrLoop]. It wraps a *limits.Error past the
// client's limit on pages, if one was set, and otherwise after 1,000 empty pages in a row.
func (r *Resource) Pages(ctx context.Context) iter.Seq2[*Resource, error] {
	return func(yield func(*Resource, error) bool) {
		p := newPager(r, nil)
		for page := r; page != nil && yield(page, nil); {
			var err error
			page, err = p.advance(ctx, page, page.isEmptyPage())
			if err != nil {
				yield(nil, err)
			}
		}
	}
}

// pager goes from each page of one iteration to the next.
type pager struct {
	step     Step
	seen     visited
	pages    int // read so far
	emptyRun int // how many of the last of those were empty
}

// newPager returns a pager that adds a header to its requests.
func newPager(first *Resource, header http.Header) *pager {
	p := &pager{step: Step{Rel: cmp.Or(first.nextRel, "next"), Header: header}, seen: visited{}}
	if !first.Embedded() && first.Response.Method == http.MethodGet {
		p.seen.add(first.Response.URL)
	}
	return p
}

// advance returns the page after one that has been read, or nil after the last.
func (p *pager) advance(ctx context.Context, page *Resource, isEmpty bool) (*Resource, error) {
	p.pages++
	p.emptyRun++
	if !isEmpty {
		p.emptyRun = 0
	}
	next, err := p.fetchNext(ctx, page)
	switch {
	case err != nil:
		return nil, fmt.Errorf("after page %d: %w", p.pages, page.stepError(ctx, p.step, 1, 1, err))
	case next != nil:
		next.nextRel = page.nextRel
	case p.pages == 1 && page.hasState():
		missing := &transition.NotFoundError{Selector: p.step.selector(), Pointer: page.Place().SourcePointer()}
		return nil, page.report(page.mismatchOfPaging(ctx, p.step.Rel), missing)
	}
	return next, nil
}

func (p *pager) fetchNext(ctx context.Context, page *Resource) (*Resource, error) {
	link, err := page.nextLink(ctx, p.step)
	if link == nil {
		return nil, err
	}
	requests, err := link.Requests(ctx, nil)
	if len(requests) == 0 {
		return nil, err
	}
	address := requests[0].URL.String()
	if !p.seen.add(address) {
		return nil, p.loopError(page, address)
	}
	if err := p.checkLimit(page.client); err != nil {
		return nil, err
	}
	next, err := page.send(requests[0], link, p.step, page.documents)
	if err != nil {
		return nil, err
	}
	if origin.Normal(next.Response.URL) != origin.Normal(address) && !p.seen.add(next.Response.URL) {
		return nil, p.loopError(page, next.Response.URL)
	}
	return next, nil
}

// loopError reports a way back to a page that has been read. It is nil if that is the way of an empty page to itself.
func (p *pager) loopError(page *Resource, address string) error {
	isTarget := func(own string) bool { return origin.Normal(own) == origin.Normal(address) }
	if p.emptyRun > 0 && slices.ContainsFunc(page.servedAt(), isTarget) {
		return nil
	}
	return fmt.Errorf("%w: %s leads to a page that has been read already", ErrLoop, origin.Redact(address))
}

// servedAt returns the URLs that gave a page. The one that it states is not among them, since all pages may state one.
func (r *Resource) servedAt() []string {
	own := r.addresses()
	if r.Embedded() {
		return own
	}
	return own[1:]
}

// checkLimit refuses one more page: past the caller's limit if there is one, and else after a long run of empty pages.
func (p *pager) checkLimit(c *Client) error {
	most := c.fetcher.Limits.Pages
	past := &limits.Error{Limit: limits.Pages, Max: int64(most)}
	switch {
	case c.hasPageLimit && p.pages >= most:
		return past
	case p.emptyRun >= most:
		return fmt.Errorf("the last %d pages were empty: %w", p.emptyRun, past)
	}
	return nil
}

// nextLink returns the first safe transition that a step matches and that is not blank, or nil.
func (r *Resource) nextLink(ctx context.Context, s Step) (*transition.Transition, error) {
	found, err := r.findSafe(ctx, s)
	if isAbsence(err) {
		return nil, nil
	}
	for _, t := range distinct(found) {
		if !r.isBlank(t, s.Rel) {
			return t, nil
		}
	}
	return nil, err
}

// isBlank reports whether a link with a rel was written with no address, or with only white space.
func (r *Resource) isBlank(t *transition.Transition, rel string) bool {
	switch link := t.Item().(type) {
	case *verbose.TemplatedLink:
		return strings.TrimSpace(link.Hreft) == ""
	case *verbose.Link:
		if origin.Normal(link.Href) == origin.Normal(r.Response.URL) && r.Response.hasBlankLinkHeader(rel) {
			return true // a header's link is resolved as it is read
		}
		address, _ := t.Address()
		return strings.TrimSpace(address) == ""
	}
	return false
}

func (r *Response) hasBlankLinkHeader(rel string) bool {
	return r.hasLinkHeader(rel, func(link linkheader.Link) bool { return strings.TrimSpace(link.Target) == "" })
}

// visited is a set of URLs that takes the same room for each, however long a cursor is.
type visited map[[sha256.Size]byte]bool

// add reports whether the URL is new.
func (v visited) add(address string) bool {
	key := sha256.Sum256([]byte(origin.Normal(address)))
	isNew := !v[key]
	v[key] = true
	return isNew
}
