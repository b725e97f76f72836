package vpath

import (
	"context"
	"maps"
	"slices"

	"github.com/verbose-go/hypermedia/verbose"
)

// A template serves many targets, and a mapsTo such as "#/includes[].properties.id" passes through
// them all. Narrowing keeps, of such a path's matches, those that belong to the current target.
//
// Below, a branch is one of the template's targets or an ancestor of one.

// narrowed is what one path gives for one target.
type narrowed struct {
	Mapped
	readsTarget bool // the path reads from the target itself, and not from around it or from another target in it
}

// narrow returns what a traced path gives for one target of a template.
func (r *Resolver) narrow(ctx context.Context, t *trace, template, target *verbose.Place) (narrowed, error) {
	all, err := r.targetsOf(ctx, template)
	if err != nil {
		return narrowed{}, err
	}
	crossed, err := r.crossingOf(t, all)
	if err != nil {
		return narrowed{}, err
	}
	nearest := t.nearestVisited(target)
	if nearest != target.Item() {
		if crossed.enumeratesBelow[nearest] {
			return narrowed{}, nil // the path turns off to other branches, and its matches are theirs
		}
		return narrowed{Mapped: t.below(nearest)}, nil
	}
	found := t.below(nearest)
	leavesTarget := crossed.continuesBelow[nearest]
	if len(found.Matches) == 0 && !leavesTarget {
		// A path that looks for targets inside this one does not read from it just because there are none today.
		depth := depthOf(target)
		leavesTarget = slices.ContainsFunc(t.steps, func(s step) bool { return s.depth == depth && all.steps[s] })
	}
	return narrowed{found, !leavesTarget}, nil
}

// step is a name in a path, with the depth of the item that it is taken from. The root's is 0.
type step struct {
	depth int
	name  string
}

// stepsFrom returns the steps of a path that starts at a place, which may be nil.
func (p *Path) stepsFrom(start *verbose.Place) (steps []step) {
	if start == nil {
		return nil
	}
	depth := depthOf(start)
	for _, o := range p.ops {
		if o.kind == opName {
			steps = append(steps, step{depth + len(steps), o.name})
		}
	}
	return steps
}

func depthOf(at *verbose.Place) (depth int) {
	for ; at.Parent() != nil; at = at.Parent() {
		depth++
	}
	return depth
}

// nearestVisited returns the item at a place if the path visited it, or else its nearest ancestor
// that the path visited. For a place in another document, it returns the root of the path's.
func (t *trace) nearestVisited(at *verbose.Place) verbose.Item {
	for ; at != nil; at = at.Parent() {
		if t.visited[at.Item()] != notVisited {
			return at.Item()
		}
	}
	return t.top
}

// crossing says where one path meets the branches of one template.
type crossing struct {
	continuesBelow  map[verbose.Item]bool // the items below which the path visits a branch
	enumeratesBelow map[verbose.Item]bool // those below which it comes to one by [] or a filter
}

type crossingKey struct {
	trace   *trace
	targets *targets
}

// crossingOf goes through the smaller of the two sets, so that neither many
// templates on one long path nor many paths on one wide template cost the product.
func (r *Resolver) crossingOf(t *trace, all *targets) (*crossing, error) {
	return r.crossings.Try(crossingKey{t, all}, func() (*crossing, error) {
		if err := r.spendSteps(&r.shared.steps, min(len(t.visited), len(all.branches))); err != nil {
			return nil, err
		}
		fewer := maps.Keys(all.branches)
		if len(t.visited) < len(all.branches) {
			fewer = maps.Keys(t.visited)
		}
		crossed := &crossing{map[verbose.Item]bool{}, map[verbose.Item]bool{}}
		for item := range fewer {
			branch, how := all.branches[item], t.visited[item]
			if branch == nil || how == notVisited {
				continue
			}
			markAncestors(crossed.continuesBelow, branch)
			if how == enumerated {
				markAncestors(crossed.enumeratesBelow, branch)
			}
		}
		return crossed, nil
	})
}

func markAncestors(marked map[verbose.Item]bool, of *verbose.Place) {
	for at := of.Parent(); at != nil && !marked[at.Item()]; at = at.Parent() {
		marked[at.Item()] = true
	}
}
