package engine

import (
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/verbose"
)

// Item is an item of the document that is being written, with the record of what has been kept of it.
// It is valid until the format's Write returns. A member that its kind does not have is empty.
type Item struct {
	*verbose.Common
	Model         verbose.Item
	Rels          []string
	ResponseTypes []string
	Properties    verbose.Value
	Parent        *Item  // nil for the root
	Member        string // of the parent, such as "includes"
	Kind          verbose.Kind

	hasNotes         bool
	holdsNotes       bool // it has notes, or an item below it has
	declaresPrefixes bool
	searchedLinks    bool // whether addressLink is known
	written          bool // it is in the output, if only in part
	keptWhole        bool // nothing of it, or of what it holds, is missing from the output
	hasLosses        bool // Lose has been called
	has, kept        memberSet

	position    int32 // in the parent's member, or -1 where that is no list
	siblings    int32 // the length of that member
	depth       int32
	w           *Writer
	href        string // as it was written
	children    []*Item
	addressLink *Item
	placed      *verbose.Place
	source      *source // while a draft is compared with it
}

// Children returns the items in some members, which must be neighbours in the order in which Verbose writes them.
// With no members it returns all.
func (at *Item) Children(members ...string) []*Item {
	if len(members) == 0 || len(at.children) == 0 {
		return at.children
	}
	start, end := 0, 0
	for i := 0; i < len(at.children); i += int(at.children[i].siblings) {
		if !slices.Contains(members, at.children[i].Member) {
			continue
		}
		if end == 0 {
			start = i
		}
		end = i + int(at.children[i].siblings)
	}
	return at.children[start:end:end]
}

// Child returns the first item in a member, or nil.
func (at *Item) Child(member string) *Item {
	for _, child := range at.Children(member) {
		return child
	}
	return nil
}

// place returns the item as the packages vpath and transition want it. Most items never need that.
func (at *Item) place() *verbose.Place {
	switch {
	case at.placed != nil:
	case at.Parent == nil:
		at.placed = at.w.doc.Top()
	default:
		at.placed = at.Parent.place().Child(at.Member, int(at.position))
	}
	return at.placed
}

// itemAt is the reverse of place.
func (w *Writer) itemAt(place *verbose.Place) *Item {
	if place.Parent() == nil {
		return w.root
	}
	member, position := place.Member()
	return w.itemAt(place.Parent()).Children(member)[max(position, 0)]
}

// Pointer returns the item's JSON Pointer in the document as it was given.
func (at *Item) Pointer() string { return string(at.appendPointer(nil)) }

func (at *Item) appendPointer(dst []byte) []byte {
	if at.w.doc != at.w.given {
		return append(dst, at.place().SourcePointer()...)
	}
	if at.Parent == nil {
		return append(dst, "/verbose"...)
	}
	dst = append(append(at.Parent.appendPointer(dst), '/'), at.Member...)
	if at.position >= 0 {
		dst = strconv.AppendInt(append(dst, '/'), int64(at.position), 10)
	}
	return dst
}

// scope returns a place at which the same prefixes hold as at the item.
func (at *Item) scope() *verbose.Place {
	for at.Parent != nil && !at.declaresPrefixes {
		at = at.Parent
	}
	return at.place()
}

// PrefixOf is like [verbose.Place.PrefixOf].
func (at *Item) PrefixOf(ref string) *verbose.Prefix {
	if !at.w.hasPrefixes {
		return nil
	}
	return at.scope().PrefixOf(ref)
}

// Expand is like [verbose.Place.Expand].
func (at *Item) Expand(ref string) string {
	if !at.w.hasPrefixes || at.w.err != nil { // a long prefix for many items is much work
		return ref
	}
	return at.scope().Expand(ref)
}

// isSelf is like [verbose.Place.HasRel] for the rel self.
func (at *Item) isSelf() bool {
	for _, rel := range at.Rels {
		if at.w.hasShortPrefix {
			rel = at.Expand(rel)
		}
		if len(rel) == len("self") && text.EqualFold(rel, "self") {
			return true
		}
	}
	return false
}

// ownHref is like [verbose.Place.Href].
func (at *Item) ownHref() (string, bool) {
	return at.Expand(at.href), at.href != "" || verbose.NodeOf(at.Model).Member("href").Exists()
}

// Address is like [verbose.Place.Address].
func (at *Item) Address() (string, bool) {
	if href, ok := at.ownHref(); ok {
		return href, true
	}
	if !at.searchedLinks { // a resource with many links is asked again for each of its forms
		at.searchedLinks = true
		for _, link := range slices.Backward(at.Children("links")) {
			if _, ok := link.ownHref(); ok && link.isSelf() {
				at.addressLink = link
			}
		}
	}
	if at.addressLink == nil {
		return "", false
	}
	return at.addressLink.ownHref()
}

// SelfLink returns the first link that has the resource's address and only the rel self, or nil.
func (at *Item) SelfLink() *Item {
	for _, link := range at.Children("links") {
		if len(link.Rels) != 1 || !link.isSelf() {
			continue
		}
		address, _ := at.Address()
		if href, ok := link.ownHref(); ok && href == address {
			return link
		}
	}
	return nil
}

// IsReference reports whether an embedded resource says no more than a link could.
func (at *Item) IsReference() bool {
	if at.Member != "partials" || at.Properties.Exists() || len(at.children) > 1 {
		return false
	}
	_, hasAddress := at.Address()
	onlySelf := len(at.children) == 0 || at.children[0] == at.SelfLink()
	return hasAddress && onlySelf && len(at.w.templatesFor(at)) == 0
}

// MayHavePrefix reports whether a rel or an address has the form that a declared prefix could expand.
func MayHavePrefix(ref string) bool {
	colon := strings.IndexByte(ref, ':')
	return colon > 0 && !strings.HasPrefix(ref[colon+1:], "//")
}
