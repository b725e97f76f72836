package api

import (
	"encoding/base64"
	"encoding/json"
	"reflect"
	"slices"

	"github.com/verbose-go/hypermedia/server"
)

// Page says which items a list is to return: at most Limit, in the order of Sort, beginning after After.
// The cursors that callers see are made from the items, so your function never handles one.
type Page[T any] struct {
	// After is nil on the first page. Otherwise it has the members in Sort of the last item before this page.
	// Paging by these neither skips nor repeats an item when others are added or removed.
	After *T
	// Offset is the number of items before this page, for a store that cannot begin after an item.
	Offset int
	// Limit is the most items to return. Returning fewer says that there are no more.
	// It is at least one more than the caller is shown, to learn whether a next page exists.
	Limit int
	// Sort is the order, by members that [Listing.Sort] has named. It always ends in the key, which settles ties.
	Sort []server.SortField
}

// Select returns the page's part of a list that is held in memory, in any order. It sorts a copy of the list by Sort.
//
// Numbers and times are ordered by value, strings by their bytes, false before true, and null before all else.
// A type with a method Compare or Cmp is ordered by that, and any other type by its JSON.
func (p Page[T]) Select(all []T) []T {
	sorted := slices.Clone(all)
	slices.SortFunc(sorted, comparerOf[T](p.Sort))
	return p.Of(sorted)
}

// Of is like [Page.Select] for a list that is in the order of Sort already. It neither sorts nor copies.
func (p Page[T]) Of(all []T) []T {
	rest := all[min(p.Offset, len(all)):]
	return rest[:min(p.Limit, len(rest))]
}

// position is where a page begins. Its zero value is the beginning of the list.
type position struct {
	after  any // a pointer to an item, or nil
	offset int
}

// cursor is a position as a caller sees it, before it is encoded.
type cursor struct {
	Offset int               `json:"n"`
	Order  []string          `json:"by"`
	Values []json.RawMessage `json:"at"`
}

// mostOffset keeps a forged cursor from overflowing what a store adds to it.
const mostOffset = 1 << 30

func namesOf(order []server.SortField) []string {
	names := make([]string, len(order))
	for i, field := range order {
		names[i] = field.Name
		if field.Descending {
			names[i] = "-" + field.Name
		}
	}
	return names
}

func (l *list) encode(at position, order []server.SortField) (string, error) {
	c := cursor{Offset: at.offset, Order: namesOf(order)}
	for _, field := range order {
		value, err := json.Marshal(valueOf(at.after, l.members[field.Name]).Addr().Interface())
		if err != nil {
			return "", err
		}
		c.Values = append(c.Values, value)
	}
	written, err := json.Marshal(c)
	return base64.RawURLEncoding.EncodeToString(written), err
}

// decode reports false for anything but a cursor of a list in this order.
func (l *list) decode(encoded string, order []server.SortField) (position, bool) {
	var c cursor
	written, err := base64.RawURLEncoding.DecodeString(encoded)
	if err != nil || json.Unmarshal(written, &c) != nil {
		return position{}, false
	}
	if c.Offset < 1 || c.Offset > mostOffset || len(c.Values) != len(order) || !slices.Equal(c.Order, namesOf(order)) {
		return position{}, false
	}
	after := reflect.New(l.itemType).Interface()
	for i, field := range order {
		if json.Unmarshal(c.Values[i], valueOf(after, l.members[field.Name]).Addr().Interface()) != nil {
			return position{}, false
		}
	}
	return position{after: after, offset: c.Offset}, true
}
