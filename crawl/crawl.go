// Package crawl walks a live hypermedia API, lints its pages, finds its broken links and draws it as a graph.
//
// It sends only GET, only to the origin that it starts at, redirects included, and asks for each URL
// once. It follows links, includes and partials, and every query, templated link and GET
// template that gives a request with no input, but no link that declares a write. Pages are listed
// in the same order on every run. A URL is asked for a second time only after a 406,
// with an Accept header that has no weights.
package crawl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/validate"
)

// Options configures a crawl. Its zero value works.
type Options struct {
	// Client gives the credentials, formats and limits. Its Origins, its Cache and its
	// http.Client's CheckRedirect are not used, and by default there are no retries.
	// Its OnWarning is told of each deprecated page, and of each deprecated link on a page.
	Client client.Options
	// Workers is the number of requests at a time. The default is 4.
	Workers int
	// Linter checks each page in the format that it is served in, with the page's URL as its File.
	// Its configuration also holds for [Rules]. Of a page in a format with no rules, only the links are checked.
	Linter validate.Linter
	// Progress, if set, is told after each page how many are done and how many are known. Calls do not overlap.
	Progress func(done, known int)
}

// Run crawls from a URL. If the start is no document, or the context ends, there is only an error.
// Past the limit on pages, or that on results for links or findings, a *limits.Error comes together with all that was found.
func Run(ctx context.Context, start string, options Options) (*Site, error) {
	first, err := origin.Parse(start)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", origin.Redact(start), err)
	}
	c := newCrawler(first, options)
	c.pageAt(first.String(), 0)
	for done := 0; done < len(c.site.Pages); {
		level := c.site.Pages[done:]
		c.fetchAll(ctx, level, done)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		done += len(level)
		for _, page := range level {
			c.connect(page)
		}
	}
	for _, page := range c.site.Pages {
		page.settle(max(c.limits.Redirects, 0), len(c.site.Pages))
	}
	mergeRepeatedInfo(c.site.Pages)
	c.reportRelShapes()
	for _, page := range c.site.Pages {
		c.reportBroken(page)
	}
	switch entry := c.site.Pages[0].end; {
	case entry == nil || entry.Err != nil && !entry.unreadable:
		return nil, c.site.Pages[0].Err
	case entry.movedTo != "" && c.stopped == nil:
		return nil, fmt.Errorf("%s leads to another origin, at %s; start there", origin.Redact(start), origin.Redact(entry.movedTo))
	case entry.movedTo == "" && entry.Err == nil && entry.Format == "" && len(entry.Links) == 0 && !entry.hasLinks:
		return nil, fmt.Errorf("%s: %w in any hypermedia format", origin.Redact(entry.address), client.ErrNoDocument)
	}
	return &c.site, c.stopped
}

type crawler struct {
	Options
	client *client.Client
	limits limits.Config
	home   string
	login  *url.Userinfo

	site      Site
	byURL     map[string]*Page
	links     int
	findings  int
	relShapes int
	kept      int   // the bytes of the bodies that the pages hold
	stopped   error // the limit that was met
}

func newCrawler(start *url.URL, options Options) *crawler {
	c := &crawler{Options: options, limits: options.Client.Limits.WithDefaults(), home: origin.Of(start.String()), login: start.User, byURL: map[string]*Page{}}
	start.User = nil
	// A redirect is a page of its own, so that two that lead to one URL do not both fetch it.
	staying := *cmp.Or(options.Client.HTTP, new(http.Client))
	staying.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	c.Client.HTTP, c.Client.Origins, c.Client.Cache = &staying, []string{c.home}, client.NewCache(0)
	c.Client.Retries, c.Client.Media = cmp.Or(c.Client.Retries, -1), c.Client.Media.OrDefault()
	c.Linter.Media, c.Linter.Limits = cmp.Or(c.Linter.Media, c.Client.Media), cmp.Or(c.Linter.Limits, c.limits)
	c.client = client.New(c.Client)
	return c
}

// pageAt returns the page of a URL, adding it if it is new. It is nil for another origin and past the limit.
func (c *crawler) pageAt(address string, redirects int) *Page {
	key := origin.Normal(address)
	if page := c.byURL[key]; page != nil || origin.Of(address) != c.home {
		c.shorten(page, redirects)
		return page
	}
	if len(c.site.Pages) >= c.limits.Pages {
		c.stop(limits.Pages, c.limits.Pages)
		return nil
	}
	page := &Page{URL: display(address), address: address, redirects: redirects}
	c.byURL[key], c.site.Pages = page, append(c.site.Pages, page)
	return page
}

// shorten notes a way to a page with fewer redirects than before, which may bring the end of its own within the limit.
func (c *crawler) shorten(page *Page, redirects int) {
	for ; page != nil && redirects < page.redirects; page, redirects = page.MovedTo, redirects+1 {
		if page.redirects = redirects; page.endless {
			c.redirect(page)
		}
	}
}

func (c *crawler) stop(limit limits.Name, most int) {
	if c.stopped == nil {
		c.stopped = fmt.Errorf("the crawl is not complete: %w", &limits.Error{Limit: limit, Max: int64(most)})
	}
}

// fetchAll fetches some pages, a few at a time, and counts their links and findings against the limit.
func (c *crawler) fetchAll(ctx context.Context, pages []*Page, done int) {
	var workers errgroup.Group
	var mu sync.Mutex
	workers.SetLimit(cmp.Or(max(c.Workers, 0), 4))
	for _, page := range pages {
		if ctx.Err() != nil {
			break
		}
		workers.Go(func() error {
			c.fetch(ctx, page)
			mu.Lock()
			defer mu.Unlock()
			page.Links, page.Findings = admit(c, page.Links, &c.links), admit(c, page.Findings, &c.findings)
			page.relShapes = admit(c, page.relShapes, &c.relShapes)
			if page.cut {
				c.stop(limits.Results, c.limits.Results)
			}
			if len(page.body) > c.limits.DocumentBytes-c.kept {
				page.body = nil
			}
			c.kept += len(page.body)
			if done++; c.Progress != nil {
				c.Progress(done, len(c.site.Pages))
			}
			return nil
		})
	}
	_ = workers.Wait() // a page keeps its own error
}

// admit returns as many of a page's links or findings as the limit on results has room for, and counts them.
func admit[T any](c *crawler, found []T, count *int) []T {
	if room := c.limits.Results - *count; len(found) > room {
		found = slices.Clone(found[:room])
		c.stop(limits.Results, c.limits.Results)
	}
	*count += len(found)
	return found
}

func (c *crawler) fetch(ctx context.Context, page *Page) {
	target, err := origin.Parse(page.address)
	if page.Err = err; err != nil {
		return
	}
	target.User = c.login
	resource, err := c.client.Get(ctx, target.String())
	if err == nil && resource.Response.PlainJSON() {
		resource, err = c.insistOnVerbose(resource)
	}
	var resp *client.Response
	if page.Err = bare(err); err == nil {
		resp = resource.Response
	} else if refusal, ok := errors.AsType[*client.StatusError](err); ok {
		resp = refusal.Resource.Response
	} else if failure, ok := errors.AsType[*client.Error](err); ok && failure.Response != nil {
		resp = failure.Response
	} else {
		return
	}
	switch page.Status = resp.Status; {
	case resp.Status/100 == 3 && resp.Location() != "":
		page.movedTo, page.Err = resp.Location(), nil
	case resp.Status/100 == 2:
		source := newSource(resp, c.limits)
		c.read(ctx, page, resp, resource, source)
		c.lint(page, resp, source)
	}
}

// connect gives a page's links and its redirect the pages that they lead to.
func (c *crawler) connect(page *Page) {
	if page.movedTo != "" {
		c.redirect(page)
	}
	for i := range page.Links {
		if link := &page.Links[i]; link.Method == http.MethodGet {
			link.To = c.pageAt(link.address, 0)
		}
	}
}

func (c *crawler) redirect(page *Page) {
	page.endless = page.redirects >= c.limits.Redirects && origin.Of(page.movedTo) == c.home && c.byURL[origin.Normal(page.movedTo)] == nil
	if !page.endless {
		page.MovedTo = c.pageAt(page.movedTo, page.redirects+1)
	}
}
