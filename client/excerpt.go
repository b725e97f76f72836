package client

import (
	"regexp"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/verbose"
)

// excerpt returns an item's place in a page that holds no other item, so that to lend the page's templates
// to each in turn takes time in proportion to the page. It returns nil if one of them might need more.
// The templates are those that apply to the item from outside.
func excerpt(item *verbose.Place, templates []*verbose.Place) *verbose.Place {
	top := item.Parent()
	if top.Parent() != nil || slices.ContainsFunc(templates, func(at *verbose.Place) bool { return isOutside(at, top) }) {
		return nil
	}
	whole := &top.Document().Root
	member, _ := item.Member()
	if slices.ContainsFunc(slices.Collect(top.Children("templates")), func(at *verbose.Place) bool { return looksAside(at, member) }) {
		return nil
	}
	page := &verbose.Document{Root: verbose.Resource{Common: whole.Common, Href: whole.Href, Contents: verbose.Contents{
		Prefixes: slices.Clone(whole.Prefixes), Meta: whole.Meta, Properties: whole.Properties, Templates: whole.Templates,
	}}}
	switch root := &page.Root; member {
	case "includes":
		root.Includes = append(root.Includes, item.Item().(*verbose.Resource))
	case "partials":
		root.Partials = append(root.Partials, item.Item().(*verbose.Resource))
	case "links":
		root.Links = append(root.Links, item.Item().(*verbose.Link))
	default:
		return nil
	}
	known := map[*verbose.Prefix]bool{nil: true}
	for _, user := range append(templates, item) {
		for at := range user.Walk() {
			href := verbose.NodeOf(at.Item()).Member("href").Text()
			for _, ref := range slices.Concat(at.Rels(), at.Common().TypesOf, []string{href}) {
				if prefix := at.PrefixOf(ref); !known[prefix] { // another item may have declared it
					known[prefix], page.Root.Prefixes = true, append(page.Root.Prefixes, prefix)
				}
			}
		}
	}
	return page.Top().Child(member, 0)
}

var pathIndex = regexp.MustCompile(`\[\s*\d`)

// looksAside reports whether a path of a template may depend on other items of the page
// than the one that it is applied to, which stands in the given member of the root.
func looksAside(template *verbose.Place, member string) bool {
	forEach := template.Item().(*verbose.Template).ForEach
	if forEach == nil {
		return false // it is the page's own
	}
	// A mapsTo that passes through the template's targets is narrowed to one.
	starts := []string{"#/properties", "#/meta", "#/" + member + "[]"}
	if len(forEach) == 1 {
		starts = append(starts, forEach[0])
	}
	for at := range template.Walk() {
		field, ok := at.Item().(*verbose.Field)
		if !ok {
			continue
		}
		for _, path := range field.MapsTo {
			if !slices.ContainsFunc(starts, func(start string) bool {
				return strings.HasPrefix(path, start+".") || strings.HasPrefix(path, start+"/")
			}) {
				return true
			}
		}
	}
	return slices.ContainsFunc(forEach, pathIndex.MatchString)
}
