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
		if w.observer != nil && m.Item() != nil && (k == len(w.ops) || w.ops[k].kind == opName) {
			w.observer.entered(m.Item())
		}
		if k == len(w.ops) {
			return w.yield(*m)
		}
		switch o := &w.ops[k]; {
		case o.kind == opName:
			child := w.member(m, o.name)
			if !child.exists() {
				return w.miss(k, m)
			}
			if child.node.Item() != nil {
				*m = Match{site: site{m.site.resolve(), o.name, -1}, at: child}
			} else {
				m.at, m.tail = child, w.ops[k-len(m.tail):k+1]
			}
		case m.at.kind() == verbose.Array:
			return w.fork(k, m)
		case o.kind != opFilter || !o.filter.accepts(m.at, m.site):
			return w.miss(k, m)
		case m.Item() == nil:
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

func (w *walk) member(m *Match, name string) spot {
	known, object := m.at.split(name)
	switch {
	case object == "":
		return known
	case w.listings != nil && len(object) >= longJSON:
		return spot{json: w.listings.members(*m, object)[name]}
	default:
		return spot{json: lastMember(object, name)}
	}
}

// fork applies a pair of brackets to an array, and the remaining ops to each element that they keep.
func (w *walk) fork(k int, m *Match) bool {
	o, kept, more := &w.ops[k], false, true
	if m.at.json == "" {
		m.site = site{place: m.site.resolve()}
	}
	visit := func(i int, element spot) bool {
		w.steps += 1 + len(element.json)/longJSON
		where := m.siteOf(i, element)
		if !element.exists() || o.kind == opIndex && i != o.index || o.kind == opFilter && !o.filter.accepts(element, where) {
			return true
		}
		child := Match{site: where, at: element}
		if element.node.Item() == nil {
			child.tail, child.trail = w.ops[k-len(m.tail):k+1], m.trail.with(i)
		}
		kept, more = true, w.next(k+1, &child)
		return more && o.kind != opIndex
	}
	switch {
	case o.kind == opIndex && m.at.json == "":
		visit(o.index, spot{node: m.at.node.Index(o.index)})
	case o.kind != opEach && w.listings != nil && m.at.isLong():
		list := w.listings.array(*m)
		for _, i := range list.candidates(o) {
			if !visit(i, list.elements[i]) {
				break
			}
		}
	default:
		m.at.elements(visit)
	}
	if !kept {
		return w.miss(k, m)
	}
	return more
}

// siteOf returns the last item on the way to an element of the array that m stands on.
func (m *Match) siteOf(i int, element spot) site {
	if element.node.Item() == nil {
		return m.site
	}
	return site{m.site.place, m.tail[0].name, i}
}
