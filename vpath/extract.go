package vpath

import (
	"maps"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/verbose"
)

// Extract returns an embedded resource, or a link or query, as a document of its own
// that shares nothing with this one. It returns nil for any other item.
//
// The result keeps the prefixes that held where the resource stood, and gains the templates
// from outside that apply to it or inside it. Paths that led into the resource are rewritten to
// start from its new root. Any other path gets the base put before it; with no base it is left out,
// so that it cannot come to mean something else.
func (r *Resolver) Extract(resource *verbose.Place) *verbose.Document {
	r = r.of(resource)
	if resource.Parent() == nil {
		return resource.Document().Clone()
	}
	root := asResource(resource)
	if root == nil {
		return nil
	}
	doc := &verbose.Document{Root: *verbose.Clone(root)}
	setVersion(&doc.Root, r.top.Document().Root.Version)
	x := extraction{r, resource, map[verbose.Item]bool{}, map[string]string{}}
	for at := range resource.Walk() {
		x.inside[at.Item()] = true
	}
	for _, name := range r.inheritable().prefixes {
		if prefix := resource.PrefixOf(name + ":"); prefix != nil && !x.inside[prefix] {
			doc.Root.Prefixes = append(doc.Root.Prefixes, verbose.Clone(prefix))
		}
	}
	for _, template := range x.outerTemplates() {
		copied := verbose.Clone(template)
		copied.ForEach = slices.DeleteFunc(copied.ForEach, x.staysOut)
		doc.Root.Templates = append(doc.Root.Templates, copied)
	}
	for at := range doc.Walk() {
		switch item := at.Item().(type) {
		case *verbose.Template:
			item.ForEach = x.rewriteAll(item.ForEach)
		case *verbose.Field:
			item.MapsTo = x.rewriteAll(item.MapsTo)
		case *verbose.Semantic:
			item.MapsTo = x.rewriteAll(item.MapsTo)
		}
	}
	return doc
}

// setVersion gives a new root the version of its old document. Below a root, "version" is
// an unknown member. If the resource had such a member, and that is a string, it wins.
func setVersion(root *verbose.Resource, inherited string) {
	root.Version = inherited
	own := root.Unknown.Get("version")
	if own.Kind() == verbose.String {
		root.Version = own.Text()
	}
	if own.Exists() {
		root.Unknown = root.Unknown.With("version", verbose.Value{})
	}
}

func asResource(at *verbose.Place) *verbose.Resource {
	r := &verbose.Resource{Common: *at.Common(), Rels: at.Rels()}
	switch item := at.Item().(type) {
	case *verbose.Resource:
		return item
	case *verbose.Link:
		r.Href = item.Href
	case *verbose.Query:
		r.Href = item.Href
	default:
		return nil
	}
	if contents := at.Contents(); contents != nil {
		r.Contents = *contents
	}
	return r
}

type extraction struct {
	*Resolver
	root    *verbose.Place
	inside  map[verbose.Item]bool
	inwards map[string]string // what inward has answered
}

func (x extraction) staysOut(expr string) bool { return x.inward(expr) == "" }

func (x extraction) rewriteAll(exprs []string) []string {
	kept := exprs[:0]
	for _, expr := range exprs {
		p, err := x.parse(expr)
		switch inward := x.inward(expr); {
		case inward != "":
			kept = append(kept, inward)
		case err != nil || p.ref != "":
			kept = append(kept, expr)
		case x.options.Base != "":
			kept = append(kept, uri.WithoutFragment(x.options.Base)+expr)
		}
	}
	return kept
}

// inward returns a path as the extracted document must have it, or "" if it does not lead there.
func (x extraction) inward(expr string) string {
	rewritten, known := x.inwards[expr]
	if p, err := x.parse(expr); !known && err == nil && p.ref == "" {
		rewritten = x.follow(p)
		x.inwards[expr] = rewritten
	}
	return rewritten
}

func (x extraction) follow(p *Path) string {
	start := x.start(p)
	if start == nil {
		return ""
	} else if x.inside[start.Item()] {
		return p.source
	}
	// Each level between the start and the new root takes one name, with its brackets.
	k := 0
	for at := x.root; at.Item() != start.Item(); at = at.Parent() {
		if at.Parent() == nil || k == len(p.ops) {
			return ""
		}
		for k++; k < len(p.ops) && p.ops[k].kind != opName; {
			k++
		}
	}
	first := p.source
	if k < len(p.ops) {
		first = p.source[:p.ops[k].start]
	}
	selected, _ := x.passed.Try(first, func() (map[verbose.Item]bool, error) {
		items := map[verbose.Item]bool{}
		x.run(&Path{ops: p.ops[:k]}, start, nil, func(m Match) bool {
			items[m.Item()] = true
			return true
		})
		return items, x.spendResults(&x.shared.passed, len(items)) // past the limit they are used, but not kept
	})
	if !selected[x.root.Item()] {
		return ""
	}
	return p.from(k).source
}

// inheritable is what a resource may inherit from its document when it is extracted. It is
// gathered once, so that extracting every item of a page is linear in the page.
type inheritable struct {
	prefixes  []string // each name once
	templates []*verbose.Template
	byPath    map[string][]int          // for a forEach path, indexes of templates
	byStart   map[verbose.Item][]string // those paths, by the item that they start from
}

func (r *Resolver) findInheritable() *inheritable {
	l := &inheritable{byPath: map[string][]int{}, byStart: map[verbose.Item][]string{}}
	var prefixes jsontext.Names
	for at := range r.top.Walk() {
		switch item := at.Item().(type) {
		case *verbose.Prefix:
			prefixes.Add(item.Prefix)
		case *verbose.Template:
			for _, expr := range item.ForEach {
				if p, _ := r.parse(expr); l.byPath[expr] == nil && p != nil && r.start(p) != nil {
					start := r.start(p).Item()
					l.byStart[start] = append(l.byStart[start], expr)
				}
				l.byPath[expr] = append(l.byPath[expr], len(l.templates))
			}
			l.templates = append(l.templates, item)
		}
	}
	l.prefixes = prefixes.List()
	return l
}

// outerTemplates returns the templates from outside whose forEach leads inside, in document order.
func (x extraction) outerTemplates() []*verbose.Template {
	l, starts := x.inheritable(), slices.Collect(maps.Keys(x.inside))
	for at := x.root.Parent(); at != nil; at = at.Parent() {
		starts = append(starts, at.Item())
	}
	var numbers []int
	for _, start := range starts {
		for _, expr := range l.byStart[start] {
			if !x.staysOut(expr) {
				numbers = append(numbers, l.byPath[expr]...)
			}
		}
	}
	slices.Sort(numbers)
	var templates []*verbose.Template
	for _, n := range slices.Compact(numbers) {
		if !x.inside[l.templates[n]] {
			templates = append(templates, l.templates[n])
		}
	}
	return templates
}
