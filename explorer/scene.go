package explorer

import (
	"cmp"
	"net/http"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/verbose"
)

// scene is the resource that an address names, with how it was reached.
type scene struct {
	*answer
	on *client.Resource // nil if there is nothing to show
	// lender is the embedded copy of on, where only that offers the form that the address names.
	lender *client.Resource
	// source names the kept copy of the answer, and self the resource, such that its forms can be found again.
	source, self address
	// changed says that a copy in the address is no longer kept, and that what took its place differs.
	changed bool
	notices []notice
}

// offering returns the resource that has the form which the address names.
func (s *scene) offering() *client.Resource { return cmp.Or(s.lender, s.on) }

// etag returns the response's if that came from the resource's own address, be the resource its root or not.
func (s *scene) etag() string {
	fetched := cmp.Or(s.self[keyFetched], notFetched) != notFetched
	if fetched || s.response.Method == http.MethodGet && origin.Normal(s.on.URL()) == origin.Normal(s.response.URL) {
		return s.resource.ETag()
	}
	return ""
}

// sceneOf shows the root of an answer, which a sealed URL would fetch again.
func sceneOf(a *answer, sealed, accept string) *scene {
	source := address{}.with(keyURL, sealed, keyAccept, accept, keyCopy, a.id)
	return &scene{answer: a, on: a.resource, source: source, self: source}
}

// keptOrFetched shows the copy with an id if that is still kept.
func (v *visit) keptOrFetched(id, sealed, accept string) *scene {
	a := v.restore(id)
	if a == nil {
		a = v.keep(v.fetch(sealed, accept))
	}
	s := sceneOf(a, sealed, accept)
	s.changed = a.id != id
	return s
}

// locate finds the resource that an address names. It sends nothing but GET.
func (v *visit) locate(a address) *scene {
	s := v.keptOrFetched(a[keyCopy], a[keyURL], a[keyAccept])
	if a[keyAt] == "" {
		return s
	}
	item, embedded := a[keyItem], v.findEmbedded(s.on, a)
	switch {
	case embedded != nil:
	case item != "": // it has left the page that it was on
		alone := v.keptOrFetched(a[keyFetched], v.seal(v.unseal(item)), "")
		alone.changed = true
		return alone
	case s.err != nil:
		return s
	default:
		return &scene{answer: &answer{err: errNoSuchPlace}, source: s.source}
	}
	s.on, s.self = embedded, s.source.with(keyAt, embedded.Place().Pointer())
	if item != "" {
		return v.locateItem(s, a)
	} else if s.changed && a[keyCopy] != "" {
		s.notices = append(s.notices, notice{Kind: warning, Title: "The document has changed", Text: "This resource has no address of its own, so it is known by its place. Another may stand there now."})
	}
	return s
}

// locateItem goes from an embedded resource to the copy at its own address, if that can be had.
func (v *visit) locateItem(s *scene, a address) *scene {
	embedded := s.on
	s.self = s.self.with(keyItem, a[keyItem], keyFetched, notFetched)
	if a[keyFetched] == notFetched {
		return s.asEmbedded("It could not be fetched with this form.")
	}
	fetched := v.keptOrFetched(a[keyFetched], v.seal(v.unseal(a[keyItem])), "")
	o := v.findForm(embedded, a[keyForm])
	if fetched.err != nil || fetched.response.Document == nil && o == nil {
		s.changed = true
		return s.asEmbedded("Its own address gave no document: " + v.shorten(fetched.summary(), 300) + ".")
	}
	fetched.on, fetched.self = embedded.Reloaded(v.ctx, fetched.on), s.self.with(keyFetched, fetched.id)
	fetched.changed = fetched.changed || s.changed
	// A template of the page has been tried on the fetched document. What the embedded copy declares may stand only there.
	if o == nil || fetched.response.Document != nil && (!o.isOwn() || v.findForm(fetched.on, o.key) != nil) {
		return fetched
	}
	if a[keyFetched] == "" && s.response.Method == http.MethodGet {
		// The item's ETag vouches only for values that are no older than it, so the page is fetched after it.
		return v.locate(a.with(keyCopy, "", keyFetched, fetched.id))
	}
	fetched.lender = embedded
	fetched.notices = append(fetched.notices, notice{Kind: warning, Title: "This form is filled from the embedded copy", Text: "The copy at the resource's own address does not offer it. Compare the two before you send it."})
	return fetched
}

func (s *scene) asEmbedded(why string) *scene {
	s.notices = append(s.notices, notice{Kind: warning, Title: "This is the embedded copy", Text: why + " The values may be out of date, and no ETag guards an edit."})
	return s
}

// findEmbedded returns the resource at the address's pointer, or nil. An item is known by its
// URL, because it may stand elsewhere in a page that has been fetched anew.
func (v *visit) findEmbedded(root *client.Resource, a address) *client.Resource {
	if root == nil {
		return nil
	}
	view, item := root.View(), origin.Normal(v.unseal(a[keyItem]))
	fits := func(at *verbose.Place) bool {
		if at == nil || at.Parent() == nil || !at.IsResource() {
			return false
		}
		own, _ := view.At(at).URL()
		return a[keyItem] == "" || origin.Normal(own) == item
	}
	at := placeAt(view.Paths().Top(), a[keyAt])
	if fits(at) {
		return root.At(view.At(at))
	}
	if a[keyItem] != "" {
		for at := range view.Paths().Top().Walk() {
			if at.Kind() == verbose.KindResource && fits(at) {
				return root.At(view.At(at))
			}
		}
	}
	return nil
}

// placeAt returns the item that has a JSON Pointer, or nil.
func placeAt(top *verbose.Place, pointer string) *verbose.Place {
	at := top
	tokens := strings.Split(strings.TrimPrefix(pointer, top.Pointer()+"/"), "/")
	for at != nil && len(tokens) > 0 {
		member, index := tokens[0], 0
		if tokens = tokens[1:]; len(tokens) > 0 {
			if n, err := strconv.Atoi(tokens[0]); err == nil && n >= 0 {
				index, tokens = n, tokens[1:]
			}
		}
		at = at.Child(member, index)
	}
	return at
}
