package collectionjson

import (
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// The names of the two transitions that a collection's template stands for.
const (
	createName = "create"
	editName   = "edit"
)

// template writes the one form that a collection has, or returns nil. It is the POST to the collection that is
// named create, or else the first that has fields, or else the first PUT to an item. A PUT with no other fields shares it.
func (w writer) template(root *verbose.Place, offers []foreign.Offer, items []*verbose.Place) *foreign.JSON {
	href, _ := root.Address()
	path, _, _ := strings.Cut(href, "?") // any page of a collection stands for it
	var creates, edits []foreign.Offer
	for _, o := range offers {
		switch {
		case o.Method == http.MethodGet || o.Template != "" || slices.ContainsFunc(o.Inputs, foreign.Input.IsFile):
		case o.Method == http.MethodPost && (o.Href == href || o.Href == path):
			if o.At.Common().Name == createName {
				creates = []foreign.Offer{o}
			} else if len(o.Inputs) > 0 && creates == nil {
				creates = append(creates, o)
			}
		case o.Method == http.MethodPut && o.Href == href && len(items) == 0:
			edits = append(edits, o)
		}
	}
	edits = append(edits, w.ItemTemplates(items, http.MethodPut)...)
	forms := slices.Concat(creates, edits)
	if len(forms) == 0 {
		return nil
	}
	var names jsontext.Names
	for _, in := range forms[0].Inputs {
		names.Add(in.Name)
	}
	template := w.Object(forms[0].At).Keep("data", w.fields(forms[0].Inputs))
	w.use(&forms[0])
	for _, edit := range forms[1:] {
		if !slices.ContainsFunc(edit.Inputs, func(in foreign.Input) bool { _, known := names.Find(in.Name); return !known }) {
			w.use(&edit)
			for _, in := range edit.Inputs {
				w.Field(in, "prompt")
			}
		}
	}
	return template
}

func (w writer) use(o *foreign.Offer) {
	w.Use(o)
	if name := o.At.Common().Name; name == createName && o.Method == http.MethodPost || name == editName && o.Method == http.MethodPut {
		w.Say(o.At, "name")
	}
	if i := slices.Index(o.RequestTypes, MediaType); i >= 0 {
		w.Only(o.At, "requestTypes", len(o.RequestTypes), i)
	}
}
