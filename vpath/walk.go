package vpath

import "github.com/verbose-go/hypermedia/verbose"

// walk runs the ops of a path over the model, depth first. Its methods report whether to go on.
type walk struct {
	ops      []op
	yield    func(Match) bool
	indexes  *indexCache // nil where nothing is remembered between walks
	observer observer    // or nil
	steps    int         // a measure of the work done, for a resolver's budget
}

// An observer learns what a walk passed on its way to the matches.
type observer interface {
	entered(k int, item verbose.Item) // the ops before the k'th led to the item
	missed(k int, from *Match)        // the k'th op selected nothing there
}

func (w *walk) from(start *verbose.Place) {
	if start != nil {
		w.next(0, &Match{holder: lazyPlace{place: start}, value: node{model: verbose.NodeOf(start.Item())}})
	}
}

// next applies the ops from the k'th on to m, which it may change.
func (w *walk) next(k int, m *Match) bool {
	for ; ; k++ {
		w.steps++
		if w.observer != nil && m.value.model.Item() != nil && (k == len(w.ops) || w.ops[k].kind == opName) {
			w.observer.entered(k, m.value.model.Item())
		}
		if k == len(w.ops) {
			return w.yield(*m)
		}
		switch o := &w.ops[k]; {
		case o.kind == opName:
			member, json, object := m.value.modelMember(o.name)
			if object != "" {
				json = w.lookUp(m, object, o.name)
			}
			switch {
			case member.Item() != nil:
				*m = Match{holder: lazyPlace{m.holder.resolve(), o.name, -1}, value: node{model: member}}
			case json != "" || member.Exists():
				m.value.model, m.value.json, m.tail = member, json, w.ops[k-len(m.tail):k+1]
			default:
				return w.miss(k, m)
			}
		case m.value.kind() == verbose.Array:
			return w.applyBrackets(k, m)
		case o.kind != opFilter || !o.filter.accepts(m):
			return w.miss(k, m)
		case m.value.model.Item() == nil:
			m.tail, m.indexes = w.ops[k-len(m.tail):k+1], m.indexes.with(-1)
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
	if w.indexes != nil && len(object) >= longJSON {
		return w.indexes.members(m, object)[name]
	}
	return lastMember(object, name)
}

// applyBrackets applies a pair of brackets to an array, and the remaining ops to each element that they keep.
func (w *walk) applyBrackets(k int, m *Match) bool {
	o, branch := &w.ops[k], branches{more: true}
	if m.value.json == "" {
		m.holder = lazyPlace{place: m.holder.resolve()}
	}
	switch {
	case o.kind == opIndex && m.value.json == "":
		w.visit(k, m, o.index, node{model: m.value.model.Index(o.index)}, &branch)
	case o.kind != opEach && w.indexes != nil && m.value.isLong() && w.indexes.worthIndexing():
		index := w.indexes.array(*m)
		for _, i := range index.candidates(o) {
			if !w.visit(k, m, i, index.elements[i], &branch) {
				break
			}
		}
	case m.value.json == "":
		for i := range m.value.model.Len() {
			if !w.visit(k, m, i, node{model: m.value.model.Index(i)}, &branch) {
				break
			}
		}
	default:
		m.value.elements(func(i int, element node) bool { return w.visit(k, m, i, element, &branch) })
	}
	if !branch.kept {
		return w.miss(k, m)
	}
	return branch.more
}

// branches is the state of applyBrackets: whether it has kept an element, and whether the walk is to go on.
type branches struct{ kept, more bool }

// visit goes on from the i'th element of the array that m stands on, if the k'th op keeps it.
// It reports whether to try the next element.
func (w *walk) visit(k int, m *Match, i int, element node, branch *branches) bool {
	o := &w.ops[k]
	w.steps += 1 + len(element.json)/longJSON
	var child Match
	child.holder, child.value = m.holderOf(i, element), element
	if !element.exists() || o.kind == opIndex && i != o.index || o.kind == opFilter && !o.filter.accepts(&child) {
		return true
	}
	if element.model.Item() == nil {
		child.tail, child.indexes = w.ops[k-len(m.tail):k+1], m.indexes.with(i)
	}
	branch.kept, branch.more = true, w.next(k+1, &child)
	return branch.more && o.kind != opIndex
}

// holderOf returns the last item on the way to an element of the array that m stands on.
func (m *Match) holderOf(i int, element node) lazyPlace {
	if element.model.Item() == nil {
		return m.holder
	}
	return lazyPlace{m.holder.place, m.tail[0].name, i}
}
