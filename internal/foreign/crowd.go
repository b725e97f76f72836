package foreign

import (
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// checkCrowd refuses a source that is sure to be past the limit on items, before any is built.
// It may count too few, never too many, and [Reader.From] catches the rest.
func (r *Reader) checkCrowd(top jsontext.Node) {
	if strings.Count(top.Raw(), "{") <= r.limits.Items {
		return
	}
	c := census{Reader: r}
	switch r.family {
	case HAL:
		c.hal(top)
	case Siren:
		c.siren(top)
	case CollectionJSON:
		collection := top.Get("collection")
		c.objects(collection.Get("links"), nil)
		c.objects(collection.Get("items"), c.inside("links"))
		c.objects(collection.Get("queries"), c.inside("data"))
		c.objects(collection.Get("template").Get("data"), nil)
	default:
		c.objects(top.Get("data"), nil)
		primary := c.items
		c.objects(top.Get("included"), nil)
		c.items = primary // an included resource may be one item together with a reference to it
		for _, name := range []string{"data", "included"} {
			for _, resource := range each(top.Get(name)) {
				for _, relationship := range resource.Get("relationships").Pairs() {
					c.objects(relationship.Get("data"), nil)
				}
			}
		}
	}
}

type census struct {
	*Reader
	items int
}

// objects counts the objects of a list, and has visit, unless it is nil, count what is in each.
func (c *census) objects(list jsontext.Node, visit func(jsontext.Node)) {
	for element := range c.Each(list) {
		if element.Kind() != jsontext.Object {
			continue
		}
		if c.items++; c.count(c.items, element) && visit != nil {
			visit(element)
		}
	}
}

func (c *census) inside(name string) func(jsontext.Node) {
	return func(object jsontext.Node) { c.objects(object.Get(name), nil) }
}

func (c *census) hal(resource jsontext.Node) {
	for key, member := range resource.Pairs() {
		switch key.Text() {
		case "_links":
			for rel, links := range member.Pairs() {
				if name := rel.Text(); name != "self" && name != "curies" {
					c.objects(links, nil)
				}
			}
		case "_embedded":
			for _, embedded := range member.Pairs() {
				c.objects(embedded, c.hal)
			}
		case "_templates":
			for _, template := range member.Pairs() {
				c.objects(template, c.inside("properties"))
			}
		}
	}
}

func (c *census) siren(entity jsontext.Node) {
	if links := entity.Get("links"); first(links).Exists() {
		c.items-- // the self link is no item
		c.objects(links, nil)
	}
	c.objects(entity.Get("actions"), c.inside("fields"))
	c.objects(entity.Get("entities"), c.siren)
}
