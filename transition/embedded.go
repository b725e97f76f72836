package transition

import "github.com/verbose-go/hypermedia/verbose"

// Embedded returns the resource that following an include leads to, if the document has its
// properties, so that no request is needed. For a bare include or anything else it is nil.
//
// So it is for a partial, unless that has no address to be fetched from. Then it leads to the
// include with the same first type and the same "id" property, which is how JSON:API refers to one.
func (t *Transition) Embedded() *Resource {
	view := t.On.view
	switch member, _ := t.Member(); {
	case member == "includes" && t.Contents().Properties.Exists():
		return view.At(t.Place)
	case member != "partials":
		return nil
	}
	who, known := identityOf(t.Place)
	if _, addressed := t.Address(); addressed || !known {
		return nil
	}
	if whole := view.wholes()[who]; whole != nil {
		return view.At(whole)
	}
	return nil
}

type identity struct{ kind, id string }

func identityOf(resource *verbose.Place) (identity, bool) {
	types, id := resource.Common().TypesOf, resource.Contents().Property("id")
	if len(types) == 0 || !id.Exists() {
		return identity{}, false
	}
	return identity{types[0], id.Text()}, true
}

// findWholes returns the root and the includes, by their identities.
func (v *View) findWholes() map[identity]*verbose.Place {
	wholes := map[identity]*verbose.Place{}
	for at := range v.paths.Top().Walk() {
		if member, _ := at.Member(); member == "includes" || at.Parent() == nil {
			if who, ok := identityOf(at); ok && wholes[who] == nil {
				wholes[who] = at
			}
		}
	}
	return wholes
}
