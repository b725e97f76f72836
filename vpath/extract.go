package vpath

import (
	"slices"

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
	doc.Root.Version = r.top.Document().Root.Version
	x := extraction{r, resource, map[verbose.Item]bool{}, map[string]string{}}
	for at := range resource.Walk() {
		x.inside[at.Item()] = true
	}
	for at := range r.top.Walk() {
		switch item := at.Item().(type) {
		case *verbose.Prefix:
			if !x.inside[item] && resource.PrefixOf(item.Prefix+":") == item {
				doc.Root.Prefixes = append(doc.Root.Prefixes, verbose.Clone(item))
			}
		case *verbose.Template:
			if inward := slices.DeleteFunc(slices.Clone(item.ForEach), x.staysOut); !x.inside[item] && len(inward) > 0 {
				copied := verbose.Clone(item)
				copied.ForEach = inward
				doc.Root.Templates = append(doc.Root.Templates, copied)
			}
		}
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
	rewritten := ""
	x.run(&Path{ops: p.ops[:k]}, start, nil, func(m Match) bool {
		if m.Item() == x.root.Item() {
			rewritten = p.from(k).source
		}
		return rewritten == ""
	})
	return rewritten
}
