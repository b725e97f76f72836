package foreign

import (
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// JSON is an object or a list that is being written. It knows which item it stands for,
// so that the item's notes can be taken from it and applied to it.
type JSON struct {
	w       *Writer
	entries []entry
	owner   *verbose.Place // or nil: then its notes are part of those of what holds it
	// keyOf gives the key of an element of the source, for a list whose entries no item owns.
	keyOf  func(element jsontext.Node) string
	byName map[string]*JSON // the lists that Group has made, once there are many
	isList bool
	// short says that a lone entry is written in place of the whole, as HAL writes one link without an array.
	short bool
	// canShorten says that an object's one member can stand for it.
	canShorten bool
}

// entry is a member or an element: finished text, or else a tree. In a list, name is the key of an entry with no owner.
type entry struct {
	name string
	text string
	tree *JSON
}

// spread names an entry whose text is several members. It is not UTF-8, so no document has it.
const spread = "\xff"

// Object returns an empty object that stands for the item at a place, or with nil for none.
func (w *Writer) Object(at *verbose.Place) *JSON { return &JSON{w: w, owner: at} }

// List returns an empty list.
func (w *Writer) List() *JSON { return &JSON{w: w, isList: true} }

// Len returns the number of members or elements.
func (j *JSON) Len() int { return len(j.entries) }

// Short makes a list be written as its element while it has only one.
func (j *JSON) Short(short bool) *JSON {
	j.short = short
	return j
}

// Bare adds a member that can stand for an object which has no other. With short it does by default.
func (j *JSON) Bare(name string, value verbose.Value, short bool) *JSON {
	j.canShorten, j.short = true, short
	return j.Value(name, value)
}

// Href is [JSON.Bare] for the address of a link.
func (j *JSON) Href(href string, short bool) *JSON {
	return j.Bare("href", verbose.StringValue(href), short)
}

// Spread adds the members of an object, which must have none of the format's own. In a source they are all but those.
func (j *JSON) Spread(object verbose.Value) *JSON {
	if text := object.String(); len(text) > len("{}") {
		j.add(entry{name: spread, text: text[1 : len(text)-1]})
	}
	return j
}

// KeyedBy tells a list how to find the source of the entries that it is given with a key.
func (j *JSON) KeyedBy(keyOf func(element jsontext.Node) string) *JSON {
	j.keyOf = keyOf
	return j
}

func (j *JSON) add(e entry) *JSON {
	j.w.spend(len(e.name) + len(e.text) + len(`"":,`))
	if j.entries == nil && !j.isList && !j.canShorten {
		j.entries = make([]entry, 0, 2)
	}
	j.entries = append(j.entries, e)
	return j
}

// Value adds a member, unless it is absent.
func (j *JSON) Value(name string, value verbose.Value) *JSON {
	if !value.Exists() {
		return j
	}
	return j.add(entry{name: name, text: value.String()})
}

// String adds a member that is a string, even an empty one.
func (j *JSON) String(name, text string) *JSON { return j.Value(name, verbose.StringValue(text)) }

// Text adds a member that is a string, unless it is empty.
func (j *JSON) Text(name, text string) *JSON {
	if text == "" {
		return j
	}
	return j.String(name, text)
}

// Texts adds a member that is an array of strings, unless it is empty.
func (j *JSON) Texts(name string, texts []string) *JSON {
	if len(texts) == 0 {
		return j
	}
	var list jsontext.ArrayWriter
	for _, text := range texts {
		list.Add(jsontext.Text(verbose.StringValue(text)))
	}
	return j.Value(name, verbose.Value(list.Text()))
}

// Flag adds a member that is true, if it is.
func (j *JSON) Flag(name string, set bool) *JSON {
	if !set {
		return j
	}
	return j.Value(name, Literal("true"))
}

// Int adds a member that is a whole number, unless it is negative.
func (j *JSON) Int(name string, n int) *JSON {
	if n < 0 {
		return j
	}
	return j.Value(name, Literal(strconv.Itoa(n)))
}

// Put adds a member that is a tree, unless that is empty.
func (j *JSON) Put(name string, tree *JSON) *JSON {
	if tree.Len() == 0 {
		return j
	}
	return j.Keep(name, tree)
}

// Keep adds a member that is a tree, even an empty one. To a list it adds an element with a key.
func (j *JSON) Keep(name string, tree *JSON) *JSON { return j.add(entry{name: name, tree: tree}) }

// Append adds a finished object that an item owns.
func (j *JSON) Append(tree *JSON) *JSON {
	if !j.w.learning {
		tree.flatten()
	}
	return j.Keep("", tree)
}

// flatten turns the members of a small object to which no notes apply into text, which takes a fraction of the memory.
func (j *JSON) flatten() {
	const small = 2048
	if len(j.entries) < 2 && (len(j.entries) == 0 || j.entries[0].tree == nil) {
		return
	}
	noted := false
	em := emitter{out: j.w.scratch[:0], most: small, notesOf: func(item verbose.Item) *notes {
		noted = noted || j.w.notesOf(item) != nil
		return nil
	}}
	em.value(entry{tree: j}, nil)
	if j.w.scratch = em.out; !noted && len(em.out) <= small && em.out[0] == '{' {
		j.entries, j.canShorten = []entry{{name: spread, text: string(em.out[1 : len(em.out)-1])}}, false
	}
}

// Group returns the list that an object has under a name, which it adds if there is none.
func (j *JSON) Group(name string) *JSON {
	const few = 8
	list := j.byName[name]
	for _, e := range j.entries[:min(few, len(j.entries))] {
		if e.name == name {
			return e.tree
		}
	}
	if list == nil {
		list = j.w.List()
		if j.Keep(name, list); len(j.entries) > few {
			if j.byName == nil {
				j.byName = map[string]*JSON{}
			}
			j.byName[name] = list
		}
	}
	return list
}

// Plain returns the tree as it is written with no notes.
func (j *JSON) Plain() string { return entry{tree: j}.plain(j.w.limits.DocumentBytes) }

// Literal returns JSON that is known to be valid and compact as a value.
func Literal(json string) verbose.Value { return verbose.Value(jsontext.Trust(json)) }

// ValueOf returns a part of a source as a value.
func ValueOf(n jsontext.Node) verbose.Value { return verbose.Value(n.Compact()) }
