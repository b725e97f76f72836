package jsonapi

import (
	"cmp"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/verbose"
)

// isName reports whether a member name or a type is of the kind that every version, and its schema, allows.
func isName(s string) bool { return s != "" && nameFrom(s) == s }

// nameFrom makes a name of the last part of a rel or a type, such as "orders" of "https://shop.example/rels/orders".
func nameFrom(s string) string {
	s = strings.TrimRight(s, "/#")
	s = strings.Map(func(c rune) rune {
		if c == '_' || '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' {
			return c
		}
		return '-'
	}, s[strings.LastIndexAny(s, "/#:")+1:])
	return strings.Trim(s, "-_")
}

// isField reports whether an attribute or a relationship may have a name.
func isField(name string) bool { return isName(name) && name != "type" && name != "id" }

// isTopRel reports whether a link has a name at the top of a document.
func isTopRel(rels []string) bool {
	return len(rels) == 1 && slices.Contains([]string{"related", "first", "last", "prev", "next"}, rels[0])
}

// typeOf returns the type of a resource: from its typesOf, its name or its rel, whichever first gives one.
func typeOf(at *verbose.Place) string {
	first := func(list []string) string { return strings.Join(list[:min(1, len(list))], "") }
	declared, rel := first(at.Common().TypesOf), first(at.Rels())
	if rel == "item" {
		rel = ""
	}
	return cmp.Or(nameFrom(declared), nameFrom(at.Common().Name), nameFrom(rel), "resource")
}

// idOf returns the property "id" of a resource, if that can be an id.
func idOf(at *verbose.Place) string {
	if id := at.Contents().Property("id"); id.Kind() == verbose.String || id.Kind() == verbose.Number {
		return id.Text()
	}
	return ""
}

// shapeOf returns what the primary data of a document is.
func shapeOf(root *verbose.Resource) string {
	embedded := slices.Concat(root.Includes, root.Partials)
	isItem := func(r *verbose.Resource) bool { return len(r.Rels) == 0 || slices.Contains(r.Rels, "item") }
	isOwn := root.Properties.Exists() || len(root.TypesOf) > 0
	switch {
	case slices.ContainsFunc(embedded, isItem), root.Includes != nil && len(embedded) == 0:
		return asMany
	case isOwn && (len(root.TypesOf) > 0 || !foreign.IsPage(root)):
		return asOne
	case root.Errors != nil && len(embedded) == 0:
		return asNone
	case len(root.Includes) > 0, foreign.IsPage(root):
		return asMany
	case len(embedded) > 0, slices.ContainsFunc(root.Links, func(l *verbose.Link) bool { return !isTopRel(l.Rels) && !slices.Contains(l.Rels, "self") }):
		return asOne
	}
	return asNone
}
