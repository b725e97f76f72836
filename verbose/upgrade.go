package verbose

import (
	"strconv"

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
//
// Each forEach and mapsTo is rewritten to select what it did before. One that cannot be, such as a path
// to a method GET that is dropped, gets the reason put before it, so that using it is an error.
// In the copy, [Place.SourcePointer] says where an item stood in doc.
func Upgrade(doc *Document) *Document { return Options{}.Upgrade(doc) }

// Upgrade is like the function [Upgrade]. The limit on results bounds the rewriting of paths.
func (o Options) Upgrade(doc *Document) *Document {
	if !outdated(doc) {
		return doc
	}
	u := upgrade{doc: doc.Clone()}
	u.doc.origins = map[Item]origin{}
	// Walk lists an item's children after it has yielded the item, so it meets those that move.
	for at := range u.doc.Walk() {
		u.members(at)
		if contents := at.Contents(); contents != nil {
			contents.Links = relocate(&u, at, mLinks, contents.Links)
			contents.Actions = relocate(&u, at, mActions, contents.Actions)
		}
	}
	if !u.changed {
		return doc
	}
	u.rewritePaths(doc, o.Limits)
	return u.doc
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
	if action, ok := item.(*Action); ok && (action.Method == "" || legacy.NeedsTemplatedAction(action.Method)) {
		return action.Method != "" // an action with no method is not thereby a GET
	}
	unknown := item.common().Unknown
	return unknown.Exists() && legacy.Moves(item.Kind().String(), jsontext.Text(unknown).Node())
}

type upgrade struct {
	doc     *Document
	changed bool
	left    []legacy.Move // the entries that stay in transitions, and close up
}

func (u *upgrade) members(at *Place) {
	c := at.Common()
	if !c.Unknown.Exists() {
		return
	}
	var kept jsontext.ObjectWriter
	for name, value := range c.Unknown.Members() {
		if successor := legacy.Successor(at.Kind().String(), name); successor == legacy.Sorted {
			value = u.sortTransitions(at, value)
		} else if successor != "" && u.join(at.item, successor, value.String(), origin{name, 0}) {
			value = Value{}
		}
		u.changed = u.changed || !value.Exists()
		kept.Add(name, jsontext.Text(value))
	}
	c.Unknown = Value(kept.Text())
	if kept.Empty() {
		c.Unknown = Value{}
	}
}

// sortTransitions moves the entries of a transitions member, and returns what is left of it.
func (u *upgrade) sortTransitions(holder *Place, entries Value) Value {
	if entries.Kind() == Null {
		return Value{}
	} else if entries.Kind() != Array {
		return entries
	}
	var left jsontext.ArrayWriter
	count := 0
	for i, entry := range jsontext.Text(entries).Node().Elements() {
		if !u.adopt(holder.item, entry, origin{"transitions", i}) {
			left.Add(jsontext.Trust(entry.Raw()))
			from := holder.SourcePointer() + "/transitions/" + strconv.Itoa(i)
			u.left = append(u.left, legacy.Move{From: from, Member: "transitions", Index: count})
			count++
		}
	}
	if count == 0 {
		return Value{}
	}
	return Value(left.Text())
}

// relocate moves the misplaced items of a list to the holder's other lists, and returns the rest.
func relocate[T Item](u *upgrade, holder *Place, list member, items []T) []T {
	kept := items[:0]
	for i, item := range items {
		from, moved := u.doc.origins[item]
		if !moved {
			from = origin{memberNames[list], i}
		}
		if !moved && misplaced(item) && u.adopt(holder.item, jsontext.Text(NodeOf(item).Value()).Node(), from) {
			continue
		}
		kept = append(kept, item)
		if len(kept) <= i {
			u.doc.origins[item] = from
		}
	}
	if len(kept) == 0 && len(items) > 0 {
		return nil
	}
	return kept
}

// adopt adds a transition to the holder's list in which it belongs, unless that is where it comes from.
func (u *upgrade) adopt(holder Item, entry jsontext.Node, from origin) bool {
	sorted := legacy.Sort(entry)
	if sorted.Array == "" || sorted.Array == from.member {
		return false
	}
	if contentsOf(holder) == nil {
		giveContents(holder)
	}
	if !u.join(holder, sorted.Array, "["+sorted.Text+"]", from) {
		return false
	}
	list := NodeOf(holder).Member(sorted.Array)
	adopted := list.Index(list.Len() - 1)
	for i, move := range sorted.Moves {
		u.doc.origins[adopted.Member(move.Member).Index(move.Index).item] = origin{"queryParams", i}
	}
	return true
}

// join adds the elements of a JSON array to a member of an item, if they are of its type. from is where the first stood.
func (u *upgrade) join(item Item, name, elements string, from origin) bool {
	m := memberNamed(name)
	p, list := parserOf(elements, unlimited.Limits), item.slot(m).(sequence)
	known := list.length()
	list.join(p, item, m)
	if !p.isValid() {
		return false
	}
	for i := known; m != mTypesOf && i < list.length(); i++ {
		u.doc.origins[list.element(i).item] = origin{from.member, from.index + i - known}
	}
	u.changed = true
	return true
}
