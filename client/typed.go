package client

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"net/http"
	"reflect"
)

// Source is where [Get], [Items] and [Edit] begin: a [*Resource], or the URL that [Client.At] was given.
type Source interface {
	// open returns the resource, which may be a cached or an embedded copy.
	open(ctx context.Context) (*Resource, error)
	// openFresh returns the server's present answer to a GET of the resource.
	openFresh(ctx context.Context) (*Resource, error)
}

// At returns a URL as a [Source]. It sends nothing. The URL is taken as by [Client.Get].
func (c *Client) At(url string) Source { return urlSource{c, url} }

type urlSource struct {
	client *Client
	url    string
}

func (s urlSource) open(ctx context.Context) (*Resource, error) { return s.client.Get(ctx, s.url) }

func (s urlSource) openFresh(ctx context.Context) (*Resource, error) {
	return s.client.get(ctx, s.url, http.Header{"Cache-Control": {"no-cache"}}, nil)
}

var errNilResource = errors.New("the resource is nil")

func (r *Resource) open(context.Context) (*Resource, error) {
	if r == nil {
		return nil, errNilResource
	}
	return r, nil
}

func (r *Resource) openFresh(ctx context.Context) (*Resource, error) {
	if r == nil {
		return nil, errNilResource
	}
	if r.wasFetched() {
		return r.Reload(ctx)
	}
	item := r.unwrapped()
	if _, err := item.addressToWrite(); err != nil {
		return nil, fmt.Errorf("%s: %w", r.where(), err)
	}
	return item.Reload(ctx)
}

// Get returns a resource as a T, which is most often a struct that encoding/json can read.
// It fetches a URL, and sends nothing for a [*Resource].
//
// Unlike [Resource.Decode], it gives the same value in every format. A JSON:API relationship fills the member
// of its name with the id or ids that it refers to, and an item of Collection+JSON is taken out of its collection.
// For a list or an empty response, the error wraps [ErrNoDocument].
func Get[T any](ctx context.Context, from Source) (T, error) {
	r, err := from.open(ctx)
	if err != nil {
		return *new(T), err
	}
	return decodeState[T](r)
}

// Items yields the items of a list, from all of its pages, each as [Get] gives it.
// The rel is as in [Resource.Items], so "" is for the page's own items. An error ends it.
//
// An empty list is no error. But if the items plainly have another rel, or the resource
// is plainly no list, the error says so, and wraps [ErrNoDocument].
func Items[T any](ctx context.Context, from Source, rel string) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		list, err := from.open(ctx)
		if err != nil {
			yield(*new(T), err)
			return
		}
		for item, err := range list.checkedItems(ctx, rel, ErrNoDocument) {
			var value T
			if err == nil {
				value, err = decodeState[T](item)
			}
			if !yield(value, err) || err != nil {
				return
			}
		}
	}
}

func decodeState[T any](r *Resource) (T, error) {
	var value T
	if r.Response.Document == nil && r.Response.plain == nil { // it may be in another wire format
		err := r.Decode(&value)
		return value, err
	}
	state, err := r.state(reflect.TypeFor[T]())
	if err == nil {
		err = state.Decode(&value)
	}
	if err != nil {
		return *new(T), fmt.Errorf("decoding %s: %w", r.where(), err)
	}
	return value, nil
}
