package crawl

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// read takes the links of a page that answered with success. The resource is nil if the client could not read it.
func (c *crawler) read(ctx context.Context, page *Page, resp *client.Response, resource *client.Resource, source *source) {
	var doc *verbose.Document
	if page.Format = resp.Format; resource != nil {
		doc = resource.Place().Document()
	} else if past, ok := errors.AsType[*limits.Error](page.Err); resp.Body != nil {
		page.unreadable = true
		read, _ := verbose.Options{Limits: c.limits}.Inspect(resp.Body) // one wrong member must not hide the rest of the API
		doc = read.Document
	} else if ok && past.Limit == limits.DocumentBytes {
		page.unreadable = true
		if contentType := resp.Header.Get("Content-Type"); contentType != "" && !strings.Contains(contentType, "json") {
			page.unreadable, page.Err = false, nil // a film may be any size
		}
	}
	if doc == nil {
		return
	}
	page.isPlain = resp.PlainJSON()
	page.hasLinks = len(doc.Root.Links)+len(doc.Root.TemplatedLinks) > 0 && page.isPlain
	page.Title = strings.Clone(cmp.Or(doc.Root.Title, doc.Root.Label))
	// This view has no loader, which would fetch pages a second time.
	view := transition.NewView(doc, c.Client.Media.TransitionOptions(resp.URL, c.limits))
	add := func(at *verbose.Place, link Link) {
		link.place = source.find(at)
		link.Label, link.URL = strings.Clone(link.Label), display(link.address)
		page.Links = append(page.Links, link)
	}
	if own, _ := view.Root().URL(); doc.Root.Href != "" && origin.Normal(own) != origin.Normal(resp.URL) {
		add(view.Root().Place, Link{Label: "self", Method: http.MethodGet, address: own})
	}
	work := 0
	for on := range view.Resources(ctx) {
		all, _ := on.Transitions(ctx) // what is wrong with a transition is for the linter to say
		for _, t := range all {
			c.warn(ctx, resource, t)
			links := linksOf(ctx, t)
			for _, link := range links {
				add(t.Place, link)
			}
			work += max(len(links), 1)
			if page.cut = work > c.limits.Results; page.cut || ctx.Err() != nil {
				return
			}
		}
	}
}

// warn tells of a deprecated transition, whether or not the crawl can take it. The resource may be nil.
func (c *crawler) warn(ctx context.Context, resource *client.Resource, t *transition.Transition) {
	if c.Client.OnWarning == nil || resource == nil {
		return
	}
	for _, warning := range resource.Warnings(ctx, t) {
		c.Client.OnWarning(warning)
	}
}

// insistOnVerbose returns the error of a faulty Verbose document that was served as JSON.
// The client takes that for plain JSON, but its faults are what a crawl is to find.
func (c *crawler) insistOnVerbose(plain *client.Resource) (*client.Resource, error) {
	format, _ := c.Client.Media.Detect(plain.Response.Body, c.limits) // most plain JSON is in no format
	if format.MediaType != verbose.MediaType {
		return plain, nil
	}
	declared := *plain.Response
	declared.Header = http.Header{"Content-Type": {verbose.MediaType}}
	return c.client.Restore(declared)
}

// linksOf returns where a transition leads without any input.
func linksOf(ctx context.Context, t *transition.Transition) []Link {
	link := Link{Label: t.Kind().String(), Method: t.Method}
	if rels := t.Rels(); len(rels) > 0 {
		link.Label = cmp.Or(t.Common().Name, rels[0])
	} else {
		link.Label = cmp.Or(t.Common().Name, t.Common().ID, link.Label)
	}
	if t.Method != http.MethodGet {
		return writesOf(t, link)
	}
	if isBlankPagingLink(t) {
		return nil
	}
	fields, _ := t.Fields(ctx)
	link.unfilled = slices.ContainsFunc(fields, func(f transition.Field) bool { return !f.Value.Exists() })
	requests, _ := t.Requests(ctx, nil)
	links := make([]Link, len(requests))
	for i, req := range requests {
		link.address = req.URL.String()
		links[i] = link
	}
	return links
}

// writesOf returns a link for each method of a transition that is not fetched. A write link may allow several.
func writesOf(t *transition.Transition, link Link) []Link {
	address, err := t.URL()
	if err != nil {
		return nil
	}
	methods := []string{t.Method}
	if t.Method == "" {
		methods = slices.DeleteFunc(t.Methods(), terms.IsSafe)
	}
	links := make([]Link, len(methods))
	for i, method := range methods {
		link.Method, link.address = strings.Clone(method), address
		links[i] = link
	}
	return links
}

// isBlankPagingLink reports whether a link only says that there is no page in its direction.
func isBlankPagingLink(t *transition.Transition) bool {
	address, isStated := t.Href()
	if template, ok := t.URITemplate(); ok {
		address, isStated = template, true
	}
	return isStated && strings.TrimSpace(address) == "" && slices.ContainsFunc(terms.PagingRels(), t.HasRel)
}
