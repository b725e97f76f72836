package client

import (
	"slices"

	"github.com/verbose-go/hypermedia/internal/pathsyntax"
	"github.com/verbose-go/hypermedia/verbose"
)

// excerpt returns an item's place in a copy of its page that holds no other item. A fetched item keeps
// its page for the sake of the templates, and copying the whole page for each would take quadratic time.
//
// The templates are those that apply to the item from outside.
// It returns nil if a template might need more of the page than the excerpt has.
func excerpt(item *verbose.Place, templates []*verbose.Place) *verbose.Place {
	top := item.Parent()
	isOutsideTop := func(at *verbose.Place) bool { return isOutside(at, top) }
	if top.Parent() != nil || slices.ContainsFunc(templates, isOutsideTop) {
		return nil
	}
	member, _ := item.Member()
	for template := range top.Children("templates") {
		if mayNeedOtherItems(template, member) {
			return nil
		}
	}
	whole := &top.Document().Root
	page := new(verbose.Document)
	root := &page.Root
	root.Common, root.Href = whole.Common, whole.Href
	root.Meta, root.Properties, root.Templates = whole.Meta, whole.Properties, whole.Templates
	switch member {
	case "includes":
		root.Includes = append(root.Includes, item.Item().(*verbose.Resource))
	case "partials":
		root.Partials = append(root.Partials, item.Item().(*verbose.Resource))
	case "links":
		root.Links = append(root.Links, item.Item().(*verbose.Link))
	default:
		return nil
	}
	kept := append(slices.Collect(top.Children("templates")), item)
	root.Prefixes = slices.Concat(whole.Prefixes, prefixesUsedIn(kept))
	return page.Top().Child(member, 0)
}

// prefixesUsedIn returns the declarations of the prefixes that some items use.
// A prefix holds in the whole document, so its declaration may stand in an item that an excerpt leaves out.
func prefixesUsedIn(items []*verbose.Place) (used []*verbose.Prefix) {
	known := map[*verbose.Prefix]bool{}
	for _, item := range items {
		for at := range item.Walk() {
			for _, ref := range referencesOf(at) {
				prefix := at.PrefixOf(ref)
				if prefix != nil && !known[prefix] {
					known[prefix] = true
					used = append(used, prefix)
				}
			}
		}
	}
	return used
}

// referencesOf returns the texts of an item that may begin with a prefix.
func referencesOf(at *verbose.Place) []string {
	href := verbose.NodeOf(at.Item()).Member("href").Text()
	refs := slices.Concat(at.Rels(), at.Common().TypesOf, []string{href})
	var paths []string
	switch item := at.Item().(type) {
	case *verbose.Template:
		paths = item.ForEach
	case *verbose.Field:
		paths = item.MapsTo
	}
	for _, expr := range paths {
		for _, o := range opsOf(expr) {
			if o.Kind == pathsyntax.Filter {
				refs = append(refs, o.Value)
			}
		}
	}
	return refs
}

// opsOf returns the steps of a path. A malformed path has none.
func opsOf(expr string) []pathsyntax.Op {
	path, malformed := pathsyntax.Parse(expr)
	if malformed != nil {
		return nil
	}
	return path.Ops
}

// mayNeedOtherItems reports whether a path of a template may depend on other items of the
// page than the one that it is applied to, which stands in the given member of the root.
func mayNeedOtherItems(template *verbose.Place, member string) bool {
	forEach := template.Item().(*verbose.Template).ForEach
	if forEach == nil {
		return false // it applies to the page alone
	}
	if slices.ContainsFunc(forEach, hasIndex) {
		return true // in the excerpt, the item has another index
	}
	// An excerpt keeps the page's properties and meta. A mapsTo that passes through
	// every item of the list, or through the template's targets, is narrowed to this item.
	safeStarts := []string{"#/properties", "#/meta", "#/" + member + "[]"}
	if len(forEach) == 1 {
		safeStarts = append(safeStarts, forEach[0])
	}
	for at := range template.Walk() {
		field, ok := at.Item().(*verbose.Field)
		if !ok {
			continue
		}
		for _, path := range field.MapsTo {
			if !slices.ContainsFunc(safeStarts, func(start string) bool { return continuesFrom(path, start) }) {
				return true
			}
		}
	}
	return false
}

// hasIndex reports whether a path has a step such as [2].
func hasIndex(expr string) bool {
	return slices.ContainsFunc(opsOf(expr), func(o pathsyntax.Op) bool { return o.Kind == pathsyntax.Index })
}

// continuesFrom reports whether a path takes the steps of another, and then goes on with a name.
func continuesFrom(expr, startExpr string) bool {
	path, _ := pathsyntax.Parse(expr)
	start, _ := pathsyntax.Parse(startExpr)
	if path == nil || start == nil || path.Ref != start.Ref || path.ID != start.ID {
		return false
	}
	n := len(start.Ops)
	if len(path.Ops) <= n || path.Ops[n].Kind != pathsyntax.Name {
		return false
	}
	return slices.EqualFunc(path.Ops[:n], start.Ops, func(a, b pathsyntax.Op) bool { return a.Source == b.Source })
}
