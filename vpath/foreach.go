package vpath

import (
	"context"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Targets returns the resources that a template applies to, once each: those that its forEach
// selects or, with no forEach, the one that holds it. A link or a query counts as a resource.
// The caller must not change the result. For an item that is no template it is empty.
func (r *Resolver) Targets(ctx context.Context, template *verbose.Place) ([]*verbose.Place, error) {
	t, ok := template.Item().(*verbose.Template)
	switch {
	case !ok:
		return nil, nil
	case t.ForEach == nil:
		return []*verbose.Place{template.Parent()}, nil
	}
	r = r.of(template)
	targets, err := r.targets.Try(strings.Join(t.ForEach, "\x00"), func() ([]*verbose.Place, error) {
		var all []*verbose.Place
		seen := map[verbose.Item]bool{}
		for _, expr := range t.ForEach {
			selected, err := r.resources(ctx, expr, true)
			if err != nil {
				return nil, err
			}
			for _, at := range selected {
				if !seen[at.Item()] {
					seen[at.Item()], all = true, append(all, at)
				}
			}
		}
		return all, nil
	})
	if err != nil {
		return nil, placed(template, "forEach", err)
	}
	return targets, nil
}

// resources returns the resources among what a path selects.
func (r *Resolver) resources(ctx context.Context, expr string, abroad bool) ([]*verbose.Place, error) {
	p, err := r.parse(expr)
	if err != nil || !abroad && !r.isLocal(p) {
		return nil, err
	}
	in, err := r.enter(ctx, p)
	if err != nil {
		return nil, err
	}
	var selected []*verbose.Place
	in.run(p, in.start(p), nil, func(m Match) bool {
		if m.Item() == nil {
			return true
		}
		if at := m.Place(); at.IsResource() {
			selected = append(selected, at)
		}
		return true
	})
	return selected, nil
}

// Templates returns the templates of this document that apply to a resource, in document order.
// The first call reads every forEach; later ones take time in proportion to their result.
//
// A forEach that cannot be resolved selects nothing, and the other templates still apply:
// the error tells of the first such path, and comes with the rest of the result.
func (r *Resolver) Templates(ctx context.Context, resource *verbose.Place) ([]*verbose.Place, error) {
	abroad := resource.Document() != r.top.Document()
	all, err := r.reach.Try(abroad, func() (*reach, error) { return r.findReach(ctx, abroad), ctx.Err() })
	if err != nil {
		return nil, err
	}
	var numbers []int
	for _, group := range all.groups[resource.Item()] {
		numbers = append(numbers, *group...)
	}
	slices.Sort(numbers)
	var templates []*verbose.Place
	for _, n := range slices.Compact(numbers) {
		templates = append(templates, all.templates[n])
	}
	return templates, all.err
}

// reach says which templates apply where. Templates that share a path form a group,
// so that many templates times many resources take the memory of their sum.
type reach struct {
	templates []*verbose.Place
	groups    map[verbose.Item][]*[]int // for a resource, lists of indexes of templates
	err       error
}

func (r *Resolver) findReach(ctx context.Context, abroad bool) *reach {
	all := &reach{groups: map[verbose.Item][]*[]int{}}
	byPath, pairs := map[string]*[]int{}, 0
	for at := range r.top.Walk() {
		t, ok := at.Item().(*verbose.Template)
		if !ok {
			continue
		}
		number := len(all.templates)
		all.templates = append(all.templates, at)
		if holder := at.Parent().Item(); t.ForEach == nil {
			all.groups[holder] = append(all.groups[holder], &[]int{number})
		}
		for _, expr := range t.ForEach {
			if group := byPath[expr]; group != nil {
				*group = append(*group, number)
				continue
			}
			byPath[expr] = &[]int{number}
			selected, err := r.resources(ctx, expr, abroad)
			if err != nil && all.err == nil {
				all.err = placed(at, "forEach", err)
			}
			if pairs += len(selected); pairs > r.options.Limits.Results {
				err = &limits.Error{Limit: limits.Results, Max: int64(r.options.Limits.Results)}
				return &reach{err: placed(at, "forEach", err)}
			}
			for _, target := range selected {
				all.groups[target.Item()] = append(all.groups[target.Item()], byPath[expr])
			}
		}
	}
	return all
}
