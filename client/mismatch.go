package client

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/gostruct"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/verbose"
)

// This file tells an empty result from a call that does not fit its document, such as one with a misspelt rel.

// mismatch says why a call seems to miss what a resource holds. Its zero value says that the call fits.
type mismatch struct {
	detail string // completes a sentence about the resource
	// isCertain is false if a sound call could meet the same, as where a server leaves out an empty list.
	isCertain bool
}

func mismatchf(isCertain bool, format string, args ...any) mismatch {
	return mismatch{detail: fmt.Sprintf(format, args...), isCertain: isCertain}
}

// report returns a certain mismatch as an error that wraps cause. It gives any other as a warning.
// The cause is nil for a call that must not fail for a mismatch.
func (r *Resource) report(m mismatch, cause error) error {
	switch {
	case m.isCertain && cause != nil:
		return fmt.Errorf("%s %s%.0w", r.where(), m.detail, cause)
	case m.detail != "" && r.client.onWarning != nil:
		r.client.onWarning(Warning{Kind: Incomplete, URL: origin.Redact(r.Response.URL), Detail: m.detail})
	}
	return nil
}

// mismatchOfItems explains why a page gave no items for a rel, which may be "".
func (r *Resource) mismatchOfItems(ctx context.Context, rel string) mismatch {
	rel = cmp.Or(rel, itemRel)
	lists := r.embeddedLists(false)
	isDeclared := slices.Contains(lists, rel) || r.Property(rel).Kind() == verbose.Array
	if !r.hasState() || isDeclared || r.Has(ctx, rel) {
		return mismatch{}
	}
	isPage := r.isCollection() || r.Response.Format == collectionJSON && !r.hasProperties() || r.showsPaging()
	filled := r.filledLists(ctx, lists)
	switch {
	case slices.Contains(filled, itemRel), len(filled) > 0 && !r.isCollection():
		_, isMisspelt := text.Nearest(rel, filled)
		// A single resource may show one of its lists, and leave out another that is empty.
		isOnlyList := r.embedsSeveral(filled) && (rel == itemRel || r.hasPagingLink() || !r.hasProperties())
		isCertain := isMisspelt || isOnlyList || filled[0] == itemRel || rel == itemRel && !isPage && r.isSingle()
		return mismatchf(isCertain, "has nothing with the rel %s, but has items under %s",
			text.Quote(rel), text.List(filled))
	case isPage || len(lists) > 0 && rel == itemRel:
		return mismatch{}
	case rel != itemRel:
		return r.mismatchOfSpelling(ctx, rel)
	}
	return r.mismatchOfNonList(ctx)
}

// filledLists returns those of the resource's lists that have something in them.
// If anything has the rel "item", that is the only one.
func (r *Resource) filledLists(ctx context.Context, lists []string) (filled []string) {
	if _, err := r.Place().Find(ctx, verbose.ByRel(itemRel)); err == nil {
		return []string{itemRel}
	}
	embedded := r.countEmbedded()
	for _, rel := range lists {
		if embedded[rel] > 0 || r.Property(rel).Kind() == verbose.Array && r.Property(rel).String() != "[]" {
			filled = append(filled, rel)
		}
	}
	return filled
}

// countEmbedded returns how many embedded resources have each rel.
func (r *Resource) countEmbedded() map[string]int {
	counts := map[string]int{}
	for at := range r.Place().Children("includes", "partials") {
		for _, rel := range at.Rels() {
			counts[rel]++
		}
	}
	return counts
}

// embedsSeveral reports whether more than one embedded resource has one of some rels.
func (r *Resource) embedsSeveral(rels []string) bool {
	counts := r.countEmbedded()
	return slices.ContainsFunc(rels, func(rel string) bool { return counts[rel] > 1 })
}

// mismatchOfSpelling finds a rel that is nearly one of the resource's. Any other may be that of an empty list.
func (r *Resource) mismatchOfSpelling(ctx context.Context, rel string) mismatch {
	suggestion := text.Suggest(rel, r.offered(ctx))
	if suggestion == "" {
		return mismatch{}
	}
	return mismatchf(false, "has nothing with the rel %s%s", text.Quote(rel), suggestion)
}

// mismatchOfNonList finds a resource that was taken for a list, though it is a single one or an API's entry point.
func (r *Resource) mismatchOfNonList(ctx context.Context) mismatch {
	isSingle := r.isSingle()
	leadsElsewhere := slices.ContainsFunc(r.linkRels(), func(rel string) bool {
		return !slices.Contains([]string{"self", "up", "index", "profile", "search", "curies", "describedby"}, rel)
	})
	if !r.hasProperties() && !leadsElsewhere {
		return mismatch{}
	}
	detail := "is not a list"
	if !isSingle {
		detail = "has no items, and does not look like a list"
	}
	if offered := r.offered(ctx); len(offered) > 0 {
		detail += "; it offers " + text.List(offered)
	}
	return mismatchf(isSingle, "%s", detail)
}

// isSingle reports whether the resource has properties, and the marks of a record or of an API's entry point.
func (r *Resource) isSingle() bool {
	hasLink := func(rel string) bool { return r.Place().Link(verbose.ByRel(rel)) != nil }
	return r.hasProperties() && (r.Property("id").Exists() || hasLink("collection") || hasLink("service-desc"))
}

func (r *Resource) hasProperties() bool { return r.properties().String() != "{}" }

func (r *Resource) linkRels() (rels []string) {
	for link := range r.Place().Children("links") {
		rels = append(rels, link.Rels()...)
	}
	return rels
}

// showsPaging reports whether the resource has a link or a property that a page of a list would have.
func (r *Resource) showsPaging() bool {
	for name, value := range r.Property().Members() {
		isCount := name == "count" || name == "size" || strings.HasPrefix(name, "total") ||
			strings.HasSuffix(name, "_count") || strings.HasSuffix(name, "Count")
		isPosition := slices.Contains([]string{"page", "paging", "pagination", "offset", "cursor"}, name)
		if isPosition || isCount && value.Text() == "0" {
			return true
		}
	}
	return r.hasPagingLink()
}

// mismatchOfPaging finds a first page that lacks the rel which leads to the next page, and has another link for that.
func (r *Resource) mismatchOfPaging(ctx context.Context, rel string) mismatch {
	if rel != "next" && slices.Contains(terms.PagingRels(), rel) || strings.HasPrefix(rel, "prev-") || r.Has(ctx, rel) {
		return mismatch{} // the list ends here, though it may go on in the other direction
	}
	rels := r.linkRels()
	other, isMisspelt := text.Nearest(rel, rels)
	if !isMisspelt || rel == "next" {
		i := slices.IndexFunc(rels, meansNext)
		if i < 0 {
			return mismatch{}
		}
		other = rels[i]
	}
	if link, _ := r.nextLink(ctx, Step{Rel: other}); link == nil {
		return mismatch{}
	}
	// A list in the order of time may have one page, and a next link that means something else.
	isCertain := !slices.Contains([]string{"next", "older", "newer"}, rel)
	return mismatchf(isCertain, "has no link %s to a next page, but has the link %s", text.Quote(rel), text.Quote(other))
}

// meansNext reports whether a rel is "next" or a variant of it, such as "next_page" or "shop:next".
func meansNext(rel string) bool {
	name := strings.ToLower(rel[strings.LastIndexAny(rel, ":/#")+1:])
	return slices.Contains([]string{"next", "nextpage", "next-page", "next_page"}, name)
}

// mismatchOfDecode explains why decoding stored nothing, if the document has its content elsewhere than in properties.
func (r *Resource) mismatchOfDecode(into any) mismatch {
	if r.Response.Document == nil || r.hasProperties() {
		return mismatch{}
	}
	switch {
	case r.unwrapped() != r:
		return mismatchf(false, "has its properties in an item, so Decode stored nothing; use client.Get or Items")
	case isListTarget(into), r.isCollection(), r.countEmbedded()[itemRel] > 0, len(r.embeddedLists(false)) > 0:
		return mismatchf(false, "has no properties, so Decode stored nothing; for the items of a list, use Items")
	}
	return mismatch{}
}

// isListTarget reports whether a value to decode into points at a slice or an array.
func isListTarget(into any) bool {
	if into == nil {
		return false
	}
	t := gostruct.Content(reflect.TypeOf(into))
	return isListType(t) || t.Kind() == reflect.Array
}
