package foreign

import (
	"cmp"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// emitter turns a tree into text, with its notes applied. It stops once it is past a size.
type emitter struct {
	out      []byte
	most     int
	notesOf  func(verbose.Item) *notes
	absolute func(href string) string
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
	return j.isBare() && *cmp.Or(n.bare, &j.short) && len(n.members)+len(n.spelling) == 0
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
	var left, written jsontext.Names
	for _, m := range n.members {
		left.Add(m.name)
	}
	em.out = append(em.out, '{')
	for _, e := range tree.entries {
		if len(em.out) > em.most {
			return
		}
		if len(n.members)+len(n.in) > 0 {
			written.Add(e.name)
		}
		inner := n.in[e.name]
		if i, ok := left.Find(e.name); ok {
			inner = shellNotes(n.members[i].text)
		}
		if s, ok := n.spelling[e.name]; ok {
			e = em.respell(e, s)
		}
		em.member(e, inner)
	}
	for _, m := range n.members {
		if _, replaced := written.Add(m.name); !replaced {
			em.member(m, nil)
		}
	}
	for _, name := range sortedKeys(n.in) {
		if _, present := written.Find(name); !present {
			em.member(entry{name: name, text: n.in[name].remains()}, nil)
		}
	}
	em.out = append(em.out, '}')
}

// remains returns what is left of an object or an array from which an edit has taken all that the model had, or "".
func (n *notes) remains() string {
	if len(n.strays) > 0 || n.array != nil && *n.array {
		var elements []string
		for _, s := range n.strays {
			elements = append(elements, s.text)
		}
		return arrayOf(elements...).String()
	}
	var object jsontext.ObjectWriter
	for _, m := range n.members {
		object.Add(m.name, jsontext.Trust(m.text))
	}
	for _, name := range sortedKeys(n.in) {
		object.Add(name, jsontext.Trust(n.in[name].remains()))
	}
	if object.Empty() {
		return ""
	}
	return object.Text().String()
}

// respell returns a member as its source had it, if the model still gives what it did then.
func (em *emitter) respell(e entry, s spelling) entry {
	const longestEscape = len(`\u0000`) // another program may have written the notes again, with fewer escapes
	ours := e.plain(longestEscape*len(s.ours) + len(em.absolute("")))
	switch {
	case ours == "" || s.ours == "":
	case same(ours, jsontext.Trust(s.ours).Tree()):
		return entry{name: e.name, text: s.theirs}
	case e.name == "self" && s.theirs != "" && s.ours[0] == '"' && s.theirs[0] == '"' && ours == jsontext.Quote(em.absolute(jsontext.Unquote(s.ours))):
		return entry{name: e.name, text: jsontext.Quote(em.absolute(jsontext.Unquote(s.theirs)))}
	}
	return e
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
	if len(entries) == 1 && !*cmp.Or(n.array, new(!tree.short)) {
		em.value(entries[0], n.keyed[entries[0].name])
		return
	}
	em.out = append(em.out, '[')
	for _, e := range entries {
		if len(em.out) > em.most {
			return
		}
		em.separate()
		em.value(e, n.keyed[e.name])
	}
	em.out = append(em.out, ']')
}

// ordered puts the strays, and the entries that have an index, in their places among the others.
func (em *emitter) ordered(tree *JSON, n *notes) []entry {
	pinned := slices.Clone(n.strays)
	indexOf := func(e entry) *int {
		if own := em.notes(e, n.keyed[e.name]); own != nil {
			return own.index
		}
		return nil
	}
	for _, e := range tree.entries {
		if index := indexOf(e); index != nil {
			pinned = append(pinned, placed{*index, e})
		}
	}
	if len(pinned) == 0 {
		return tree.entries
	}
	free := slices.DeleteFunc(slices.Clone(tree.entries), func(e entry) bool { return indexOf(e) != nil })
	slices.SortStableFunc(pinned, func(a, b placed) int { return cmp.Compare(a.index, b.index) })
	var all []entry
	for _, p := range pinned {
		gap := min(max(p.index, len(all))-len(all), len(free))
		all, free = append(append(all, free[:gap]...), p.entry), free[gap:]
	}
	return append(all, free...)
}
