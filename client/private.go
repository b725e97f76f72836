package client

import (
	"context"

	"github.com/verbose-go/hypermedia/internal/private"
)

// moduleFuncs has the functions that other packages of this module may call, and users may not. See package private.
type moduleFuncs struct{}

type moduleHandle = private.Handle[moduleFuncs]

// Client embeds the handle. Only other packages use it, so without this line a linter takes it for dead code.
var _ private.Handle[moduleFuncs] = Client{}.moduleHandle

// WhyNoForm explains an error for a form that was not found. See [Resource.whyNoForm].
func (moduleFuncs) WhyNoForm(ctx context.Context, r *Resource, err error) (reason string, isFormat bool) {
	return r.whyNoForm(ctx, err)
}

// WithOptions returns a new client with other options, such as another user's headers. If the two ask for the
// same formats, they share what they learn of the Accept that each origin takes. They share nothing else.
func (moduleFuncs) WithOptions(c *Client, options Options) *Client {
	sibling := New(options)
	if sibling.fetcher.Accept.For("") == c.fetcher.Accept.For("") {
		sibling.fetcher.Accept = c.fetcher.Accept
	}
	return sibling
}
