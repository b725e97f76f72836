package vpath

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/verbose-go/hypermedia/internal/memo"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Loader gets another document. The reference has been resolved against the base, and has no
// fragment. servedFrom is where the document was finally found, if that differs, or "".
type Loader func(ctx context.Context, ref string) (doc *verbose.Document, servedFrom string, err error)

// ErrNotLoaded is the cause when a path leads into another document and there is no loader.
// A loader wraps it to decline a reference, which is no failure where a type merely looks like a profile.
var ErrNotLoaded = errors.New("the other document is not loaded")

// Options is the setting in which paths are read. Its zero value stays inside one document.
type Options struct {
	Base   string // where the document came from
	Loader Loader
	Limits limits.Config
}

// Resolver runs many paths on one document, which must not change meanwhile. It remembers
// ids, long objects and arrays, and other documents, each of which it loads once.
// It is safe for concurrent use.
//
// The paths that the documents themselves hold, in forEach, mapsTo and typesOf, may together
// take Limits.Elements steps, select Limits.Results values and load Limits.Pages documents.
type Resolver struct {
	top             *verbose.Place
	options         Options
	shared          *resolverGroup
	ids             func() map[string]*verbose.Place
	indexes         indexCache
	paths           memo.Map[string, *Path]
	traces          memo.Map[string, *trace]
	templateIndexes memo.Map[bool, *templateIndex] // by whether other documents count
	targets         memo.Map[string, *targets]     // by forEach
	applied         memo.Map[*verbose.Template, *targets]
	checked         memo.Map[string, error]
	typeChains      memo.Map[verbose.Item, []*verbose.Place]
	inheritable     func() *inheritable
	passed          memo.Map[string, map[verbose.Item]bool] // what the first steps of a path select
	crossings       memo.Map[crossingKey, *crossing]
}

// resolverGroup is a resolver and those of the documents that it has loaded.
type resolverGroup struct {
	budget
	byRef memo.Map[string, *Resolver]
	tried memo.Map[string, int64] // the references that count as loaded, even if that failed
	byDoc memo.Map[*verbose.Document, *Resolver]
}

// NewResolver returns a resolver for doc. It does no work until it is asked.
func NewResolver(doc *verbose.Document, options Options) *Resolver {
	options.Limits = options.Limits.WithDefaults()
	return new(resolverGroup).resolverFor(doc, options)
}

func (g *resolverGroup) resolverFor(doc *verbose.Document, options Options) *Resolver {
	return g.byDoc.Get(doc, func() *Resolver {
		r := &Resolver{top: doc.Top(), options: options, shared: g}
		r.ids = sync.OnceValue(func() map[string]*verbose.Place {
			ids := map[string]*verbose.Place{}
			for at := range r.top.Walk() {
				if id := at.Common().ID; id != "" && ids[id] == nil {
					ids[id] = at
				}
			}
			return ids
		})
		r.inheritable = sync.OnceValue(r.findInheritable)
		return r
	})
}

// Top returns the place of the document's root.
func (r *Resolver) Top() *verbose.Place { return r.top }

// Base returns where the document that holds a place came from: this one, or one that was loaded.
func (r *Resolver) Base(at *verbose.Place) string { return r.of(at).options.Base }

// of returns the resolver of the document that holds a place.
func (r *Resolver) of(at *verbose.Place) *Resolver {
	if other, ok := r.shared.byDoc.Lookup(at.Document()); ok {
		return other
	}
	return r
}

// Select is like [Path.Select].
func (r *Resolver) Select(p *Path) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		if p.ref == "" {
			r.run(p, r.start(p), nil, yield)
		}
	}
}

// Resolve is like [Path.Resolve].
func (r *Resolver) Resolve(ctx context.Context, p *Path) (iter.Seq[Match], error) {
	in, err := r.resolverOf(ctx, p)
	if err != nil {
		return nil, err
	}
	return func(yield func(Match) bool) { in.run(p, in.start(p), nil, yield) }, nil
}

func (r *Resolver) collect(p *Path, start *verbose.Place) []Match {
	return slices.Collect(func(yield func(Match) bool) { r.run(p, start, nil, yield) })
}

func (r *Resolver) start(p *Path) *verbose.Place {
	if p.id == "" {
		return r.top
	}
	return r.ids()[p.id]
}

// run returns the number of steps that it took.
func (r *Resolver) run(p *Path, start *verbose.Place, o observer, yield func(Match) bool) int {
	w := walk{ops: p.ops, yield: yield, indexes: &r.indexes, observer: o}
	w.from(start)
	return w.steps
}

func (r *Resolver) parse(expr string) (*Path, error) {
	return r.paths.Try(expr, func() (*Path, error) {
		p, err := r.options.Parse(expr)
		if err != nil {
			return nil, err
		}
		return p, r.spendPath(expr)
	})
}

// isLocal reports whether a path stays in this document, perhaps by naming its address.
func (r *Resolver) isLocal(p *Path) bool {
	base := uri.WithoutFragment(r.options.Base)
	return p.ref == "" || uri.Resolve(base, p.ref) == base
}

// resolverOf returns the resolver of the document that a path leads into.
func (r *Resolver) resolverOf(ctx context.Context, p *Path) (*Resolver, error) {
	if r.isLocal(p) {
		return r, nil
	}
	ref := uri.Resolve(r.options.Base, p.ref)
	other, err := r.shared.byRef.Try(ref, func() (*Resolver, error) { return r.load(ctx, ref) })
	if err != nil {
		return nil, fmt.Errorf("path %s: %w", text.Quote(p.source), err)
	}
	return other, nil
}

func (r *Resolver) load(ctx context.Context, ref string) (*Resolver, error) {
	options := r.options
	if options.Loader == nil {
		return nil, fmt.Errorf("%w: there is no loader", ErrNotLoaded)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if _, again := r.shared.tried.Lookup(ref); !again && r.shared.loads.Load() >= int64(options.Limits.Pages) {
		return nil, &limits.Error{Limit: limits.Pages, Max: int64(options.Limits.Pages)}
	}
	doc, servedFrom, err := options.Loader(ctx, ref)
	if !errors.Is(err, ErrNotLoaded) {
		r.shared.tried.Get(ref, func() int64 { return r.shared.loads.Add(1) })
	}
	if err != nil {
		return nil, err
	} else if doc == nil {
		return nil, ErrNotLoaded
	}
	options.Base = ref
	if servedFrom != "" {
		options.Base = servedFrom
	}
	return r.shared.resolverFor(doc, options), nil
}

// placed says where in the document a path that failed stands.
func placed(at *verbose.Place, member string, err error) error {
	return fmt.Errorf("at %s/%s: %w", at.SourcePointer(), member, err)
}
