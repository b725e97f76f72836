// Package vpath implements Verbose Path. A path selects items or values in a Verbose
// document. Documents use paths to refer to their own parts or to those of another
// document, and a program can use them as queries.
//
//	#                                  the root resource
//	#person                            the item whose id is "person"
//	#/properties.customer.email        members, by name
//	#/properties.tags[]                each element of an array
//	#/includes[0]                      one element
//	#/includes[rel=item][name=order]   the elements that match
//	/profiles/shop#order               an item of another document
//
// [Parse] a path once, and call [Path.Select] on any number of documents. To run many paths
// on one document, use a [Resolver]. It also evaluates the paths that the document itself
// holds: a template's forEach, and the mapsTo of a field or a semantic.
//
// The package never touches the network or the disk. To follow a path into another document,
// give it a [Loader] that gets that document. docs/path.md has the full syntax.
package vpath

import (
	"context"
	"iter"

	"github.com/verbose-go/hypermedia/internal/pathsyntax"
	"github.com/verbose-go/hypermedia/verbose"
)

// Path is a parsed Verbose Path. It is immutable and safe for concurrent use.
type Path struct {
	source string
	ref    string // the other document, or ""
	id     string
	ops    []op
}

// op is a name, or one pair of brackets.
type op struct {
	kind   pathsyntax.Kind
	start  int // in the source
	name   string
	index  int
	filter *filter
}

const (
	opName   = pathsyntax.Name
	opEach   = pathsyntax.Each
	opIndex  = pathsyntax.Index
	opFilter = pathsyntax.Filter
)

// String returns the path as it was written.
func (p *Path) String() string { return p.source }

// Reference returns the URI reference of the document that the path leads into, or "" for the same one.
func (p *Path) Reference() string { return p.ref }

// Select yields what the path selects in doc, in array order. For a path into another document it yields nothing.
func (p *Path) Select(doc *verbose.Document) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		if doc == nil || p.ref != "" {
			return
		}
		start := doc.Top()
		if p.id != "" {
			start = findID(start, p.id)
		}
		(&walk{ops: p.ops, yield: yield}).from(start)
	}
}

func findID(top *verbose.Place, id string) *verbose.Place {
	for at := range top.Walk() {
		if at.Common().ID == id {
			return at
		}
	}
	return nil
}

// Resolve is like Select, but follows a path into another document with options.Loader.
func (p *Path) Resolve(ctx context.Context, doc *verbose.Document, options Options) (iter.Seq[Match], error) {
	in, err := NewResolver(doc, options).resolverOf(ctx, p)
	if err != nil {
		return nil, err
	}
	here := *p
	here.ref = ""
	return here.Select(in.top.Document()), nil
}

// Within returns the path that means what p does once its document is embedded at root,
// such as "#/includes[2]". A path that starts from an id or in another document stays as it is.
func (p *Path) Within(root *Path) *Path {
	if p.ref != "" || p.id != "" {
		return p
	}
	source := root.source
	if len(p.ops) > 0 && len(root.ops) > 0 {
		source += "." + p.source[p.ops[0].start:]
	} else if len(p.ops) > 0 {
		source += "/" + p.source[p.ops[0].start:]
	}
	return reparse(source)
}

// from returns the path that takes the steps from the k'th op on, which is a name, from the root.
func (p *Path) from(k int) *Path {
	if k == len(p.ops) {
		return reparse("#")
	}
	return reparse("#/" + p.source[p.ops[k].start:])
}

// reparse reads text that was put together from parsed paths.
func reparse(source string) *Path {
	p, _ := parse(source)
	return p
}

func (p *Path) endsInEach() bool { return len(p.ops) > 0 && p.ops[len(p.ops)-1].kind == opEach }
