package client

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"net/http"
	"slices"

	"github.com/verbose-go/hypermedia/client/internal/plainjson"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

const itemRel = "item"

// Items yields what has a rel, on this page and on every later one. Embedded items need no request.
// In a plain JSON object, the rel may also be the name of a member that is an array.
//
// With the rel "" it yields the page's items: what has the rel "item", or else the page's
// only embedded list. If there are several lists, the error wraps transition.ErrNotOne.
//
// An error ends it, as does a page that cannot hold items, such as a login form:
// that wraps [ErrNoDocument]. See [Resource.Pages] for how it goes from page to page.
//
// If there are no items because they have another rel, or because the resource is no list,
// that is no error, but gives a warning of the kind [Incomplete].
func (r *Resource) Items(ctx context.Context, rel string) iter.Seq2[*Resource, error] {
	return r.checkedItems(ctx, rel, nil)
}

// checkedItems yields the items, and reports a mismatch if there are none. The cause is as in [Resource.report].
func (r *Resource) checkedItems(ctx context.Context, rel string, cause error) iter.Seq2[*Resource, error] {
	follow := func(ctx context.Context, page *Resource, s Step) iter.Seq2[*Resource, error] {
		return page.FollowAll(ctx, s)
	}
	return func(yield func(*Resource, error) bool) {
		isEmpty := true
		for item, err := range r.items(ctx, rel, nil, follow) {
			isEmpty = false
			if !yield(item, err) {
				return
			}
		}
		if !isEmpty {
			return
		}
		if err := r.report(r.mismatchOfItems(ctx, rel), cause); err != nil {
			yield(nil, err)
		}
	}
}

// followFunc yields what a step leads to from a resource.
type followFunc func(context.Context, *Resource, Step) iter.Seq2[*Resource, error]

// items adds a header to each request, and gets the items of each page from follow.
func (r *Resource) items(
	ctx context.Context, rel string, header http.Header, follow followFunc,
) iter.Seq2[*Resource, error] {
	return func(yield func(*Resource, error) bool) {
		p := newPager(r, header)
		chosen := rel
		for page := r; page != nil; {
			var err error
			if rel == "" {
				chosen, err = page.relOfItems(ctx, chosen)
			}
			var holder *Resource
			if err == nil {
				holder, err = page.holderOfItems(ctx, chosen)
			}
			if err != nil {
				yield(nil, err)
				return
			}
			isEmpty := true
			for item, err := range follow(ctx, holder, Step{Rel: cmp.Or(chosen, itemRel), Header: header}) {
				if !yield(item, err) || err != nil {
					return
				}
				isEmpty = false
			}
			page, err = p.advance(ctx, page, isEmpty)
			if err != nil {
				yield(nil, err)
			}
		}
	}
}

// holderOfItems returns the resource on which a page's items have a rel: the page, or the view of an array in it.
// The rel is "" if the page has no list.
func (r *Resource) holderOfItems(ctx context.Context, rel string) (*Resource, error) {
	if r.Response.Document != nil || r.Response.empty() || r.isCollection() || r.Has(ctx, rel) {
		return r, nil
	}
	list := r.Property(rel)
	plain := r.position().plain
	if plain == nil || list.Kind() != verbose.Array {
		hasOnlyLinks := plain != nil && r.Property().String() == "{}" && len(plain.Document.Root.Links) > 0
		if r.Embedded() || hasOnlyLinks {
			return r, nil
		}
		return nil, r.errNoDocument()
	}
	view, err := plainjson.Read(list, cmp.Or(rel, itemRel), r.client.fetcher.Limits)
	if err != nil {
		return nil, fmt.Errorf("the page %s: %w", r.where(), err)
	}
	return r.derive(view.Document, view), nil
}

// errNoDocument reports a response that has no document, and no items as plain JSON.
func (r *Resource) errNoDocument() error {
	err := fmt.Errorf("the page %s (%s): %w", r.where(), r.Response.summary(), ErrNoDocument)
	if past := r.Response.tooLarge(); past != nil {
		return fmt.Errorf("%w, and as plain JSON %w", err, past)
	}
	if lists := plainjson.ListsOfObjects(r.Property()); len(lists) > 0 {
		return fmt.Errorf("%w; to take a list in it for the items, give its name as the rel: %s", err, text.List(lists))
	}
	return err
}

// relOfItems returns the rel of a page's items, or "" if it has no list.
// The rel of the earlier pages, if there was one, counts as long as the page has it.
func (r *Resource) relOfItems(ctx context.Context, earlier string) (string, error) {
	if _, err := r.Place().Find(ctx, verbose.ByRel(itemRel)); err == nil || earlier == itemRel || r.isCollection() {
		return itemRel, nil
	}
	lists := r.embeddedLists(earlier != "")
	switch {
	case slices.Contains(lists, itemRel):
		return itemRel, nil
	case len(lists) == 0, earlier != "" && (slices.Contains(lists, earlier) || r.Has(ctx, earlier)):
		return earlier, nil
	case len(lists) == 1:
		return lists[0], nil
	}
	return "", fmt.Errorf("the page %s has the lists %s, so the items need a rel: %w",
		r.where(), text.List(lists), transition.ErrNotOne)
}

// isCollection reports whether the resource is a plain array, or a JSON:API document whose data is an array.
func (r *Resource) isCollection() bool {
	switch {
	case r.Embedded():
		return false
	case r.position().plain != nil:
		return r.position().plain.Source.Kind() == verbose.Array
	}
	return r.compound != nil && r.compound.graph().IsCollection()
}

// embeddedLists returns the rels under which the resource embeds a list, which may be empty.
func (r *Resource) embeddedLists(isLaterPage bool) []string {
	switch format := r.Response.Format; {
	case r.compound != nil:
		return r.toManyRelationships()
	case r.position().plain != nil && !r.Embedded():
		// An object with no links may keep its next page where we do not look, and the rest would be missed.
		if isLaterPage || len(r.Place().Contents().Links) > 0 {
			return plainjson.ListsOfObjects(r.Property())
		}
		return nil
	case (format == "hal" || format == "hal-forms") && !r.Embedded():
		lists := arraysIn(r.source().Get("_embedded"))
		if len(lists) > 0 || !isLaterPage && !r.hasPagingLink() {
			return lists
		}
		// Some servers write a list of one as an object.
	}
	if declared := jsontext.Text(r.Place().Common().Extend.Get(terms.Lists)).Node().Strings(); len(declared) > 0 {
		return declared
	}
	return r.repeatedRels()
}

func arraysIn(object jsontext.Node) (names []string) {
	for name, value := range object.All() {
		if value.Kind() == jsontext.Array {
			names = append(names, name)
		}
	}
	return names
}

func (r *Resource) toManyRelationships() (names []string) {
	graph := r.compound.graph()
	object := graph.Find(r.Place().Place)
	if object == nil {
		return nil
	}
	for name, relationship := range graph.Relationships(object) {
		if relationship.ToMany {
			names = append(names, name)
		}
	}
	return names
}

func (r *Resource) hasPagingLink() bool {
	return slices.ContainsFunc(append(terms.PagingRels(), r.nextRel), func(rel string) bool {
		return rel != "" && r.Place().Link(verbose.ByRel(rel)) != nil
	})
}

// repeatedRels finds the lists where a format does not mark them: the first rels
// that several embedded resources share, or else the one rel that all of them have.
func (r *Resource) repeatedRels() (repeated []string) {
	var all jsontext.Names
	counts := map[string]int{}
	for at := range r.Place().Children("includes", "partials") {
		if rels := at.Rels(); len(rels) > 0 {
			all.Add(rels[0])
			counts[rels[0]]++
		}
	}
	if len(all.List()) == 1 {
		return all.List()
	}
	return slices.DeleteFunc(all.List(), func(rel string) bool { return counts[rel] == 1 })
}

// isEmptyPage reports whether a page holds nothing that could be its items, whatever the caller takes for those.
func (r *Resource) isEmptyPage() bool {
	if !r.hasState() {
		return r.Response.empty()
	}
	for range r.Place().Children("includes", "partials") {
		return false
	}
	for _, value := range r.Property().Members() {
		if value.Kind() == verbose.Array && value.String() != "[]" {
			return false
		}
	}
	return r.Place().Link(verbose.ByRel(itemRel)) == nil
}
