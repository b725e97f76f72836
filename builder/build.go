package builder

import (
	"errors"
	"slices"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Error holds every mistake that Build found, in document order.
type Error struct {
	Mistakes []*verbose.ShapeError // each with the JSON Pointer that its item would have had
}

// Error lists the mistakes, one a line.
func (e *Error) Error() string { return text.JoinErrors(e.Mistakes, "\n") }

// Unwrap returns the mistakes.
func (e *Error) Unwrap() []error {
	errs := make([]error, len(e.Mistakes))
	for i, m := range e.Mistakes {
		errs[i] = m
	}
	return errs
}

// Build returns a new document with this resource as its root, or else an [*Error].
// The document shares nothing with the builder, which can be used again.
func (r *Resource) Build() (*verbose.Document, error) {
	var lim limits.Config
	if r != nil && r.more != nil {
		lim = r.more.limits
	}
	a := assembly{limits: lim.WithDefaults()}
	doc := new(verbose.Document)
	a.resource(&doc.Root, embedding{resource: r})
	doc.Root.Version = verbose.Version
	if mistakes := a.check(doc); mistakes != nil {
		return nil, &Error{mistakes}
	}
	return doc, nil
}

// Build returns the transition as an item of the model, apart from any document, or else an [*Error].
func (t Transition) Build() (verbose.Item, error) {
	doc, err := New().Add(t).Build()
	if err != nil {
		return nil, err
	}
	for at := range doc.Top().Children() {
		return at.Item(), nil
	}
	return nil, &Error{[]*verbose.ShapeError{{Err: errZeroTransition}}}
}

var errZeroTransition = errors.New("a transition must be started by Link, Query, Action, TemplatedLink, TemplatedAction or Template")

// assembly turns builders into the model. What goes wrong is kept by item, until check knows the places.
type assembly struct {
	limits   limits.Config
	items    int
	open     []*Resource
	mistakes map[verbose.Item][]mistake
	embedded map[verbose.Item]bool // the roots of embedded documents
	texts    []string              // room for short lists of strings
}

func (a *assembly) note(item verbose.Item, member string, err error) {
	if a.mistakes == nil {
		a.mistakes = map[verbose.Item][]mistake{}
	}
	a.mistakes[item] = append(a.mistakes[item], mistake{member, err})
}

// list returns a new list of first, unless that is empty, and rest.
func (a *assembly) list(first string, rest []string) []string {
	if first == "" && len(rest) == 0 {
		return nil
	}
	if cap(a.texts)-len(a.texts) <= len(rest) {
		a.texts = make([]string, 0, len(rest)+min(8+2*a.items, 256))
	}
	start := len(a.texts)
	if first != "" && !slices.Contains(rest, first) {
		a.texts = append(a.texts, first)
	}
	a.texts = append(a.texts, rest...)
	return slices.Clip(a.texts[start:])
}

func (a *assembly) common(item verbose.Item, to *verbose.Common, from *common) {
	a.items++
	to.ID, to.Name, to.Label, to.TypesOf = from.id, from.name, from.label, a.list("", from.types)
	if r := from.rare; r != nil {
		to.Title, to.Description, to.Extend = r.title, r.description, r.extend
		for _, m := range r.mistakes {
			a.note(item, m.member, m.err)
		}
	}
}

func (a *assembly) resource(to *verbose.Resource, from embedding) *verbose.Resource {
	switch r := from.resource; {
	case from.document != nil:
		*to = *verbose.Clone(&verbose.Upgrade(from.document).Root)
		to.Version, to.Rels = "", a.list(from.rel, to.Rels)
		if a.embedded == nil {
			a.embedded = map[verbose.Item]bool{}
		}
		a.embedded[to] = true
	case r == nil:
		a.note(to, "", errors.New("the resource is nil"))
	default:
		a.common(to, &to.Common, &r.common)
		to.Href, to.Rels = r.href, a.list(from.rel, r.rels)
		a.contents(to, &to.Contents, r)
	}
	return to
}

func (a *assembly) contents(item verbose.Item, to *verbose.Contents, r *Resource) {
	if slices.Contains(a.open, r) {
		a.note(item, "", errors.New("the resource includes itself"))
		return
	}
	if a.items > a.limits.Items || len(a.open) > a.limits.Depth {
		return // check reports it
	}
	a.open = append(a.open, r)
	to.Properties = r.properties
	for i := range r.transitions {
		a.transition(item, to, &r.transitions[i])
	}
	if s := r.more; s != nil {
		for _, from := range s.prefixes {
			p := &verbose.Prefix{Prefix: from.prefix, Href: from.href}
			a.common(p, &p.Common, &from.common)
			to.Prefixes = append(to.Prefixes, p)
		}
		for _, from := range s.semantics {
			semantic := &verbose.Semantic{Format: from.format, MapsTo: a.list("", from.mapsTo)}
			a.common(semantic, &semantic.Common, &from.common)
			to.Semantics = append(to.Semantics, semantic)
		}
		to.Includes, to.Partials = a.resources(s.includes), a.resources(s.partials)
		if s.meta != nil {
			to.Meta = a.resource(new(verbose.Resource), embedding{resource: s.meta})
		}
		if s.errors != nil {
			to.Errors = a.resource(new(verbose.Resource), embedding{resource: s.errors})
		}
	}
	a.open = a.open[:len(a.open)-1]
}

func (a *assembly) resources(from []embedding) []*verbose.Resource {
	if len(from) == 0 {
		return nil
	}
	block, list := make([]verbose.Resource, len(from)), make([]*verbose.Resource, len(from))
	for i := range from {
		list[i] = a.resource(&block[i], from[i])
	}
	return list
}
