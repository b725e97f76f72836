package vpath

import (
	"cmp"
	"slices"

	"github.com/verbose-go/hypermedia/verbose"
)

// trace is one run of a path, arranged by the items that it passed.
// From it, the matches in any one item can be had without running the path again.
type trace struct {
	path    *Path
	top     verbose.Item // the root of the path's document
	matches []Match
	visited map[verbose.Item]visit
	spans   map[verbose.Item][2]int // the matches in and below an item, which lie side by side
	emptied map[verbose.Item]bool   // in or below the item, an array had nothing for the path
	steps   []step
}

// visit says how a path came to an item.
type visit uint8

const (
	notVisited visit = iota
	named            // as the only one that the step could select: the root, meta or errors, or by id or index
	enumerated       // as one of any number: by [] or a filter
)

func (r *Resolver) trace(p *Path) (*trace, error) {
	full := r.spendResults(&r.shared.matches, 0)
	if full != nil {
		return nil, full
	}
	t := &trace{path: p, top: r.top.Item(), visited: map[verbose.Item]visit{}, spans: map[verbose.Item][2]int{}}
	start := r.start(p)
	t.steps = p.stepsFrom(start)
	for at := start; at != nil; at = at.Parent() {
		t.visited[at.Item()] = named // an id stands for the whole way from the root
	}
	err := r.runBudgeted(p, start, t, func(m Match) bool {
		t.add(m)
		full = r.spendResults(&r.shared.matches, 1)
		return full == nil
	})
	return t, cmp.Or(full, err)
}

func (t *trace) add(m Match) {
	m.holder = lazyPlace{place: m.Place()}
	for at := m.holder.place; at != nil; at = at.Parent() {
		span, known := t.spans[at.Item()]
		if !known {
			span[0] = len(t.matches)
		}
		span[1] = len(t.matches) + 1
		t.spans[at.Item()] = span
	}
	t.matches = append(t.matches, m)
}

func (t *trace) entered(k int, item verbose.Item) { t.visited[item] = visitBy(t.path.ops[:k]) }

// visitBy judges the last step of some ops by its brackets.
func visitBy(ops []op) visit {
	how := named
	for _, o := range slices.Backward(ops) {
		switch {
		case o.kind == opName:
			return how
		case o.kind == opIndex, o.kind == opFilter && o.filter.isOnID():
			return named
		}
		how = enumerated
	}
	return how
}

func (t *trace) missed(k int, from *Match) {
	ops := t.path.ops
	if ops[k].kind == opName && from.Item() != nil && isMember(from.Item(), ops[k].name) && k+1 < len(ops) {
		k++ // a list of items that is absent is an empty one
	} else if from.value.kind() != verbose.Array {
		return
	}
	if ops[k].kind == opEach || ops[k].kind == opFilter {
		if t.emptied == nil {
			t.emptied = map[verbose.Item]bool{}
		}
		for at := from.Place(); at != nil; at = at.Parent() {
			t.emptied[at.Item()] = true
		}
	}
}

// below returns the matches in and below an item.
func (t *trace) below(item verbose.Item) Mapped {
	span := t.spans[item]
	if span[0] == span[1] {
		return Mapped{List: t.emptied[item]}
	}
	return Mapped{
		Matches: t.matches[span[0]:span[1]:span[1]],
		List:    t.path.endsInEach(),
		Repeats: slices.ContainsFunc(t.path.ops, func(o op) bool { return o.kind == opEach }),
	}
}
