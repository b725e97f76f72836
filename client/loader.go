package client

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"sync"

	"github.com/verbose-go/hypermedia/client/internal/fetch"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// Loader returns a loader for the paths and profiles of a document that came from base. It fetches each
// document once, and only from the origin of base or those in Options.LoadFrom, redirects included.
// It declines any other with vpath.ErrNotLoaded. The resources of a client have such a loader already.
func (c *Client) Loader(base string) vpath.Loader {
	return c.loader(base, c.begin(base).scope, new(shelf))
}

func (c *Client) loader(base string, scope fetch.Scope, s *shelf) vpath.Loader {
	return func(ctx context.Context, ref string) (*verbose.Document, string, error) {
		e := &errand{client: c, scope: scope}
		e.scope.Within = origin.Set{origin.Of(base): true}
		maps.Copy(e.scope.Within, c.loadFrom)
		if site := origin.Of(ref); site == "" || !e.scope.Within.Has(site) {
			return nil, "", fmt.Errorf("%w: %s: %w", vpath.ErrNotLoaded, origin.Redact(ref), ErrOrigin)
		}
		result, err := s.getOrLoad(ctx, origin.Normal(ref), c.fetcher.Limits, func() loaded { return c.load(ctx, ref, e) })
		if err != nil {
			return nil, "", err
		}
		return result.doc, result.servedFrom, result.err
	}
}

func (c *Client) load(ctx context.Context, ref string, e *errand) loaded {
	r, err := c.get(ctx, ref, nil, e)
	switch {
	case errors.Is(err, ErrOrigin):
		return loaded{err: fmt.Errorf("%w: %w", vpath.ErrNotLoaded, err)}
	case err != nil:
		return loaded{err: err}
	case r.Response.Document == nil: // a type may well point into a page for people
		return loaded{err: fmt.Errorf("%w: %s: %w", vpath.ErrNotLoaded, r.where(), ErrNoDocument)}
	}
	return loaded{doc: r.place.Document(), servedFrom: r.Response.URL, size: len(r.Response.Body)}
}

// loaded is the outcome of fetching one document.
type loaded struct {
	doc        *verbose.Document
	servedFrom string
	size       int
	err        error
}

// shelf holds the documents that a loader has fetched. It holds failures too,
// so that ten thousand includes do not each ask for a profile that is not there.
type shelf struct {
	mu      sync.Mutex
	entries map[string]*loadEntry
	bytes   int
}

type loadEntry struct {
	ready chan struct{} // closed once loaded is set or the entry is abandoned
	loaded
	abandoned bool // its caller gave up, which says nothing about the document
}

// getOrLoad returns what is under a key. Of those who ask at once, one loads it and the others wait.
func (s *shelf) getOrLoad(ctx context.Context, key string, lim limits.Config, load func() loaded) (loaded, error) {
	for {
		entry, isNew, err := s.reserve(key, lim)
		if err != nil {
			return loaded{}, err
		}
		if isNew {
			entry.loaded = load()
			s.finish(key, entry, entry.err != nil && ctx.Err() != nil)
			return entry.loaded, nil
		}
		select {
		case <-ctx.Done():
			return loaded{}, ctx.Err()
		case <-entry.ready:
			if !entry.abandoned {
				return entry.loaded, nil
			}
		}
	}
}

func (s *shelf) reserve(key string, lim limits.Config) (entry *loadEntry, isNew bool, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	entry = s.entries[key]
	switch {
	case entry != nil:
		return entry, false, nil
	case len(s.entries) >= lim.Pages:
		past := &limits.Error{Limit: limits.Pages, Max: int64(lim.Pages)}
		return nil, false, fmt.Errorf("loading other documents: %w", past)
	case s.bytes > lim.DocumentBytes:
		past := &limits.Error{Limit: limits.DocumentBytes, Max: int64(lim.DocumentBytes)}
		return nil, false, fmt.Errorf("the loaded documents together: %w", past)
	case s.entries == nil:
		s.entries = map[string]*loadEntry{}
	}
	s.entries[key] = &loadEntry{ready: make(chan struct{})}
	return s.entries[key], true, nil
}

func (s *shelf) finish(key string, entry *loadEntry, abandoned bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	entry.abandoned = abandoned
	if abandoned {
		delete(s.entries, key)
	}
	s.bytes += entry.size
	close(entry.ready)
}
