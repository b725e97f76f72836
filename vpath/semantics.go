package vpath

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Meaning is a semantic that holds for a resource, with the values that it describes there.
type Meaning struct {
	// Semantic is the declaration. Where its typesOf points at another semantic,
	// it is a copy with that one's label, title, description, format and types filled in.
	Semantic *verbose.Semantic
	Matches  []Match
}

// Semantics returns the semantics that hold for a resource: its own, and then those that
// its types lend it. An entry of typesOf lends the semantics of the item that it points at,
// such as "/profiles/shop#order", and then those of that item's types. Of two with
// one name the first wins. A lent semantic describes the borrower's properties.
//
// A profile that there is no loader for, or that the loader declines, lends nothing.
// Any other failure is returned together with all that could be found.
func (r *Resolver) Semantics(ctx context.Context, resource *verbose.Place) ([]Meaning, error) {
	r = r.of(resource)
	var meanings []Meaning
	count := 0 // of their matches
	lenders, failure := r.lineage(ctx, resource)
	var steps atomic.Int64 // of this call alone, since what is borrowed is not remembered
	named := map[string]*verbose.Place{}
	for _, lender := range lenders {
		for at := range lender.Children("semantics") {
			if name := at.Common().Name; name != "" && named[name] != nil && named[name] != lender {
				continue
			}
			named[at.Common().Name] = lender
			semantic, err := r.inherit(ctx, at)
			failure = cmp.Or(failure, err)
			meaning := Meaning{Semantic: semantic}
			if lender == resource {
				var own Mapped
				own, err = r.MapsTo(ctx, at, nil)
				meaning.Matches = own.Matches
			} else {
				meaning.Matches, err = r.borrowed(semantic, resource, &steps)
			}
			meanings, failure = append(meanings, meaning), cmp.Or(failure, err)
			if count += len(meaning.Matches); count > r.options.Limits.Results {
				return meanings, placed(resource, "semantics", &limits.Error{Limit: limits.Results, Max: int64(r.options.Limits.Results)})
			}
		}
	}
	return meanings, failure
}

// lineage returns an item and those that its types point at, depth first, each once.
func (r *Resolver) lineage(ctx context.Context, first *verbose.Place) ([]*verbose.Place, error) {
	if !slices.ContainsFunc(first.Common().TypesOf, func(name string) bool { return strings.Contains(name, "#") || first.PrefixOf(name) != nil }) {
		return []*verbose.Place{first}, nil
	}
	return r.lineages.Try(first.Item(), func() ([]*verbose.Place, error) { return r.findLineage(ctx, first) })
}

func (r *Resolver) findLineage(ctx context.Context, first *verbose.Place) (line []*verbose.Place, failure error) {
	seen := map[verbose.Item]bool{}
	for pending := []*verbose.Place{first}; len(pending) > 0; {
		at := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; seen[at.Item()] {
			continue
		}
		seen[at.Item()], line = true, append(line, at)
		var parents []*verbose.Place
		for _, name := range at.Common().TypesOf {
			if err := r.spendResults(&r.family.lenders, 1); err != nil {
				return line, placed(at, "typesOf", err)
			}
			parent, err := r.of(at).pointedAt(ctx, at.Expand(name))
			if err != nil && failure == nil && !errors.Is(err, ErrNotLoaded) {
				failure = placed(at, "typesOf", err)
			}
			if parent != nil {
				parents = append(parents, parent)
			}
		}
		slices.Reverse(parents)
		pending = append(pending, parents...)
	}
	return line, failure
}

// pointedAt returns the item that a type points at, or nil if the type is only a name.
func (r *Resolver) pointedAt(ctx context.Context, name string) (*verbose.Place, error) {
	if !strings.Contains(name, "#") {
		return nil, nil
	}
	p, _ := r.parse(name)
	if p == nil {
		return nil, nil
	}
	in, err := r.enter(ctx, p)
	if err != nil {
		return nil, err
	}
	var first *verbose.Place
	err = in.runOwn(p, in.start(p), nil, func(m Match) bool {
		if m.Item() != nil {
			first = m.Place()
		}
		return false
	})
	return first, err
}

func (r *Resolver) inherit(ctx context.Context, at *verbose.Place) (*verbose.Semantic, error) {
	s := at.Item().(*verbose.Semantic)
	line, err := r.lineage(ctx, at)
	if len(line) > 1 {
		s = verbose.Clone(s)
	}
	for _, ancestor := range line[1:] {
		if from, ok := ancestor.Item().(*verbose.Semantic); ok {
			s.Label, s.Title = cmp.Or(s.Label, from.Label), cmp.Or(s.Title, from.Title)
			s.Description, s.Format = cmp.Or(s.Description, from.Description), cmp.Or(s.Format, from.Format)
			s.TypesOf = append(s.TypesOf, from.TypesOf...)
		}
	}
	return s, err
}

// borrowed returns what a lent semantic describes in the borrower: its paths count from their "properties" step on.
func (r *Resolver) borrowed(s *verbose.Semantic, borrower *verbose.Place, steps *atomic.Int64) ([]Match, error) {
	if len(s.MapsTo) == 0 {
		return r.collect(propertyPath(s.Name), borrower), nil
	}
	var matches []Match
	for _, expr := range s.MapsTo {
		p, err := r.parse(expr)
		if err != nil {
			return matches, err
		}
		p = p.describedBy(s)
		if err := r.spendSteps(steps, 0); err != nil {
			return matches, err
		}
		if k := slices.IndexFunc(p.ops, func(o op) bool { return o.name == "properties" }); k >= 0 {
			steps.Add(int64(r.run(&Path{ops: p.ops[k:]}, borrower, nil, func(m Match) bool {
				matches = append(matches, m)
				return len(matches) <= r.options.Limits.Results
			})))
		}
	}
	return matches, nil
}
