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

// keyedTransition is a transition that is shown as a form, with a key that finds it again in any copy of its resource.
type keyedTransition struct {
	*transition.Transition
	key string
}

// isOwn reports whether the resource itself declares the transition.
// It is false for a template of the page around the resource.
func (kt keyedTransition) isOwn() bool { return kt.Parent().Item() == kt.On.Item() }

func (v *visit) formsAmong(all []*transition.Transition) (forms []keyedTransition) {
	seen := map[string]int{}
	for _, t := range all {
		if kind := t.Kind(); kind == verbose.KindLink || kind == verbose.KindResource {
			continue
		}
		key := v.slug(t.Method) + "-" + v.slug(cmp.Or(t.Common().Name, strings.Join(t.Rels(), "-"), t.Label()))
		seen[key]++
		if seen[key] > 1 {
			key += "." + strconv.Itoa(seen[key])
		}
		forms = append(forms, keyedTransition{t, key})
	}
	return forms
}

// slug returns a name if it is fit for an address and an element's id, and else a digest of it.
func (v *visit) slug(name string) string {
	if len(name) > 40 || uri.Escape(name) != name || strings.Contains(name, ".") || v.secrets.mask(name) != name {
		return digest(name)[:8]
	}
	return name
}

func (v *visit) findForm(resource *client.Resource, key string) *keyedTransition {
	if resource == nil || key == "" {
		return nil
	}
	all, _ := resource.Transitions(v.ctx) // the page reports the error
	forms := v.formsAmong(all)
	if i := slices.IndexFunc(forms, func(kt keyedTransition) bool { return kt.key == key }); i >= 0 {
		return &forms[i]
	}
	return nil
}
