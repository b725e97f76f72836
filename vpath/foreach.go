package vpath

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// targets holds the resources that a forEach selects. A link or a query counts as a resource.
type targets struct {
	branches map[verbose.Item]*verbose.Place // the targets and their ancestors
	steps    map[step]bool                   // that the paths of the forEach take
}

func newTargets() *targets {
	return &targets{branches: map[verbose.Item]*verbose.Place{}, steps: map[step]bool{}}
}

func (t *targets) add(target *verbose.Place) {
	for at := target; at != nil && t.branches[at.Item()] == nil; at = at.Parent() {
		t.branches[at.Item()] = at
	}
}

// targetsOf returns the resources that a template applies to: with no forEach, the one that holds it.
func (r *Resolver) targetsOf(ctx context.Context, at *verbose.Place) (*targets, error) {
	t := at.Item().(*verbose.Template)
	found, err := r.applied.Try(t, func() (*targets, error) {
		if t.ForEach == nil {
			holder := newTargets()
			holder.add(at.Parent())
			return holder, nil
		}
		return r.targets.Try(strings.Join(t.ForEach, "\x00"), func() (*targets, error) {
			all := newTargets()
			distinct := map[verbose.Item]bool{}
			var done jsontext.Names
			for _, expr := range t.ForEach {
				if _, repeated := done.Add(expr); repeated {
					continue
				}
				selected, err := r.resources(ctx, expr, true)
				if err != nil {
					return nil, err
				}
				p, _ := r.parse(expr) // resources has just read it
				for _, s := range p.stepsFrom(r.start(p)) {
					all.steps[s] = true
				}
				for _, at := range selected {
					all.add(at)
					distinct[at.Item()] = true
				}
			}
			return all, r.spendResults(&r.shared.targets, len(distinct))
		})
	})
	if err != nil {
		return nil, placed(at, "forEach", err)
	}
	return found, nil
}

// resources returns the resources among what a path selects.
func (r *Resolver) resources(ctx context.Context, expr string, otherDocuments bool) ([]*verbose.Place, error) {
	p, err := r.parse(expr)
	if err != nil || !otherDocuments && !r.isLocal(p) {
		return nil, err
	}
	in, err := r.resolverOf(ctx, p)
	if err != nil {
		return nil, err
	}
	var selected []*verbose.Place
	err = in.runBudgeted(p, in.start(p), nil, func(m Match) bool {
		if m.Item() == nil {
			return true
		}
		if at := m.Place(); at.IsResource() {
			selected = append(selected, at)
		}
		return true
	})
	return selected, err
}

// Templates returns the templates of this document that apply to a resource and that a selector
// picks, in document order. The zero selector picks all. The first call reads every forEach;
// later ones with the same selector take time in proportion to their result.
//
// A forEach that cannot be resolved selects nothing, and the other templates still apply:
// the error tells of the first such path, and comes with the rest of the result.
func (r *Resolver) Templates(
	ctx context.Context, resource *verbose.Place, selector verbose.Selector,
) ([]*verbose.Place, error) {
	otherDocuments := resource.Document() != r.top.Document()
	all, err := r.templateIndexes.Try(otherDocuments, func() (*templateIndex, error) {
		return r.indexTemplates(ctx, otherDocuments), ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	var templates []*verbose.Place
	groups := all.groups[resource.Item()]
	for _, g := range groups {
		templates = append(templates, g.pick(selector)...)
	}
	if len(groups) > 1 {
		slices.SortFunc(templates, func(a, b *verbose.Place) int { return all.order[a] - all.order[b] })
		templates = selector.Filter(slices.Compact(templates))
	}
	return templates, all.err
}

// templateIndex says which templates apply where. Templates that share a path form a group,
// so that many templates times many resources take the memory of their sum.
type templateIndex struct {
	order  map[*verbose.Place]int
	groups map[verbose.Item][]*group
	err    error
}

type group struct {
	templates []*verbose.Place
	last      atomic.Pointer[picked]
}

type picked struct {
	selector  verbose.Selector
	templates []*verbose.Place
}

func (g *group) add(template *verbose.Place) {
	if n := len(g.templates); n == 0 || g.templates[n-1] != template {
		g.templates = append(g.templates, template)
	}
}

func (g *group) pick(selector verbose.Selector) []*verbose.Place {
	if selector == (verbose.Selector{}) {
		return g.templates
	}
	last := g.last.Load()
	if last == nil || last.selector != selector {
		last = &picked{selector, selector.Filter(g.templates)}
		g.last.Store(last)
	}
	return last.templates
}

func (r *Resolver) indexTemplates(ctx context.Context, otherDocuments bool) *templateIndex {
	all := &templateIndex{order: map[*verbose.Place]int{}, groups: map[verbose.Item][]*group{}}
	byPath, byHolder := map[string]*group{}, map[verbose.Item]*group{}
	var pairs atomic.Int64
	for at := range r.top.Walk() {
		t, ok := at.Item().(*verbose.Template)
		if !ok {
			continue
		}
		all.order[at] = len(all.order)
		if holder := at.Parent().Item(); t.ForEach == nil {
			if byHolder[holder] == nil {
				byHolder[holder] = new(group)
				all.groups[holder] = append(all.groups[holder], byHolder[holder])
			}
			byHolder[holder].add(at)
		}
		for _, expr := range t.ForEach {
			if g := byPath[expr]; g != nil {
				g.add(at)
				continue
			}
			g := &group{templates: []*verbose.Place{at}}
			byPath[expr] = g
			selected, err := r.resources(ctx, expr, otherDocuments)
			if err == nil {
				err = r.spendResults(&pairs, len(selected))
			} else if _, malformed := errors.AsType[*SyntaxError](err); malformed {
				err = cmp.Or(r.spendPath(""), err) // it has a group all the same
			}
			past, _ := errors.AsType[*limits.Error](err)
			if past != nil && (past.Limit == limits.Results || past.Limit == limits.Elements) {
				return &templateIndex{err: placed(at, "forEach", err)}
			} else if err != nil && all.err == nil {
				all.err = placed(at, "forEach", err)
			}
			for _, target := range selected {
				all.groups[target.Item()] = append(all.groups[target.Item()], g)
			}
		}
	}
	return all
}
