package foreign

import (
	"cmp"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// emitter turns a tree into text, with its notes applied. It stops once it is past a size.
type emitter struct {
	out     []byte
	most    int
	notesOf func(verbose.Item) *notes
}

// plain returns an entry's value with no notes applied, or "" if that is longer than most.
func (e entry) plain(most int) string {
	if e.tree == nil {
		return e.text
	}
	em := emitter{most: most, notesOf: func(verbose.Item) *notes { return nil }}
	if em.value(e, nil); len(em.out) > most {
		return ""
	}
	return string(em.out)
}

func (j *JSON) isBare() bool { return j.canShorten && len(j.entries) == 1 }

// shortens reports whether an object is written as its one member.
func (j *JSON) shortens(n *notes) bool {
	return j.isBare() && *cmp.Or(n.short, &j.short) && len(n.members)+len(n.spelling) == 0
}

// notes returns those of an entry: its owner's, or else the ones that it was handed.
func (em *emitter) notes(e entry, handed *notes) *notes {
	if e.tree.owner != nil {
		return em.notesOf(e.tree.owner.Item())
	}
	return handed
}

func (em *emitter) value(e entry, handed *notes) {
	switch {
	case len(em.out) > em.most:
	case e.tree == nil:
		em.out = append(em.out, e.text...)
	default:
		var n notes
		if own := em.notes(e, handed); own != nil {
			n = *own
		}
		if e.tree.isList {
			em.list(e.tree, &n)
		} else {
			em.object(e.tree, &n)
		}
	}
}

func (em *emitter) object(tree *JSON, n *notes) {
	if tree.shortens(n) {
		em.value(tree.entries[0], nil)
		return
	}
	var left jsontext.Names
	for _, m := range n.members {
		left.Add(m.name)
	}
	replaced := make([]bool, len(n.members))
	em.out = append(em.out, '{')
	for _, e := range tree.entries {
		inner := n.inside(e.name)
		if i, ok := left.Find(e.name); ok { // an edit has given the model what the source had only an empty shell of
			replaced[i], inner = true, &notes{members: entriesOf(jsontext.Trust(n.members[i].text).Node())}
		}
		if s, ok := n.spelling[e.name]; ok && s.holdsFor(e) {
			e = entry{name: e.name, text: s.theirs}
		}
		em.member(e, inner)
	}
	for i, m := range n.members {
		if !replaced[i] {
			em.member(m, nil)
		}
	}
	em.out = append(em.out, '}')
}

func (s spelling) holdsFor(e entry) bool {
	const longestEscape = len(`\u0000`) // another program may have written the notes again, with fewer escapes
	ours := e.plain(longestEscape * len(s.ours))
	return ours != "" && s.ours != "" && same(ours, jsontext.Trust(s.ours).Tree())
}

func (em *emitter) member(e entry, handed *notes) {
	if e.name == spread && e.tree == nil {
		em.separate()
		em.out = append(em.out, e.text...)
	} else if e.text != "" || e.tree != nil {
		em.separate()
		em.out = append(jsontext.AppendString(em.out, e.name), ':')
		em.value(e, handed)
	}
}

func (em *emitter) separate() {
	if last := em.out[len(em.out)-1]; last != '{' && last != '[' {
		em.out = append(em.out, ',')
	}
}

func (em *emitter) list(tree *JSON, n *notes) {
	entries := em.ordered(tree, n)
	if len(entries) == 1 && *cmp.Or(n.short, &tree.short) {
		em.value(entries[0], n.inside(entries[0].name))
		return
	}
	em.out = append(em.out, '[')
	for _, e := range entries {
		em.separate()
		em.value(e, n.inside(e.name))
	}
	em.out = append(em.out, ']')
}

// ordered puts the strays, and the entries that have an index, in their places among the others.
func (em *emitter) ordered(tree *JSON, n *notes) []entry {
	if len(tree.entries) <= 1 && len(n.strays) == 0 {
		return tree.entries
	}
	pinned := slices.Clone(n.strays)
	free := make([]entry, 0, len(tree.entries))
	for _, e := range tree.entries {
		if own := em.notes(e, n.inside(e.name)); own != nil && own.index != nil {
			pinned = append(pinned, placed{*own.index, e})
		} else {
			free = append(free, e)
		}
	}
	slices.SortStableFunc(pinned, func(a, b placed) int { return cmp.Compare(a.index, b.index) })
	var all []entry
	for _, p := range pinned {
		gap := min(max(p.index, len(all))-len(all), len(free))
		all, free = append(append(all, free[:gap]...), p.entry), free[gap:]
	}
	if all == nil {
		return free
	}
	return append(all, free...)
}
