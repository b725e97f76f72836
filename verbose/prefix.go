package verbose

import (
	"slices"
	"strings"
	"sync"

	"github.com/verbose-go/hypermedia/internal/text"
)

// scope is the prefixes that one item declares, inside those of the items around it.
type scope struct {
	declared []*Prefix
	byName   map[string]*Prefix // for a long list only
	outer    *scope
	shared   *documentScope
}

// documentScope holds the first declaration of each prefix, found only when a lookup needs it.
type documentScope struct {
	doc   *Document
	once  sync.Once
	first map[string]*Prefix
}

func newScope(doc *Document) *scope {
	return (&scope{shared: &documentScope{doc: doc}}).within(&doc.Root)
}

func (s *scope) within(item Item) *scope {
	contents := contentsOf(item)
	if contents == nil || len(contents.Prefixes) == 0 {
		return s
	}
	inner := &scope{declared: contents.Prefixes, outer: s, shared: s.shared}
	if len(inner.declared) > 16 {
		inner.byName = make(map[string]*Prefix, len(inner.declared))
		for _, p := range slices.Backward(inner.declared) {
			if p != nil {
				inner.byName[p.Prefix] = p
			}
		}
	}
	return inner
}

func (s *scope) lookup(name string) *Prefix {
	for at := s; at != nil; at = at.outer {
		if at.byName != nil {
			if p := at.byName[name]; p != nil {
				return p
			}
			continue
		}
		for _, p := range at.declared {
			if p != nil && p.Prefix == name {
				return p
			}
		}
	}
	s.shared.once.Do(s.shared.collect)
	return s.shared.first[name]
}

func (d *documentScope) collect() {
	d.first = map[string]*Prefix{}
	for at := range d.doc.Walk() {
		if p, ok := at.item.(*Prefix); ok && d.first[p.Prefix] == nil {
			d.first[p.Prefix] = p
		}
	}
}

// PrefixOf returns the declaration of the prefix that a rel, type, href or hreft begins
// with here, or nil. A prefix holds in the whole document, wherever it is declared. Of
// several declarations the nearest enclosing one wins, and failing that the first.
// The prefix ends at the first colon; if "//" follows, it is a URI scheme.
func (p *Place) PrefixOf(ref string) *Prefix {
	colon := strings.IndexByte(ref, ':')
	if colon <= 0 || strings.HasPrefix(ref[colon+1:], "//") {
		return nil
	}
	return p.scope.lookup(ref[:colon])
}

// Expand replaces the prefix that [Place.PrefixOf] finds with its href. Anything else is left alone.
func (p *Place) Expand(ref string) string {
	head, tail := p.split(ref)
	return head + tail
}

// split returns an expansion in two parts, so that comparing it allocates nothing.
func (p *Place) split(ref string) (head, tail string) {
	if prefix := p.PrefixOf(ref); prefix != nil {
		return prefix.Href, ref[len(prefix.Prefix)+1:]
	}
	return "", ref
}

// HasRel reports whether the item has a link relation. Both sides have their
// prefixes expanded, and ASCII case is ignored (RFC 8288, section 2.1).
func (p *Place) HasRel(rel string) bool { return p.contains(p.Rels(), rel, text.EqualFold) }

// HasType reports whether typesOf has a type. Both sides have their prefixes expanded.
func (p *Place) HasType(name string) bool {
	return p.contains(p.Common().TypesOf, name, func(a, b string) bool { return a == b })
}

func (p *Place) contains(refs []string, ref string, equal func(a, b string) bool) bool {
	wantHead, wantTail := p.split(ref)
	for _, candidate := range refs {
		a, aRest := p.split(candidate)
		b, bRest := wantHead, wantTail
		if len(a)+len(aRest) != len(b)+len(bRest) {
			continue
		}
		if len(a) > len(b) {
			a, aRest, b, bRest = b, bRest, a, aRest
		}
		overlap := len(b) - len(a)
		if equal(a, b[:len(a)]) && equal(aRest[:overlap], b[len(a):]) && equal(aRest[overlap:], bRest) {
			return true
		}
	}
	return false
}
