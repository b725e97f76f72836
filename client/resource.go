package client

import (
	"context"
	"fmt"
	"net/http"
	"sync"

	"github.com/verbose-go/hypermedia/client/internal/fetch"
	"github.com/verbose-go/hypermedia/client/internal/plainjson"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// Resource is one resource of a response: its root, or one that is embedded in it.
// A response with no document still has a root, with the links of its Link headers and with a view of plain JSON.
type Resource struct {
	Response *Response

	client    *Client
	scope     *fetch.Scope // behind a pointer, so that printing a resource does not show a login
	documents *loadedDocuments
	own       position            // unless deferred is set
	deferred  *deferredPosition   // nil but for the root of plain JSON, which a caller may only want to decode
	inherited *inheritedTemplates // or nil
	compound  *compoundDocument   // nil unless the response is JSON:API
	nextRel   string              // or "" for "next"
	// guarded is true of the answer to a write that carried If-Match.
	guarded bool
}

// position is where a resource stands in the view of its document.
type position struct {
	view  *transition.View
	place *transition.Resource
	plain *plainjson.View // nil unless the response is plain JSON
}

// deferredPosition is worked out when first needed. A func in its place would keep a [Resource] from being comparable.
type deferredPosition struct{ get func() position }

func rootOf(doc *verbose.Document, plain *plainjson.View, options transition.Options) position {
	view := transition.NewView(doc, options)
	return position{view: view, place: view.Root(), plain: plain}
}

func (r *Resource) position() position {
	if r.deferred != nil {
		return r.deferred.get()
	}
	return r.own
}

func (c *Client) newResource(resp *Response, rs *requestScope) *Resource {
	scope := &fetch.Scope{Home: rs.scope.Home, Login: rs.scope.Login}
	r := &Resource{Response: resp, client: c, scope: scope, documents: rs.documents}
	if r.documents == nil {
		r.documents = new(loadedDocuments)
	}
	r.showResponse(c.loader(resp.URL, *r.scope, r.documents))
	return r
}

// showResponse makes a new resource the root of its response.
func (r *Resource) showResponse(loader vpath.Loader) {
	options := r.client.table.TransitionOptions(r.Response.URL, r.client.fetcher.Limits)
	options.Loader = loader
	resp := r.Response
	if resp.plain != nil {
		root := func() position { return rootOf(withHeaderLinks(resp), resp.plainView(), options) }
		r.deferred = &deferredPosition{get: sync.OnceValue(root)}
		return
	}
	r.own = rootOf(withHeaderLinks(resp), nil, options)
	r.compound = newCompoundDocument(r)
}

// derive returns the root of a document that presents a part of the resource's response in another way.
// If that part is plain JSON, it comes with its view.
func (r *Resource) derive(doc *verbose.Document, plain *plainjson.View) *Resource {
	options := r.client.table.TransitionOptions(r.Response.URL, r.client.fetcher.Limits)
	options.Loader = r.client.loader(r.Response.URL, *r.scope, r.documents)
	root := *r
	root.own, root.deferred, root.inherited = rootOf(doc, plain, options), nil, nil
	return &root
}

// URL returns the resource's own address: its href, else its self link, else, for a root, the URL that
// served it. It is absolute, or "" for an embedded resource with no address. The base is Response.URL.
func (r *Resource) URL() string {
	address, _ := r.Place().URL()
	return address
}

// Embedded reports whether the resource is a copy inside another's document.
func (r *Resource) Embedded() bool {
	return r.deferred == nil && r.Place().Item() != r.View().Paths().Top().Item()
}

// ETag returns the strong entity tag that the resource came with, quotes and all.
// It is "" if the tag is weak or absent, and for an embedded resource.
func (r *Resource) ETag() string {
	if tag := r.Response.Header.Get("ETag"); !r.Embedded() && r.Response.Status/100 == 2 && strongTag.MatchString(tag) {
		return tag
	}
	return ""
}

// Decode stores the resource's properties in a struct or a map, as encoding/json does. Where the
// response is a plain value and not a document, it stores that, and for an element of a plain array
// that element. The id of a JSON:API resource, though a string, also decodes into an integer.
// With no body, the error wraps [ErrNoDocument].
//
// The items of a list are not its properties: read them with [Items]. If a document has only items,
// Decode stores nothing, and gives a warning of the kind [Incomplete].
func (r *Resource) Decode(into any) error {
	var err error
	switch resp := r.Response; {
	case r.compound != nil:
		err = decodeWithID(r.Property(), into)
	case resp.Document != nil:
		err = r.Property().Decode(into)
	case resp.plain != nil:
		err = r.plainValue().Decode(into)
	case resp.empty():
		err = ErrNoDocument
	default:
		err = r.client.table.Unmarshal(resp.Body, resp.Header.Get("Content-Type"), into, r.client.fetcher.Limits)
	}
	switch {
	case err != nil && r.Response.Document != nil && isListTarget(into):
		return fmt.Errorf("decoding %s: %w (Decode reads the properties, and Items the items of a list)", r.where(), err)
	case err != nil:
		return fmt.Errorf("decoding %s: %w", r.where(), err)
	case r.client.onWarning == nil:
		return nil
	}
	return r.report(r.mismatchOfDecode(into), nil)
}

// Property returns one property, with more names a member inside it, and with none the
// object of all properties. It is absent if there is no such thing.
func (r *Resource) Property(names ...string) verbose.Value {
	return r.Place().Contents().Property(names...)
}

// Document returns the resource as a Verbose document of its own, which the caller may change.
// It has the links of the Link headers, and the prefixes and templates from around an embedded resource.
// In JSON:API it also has the included resources that the response embeds elsewhere.
func (r *Resource) Document() *verbose.Document {
	doc := r.View().Paths().Extract(r.Place().Place)
	if r.compound != nil && r.Embedded() && doc != nil {
		r.compound.graph().Complete(&doc.Root)
	}
	return doc
}

// View returns the view of the whole document that holds the resource.
func (r *Resource) View() *transition.View { return r.position().view }

// Place returns where the resource stands in its [Resource.View].
func (r *Resource) Place() *transition.Resource { return r.position().place }

// At returns the resource at another place of the same view.
func (r *Resource) At(place *transition.Resource) *Resource {
	if place.Item() == r.Place().Item() {
		return r
	}
	other := *r
	other.own, other.deferred = r.position(), nil
	other.own.place, other.inherited, other.nextRel = place, nil, ""
	return &other
}

// Select returns the resources that a Verbose Path selects in the document. A link or a query counts as one.
func (r *Resource) Select(ctx context.Context, path *vpath.Path) ([]*Resource, error) {
	places, err := r.View().Select(ctx, path)
	if err != nil {
		return nil, err
	}
	resources := make([]*Resource, len(places))
	for i, place := range places {
		resources[i] = r.At(place)
	}
	return resources, nil
}

// Semantics returns what the resource's properties mean, by its own semantics
// and by those of the profiles that its types point at. See vpath.Resolver.Semantics.
func (r *Resource) Semantics(ctx context.Context) ([]vpath.Meaning, error) {
	return r.View().Paths().Semantics(ctx, r.Place().Place)
}

// Reload asks the server for the resource's present state, with its ETag.
// The templates that applied to an embedded resource from outside still apply to the result.
func (r *Resource) Reload(ctx context.Context) (*Resource, error) { return r.reload(ctx, nil) }

// reload may serve a step that is about to be sent, and then takes its headers, which may hold the credentials.
func (r *Resource) reload(ctx context.Context, ofStep http.Header) (*Resource, error) {
	address := r.URL()
	if !r.Embedded() && r.Response.Method == http.MethodGet {
		address = r.Response.URL // a page's href may lack its query
	} else if address == "" {
		return nil, fmt.Errorf("%s: %w: it has no href or self link", r.where(), transition.ErrNoURL)
	}
	header := r.allowed(ofStep, address)
	fetch.ForGet(header)
	header.Set("Cache-Control", "no-cache")
	fresh, err := r.client.get(ctx, address, header, r.newRequestScope())
	if err != nil {
		return nil, err
	}
	fresh.inherited = r.templatesFor(ctx, fresh)
	return fresh, nil
}

func (r *Resource) newRequestScope() *requestScope {
	return &requestScope{client: r.client, scope: *r.scope}
}

// where names the resource for an error.
func (r *Resource) where() string {
	if r.Embedded() {
		return origin.Redact(r.Response.URL) + " at " + r.Place().SourcePointer()
	} else if !terms.IsSafe(r.Response.Method) {
		return origin.Redact(r.URL()) // not the collection that it was posted to
	}
	return origin.Redact(r.Response.URL)
}

// addresses returns the URLs that are the resource's own: the one that it states,
// the one that served it, and those that redirected there.
func (r *Resource) addresses() []string {
	own := []string{r.URL()}
	if r.Embedded() {
		return own
	}
	for resp := r.Response; resp != nil && resp.Status != http.StatusSeeOther; resp = resp.Previous {
		if resp.Method == http.MethodPost || resp != r.Response && !fetch.IsRedirect(resp.Status) {
			break
		}
		own = append(own, resp.URL)
	}
	return own
}
