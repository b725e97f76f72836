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

// Semantics returns the semantics that hold for a resource: its own, and then those that it
// inherits from its types. An entry of typesOf adds the semantics of the item that it points at,
// such as "/profiles/shop#order", and then those of that item's types. Of two with
// one name the first wins. An inherited semantic describes the resource's own properties.
//
// A profile that there is no loader for, or that the loader declines, adds nothing.
// Any other failure is returned together with all that could be found.
func (r *Resolver) Semantics(ctx context.Context, resource *verbose.Place) ([]Meaning, error) {
	r = r.of(resource)
	var meanings []Meaning
	count := 0 // of their matches
	sources, failure := r.typeChain(ctx, resource)
	var steps atomic.Int64 // of this call alone, since the matches of inherited semantics are not remembered
	named := map[string]*verbose.Place{}
	for _, source := range sources {
		for at := range source.Children("semantics") {
			if name := at.Common().Name; name != "" && named[name] != nil && named[name] != source {
				continue
			}
			named[at.Common().Name] = source
			semantic, err := r.inherit(ctx, at)
			failure = cmp.Or(failure, err)
			meaning := Meaning{Semantic: semantic}
			if source == resource {
				var own Mapped
				own, err = r.MapsTo(ctx, at, nil)
				meaning.Matches = own.Matches
			} else {
				meaning.Matches, err = r.inheritedMatches(semantic, resource, &steps)
			}
			meanings, failure = append(meanings, meaning), cmp.Or(failure, err)
			count += len(meaning.Matches)
			if count > r.options.Limits.Results {
				past := &limits.Error{Limit: limits.Results, Max: int64(r.options.Limits.Results)}
				return meanings, placed(resource, "semantics", past)
			}
		}
	}
	return meanings, failure
}

// typeChain returns an item and those that its types point at, depth first, each once.
func (r *Resolver) typeChain(ctx context.Context, first *verbose.Place) ([]*verbose.Place, error) {
	mayBePath := func(name string) bool { return strings.Contains(name, "#") || first.PrefixOf(name) != nil }
	if !slices.ContainsFunc(first.Common().TypesOf, mayBePath) {
		return []*verbose.Place{first}, nil
	}
	return r.typeChains.Try(first.Item(), func() ([]*verbose.Place, error) { return r.findTypeChain(ctx, first) })
}

func (r *Resolver) findTypeChain(ctx context.Context, first *verbose.Place) (chain []*verbose.Place, failure error) {
	seen := map[verbose.Item]bool{}
	for pending := []*verbose.Place{first}; len(pending) > 0; {
		at := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if seen[at.Item()] {
			continue
		}
		seen[at.Item()], chain = true, append(chain, at)
		var parents []*verbose.Place
		for _, name := range at.Common().TypesOf {
			if err := r.spendResults(&r.shared.typeLinks, 1); err != nil {
				return chain, placed(at, "typesOf", err)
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
	return chain, failure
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
	in, err := r.resolverOf(ctx, p)
	if err != nil {
		return nil, err
	}
	var first *verbose.Place
	err = in.runBudgeted(p, in.start(p), nil, func(m Match) bool {
		if m.Item() != nil {
			first = m.Place()
		}
		return false
	})
	return first, err
}

func (r *Resolver) inherit(ctx context.Context, at *verbose.Place) (*verbose.Semantic, error) {
	s := at.Item().(*verbose.Semantic)
	chain, err := r.typeChain(ctx, at)
	if len(chain) > 1 {
		s = verbose.Clone(s)
	}
	for _, ancestor := range chain[1:] {
		if from, ok := ancestor.Item().(*verbose.Semantic); ok {
			s.Label, s.Title = cmp.Or(s.Label, from.Label), cmp.Or(s.Title, from.Title)
			s.Description, s.Format = cmp.Or(s.Description, from.Description), cmp.Or(s.Format, from.Format)
			s.TypesOf = append(s.TypesOf, from.TypesOf...)
		}
	}
	return s, err
}

// inheritedMatches returns what an inherited semantic describes in a resource.
// Each of its paths is run on that resource, from its "properties" step on.
func (r *Resolver) inheritedMatches(s *verbose.Semantic, resource *verbose.Place, steps *atomic.Int64) ([]Match, error) {
	if len(s.MapsTo) == 0 {
		return r.collect(propertyPath(s.Name), resource), nil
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
			steps.Add(int64(r.run(&Path{ops: p.ops[k:]}, resource, nil, func(m Match) bool {
				matches = append(matches, m)
				return len(matches) <= r.options.Limits.Results
			})))
		}
	}
	return matches, nil
}
