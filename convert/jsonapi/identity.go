package jsonapi

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// claim is a resource with the identity that it is written under. JSON:API allows each identity once.
type claim struct {
	identity
	at     *verbose.Place
	object *foreign.JSON // once it is written
	copyOf *claim        // the resource that this one repeats
}

// reference is a partial that has no more than an identity and an address.
type reference struct {
	identity
	at *verbose.Place
}

func identifierKey(identifier jsontext.Node) string {
	who := identityOf(identifier)
	return who.kind + "/" + who.id
}

// identify returns the identity that a resource asks for. The id is "" if it has nothing to be known by.
func (w *writer) identify(at *verbose.Place) identity {
	common, kind := at.Common(), typeOf(at)
	if w.AsIs(at) && len(common.TypesOf) > 0 {
		kind = common.TypesOf[0]
	}
	if i := slices.Index(common.TypesOf, kind); i >= 0 {
		w.Only(at, "typesOf", len(common.TypesOf), i)
	}
	if common.Name == kind {
		w.Say(at, "name")
	}
	href, _ := at.Address()
	id := cmp.Or(idOf(at), common.ID, href)
	if id == common.ID {
		w.Say(at, "id")
	}
	return identity{kind, id}
}

// claim gives a resource its identity. One that is not primary may turn out to be a copy
// of another. If it only shares its id with another, it gets a new one.
func (w *writer) claim(at *verbose.Place, primary bool) *claim {
	c := &claim{identity: w.identify(at), at: at}
	if other := w.claims[c.identity]; other != nil && !primary && c.id != "" && isSame(at, other.at) {
		c.copyOf = other
		return c
	}
	wanted := identity{c.kind, cmp.Or(c.id, "0")}
	for c.identity = wanted; w.claims[c.identity] != nil; {
		w.repeats[wanted]++
		c.id = wanted.id + "-" + strconv.Itoa(w.repeats[wanted]+1)
	}
	w.claims[c.identity] = c
	return c
}

func isSame(a, b *verbose.Place) bool {
	hrefA, _ := a.Address()
	hrefB, _ := b.Address()
	return hrefA == hrefB && (hrefA != "" || a.Contents().Properties == b.Contents().Properties)
}

func (w *writer) claimAll(included []*verbose.Place) {
	for _, at := range included {
		w.queue = append(w.queue, w.claim(at, true))
	}
}

// refer adds the identifier of an embedded resource to a relationship, and sees to it that the resource is included.
func (w *writer) refer(at *verbose.Place, data *foreign.JSON) {
	if !w.isIdentifier(at) {
		w.Embed(at)
		c := w.claim(at, false)
		w.queue = append(w.queue, c)
		data.Keep(c.kind+"/"+c.id, w.Object(nil).String("type", c.kind).String("id", c.id))
		return
	}
	who := w.identify(at)
	w.Say(at, "properties")
	w.later = append(w.later, reference{who, at})
	identifier := w.Object(at).String("type", who.kind).String("id", who.id)
	if meta := at.Child("meta", 0); meta != nil {
		identifier.Put("meta", w.meta(meta, w.Object(nil)))
	}
	data.Append(identifier)
}

// isIdentifier reports whether a resource is a partial with a type, and with no more than a resource identifier has.
func (w *writer) isIdentifier(at *verbose.Place) bool {
	if member, _ := at.Member(); member != "partials" {
		return false
	}
	for child := range at.Children() {
		if member, _ := child.Member(); member != "meta" {
			return false
		}
	}
	for name := range at.Contents().Properties.Members() {
		if name != "id" || idOf(at) == "" {
			return false
		}
	}
	_, hasHref := at.Address()
	return hasHref || idOf(at) != "" || at.Common().ID != "" || len(at.Common().TypesOf) > 0
}

// included writes the resources that relationships have referred to, and those that they refer to in turn.
func (w *writer) included() *foreign.JSON {
	included := w.List()
	for i := 0; i < len(w.queue); i++ {
		if c := w.queue[i]; c.copyOf == nil {
			included.Append(w.embedded(c))
		} else {
			w.embedded(c)
		}
	}
	plain := map[*claim]string{}
	for _, c := range w.queue {
		if c.copyOf == nil {
			continue
		}
		if plain[c.copyOf] == "" {
			plain[c.copyOf] = c.copyOf.object.Plain()
		}
		if c.object.Plain() != plain[c.copyOf] {
			w.Lose(c.at, "", "JSON:API holds each resource once, and this copy differs from the one at "+c.copyOf.at.SourcePointer())
		}
	}
	for _, r := range w.later {
		href, ok := r.at.Address()
		if !ok {
			continue
		}
		c := w.claims[r.identity]
		if c == nil { // only a resource object can hold the address
			c = &claim{identity: r.identity, at: r.at}
			w.claims[r.identity] = c
			links := w.Object(nil)
			w.self(r.at, href, links)
			included.Append(w.Object(nil).String("type", r.kind).String("id", r.id).Keep("links", links))
		}
		if theirs, _ := c.at.Address(); theirs == href {
			w.Say(r.at, "href")
		}
	}
	return included
}
