package vpath

import (
	"context"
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
// For a template's field, target is the resource that the template is being applied to.
// Otherwise it is nil. With a target:
//
//   - A path that passes through the template's targets by [] or a filter is narrowed to this one.
//     One that passes so through their ancestors is narrowed to this target's own ancestor.
//   - A step that names one item, by id or by index, is not narrowed: it serves every target.
//   - If some of the field's paths read from the target itself, only those count.
//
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
	var fromTarget, others joined
	for _, expr := range exprs {
		part, err := r.mapped(ctx, expr, at, target)
		switch {
		case err != nil:
			return Mapped{}, placed(at, "mapsTo", err)
		case part.readsTarget:
			fromTarget.add(part.Mapped, r.options.Limits.Results)
		case fromTarget.parts == 0:
			others.add(part.Mapped, r.options.Limits.Results)
		}
	}
	all := others
	if fromTarget.parts > 0 {
		all = fromTarget
	}
	if all.tooMany {
		past := &limits.Error{Limit: limits.Results, Max: int64(r.options.Limits.Results)}
		return Mapped{}, placed(at, "mapsTo", past)
	}
	return all.Mapped, nil
}

// joined is what several paths give together.
type joined struct {
	Mapped
	parts   int
	tooMany bool
}

func (j *joined) add(part Mapped, most int) {
	j.parts++
	switch {
	case j.parts == 1:
		j.Mapped = part
		j.Matches = slices.Clip(j.Matches) // they are shared, so more must not be appended in place
	case j.tooMany || len(j.Matches)+len(part.Matches) > most:
		j.tooMany = true
	default:
		j.Matches = append(j.Matches, part.Matches...)
		j.List = j.List || part.List
		j.Repeats = j.Repeats || part.Repeats
	}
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

// mapped returns what one of the paths of a semantic or a field gives.
func (r *Resolver) mapped(ctx context.Context, expr string, at, target *verbose.Place) (narrowed, error) {
	p, err := r.parse(expr)
	if err != nil {
		return narrowed{}, err
	}
	if s, ok := at.Item().(*verbose.Semantic); ok {
		p = p.describedBy(s)
	}
	in, err := r.resolverOf(ctx, p)
	if err != nil {
		return narrowed{}, err
	}
	t, err := r.traces.Try(p.source, func() (*trace, error) { return in.trace(p) })
	if err != nil {
		return narrowed{}, err
	}
	if target == nil || at.Parent().Kind() != verbose.KindTemplate {
		return narrowed{Mapped: t.below(t.top)}, nil
	}
	return r.narrow(ctx, t, at.Parent(), target)
}
