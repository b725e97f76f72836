package vpath

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Mapped is what a semantic or a field stands for.
type Mapped struct {
	// Matches are the values, in order. The caller must not change the slice.
	Matches []Match
	// List is true where the matches are the elements of an array, so that one match
	// is a list of one, and none is an empty list and not a missing value.
	List bool
	// Repeats is true where the path goes through [], so that another document might give more matches.
	Repeats bool
}

// MapsTo returns the values that a semantic or a field stands for.
//
// A semantic with no mapsTo stands for its resource's property of the same name. With
// the type array and a path that ends in [], it stands for the array.
//
// For a template's field, target is the resource that the template is being applied to, and
// a path that passes through the template's targets is narrowed to that one. Otherwise it is nil.
// Each path is run once, however many targets there are.
func (r *Resolver) MapsTo(ctx context.Context, at, target *verbose.Place) (Mapped, error) {
	r = r.of(at)
	var exprs []string
	switch item := at.Item().(type) {
	case *verbose.Field:
		exprs = item.MapsTo
	case *verbose.Semantic:
		exprs = item.MapsTo
		if len(exprs) == 0 {
			return Mapped{Matches: r.collect(propertyPath(item.Name), at.Parent())}, nil
		}
	}
	var all Mapped
	for _, expr := range exprs {
		part, err := r.mapped(ctx, expr, at, target)
		if err != nil {
			return Mapped{}, placed(at, "mapsTo", err)
		}
		if len(exprs) == 1 {
			return part, nil
		}
		if most := r.options.Limits.Results; len(all.Matches)+len(part.Matches) > most {
			return Mapped{}, placed(at, "mapsTo", &limits.Error{Limit: limits.Results, Max: int64(most)})
		}
		all = Mapped{append(all.Matches, part.Matches...), all.List || part.List, all.Repeats || part.Repeats}
	}
	return all, nil
}

func propertyPath(name string) *Path {
	return &Path{ops: []op{{name: "properties"}, {name: name}}}
}

// describedBy returns the path to what a semantic describes.
func (p *Path) describedBy(s *verbose.Semantic) *Path {
	if !p.endsInEach() || !slices.Contains(s.TypesOf, "array") {
		return p
	}
	return reparse(p.source[:p.ops[len(p.ops)-1].start])
}

func (r *Resolver) mapped(ctx context.Context, expr string, at, target *verbose.Place) (Mapped, error) {
	p, err := r.parse(expr)
	if err != nil {
		return Mapped{}, err
	}
	if s, ok := at.Item().(*verbose.Semantic); ok {
		p = p.describedBy(s)
	}
	in, err := r.resolverOf(ctx, p)
	if err != nil {
		return Mapped{}, err
	}
	t, err := r.traces.Try(p.source, func() (*trace, error) { return in.trace(p) })
	if err != nil {
		return Mapped{}, err
	}
	if target == nil || at.Parent().Kind() != verbose.KindTemplate {
		return t.below(in.top.Item()), nil
	}
	through, err := r.passage(ctx, at.Parent(), t)
	if err != nil {
		return Mapped{}, err
	}
	if len(through.targets) == 0 {
		return t.below(in.top.Item()), nil
	}
	// The nearest target around the current one lends its matches, unless the path goes
	// on from there into other targets: "#/properties.token" serves all, even if "#" is a target.
	for around := target; around != nil; around = around.Parent() {
		if item := around.Item(); through.targets[item] {
			if around == target || !through.above[item] {
				return t.below(item), nil
			}
			break
		}
	}
	return Mapped{}, nil
}

// trace is one run of a path, arranged by the items that it passed.
type trace struct {
	path    *Path
	matches []Match
	visited map[verbose.Item]bool
	spans   map[verbose.Item][2]int // the matches in and below an item, which lie side by side
	emptied map[verbose.Item]bool   // in or below the item, an array had nothing for the path
}

func (r *Resolver) trace(p *Path) (*trace, error) {
	t := &trace{path: p, visited: map[verbose.Item]bool{}, spans: map[verbose.Item][2]int{}}
	full := r.spendResults(&r.shared.matches, 0)
	if full != nil {
		return nil, full
	}
	err := r.runBudgeted(p, r.start(p), t, func(m Match) bool {
		m.holder = lazyPlace{place: m.Place()}
		for at := m.holder.place; at != nil; at = at.Parent() {
			span, known := t.spans[at.Item()]
			if !known {
				span[0] = len(t.matches)
			}
			t.spans[at.Item()] = [2]int{span[0], len(t.matches) + 1}
		}
		t.matches = append(t.matches, m)
		full = r.spendResults(&r.shared.matches, 1)
		return full == nil
	})
	return t, cmp.Or(full, err)
}

func (t *trace) entered(item verbose.Item) { t.visited[item] = true }

func (t *trace) missed(k int, from *Match) {
	ops := t.path.ops
	if ops[k].kind == opName && from.Item() != nil && isMember(from.Item(), ops[k].name) && k+1 < len(ops) {
		k++ // a list of items that is absent is an empty one
	} else if from.value.kind() != verbose.Array {
		return
	}
	if ops[k].kind == opEach || ops[k].kind == opFilter {
		if t.emptied == nil {
			t.emptied = map[verbose.Item]bool{}
		}
		for at := from.Place(); at != nil; at = at.Parent() {
			t.emptied[at.Item()] = true
		}
	}
}

func (t *trace) below(item verbose.Item) Mapped {
	span := t.spans[item]
	if span[0] == span[1] {
		return Mapped{List: t.emptied[item]}
	}
	repeats := slices.ContainsFunc(t.path.ops, func(o op) bool { return o.kind == opEach })
	return Mapped{t.matches[span[0]:span[1]:span[1]], t.path.endsInEach(), repeats}
}

// passage is where a path passes through the targets of a template.
type passage struct {
	targets map[verbose.Item]bool
	above   map[verbose.Item]bool // the items that have one of those below them
}

type passageKey struct {
	trace   *trace
	targets *targets
}

func (r *Resolver) passage(ctx context.Context, template *verbose.Place, t *trace) (*passage, error) {
	all, err := r.targetsOf(ctx, template)
	if err != nil {
		return nil, err
	}
	return r.passages.Try(passageKey{t, all}, func() (*passage, error) {
		fewer := maps.Keys(all.places)
		if len(t.visited) < len(all.places) {
			fewer = maps.Keys(t.visited)
		}
		through := &passage{map[verbose.Item]bool{}, map[verbose.Item]bool{}}
		if err := r.spendSteps(&r.shared.steps, min(len(t.visited), len(all.places))); err != nil {
			return nil, err
		}
		for item := range fewer {
			if target := all.places[item]; target != nil && t.visited[item] {
				through.targets[item] = true
				for at := target.Parent(); at != nil && !through.above[at.Item()]; at = at.Parent() {
					through.above[at.Item()] = true
				}
			}
		}
		return through, nil
	})
}
