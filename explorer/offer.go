package explorer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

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
