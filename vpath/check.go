package vpath

import (
	"fmt"
	"slices"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/verbose"
)

// Check tells a path that selects nothing because it is mistaken from one that selects nothing
// today. An unknown id, a step that is no member of its item, and a missing property are errors.
// An empty or absent collection is not, nor a filter that keeps nothing, nor a path into another document.
// The path counts as one of the document's own, so the error may also be a limit's.
func (r *Resolver) Check(p *Path) error {
	if p.ref != "" {
		return nil
	}
	return r.checked.Get(p.source, func() error { return r.check(p) })
}

func (r *Resolver) check(p *Path) error {
	start := r.start(p)
	if start == nil {
		return fmt.Errorf("no item has the id %s", text.Quote(p.id))
	}
	end := farthestMiss{op: -1}
	matched := false
	err := r.runBudgeted(p, start, &end, func(Match) bool {
		matched = true
		return true // to the end, so that a path which passes is known to be affordable
	})
	if err != nil || matched || p.ops[end.op].kind != opName {
		return err
	}
	name, item := p.ops[end.op].name, end.from.Item()
	switch {
	case item != nil && !isMember(item, name):
		suggestion := text.Suggest(name, item.Kind().Members())
		return fmt.Errorf("%s is no member of a %s%s", text.Quote(name), item.Kind(), suggestion)
	case item != nil && name != "properties":
		return nil
	case end.from.value.kind() == verbose.Null:
		return nil
	case slices.ContainsFunc(p.ops[end.op:], func(o op) bool { return o.kind != opName }): // an absent collection
		return nil
	case end.from.value.kind() == verbose.Array:
		return fmt.Errorf("%s is an array, so it has no %s; select its elements with []",
			end.from.Pointer(), text.Quote(name))
	case item != nil && end.op+1 < len(p.ops):
		name = p.ops[end.op+1].name
	}
	return fmt.Errorf("there is no property %s%s", text.Quote(name), end.suggest(name))
}

func isMember(item verbose.Item, name string) bool {
	return slices.Contains(item.Kind().Members(), name)
}

// farthestMiss is the farthest that a walk got.
type farthestMiss struct {
	op   int
	from *Match
}

func (*farthestMiss) entered(int, verbose.Item) {}

func (d *farthestMiss) missed(k int, from *Match) {
	if k > d.op {
		d.op, d.from = k, from
	}
}

func (d *farthestMiss) suggest(name string) string {
	if d.from.value.isLong() {
		return ""
	}
	var names []string
	eachMember(d.from.value.json, func(name, _ string) { names = append(names, name) })
	return text.Suggest(name, names)
}
