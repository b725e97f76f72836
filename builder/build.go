package builder

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/bounded"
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

// Options changes how documents are built. Its zero value has the default limits.
type Options struct {
	Limits limits.Config
}

// Build returns a new document with this resource as its root, or else an [*Error].
// The document shares nothing with the builder, which can be used again.
func (r *Resource) Build() (*verbose.Document, error) { return Options{}.Build(r) }

// Build is like [Resource.Build].
func (o Options) Build(root *Resource) (*verbose.Document, error) { return o.build(root, new(memory)) }

// BuildFor builds a document for one use, such as writing it, and then uses its memory again for another.
// That is quicker than [Options.Build], but use must keep no part of the document other than
// its strings and values. The error is that of building, or else that of use.
func (moduleFuncs) BuildFor(o Options, root *Resource, use func(*verbose.Document) error) error {
	m := memories.Get().(*memory)
	defer m.recycle()
	doc, err := o.build(root, m)
	if err != nil {
		return err
	}
	return use(doc)
}

func (o Options) build(root *Resource, in *memory) (*verbose.Document, error) {
	a := assembly{limits: o.Limits.WithDefaults(), memory: in}
	return a.document(root)
}

func (a *assembly) document(root *Resource) (*verbose.Document, error) {
	doc := &a.memory.documents.take(1)[0]
	a.resource(&doc.Root, embedding{resource: root})
	doc.Root.Version = verbose.Version
	if a.check(doc) && a.embedded != nil {
		a.rewritePaths(doc)
	}
	if a.mistakes != nil {
		return nil, a.placeMistakes(doc)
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

// assembly turns builders into the model. What goes wrong is kept by item, and given its place at the end.
type assembly struct {
	limits      limits.Config
	items, ids  int
	nestedItems int // the fields and options that stand in the extend of fields
	open        []*Resource
	mistakes    map[verbose.Item][]mistake
	embedded    map[verbose.Item]bool // the roots of embedded documents
	memory      *memory
}

func (a *assembly) note(item verbose.Item, member string, err error) {
	if a.mistakes == nil {
		a.mistakes = map[verbose.Item][]mistake{}
	}
	a.mistakes[item] = append(a.mistakes[item], mistake{member, err})
}

// placeMistakes puts the mistakes in document order, each with its pointer.
func (a *assembly) placeMistakes(doc *verbose.Document) *Error {
	var all Error
	report := func(pointer string, m mistake) {
		all.Mistakes = append(all.Mistakes, &verbose.ShapeError{Pointer: strings.TrimSuffix(pointer+"/"+m.member, "/"), Err: m.err})
	}
	ids := map[string]*verbose.Place{}
	for at := range doc.Walk() {
		id := at.Common().ID
		if ids[id] == nil {
			ids[id] = at
		}
		for _, m := range a.mistakes[at.Item()] {
			if errors.Is(m.err, errTakenID) {
				m.err = fmt.Errorf("the id %s is taken by %s", text.Quote(id), ids[id].Pointer())
			}
			report(at.Pointer(), m)
		}
		if delete(a.mistakes, at.Item()); len(a.mistakes) == 0 {
			break
		}
	}
	if all.Mistakes == nil { // an embedded document contains itself, and the walk gave up before the check did
		report("/verbose", mistake{err: bounded.OutputError(limits.Depth, a.limits.Depth)})
	}
	return &all
}

// list returns a new list of the words, led by one more unless that is empty or among them.
func (a *assembly) list(lead string, w words) []string {
	switch {
	case w.rest != nil:
		list := append(a.single(w.first), *w.rest...)
		if lead == "" || slices.Contains(list, lead) {
			return list
		}
		return append(a.single(lead), list...)
	case w.first == "", w.first == lead:
		return a.single(lead)
	case lead == "":
		return a.single(w.first)
	}
	pair := a.strings(2)
	pair[0], pair[1] = lead, w.first
	return pair
}

// single returns a new list of one word, or nil for "".
func (a *assembly) single(word string) []string {
	if word == "" {
		return nil
	}
	list := a.strings(1)
	list[0] = word
	return list
}

func (a *assembly) strings(n int) []string {
	a.memory.texts.reserve(n, min(8+a.items, 256))
	return a.memory.texts.take(n)
}

func (a *assembly) common(item verbose.Item, to *verbose.Common, from *common) {
	if a.items++; from.id != "" {
		a.ids++
	}
	to.ID, to.Name, to.Label, to.TypesOf = from.id, from.name, from.label, a.list("", from.types)
	to.Extend = from.extended
	if r := from.rare; r != nil {
		to.Title, to.Description = r.title, r.description
		for _, m := range r.mistakes {
			a.note(item, m.member, m.err)
		}
		if r.nesting != nil {
			a.nestedItems += r.nesting.items
			for _, m := range r.nesting.mistakes {
				a.note(item, m.member, m.err)
			}
		}
	}
}

func (a *assembly) resource(to *verbose.Resource, from embedding) *verbose.Resource {
	switch r := from.resource; {
	case from.document != nil:
		*to = *verbose.Clone(&verbose.Upgrade(from.document).Root)
		makeDistinct(to)
		to.Version, to.Rels = "", a.list(from.rel, words{}.with(to.Rels))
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
		if r.more != nil {
			to.Extend = declareLists(to.Extend, r.more, to.Includes, to.Partials)
		}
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
	to.Links = a.plainLinks(&r.links)
	if s := r.more; s != nil {
		for i := range s.transitions {
			a.transition(item, to, &s.transitions[i])
		}
		to.Prefixes = assembleAll(&a.memory.prefixes, s.prefixes, func(p *verbose.Prefix, from *Item[verbose.Prefix]) {
			p.Prefix, p.Href = from.prefix, from.href
			a.common(p, &p.Common, &from.common)
		})
		to.Semantics = assembleAll(&a.memory.semantics, s.semantics, func(semantic *verbose.Semantic, from *Field) {
			semantic.Format, semantic.MapsTo = from.format, a.list("", from.mapsTo)
			a.common(semantic, &semantic.Common, &from.common)
		})
		to.Includes, to.Partials = a.resources(s.includes), a.resources(s.partials)
		if s.isCollection && to.Includes == nil {
			to.Includes = []*verbose.Resource{}
		}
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
	links := 0
	for i := range from {
		if r := from[i].resource; r != nil {
			links = min(links+r.links.count(), a.limits.Items) // one resource may be given many times
		}
	}
	a.memory.links.reserve(links) // one block for all, which they fill exactly unless they embed more
	return assembleAll(&a.memory.resources, from, func(to *verbose.Resource, from *embedding) { a.resource(to, *from) })
}
