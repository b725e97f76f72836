package explorer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// scene is the resource that an address names, with how it was reached.
type scene struct {
	*answer
	on *client.Resource // nil if there is nothing to show
	// source names the kept copy of the answer, and self the resource, such that its forms can be found again.
	source, self address
	// changed says that a copy in the address is no longer kept, and that what took its place differs.
	changed bool
	notices []notice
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
	item := a[keyItem]
	embedded := v.findEmbedded(s.on, a)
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
	if item == "" {
		return s
	}
	s.self = s.self.with(keyItem, item, keyFetched, notFetched)
	if a[keyFetched] == notFetched {
		s.notices = append(s.notices, embeddedNotice("It could not be fetched with this form."))
		return s
	}
	fetched := v.keptOrFetched(a[keyFetched], v.seal(v.unseal(item)), "")
	if fetched.err != nil || fetched.response.Document == nil {
		s.changed = true
		s.notices = append(s.notices, embeddedNotice("Its own address gave no document: "+v.shorten(fetched.summary(), 300)+"."))
		return s
	}
	fetched.on, fetched.self = embedded.Reloaded(v.ctx, fetched.on), s.self.with(keyFetched, fetched.id)
	fetched.changed = fetched.changed || s.changed
	// A template of the page has been tried on the fetched copy. What the embedded copy declares may stand only there.
	if o := v.findForm(embedded, a[keyForm]); o != nil && o.isOwn() && v.findForm(fetched.on, o.key) == nil {
		s.changed = true
		s.notices = append(s.notices, embeddedNotice("The copy at its own address does not offer this form."))
		return s
	}
	return fetched
}

func embeddedNotice(why string) notice {
	return notice{Kind: warning, Title: "This is the embedded copy", Text: why + " The values may be out of date, and no ETag guards an edit."}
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

// offer is a transition that is shown as a form, with a key that finds it again in any copy of its resource.
type offer struct {
	*transition.Transition
	key string
}

// isOwn reports whether the resource declares it, as it does not a template of the page around it.
func (o offer) isOwn() bool { return o.Parent().Item() == o.On.Item() }

func (v *visit) offersAmong(all []*transition.Transition) (offers []offer) {
	seen := map[string]int{}
	for _, t := range all {
		if kind := t.Kind(); kind == verbose.KindLink || kind == verbose.KindResource {
			continue
		}
		key := v.slug(t.Method) + "-" + v.slug(cmp.Or(t.Common().Name, strings.Join(t.Rels(), "-"), t.Label()))
		if seen[key]++; seen[key] > 1 {
			key += "." + strconv.Itoa(seen[key])
		}
		offers = append(offers, offer{t, key})
	}
	return offers
}

// slug returns a name if it is fit for an address and an element's id, and else a digest of it.
func (v *visit) slug(name string) string {
	if len(name) > 40 || uri.Escape(name) != name || strings.Contains(name, ".") || v.secrets.mask(name) != name {
		return digest(name)[:8]
	}
	return name
}

func (v *visit) findForm(on *client.Resource, key string) *offer {
	if on == nil || key == "" {
		return nil
	}
	all, _ := on.Transitions(v.ctx) // the page reports the error
	offers := v.offersAmong(all)
	if i := slices.IndexFunc(offers, func(o offer) bool { return o.key == key }); i >= 0 {
		return &offers[i]
	}
	return nil
}
