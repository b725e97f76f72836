package foreign

import (
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
)

// checkCrowd refuses a source whose outermost lists alone are past the limit on items,
// before any is built. Items that lie deeper are counted as they are read.
func (r *Reader) checkCrowd(top jsontext.Node) {
	if strings.Count(top.Raw(), "{") <= r.limits.Items {
		return
	}
	count := 0
	for _, list := range outerLists(r.family, top) {
		for _, element := range list.Elements() {
			if element.Kind() != jsontext.Object {
				continue
			}
			if count++; count > r.limits.Items {
				r.fail(element, &limits.Error{Limit: limits.Items, Max: int64(r.limits.Items)})
				return
			}
		}
	}
}

func outerLists(family Family, top jsontext.Node) (lists []jsontext.Node) {
	switch family {
	case HAL:
		for _, m := range append(top.Get("_links").Members(), top.Get("_embedded").Members()...) {
			if m.Name != "curies" {
				lists = append(lists, m.Value)
			}
		}
	case Siren:
		lists = append(lists, top.Get("links"), top.Get("entities"), top.Get("actions"))
	case CollectionJSON:
		collection := top.Get("collection")
		lists = append(lists, collection.Get("items"), collection.Get("links"), collection.Get("queries"))
	case JSONAPI:
		lists = append(lists, top.Get("data"), top.Get("included"))
	}
	return lists
}
