// Package transition turns the links and forms of a document into HTTP requests, and turns
// an incoming request back into checked values. It sends nothing; package client does that.
//
// A [Transition] is one thing that a client can do from a resource: a link, a query, an action,
// a templated link or action, a template that applies to the resource, or an embedded resource.
// A [View] finds the transitions of a document:
//
//	view := transition.NewView(doc, transition.Options{Base: "https://api.example/"})
//	search, err := view.Root().One(ctx, verbose.By("search"))
//	req, err := search.Request(ctx, map[string]any{"q": "tea"})
//
// A client calls [Transition.Request] and a server calls [Transition.Decode]. Both check the
// values against the same declaration with the same code, so the two sides cannot disagree.
// docs/transitions.md and docs/fields.md give the rules.
//
// Everything in this package is safe for concurrent use, as long as nobody changes the document.
package transition

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/memo"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// Options is the setting in which a document's transitions are read. Its zero value works.
type Options struct {
	// Base is the URL that finally served the document. With none, relative references stay relative.
	Base string
	// Loader gets the other documents that forEach and mapsTo lead into.
	Loader vpath.Loader
	// Encodings are tried before the built-in ones: JSON, form and multipart. Package media has more.
	Encodings []Encoding
	// Types add to the JSON types that typesOf can name. Package media has more.
	Types  []Type
	Limits limits.Config
}

// View is a document, read for what can be done with it.
type View struct {
	moduleHandle
	options  Options
	written  *verbose.Document // before the upgrade
	paths    *vpath.Resolver
	declared memo.Map[verbose.Item, *declaration]
	// A write link has a second declaration, since a write needs variables that following the link does not.
	declaredWrites memo.Map[verbose.Item, *declaration]
	// What is slow to work out for a large resource or value, and is wanted by each of its transitions.
	addresses   memo.Map[verbose.Item, *string]
	properties  memo.Map[verbose.Item, map[string]verbose.Value]
	mapped      memo.Map[matchRun, verbose.Value]
	mappedBytes atomic.Int64
	wholes      func() map[identity]*verbose.Place

	detached bool         // it holds a declaration without the resource that it is used on
	only     *boundFields // of a detached view, which has one transition
}

// NewView returns the view of doc as [verbose.Upgrade] leaves it.
func NewView(doc *verbose.Document, options Options) *View {
	options.Limits = options.Limits.WithDefaults()
	paths := vpath.Options{Base: options.Base, Loader: options.Loader, Limits: options.Limits}
	v := &View{options: options, written: doc, paths: vpath.NewResolver(verbose.Options{Limits: options.Limits}.Upgrade(doc), paths)}
	v.wholes = sync.OnceValue(v.findWholes)
	return v
}

// Of returns the transition that an item declares, apart from any document, as a server
// needs it to decode requests. Its target is options.Base, and its paths select nothing.
func Of(item verbose.Item, options Options) (*Transition, error) {
	doc := new(verbose.Document)
	switch root := &doc.Root; item := item.(type) {
	case *verbose.Link:
		root.Links = append(root.Links, item)
	case *verbose.Query:
		root.Queries = append(root.Queries, item)
	case *verbose.Action:
		root.Actions = append(root.Actions, item)
	case *verbose.TemplatedLink:
		root.TemplatedLinks = append(root.TemplatedLinks, item)
	case *verbose.TemplatedAction:
		root.TemplatedActions = append(root.TemplatedActions, item)
	case *verbose.Template:
		root.Templates = append(root.Templates, item)
	}
	v := NewView(doc.Clone(), options)
	v.detached = true
	for at := range v.paths.Top().Children() {
		t := v.Root().transition(at)
		var err error
		v.only, err = t.bound(context.Background())
		return t, err
	}
	return nil, fmt.Errorf("%T is not a transition", item)
}

// Paths returns the resolver of the upgraded document.
func (v *View) Paths() *vpath.Resolver { return v.paths }

// Root returns the root resource.
func (v *View) Root() *Resource { return v.At(v.paths.Top()) }

// At returns the resource at a place that [View.Paths] has led to.
func (v *View) At(place *verbose.Place) *Resource { return &Resource{place, v} }

// Select returns the resources that a path selects. A link or a query counts as one.
// It is an error if the path selects something else; no match at all is not.
// The path is read on the document as it was written or, if it selects nothing there, on the upgraded one.
func (v *View) Select(ctx context.Context, path *vpath.Path) ([]*Resource, error) {
	if resources := v.selectAsWritten(path); resources != nil {
		return resources, nil
	}
	matches, err := v.paths.Resolve(ctx, path)
	if err != nil {
		return nil, err
	}
	var resources []*Resource
	for m := range matches {
		r := v.At(m.Place())
		if m.Item() == nil || !r.IsResource() {
			return nil, &Error{m.Place().SourcePointer() + strings.TrimPrefix(m.Pointer(), m.Place().Pointer()), fmt.Errorf("path %s selects this, which is not a resource", text.Quote(path.String()))}
		}
		resources = append(resources, r)
	}
	return resources, nil
}

// Find returns the transitions that a selector picks on each of the resources that a path selects,
// at most Limits.Results. If there is none, the error is the first resource's [*NotFoundError].
func (v *View) Find(ctx context.Context, on *vpath.Path, selector verbose.Selector) ([]*Transition, error) {
	resources, err := v.Select(ctx, on)
	if err != nil {
		return nil, err
	} else if len(resources) == 0 {
		return nil, &Error{Err: fmt.Errorf("path %s selects no resource", text.Quote(on.String()))}
	}
	var found []*Transition
	for _, r := range resources {
		picked, _ := r.offers(ctx, selector) // as in Resource.Find, the error matters only if nothing is found
		if most := v.options.Limits.Results; len(found)+len(picked) > most {
			return nil, &Error{r.Pointer(), &limits.Error{Limit: limits.Results, Max: int64(most)}}
		}
		found = append(found, r.transitions(picked)...)
	}
	if len(found) == 0 {
		return resources[0].Find(ctx, selector)
	}
	return found, nil
}

// Resources yields every resource of the document, with the links and queries
// that hold members of a resource or that a template applies to.
func (v *View) Resources(ctx context.Context) iter.Seq[*Resource] {
	return func(yield func(*Resource) bool) {
		for at := range v.paths.Top().Walk() {
			counts := at.Contents() != nil
			if !counts && at.IsResource() {
				templates, _ := v.paths.Templates(ctx, at, verbose.Selector{}) // Transitions reports the error
				counts = len(templates) > 0
			}
			if counts && !yield(v.At(at)) {
				return
			}
		}
	}
}

// Resource is a resource in a view.
type Resource struct {
	*verbose.Place
	view *View
}

// URL returns the resource's href, else its self link, else, for the root, the base.
// It is resolved against the base. With none of them it reports false.
func (r *Resource) URL() (string, bool) {
	base := r.view.paths.Base(r.Place)
	if address, ok := r.address(); ok {
		return uri.Resolve(base, address), true
	}
	if r.Parent() == nil && base != "" {
		return base, true
	}
	return "", false
}

// address is Address, remembered where finding the self link takes long.
func (r *Resource) address() (string, bool) {
	if contents := r.Contents(); contents == nil || len(contents.Links) < 32 {
		return r.Address()
	}
	found := r.view.addresses.Get(r.Item(), func() *string {
		if address, ok := r.Address(); ok {
			return &address
		}
		return nil
	})
	if found == nil {
		return "", false
	}
	return *found, true
}

// Transitions returns what can be done from the resource, in this order: links, queries, actions,
// templated links, templated actions, the templates that apply to it, includes and partials.
// If a forEach cannot be resolved, the error comes together with all the rest.
func (r *Resource) Transitions(ctx context.Context) ([]*Transition, error) {
	places, err := r.offers(ctx, verbose.Selector{})
	return r.transitions(places), err
}

// offers returns the declarations that a selector picks.
func (r *Resource) offers(ctx context.Context, selector verbose.Selector) ([]*verbose.Place, error) {
	places := slices.Collect(r.Children("links", "queries", "actions", "templatedLinks", "templatedActions"))
	templates, err := r.view.paths.Templates(ctx, r.Place, selector)
	return selector.Filter(slices.AppendSeq(append(places, templates...), r.Children("includes", "partials"))), err
}

func (r *Resource) transitions(places []*verbose.Place) []*Transition {
	all := make([]*Transition, len(places))
	for i, at := range places {
		all[i] = r.transition(at)
	}
	return all
}

// Find returns the transitions that a selector picks. If there is none, the error is a [*NotFoundError].
func (r *Resource) Find(ctx context.Context, selector verbose.Selector) ([]*Transition, error) {
	if picked, _ := r.offers(ctx, selector); len(picked) > 0 {
		return r.transitions(picked), nil
	}
	places, err := r.offers(ctx, verbose.Selector{})
	offered := selectorNames(r.transitions(places))
	return nil, &NotFoundError{Selector: selector, Pointer: r.Pointer(), Offered: offered, Err: err}
}

// selectorNames returns all that some transitions can be picked by, once each: names and rels, and then ids.
func selectorNames(transitions []*Transition) []string {
	var names jsontext.Names
	names.Add("") // so that a missing name or id counts as a repeat
	for _, t := range transitions {
		names.Add(t.Common().Name)
		for _, rel := range t.Rels() {
			names.Add(rel)
		}
	}
	for _, t := range transitions {
		names.Add(t.Common().ID)
	}
	return names.List()[1:]
}

// One is like Find, but more than one match is an error that wraps [ErrNotOne].
func (r *Resource) One(ctx context.Context, selector verbose.Selector) (*Transition, error) {
	found, err := r.Find(ctx, selector)
	if err != nil {
		return nil, err
	}
	if len(found) > 1 {
		return nil, &Error{r.Pointer(), fmt.Errorf("%w: %d transitions match %v", ErrNotOne, len(found), selector)}
	}
	return found[0], nil
}
