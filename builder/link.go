package builder

import (
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/verbose"
)

// plainLink is a link with no other members, and at most one response type.
// It is the commonest transition, and takes half the memory of a [Transition].
type plainLink struct {
	rel, href, label, responseType string
	extend                         verbose.Value
}

// plainLinks is a list in which a first link that has only a rel and an href takes no allocation.
type plainLinks struct {
	firstRel, firstHref string // or "" if all are in rest
	rest                []plainLink
}

func (l *plainLinks) count() int {
	if l.firstHref == "" {
		return len(l.rest)
	}
	return 1 + len(l.rest)
}

// add expects so many links, counting this one.
func (l *plainLinks) add(link plainLink, expected int) {
	if l.count() == 0 && link.href != "" && link.isBare() {
		l.firstRel, l.firstHref = link.rel, link.href
		return
	}
	l.rest = append(roomFor(l.rest, expected), link)
}

func (l *plainLink) isBare() bool { return l.label == "" && l.responseType == "" && !l.extend.Exists() }

func (t *Transition) isPlainLink() bool {
	hasOtherMembers := t.id != "" || t.name != "" || !t.types.empty() || t.rare != nil || t.request != nil
	return t.kind == verbose.KindLink && !hasOtherMembers && t.responseTypes.rest == nil
}

func (t *Transition) asPlainLink() plainLink {
	return plainLink{t.rel, t.address, t.label, t.responseTypes.first, t.extended}
}

// Target returns the rel and the href of an everyday link, without building it. It reports false for any other
// transition, and for a link that has several rels, no rel, a response type or a rarer member, or a mistake.
func (moduleFuncs) Target(t *Transition) (rel, href string, ok bool) {
	if !t.isPlainLink() || !t.responseTypes.empty() || !isRel(t.rel) || t.address == "" || uri.Check(t.address) != nil {
		return "", "", false
	}
	return t.rel, t.address, true
}
