package client

import (
	"context"
	"slices"

	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// Offer is one entry of a resource's [Resource.Outline].
type Offer struct {
	*transition.Transition
	// Copy is what the response holds of an include or a partial, and nil for any other transition.
	// Of a resource that is mentioned in several places, it is the whole one.
	Copy *Resource
	// IsItem reports whether [Resource.Items], given no rel, takes it for an item of the page.
	IsItem bool

	of *Resource
}

// Outline lists a resource's transitions for a program that shows them to a person. It follows no link.
// It differs from [Resource.Transitions] in three ways:
//
//   - A JSON:API relationship is listed once: as its members if all are included, and otherwise as its link.
//   - The elements of a list in a plain JSON object are listed, if they are the page's items.
//   - A paging link that only marks the end is left out: a blank one, or the next link of an empty page to itself.
func (r *Resource) Outline(ctx context.Context) ([]Offer, error) {
	all, err := r.Transitions(ctx)
	rel, _ := r.relOfItems(ctx, "") // a page with several lists has no items
	offers := r.offersOf(ctx, all, rel)
	if !r.Response.PlainJSON() || rel == "" {
		return offers, err
	}
	holder, _ := r.holderOfItems(ctx, rel) // a list that is past a limit stays a property
	if holder != nil && holder != r {
		elements, _ := holder.Transitions(ctx) // includes cannot fail
		offers = append(offers, holder.offersOf(ctx, elements, rel)...)
	}
	return offers, err
}

func (r *Resource) offersOf(ctx context.Context, all []*transition.Transition, relOfItems string) []Offer {
	unused := r.unusedOfRelationships(ctx, all)
	offers := make([]Offer, 0, len(all))
	for _, t := range all {
		if unused[t.Item()] || r.endsPaging(t) {
			continue
		}
		offer := Offer{Transition: t, IsItem: relOfItems != "" && t.HasRel(relOfItems), of: r}
		if t.Kind() == verbose.KindResource {
			offer.Copy = r.embeddedAt(t, Step{})
			if offer.Copy == nil {
				offer.Copy = r.At(r.View().At(t.Place))
			}
		}
		offers = append(offers, offer)
	}
	return offers
}

// unusedOfRelationships returns the parts of each JSON:API relationship that following it passes over.
// An empty relationship keeps its link, which is all that shows that it exists.
func (r *Resource) unusedOfRelationships(ctx context.Context, all []*transition.Transition) map[verbose.Item]bool {
	if r.compound == nil {
		return nil
	}
	unused := map[verbose.Item]bool{}
	_, relationships := r.splitRelationships(ctx, all)
	for _, rel := range relationships {
		switch {
		case rel.link == nil || len(rel.members) == 0:
		case rel.linkToFetch(ctx, Step{}) == nil:
			unused[rel.link.Item()] = true
		default:
			for _, m := range rel.members {
				unused[m.mention.Item()] = true
			}
		}
	}
	return unused
}

// endsPaging reports whether a transition is a paging link that only says that there is no such page.
func (r *Resource) endsPaging(t *transition.Transition) bool {
	if t.Kind() == verbose.KindResource || !t.Safe() {
		return false
	}
	isBlank := func(rel string) bool { return t.HasRel(rel) && r.isBlank(t, rel) }
	if slices.ContainsFunc(terms.PagingRels(), isBlank) {
		return true
	}
	if !t.HasRel("next") || t.HasRel("self") {
		return false
	}
	address, err := t.URL()
	afterEmptyPage := pager{emptyRun: 1}
	return err == nil && afterEmptyPage.loopError(r, address) == nil && r.isEmptyPage()
}

// Warning returns the first of the [Resource.Warnings] about the transition, or nil.
func (o Offer) Warning(ctx context.Context) *Warning {
	if o.of == nil {
		return nil
	}
	warnings := o.of.Warnings(ctx, o.Transition)
	if len(warnings) == 0 {
		return nil
	}
	return &warnings[0]
}
