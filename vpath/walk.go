package vpath

import "github.com/verbose-go/hypermedia/verbose"

// walk runs the ops of a path over the model, depth first. Its methods report whether to go on.
type walk struct {
	ops      []op
	yield    func(Match) bool
	listings *listings // nil where nothing is remembered between walks
	observer observer  // or nil
	steps    int       // a measure of the work done, for a resolver's budget
}

// An observer learns what a walk passed on its way to the matches.
type observer interface {
	entered(item verbose.Item)
	missed(k int, from *Match) // the k'th op selected nothing there
}

func (w *walk) from(start *verbose.Place) {
	if start != nil {
		w.next(0, &Match{site: site{place: start}, at: spot{node: verbose.NodeOf(start.Item())}})
	}
}

// next applies the ops from the k'th on to m, which it may change.
func (w *walk) next(k int, m *Match) bool {
	for ; ; k++ {
		w.steps++
		if w.observer != nil && m.at.node.Item() != nil && (k == len(w.ops) || w.ops[k].kind == opName) {
			w.observer.entered(m.at.node.Item())
		}
		if k == len(w.ops) {
			return w.yield(*m)
		}
		switch o := &w.ops[k]; {
		case o.kind == opName:
			node, json, object := m.at.known(o.name)
			if object != "" {
				json = w.lookUp(m, object, o.name)
			}
			switch {
			case node.Item() != nil:
				*m = Match{site: site{m.site.resolve(), o.name, -1}, at: spot{node: node}}
			case json != "" || node.Exists():
				m.at.node, m.at.json, m.tail = node, json, w.ops[k-len(m.tail):k+1]
			default:
				return w.miss(k, m)
			}
		case m.at.kind() == verbose.Array:
			return w.fork(k, m)
		case o.kind != opFilter || !o.filter.accepts(m):
			return w.miss(k, m)
		case m.at.node.Item() == nil:
			m.tail, m.trail = w.ops[k-len(m.tail):k+1], m.trail.with(-1)
		}
	}
}

func (w *walk) miss(k int, from *Match) bool {
	if w.observer != nil {
		w.observer.missed(k, new(*from))
	}
	return true
}

// lookUp finds a member of the free-form object that m stands on, or holds as its unknown members.
func (w *walk) lookUp(m *Match, object, name string) string {
	if w.listings != nil && len(object) >= longJSON {
		return w.listings.members(m, object)[name]
	}
	return lastMember(object, name)
}

// fork applies a pair of brackets to an array, and the remaining ops to each element that they keep.
func (w *walk) fork(k int, m *Match) bool {
	o, branch := &w.ops[k], branches{more: true}
	if m.at.json == "" {
		m.site = site{place: m.site.resolve()}
	}
	switch {
	case o.kind == opIndex && m.at.json == "":
		w.visit(k, m, o.index, spot{node: m.at.node.Index(o.index)}, &branch)
	case o.kind != opEach && w.listings != nil && m.at.isLong() && w.listings.worthListing():
		list := w.listings.array(*m)
		for _, i := range list.candidates(o) {
			if !w.visit(k, m, i, list.elements[i], &branch) {
				break
			}
		}
	case m.at.json == "":
		for i := range m.at.node.Len() {
			if !w.visit(k, m, i, spot{node: m.at.node.Index(i)}, &branch) {
				break
			}
		}
	default:
		m.at.elements(func(i int, element spot) bool { return w.visit(k, m, i, element, &branch) })
	}
	if !branch.kept {
		return w.miss(k, m)
	}
	return branch.more
}

// branches is how a fork has fared so far.
type branches struct{ kept, more bool }

// visit goes on from the i'th element of the array that m stands on, if the k'th op keeps it.
// It reports whether to try the next element.
func (w *walk) visit(k int, m *Match, i int, element spot, branch *branches) bool {
	o := &w.ops[k]
	w.steps += 1 + len(element.json)/longJSON
	var child Match
	child.site, child.at = m.siteOf(i, element), element
	if !element.exists() || o.kind == opIndex && i != o.index || o.kind == opFilter && !o.filter.accepts(&child) {
		return true
	}
	if element.node.Item() == nil {
		child.tail, child.trail = w.ops[k-len(m.tail):k+1], m.trail.with(i)
	}
	branch.kept, branch.more = true, w.next(k+1, &child)
	return branch.more && o.kind != opIndex
}

// siteOf returns the last item on the way to an element of the array that m stands on.
func (m *Match) siteOf(i int, element spot) site {
	if element.node.Item() == nil {
		return m.site
	}
	return site{m.site.place, m.tail[0].name, i}
}
