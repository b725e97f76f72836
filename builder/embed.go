package builder

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// rewritePaths makes each path of an embedded document start from where that document's root now stands.
func (a *assembly) rewritePaths(doc *verbose.Document) {
	parser := vpath.Options{Limits: a.limits}
	for at := range doc.Walk() {
		member, exprs := pathsOf(at.Item())
		if len(exprs) == 0 {
			continue
		}
		route, embedded := a.embeddedRoot(at)
		for i, expr := range exprs {
			path, malformed := parser.Parse(expr)
			if !embedded || malformed != nil { // the check has noted that
				continue
			}
			root, err := parser.Parse(route)
			if err == nil {
				exprs[i] = path.Within(root).String()
				_, err = parser.Parse(exprs[i]) // it may have grown past the limit
			}
			if err != nil {
				a.note(at.Item(), member+"/"+strconv.Itoa(i), err)
			}
		}
	}
}

func pathsOf(item verbose.Item) (member string, exprs []string) {
	switch item := item.(type) {
	case *verbose.Template:
		return "forEach", item.ForEach
	case *verbose.Field:
		return "mapsTo", item.MapsTo
	case *verbose.Semantic:
		return "mapsTo", item.MapsTo
	}
	return "", nil
}

// embeddedRoot returns the path to the root of the embedded document that holds an item, if one does.
func (a *assembly) embeddedRoot(at *verbose.Place) (string, bool) {
	var steps []string
	for ; at.Parent() != nil; at = at.Parent() {
		if member, index := at.Member(); steps == nil && !a.embedded[at.Item()] {
			continue
		} else if index < 0 {
			steps = append(steps, member)
		} else {
			steps = append(steps, fmt.Sprintf("%s[%d]", member, index))
		}
	}
	slices.Reverse(steps)
	return "#/" + strings.Join(steps, "."), steps != nil
}
