package verbose

import (
	"iter"
	"strconv"
)

// Place is an item and where it stands in its document. It is valid until the document changes.
// Two places are the same if their items are.
type Place struct {
	item   Item
	parent *Place
	scope  *scope
	index  int // -1 where the member is not a list
	depth  int32
	member member
}

// Top returns the place of the root resource. Places reached from one call share
// what they learn about the document's prefixes, so keep it for repeated use.
func (d *Document) Top() *Place {
	return &Place{item: &d.Root, index: -1, scope: newScope(d)}
}

// Walk yields every item of the document, each before the items that it holds.
func (d *Document) Walk() iter.Seq[*Place] { return d.Top().Walk() }

// Item returns the item.
func (p *Place) Item() Item { return p.item }

// Kind returns the item's kind.
func (p *Place) Kind() Kind { return p.item.Kind() }

// Common returns the members that the item shares with every kind.
func (p *Place) Common() *Common { return p.item.common() }

// Contents returns what a resource holds, or a link or query that carries any of it, and otherwise nil.
func (p *Place) Contents() *Contents { return contentsOf(p.item) }

// IsResource reports whether the item is a resource, or a link or query, which can stand for one.
func (p *Place) IsResource() bool { return p.Kind() <= KindQuery }

// Rels returns the item's link relations as they were written.
func (p *Place) Rels() []string {
	switch item := p.item.(type) { // the commonest kinds first
	case *Link:
		return item.Rels
	case *Resource:
		return item.Rels
	}
	if s, ok := p.item.slot(mRels).(textsSlot); ok {
		return *s.texts
	}
	return nil
}

// Href returns the item's href with its prefix expanded, and whether it has one.
func (p *Place) Href() (string, bool) {
	href := memberOf(p.item, mHref)
	return p.Expand(href.Text()), href.Exists()
}

// Document returns the document that holds the item.
func (p *Place) Document() *Document { return p.scope.shared.doc }

// Parent returns the place of the item that holds this one, or nil at the root.
func (p *Place) Parent() *Place { return p.parent }

// Member returns the JSON name of the parent's member that holds the item, such as "includes",
// and the item's index in it. The index is -1 in meta and errors, and at the root, whose name is "".
func (p *Place) Member() (name string, index int) { return memberNames[p.member], p.index }

// Pointer returns the item's JSON Pointer, such as "/verbose/includes/0".
func (p *Place) Pointer() string { return string(p.appendPointer(make([]byte, 0, 64))) }

func (p *Place) appendPointer(dst []byte) []byte {
	if p.parent == nil {
		return append(dst, "/"+namespace...)
	}
	dst = append(append(p.parent.appendPointer(dst), '/'), memberNames[p.member]...)
	if p.index >= 0 {
		dst = strconv.AppendInt(append(dst, '/'), int64(p.index), 10)
	}
	return dst
}

// Child returns the place of the item at an index of a member, or nil if there is none.
// For meta and errors the index is ignored.
func (p *Place) Child(name string, index int) *Place {
	m := memberNamed(name)
	n := memberOf(p.item, m)
	if n.item != nil {
		index = -1
	} else if n = n.Index(index); n.item == nil {
		return nil
	}
	return new(p.child(n.item, m, index))
}

func (p *Place) child(item Item, m member, index int) Place {
	return Place{item, p, p.scope.within(item), index, p.depth + 1, m}
}

// Children yields the items that this one holds directly: those of the members with
// the given JSON names, or with no names all of them, in canonical order.
func (p *Place) Children(members ...string) iter.Seq[*Place] {
	return func(yield func(*Place) bool) {
		wanted := p.Kind().info().children
		if len(members) > 0 {
			wanted = make([]member, len(members))
			for i, name := range members {
				wanted[i] = memberNamed(name)
			}
		}
		p.eachChild(wanted, new(slab[Place]), yield)
	}
}

func (p *Place) eachChild(members []member, places *slab[Place], yield func(*Place) bool) bool {
	visit := func(item Item, m member, index int) bool {
		if len(places.free()) == 0 {
			places.allocate(min(places.made+1, listBlock))
		}
		child := &places.take(1)[0]
		*child = p.child(item, m, index)
		return yield(child)
	}
	held := contentsOf(p.item).membersWithItems()
	for _, m := range members {
		if m.inContents() && held&(1<<m) == 0 {
			continue
		}
		switch s := p.item.slot(m).(type) {
		case resourceSlot:
			if s.filled() && !visit(*s.resource, m, -1) {
				return false
			}
		case sequence:
			for i := range s.length() {
				if item := s.element(i).item; item != nil && !visit(item, m, i) {
					return false
				}
			}
		}
	}
	return true
}

// Walk yields this place and then every item below it, each before the items that it holds.
// It stops early in a model that contains itself, which no document can.
func (p *Place) Walk() iter.Seq[*Place] {
	return func(yield func(*Place) bool) {
		var places slab[Place]
		var visit func(*Place) bool
		visit = func(at *Place) bool {
			if at.cyclic() || !yield(at) {
				return false
			}
			if _, isLink := at.item.(*Link); isLink && at.Contents() == nil {
				return true // the commonest item, and it holds none
			}
			return at.eachChild(at.Kind().info().children, &places, visit)
		}
		visit(p)
	}
}

// cycleCheckEvery is the number of levels between looks for an item that contains itself.
const cycleCheckEvery = 256

func (p *Place) cyclic() bool {
	if p.depth%cycleCheckEvery != 0 {
		return false
	}
	for above := p.parent; above != nil; above = above.parent {
		if above.item == p.item {
			return true
		}
	}
	return false
}
