package api

import (
	"context"
	"fmt"
	"net/http"
	"reflect"
	"slices"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/internal/gostruct"
	"github.com/verbose-go/hypermedia/server"
)

// Listing is the GET of a collection. Its methods say who may list it, and in which orders.
type Listing struct {
	operation *operation
}

// If demands permissions, all of them. A caller who lacks one gets a 401 or a 403, and no link to the list.
// Its items can still be read one by one, unless [Collection.If] forbids that.
func (l *Listing) If(permissions ...Permission) *Listing {
	l.operation.demand(permissions)
	return l
}

// Sort names the members, as JSON calls them, by which a caller may order the list, as in "?sort=-priority,due".
// Your function must do the sorting. It finds the order in [Page], and [Page.Select] sorts a slice by it.
func (l *Listing) Sort(members ...string) *Listing {
	op := l.operation.change()
	op.list.sortable = append(op.list.sortable, members...)
	return l
}

// Doc describes the list, in its search form and in the OpenAPI description.
func (l *Listing) Doc(text string) *Listing {
	l.operation.change().doc = text
	return l
}

// list is what an operation that lists has beyond the others.
type list struct {
	itemType, queryType reflect.Type
	filters, sortable   []string
	members             map[string]gostruct.Field // those that can be in an order
	parameters          listParameters
	byKey               []server.SortField // the order if a caller names none
	canBeEmbedded       bool               // no filter is required
	paging              *server.Decoder
	fetch               func(ctx context.Context, c *call, parent *record, asked listRequest) (listed, error)
}

// listRequest is the part of a list that is asked for.
type listRequest struct {
	query any // a pointer to the struct of filters
	order []server.SortField
	from  position
	size  int
}

// listed is one page of a list.
type listed struct {
	items  any // a slice of the struct, which is not nil
	length int
	at     func(i int) any // a pointer to an item
	next   position        // zero after the last page
}

func addList[T, Q any](res *resource, list func(context.Context, *record, Q, Page[T]) ([]T, error)) *Listing {
	op := res.add(&operation{
		kind:   listing,
		name:   "list",
		method: http.MethodGet,
		fields: fieldsOf[Q](res.api, "GET "+res.collectionPattern()),
	})
	op.list = newList(res.goType, reflect.TypeFor[Q](), op.fields)
	op.list.fetch = func(ctx context.Context, c *call, parent *record, asked listRequest) (listed, error) {
		fetchPage := func(page Page[T]) ([]T, error) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			return list(ctx, parent, *asked.query.(*Q), page)
		}
		isShown := func(item *T) bool {
			return allAdmit(res.permissions, c.caller, &record{resource: res, parent: parent, item: item})
		}
		if len(res.permissions) == 0 {
			isShown = nil
		}
		return fillPage(res, op.list, asked, fetchPage, isShown)
	}
	return &Listing{op}
}

func newList(itemType, queryType reflect.Type, filters builder.Fields) *list {
	return &list{itemType: itemType, queryType: queryType, filters: filters.Names()}
}

// mostScanned is the Limit up to which a list is asked for more and more, while its items are not for the caller.
const mostScanned = 1000

// fillPage fetches until a page is full of items that are shown, or the list ends. A nil isShown shows all.
// The next position is always that of an item which is shown, so a cursor has no value of the others.
func fillPage[T any](
	res *resource,
	l *list,
	asked listRequest,
	fetch func(Page[T]) ([]T, error),
	isShown func(*T) bool,
) (listed, error) {
	page := Page[T]{Offset: asked.from.offset, Limit: asked.size + 1, Sort: asked.order}
	page.After, _ = asked.from.after.(*T)
	shown := []T{}
	var offsetAfterShown int
	for {
		fetched, err := fetch(page)
		if err == nil {
			err = checkPage(res, page, fetched)
		}
		if err == nil {
			err = checkOrder(res, l, page.Sort, fetched)
		}
		if err != nil {
			return listed{}, err
		}
		if isShown == nil && len(fetched) > 0 {
			shown = fetched[:min(len(fetched), asked.size)]
			return newListed(shown, len(fetched) > asked.size, page.Offset+len(shown)), nil
		}
		for i := range fetched {
			if !isShown(&fetched[i]) {
				continue
			}
			if len(shown) == asked.size {
				return newListed(shown, true, offsetAfterShown), nil
			}
			shown = append(shown, fetched[i])
			offsetAfterShown = page.Offset + i + 1
		}
		if len(fetched) < page.Limit {
			return newListed(shown, false, 0), nil
		}
		page.After = &fetched[len(fetched)-1]
		page.Offset += len(fetched)
		page.Limit = max(page.Limit, min(2*page.Limit, mostScanned))
	}
}

// checkPage finds a function that pays no heed to its page, whose callers would be led round for ever.
func checkPage[T any](res *resource, page Page[T], fetched []T) error {
	if len(fetched) > page.Limit {
		return fmt.Errorf("the list of %s returned %d items where Page.Limit is %d",
			res.collectionPattern(), len(fetched), page.Limit)
	}
	if page.After == nil || len(fetched) < page.Limit {
		return nil
	}
	if key := res.keyOf(page.After); key == res.keyOf(&fetched[page.Limit-2]) || key == res.keyOf(&fetched[page.Limit-1]) {
		return fmt.Errorf("the list of %s returned the same page again; it must begin after Page.After, or at Page.Offset",
			res.collectionPattern())
	}
	return nil
}

func newListed[T any](items []T, hasMore bool, offsetAfter int) listed {
	page := listed{items: items, length: len(items), at: func(i int) any { return &items[i] }}
	if hasMore {
		page.next = position{after: &items[len(items)-1], offset: offsetAfter}
	}
	return page
}

// orderOf completes the order that a caller asks for, so that it ends in the key.
func (l *list) orderOf(asked []server.SortField) []server.SortField {
	if len(asked) == 0 {
		return slices.Clone(l.byKey)
	}
	key := l.byKey[0]
	if i := slices.IndexFunc(asked, func(field server.SortField) bool { return field.Name == key.Name }); i >= 0 {
		return slices.Clone(asked[:i+1])
	}
	return append(slices.Clip(asked), key)
}

// records gives the items of a page their places.
func (c *call) records(res *resource, parent *record, page listed) ([]*record, error) {
	records := make([]*record, page.length)
	block := make([]record, page.length) // one allocation for all
	for i := range records {
		block[i] = record{resource: res, parent: parent, item: page.at(i)}
		records[i] = &block[i]
		if err := c.locate(records[i]); err != nil {
			return nil, err
		}
	}
	return records, nil
}
