package builder

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/bounded"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// checker goes over the finished model, so that embedded documents are held to the same rules.
// It runs for every response of a server, so it goes by the types and makes no places.
type checker struct {
	*assembly
	expressions *expressions
	at          verbose.Item
	depth       int // of the JSON, at the item's own object
	count       int
	stopped     bool   // at a limit
	soundType   string // the last media type that passed, which the next link most likely has too
	taken       map[string]struct{}
}

// check notes the mistakes of a document, and reports whether it is within the limits.
func (a *assembly) check(doc *verbose.Document) bool {
	c := checker{assembly: a, depth: 1, count: a.nestedItems, taken: make(map[string]struct{}, a.ids)}
	c.expressions = borrowExpressions(a.limits)
	defer knownExpressions.Put(c.expressions)
	c.single(&doc.Root)
	return !c.stopped
}

func (c *checker) fail(member string, err error) {
	if err != nil {
		c.note(c.at, member, err)
	}
}

func (c *checker) stop(past error) {
	c.fail("", past)
	c.stopped = true
}

// single checks a resource that is not in a list.
func (c *checker) single(r *verbose.Resource) {
	if r != nil {
		c.depth++
		c.visit(r)
		c.depth--
	}
}

// each checks the items of a list. It is split in two so that the test for none is inlined.
func each[T any, P itemPointer[T]](c *checker, items []P) {
	if len(items) > 0 {
		visitAll(c, items)
	}
}

type itemPointer[T any] interface {
	*T
	verbose.Item
}

func visitAll[T any, P itemPointer[T]](c *checker, items []P) {
	c.depth += 2
	for _, item := range items {
		if item != nil {
			c.visit(item)
		}
	}
	c.depth -= 2
}

// visit checks an item, and then those that it holds, in the order in which they are written.
func (c *checker) visit(item verbose.Item) {
	if c.stopped {
		return
	}
	c.at = item
	switch item := item.(type) {
	case *verbose.Resource:
		c.shared(&item.Common, item.Rels, &item.Contents)
		c.href(item.Href)
		c.contents(&item.Contents)
	case *verbose.Link:
		c.shared(&item.Common, item.Rels, item.Contents)
		c.required("href", item.Href)
		c.href(item.Href)
		c.response(item.ResponseTypes, item.EmbedAs)
		c.contents(item.Contents)
	case *verbose.Query:
		c.shared(&item.Common, item.Rels, item.Contents)
		c.href(item.Href)
		c.response(item.ResponseTypes, item.EmbedAs)
		c.fields(item.QueryParams)
		c.contents(item.Contents)
	case *verbose.Action:
		c.shared(&item.Common, item.Rels, nil)
		c.href(item.Href)
		c.request(item.Method, item.RequestTypes)
		c.response(item.ResponseTypes, item.EmbedAs)
		c.fields(item.BodyParams)
	case *verbose.TemplatedLink:
		c.shared(&item.Common, item.Rels, nil)
		c.required("hreft", item.Hreft)
		c.hreft(item.Hreft, item.URIParams)
		c.response(item.ResponseTypes, item.EmbedAs)
		c.fields(item.URIParams)
	case *verbose.TemplatedAction:
		c.shared(&item.Common, item.Rels, nil)
		c.hreft(item.Hreft, item.URIParams)
		c.request(item.Method, item.RequestTypes)
		c.response(item.ResponseTypes, item.EmbedAs)
		c.fields(item.URIParams)
		c.fields(item.BodyParams)
	case *verbose.Template:
		c.shared(&item.Common, item.Rels, nil)
		c.noAddress(item)
		c.paths("forEach", item.ForEach)
		c.request(item.Method, item.RequestTypes)
		c.response(item.ResponseTypes, item.EmbedAs)
		c.fields(item.URIParams)
		if terms.FieldsAreQuery(item.Method) {
			c.fields(item.QueryParams, item.Fields)
			c.fields(item.BodyParams)
		} else {
			c.fields(item.QueryParams)
			c.fields(item.Fields, item.BodyParams)
		}
	case *verbose.Field:
		c.shared(&item.Common, nil, nil)
		c.field(item)
		each(c, item.Options)
	case *verbose.Option:
		c.shared(&item.Common, nil, nil)
		if item.Value.Kind() >= verbose.Array {
			c.fail("value", errors.New("an option's value must be a scalar"))
		}
	case *verbose.Semantic:
		c.shared(&item.Common, nil, nil)
		c.paths("mapsTo", item.MapsTo)
	case *verbose.Prefix:
		c.shared(&item.Common, nil, nil)
		c.prefix(item)
	}
}

func (c *checker) contents(held *verbose.Contents) {
	if held == nil {
		return
	}
	each(c, held.Prefixes)
	c.single(held.Meta)
	each(c, held.Semantics)
	each(c, held.Links)
	each(c, held.Queries)
	each(c, held.Actions)
	each(c, held.TemplatedLinks)
	each(c, held.TemplatedActions)
	each(c, held.Templates)
	each(c, held.Includes)
	each(c, held.Partials)
	c.single(held.Errors)
}

// fields checks lists of fields that go into one part of a request, and so must differ in name.
func (c *checker) fields(lists ...[]*verbose.Field) {
	var names jsontext.Names
	for _, list := range lists {
		each(c, list)
		for _, field := range list {
			if field == nil || c.stopped || len(lists) == 1 && len(list) == 1 {
				continue
			}
			if _, again := names.Add(field.Name); again {
				c.note(field, "name", fmt.Errorf("there is a field %s already", text.Quote(field.Name)))
			}
		}
	}
}

// errTakenID stands for a message that needs the place of the first item with the id.
var errTakenID = errors.New("the id is taken")

// shared checks the limits, and the members that all kinds of item have.
func (c *checker) shared(common *verbose.Common, rels []string, held *verbose.Contents) {
	if c.count++; c.count > c.limits.Items {
		c.stop(bounded.OutputError(limits.Items, c.limits.Items))
	} else if !c.fitsDepth(common, held) {
		c.stop(bounded.OutputError(limits.Depth, c.limits.Depth))
	}
	if before := len(c.taken); common.ID != "" {
		if c.taken[common.ID] = struct{}{}; len(c.taken) == before {
			c.fail("id", errTakenID)
		}
	}
	for i, rel := range rels {
		if !isRel(rel) {
			c.fail("rels/"+strconv.Itoa(i), fmt.Errorf("%s is not one link relation", text.Quote(rel)))
		}
	}
}

func isRel(rel string) bool { return rel != "" && strings.IndexByte(rel, ' ') < 0 }

// fitsDepth reports whether the item and its values nest within the limit.
func (c *checker) fitsDepth(common *verbose.Common, held *verbose.Contents) bool {
	room := c.limits.Depth - c.depth
	if room < 1 {
		return room == 0 && jsontext.Text(verbose.NodeOf(c.at).Value()).Depth() == 1
	}
	return fits(common.Extend, room) && fits(common.Unknown, room) && (held == nil || fits(held.Properties, room))
}

func fits(v verbose.Value, room int) bool {
	return len(v.String())/2 <= room || fitsLong(v.String(), room)
}

// fitsLong counts brackets before it follows them, which is quicker and nearly always enough.
func fitsLong(json string, room int) bool {
	return strings.Count(json, "{")+strings.Count(json, "[") <= room || jsontext.Trust(json).Depth() <= room
}
