package verbose

import (
	"errors"
	"slices"
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/legacy"
	"github.com/verbose-go/hypermedia/limits"
)

// origin is where an item stood in its holder before [Upgrade] moved it.
type origin struct {
	member string
	index  int
}

// SourcePointer returns the JSON Pointer that the item had before [Upgrade] made its document,
// which is the one to show to that document's author. In any other document it is [Place.Pointer].
func (p *Place) SourcePointer() string {
	origins := p.Document().origins
	if len(origins) == 0 || p.parent == nil {
		return p.Pointer()
	}
	var steps []origin
	for at := p; at.parent != nil; at = at.parent {
		from, moved := origins[at.item]
		if !moved {
			from.member, from.index = at.Member()
		}
		steps = append(steps, from)
	}
	pointer := []byte("/" + namespace)
	for _, step := range slices.Backward(steps) {
		pointer = append(append(pointer, '/'), step.member...)
		if step.index >= 0 {
			pointer = strconv.AppendInt(append(pointer, '/'), int64(step.index), 10)
		}
	}
	return string(pointer)
}

// rewritePaths makes the paths of the upgraded document select what they did in the original.
func (u *upgrade) rewritePaths(original *Document, lim limits.Config) {
	var lists []*[]string
	for at := range u.doc.Walk() {
		for _, m := range []member{mForEach, mMapsTo} {
			if s, ok := at.item.slot(m).(textsSlot); ok && slices.ContainsFunc(*s.texts, legacy.Touches) {
				lists = append(lists, s.texts)
			}
		}
	}
	if lists == nil {
		return
	}
	before, after := NodeOf(&original.Root).Value(), NodeOf(&u.doc.Root).Value()
	if !before.Exists() || !after.Exists() {
		return // no document: it cannot be written
	}
	moves := u.left
	for at := range u.doc.Walk() {
		if _, moved := u.doc.origins[at.item]; moved {
			moves = append(moves, legacy.Move{From: at.SourcePointer(), Member: memberNames[at.member], Index: at.index})
		}
	}
	tree := func(root Value) jsontext.Node { return jsontext.Trust(`{"verbose":` + root.String() + "}").Tree() }
	rewriter := legacy.NewRewriter(tree(before), tree(after), moves, original.Top().Expand, lim)
	for _, list := range lists {
		var all []string
		for _, expr := range *list {
			paths, err := rewriter.Rewrite(expr)
			if errors.Is(err, legacy.ErrLost) {
				paths = []string{"(its value is lost in the upgrade) " + expr}
			} else if err != nil {
				paths = []string{"(not upgraded: " + err.Error() + ") " + expr}
			}
			all = append(all, paths...)
		}
		*list = all
	}
}
