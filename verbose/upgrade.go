package verbose

import (
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/legacy"
)

// Upgrade rewrites the members of earlier drafts, which [Parse] keeps as unknown ones:
//
//   - entries of transitions go to links, queries, actions, templatedLinks or
//     templatedActions, by their method, hreft and parameters;
//   - uriParams beside a plain href become queryParams;
//   - type and typeOf join typesOf;
//   - fields on an action become bodyParams;
//   - an action whose method is not POST, PUT or DELETE becomes a templated action.
//
// An older member of the wrong shape stays as it is. Upgrade never changes doc: it returns
// a copy, or doc itself if there is nothing to rewrite.
func Upgrade(doc *Document) *Document {
	if !outdated(doc) {
		return doc
	}
	doc = doc.Clone()
	// Walk lists an item's children after it has yielded the item, so it meets those that move.
	for at := range doc.Walk() {
		upgradeMembers(at.item)
		if contents := at.Contents(); contents != nil {
			contents.Links = relocate(at.item, contents.Links)
			contents.Actions = relocate(at.item, contents.Actions)
		}
	}
	return doc
}

func outdated(doc *Document) bool {
	for at := range doc.Walk() {
		if misplaced(at.item) {
			return true
		}
		for name := range at.Common().Unknown.Members() {
			if legacy.Successor(at.Kind().String(), name) != "" {
				return true
			}
		}
	}
	return false
}

// misplaced reports whether a link or an action says more than one of its kind can.
func misplaced(item Item) bool {
	if action, ok := item.(*Action); ok && legacy.NeedsTemplatedAction(action.Method) {
		return true
	}
	unknown := item.common().Unknown
	return unknown.Exists() && legacy.Moves(item.Kind().String(), jsontext.Text(unknown).Node())
}

func upgradeMembers(item Item) {
	c := item.common()
	if !c.Unknown.Exists() {
		return
	}
	var kept jsontext.ObjectWriter
	for name, value := range c.Unknown.Members() {
		switch successor := legacy.Successor(item.Kind().String(), name); {
		case successor == legacy.Sorted:
			value = sortTransitions(item, value)
		case successor != "" && join(item, successor, value.String()):
			value = Value{}
		}
		kept.Add(name, jsontext.Text(value))
	}
	if c.Unknown = Value(kept.Text()); kept.Empty() {
		c.Unknown = Value{}
	}
}

// sortTransitions moves the entries of a transitions member, and returns what is left of it.
func sortTransitions(holder Item, entries Value) Value {
	if entries.Kind() == Null {
		return Value{}
	} else if entries.Kind() != Array {
		return entries
	}
	var left jsontext.ArrayWriter
	for entry := range entries.Elements() {
		if !adopt(holder, entry, "") {
			left.Add(jsontext.Text(entry))
		}
	}
	if rest := left.Text(); rest.String() != "[]" {
		return Value(rest)
	}
	return Value{}
}

// relocate moves the misplaced items of a list to the holder's other lists, and returns the rest.
func relocate[T Item](holder Item, items []T) []T {
	kept := items[:0]
	for _, item := range items {
		from := memberNames[mLinks]
		if item.Kind() == KindAction {
			from = memberNames[mActions]
		}
		if !misplaced(item) || !adopt(holder, NodeOf(item).Value(), from) {
			kept = append(kept, item)
		}
	}
	if len(kept) == 0 && len(items) > 0 {
		return nil
	}
	return kept
}

// adopt adds a transition to the holder's list in which it belongs, unless that is where it comes from.
func adopt(holder Item, entry Value, from string) bool {
	list, edits := legacy.Sort(jsontext.Text(entry).Node())
	if list == "" || list == from {
		return false
	}
	if contentsOf(holder) == nil {
		giveContents(holder)
	}
	return join(holder, list, "["+legacy.Apply(entry.String(), edits)+"]")
}

// join adds the elements of a JSON array to a member of an item, if they are of its type.
func join(item Item, name, elements string) bool {
	m := memberNamed(name)
	p := parserOf(elements, unlimited.Limits)
	item.slot(m).(sequence).join(p, item, m)
	return p.sound()
}
