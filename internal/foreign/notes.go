package foreign

import (
	"maps"
	"slices"
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// notes are how an object or a list of a source differs from the one that is written from the model.
// A nil *notes is no difference.
type notes struct {
	members  []entry             // that the model has no place for
	spelling map[string]spelling // members that the source says in another way, or not at all
	in       map[string]*notes   // for the members and keyed elements that no item owns
	strays   []placed            // elements that the model has no place for
	index    *int                // the place in its list, where the model's order does not give it
	short    *bool               // in place of JSON.short
	said     []string            // members of the item that only these notes express
}

// spelling holds while the model gives ours. An empty theirs leaves the member out.
type spelling struct{ ours, theirs string }

// placed is an element with its index.
type placed struct {
	index int
	entry
}

func (n *notes) inside(name string) *notes {
	if n == nil {
		return nil
	}
	return n.in[name]
}

func (n *notes) empty() bool {
	return n.index == nil && n.short == nil && len(n.members)+len(n.spelling)+len(n.in)+len(n.strays)+len(n.said) == 0
}

// hasContent reports whether the notes hold something that a reader of the source could have used.
func (n *notes) hasContent() bool {
	filled := func(e entry) bool { return !isBlank(e.text) }
	return slices.ContainsFunc(n.members, filled) ||
		slices.ContainsFunc(n.strays, func(p placed) bool { return filled(p.entry) }) ||
		slices.ContainsFunc(slices.Collect(maps.Values(n.in)), (*notes).hasContent)
}

// isBlank reports whether compact JSON is one of the ways in which servers say "nothing".
func isBlank(json string) bool {
	return json == "" || json == "null" || json == "false" || json == `""` || json == "[]" || json == "{}"
}

// addTo writes the notes as members of an object.
func (n *notes) addTo(object *jsontext.ObjectWriter) {
	var members, spellings, inner jsontext.ObjectWriter
	for _, m := range n.members {
		members.Add(m.name, jsontext.Trust(m.text))
	}
	for _, name := range slices.Sorted(maps.Keys(n.spelling)) {
		spellings.Add(name, arrayOf(n.spelling[name].ours, n.spelling[name].theirs))
	}
	for _, name := range slices.Sorted(maps.Keys(n.in)) {
		var one jsontext.ObjectWriter
		n.in[name].addTo(&one)
		inner.Add(name, one.Text())
	}
	for i, part := range []*jsontext.ObjectWriter{&members, &spellings, &inner} {
		if !part.Empty() {
			object.Add([]string{"members", "spelling", "in"}[i], part.Text())
		}
	}
	var strays, said []string
	for _, s := range n.strays {
		strays = append(strays, arrayOf(strconv.Itoa(s.index), s.text).String())
	}
	for _, member := range n.said {
		said = append(said, jsontext.Quote(member))
	}
	if strays != nil {
		object.Add("strays", arrayOf(strays...))
	}
	if said != nil {
		object.Add("said", arrayOf(said...))
	}
	if n.index != nil {
		object.Add("index", jsontext.Trust(strconv.Itoa(*n.index)))
	}
	if n.short != nil {
		object.Add("short", jsontext.Trust(strconv.FormatBool(*n.short)))
	}
}

func arrayOf(elements ...string) jsontext.Text {
	var list jsontext.ArrayWriter
	for _, element := range elements {
		list.Add(jsontext.Trust(element))
	}
	return list.Text()
}

// notesIn reads the notes that an extend holds for a family. What is malformed counts as absent.
func notesIn(extend verbose.Value, family Family) *notes {
	held := extend.Get(string(family))
	if held.Kind() != verbose.Object {
		return nil
	}
	return readNotes(jsontext.Text(held).Tree())
}

func readNotes(object jsontext.Node) *notes {
	n := new(notes)
	for _, m := range object.Members() {
		switch value := m.Value; m.Name {
		case "members":
			n.members = entriesOf(value)
		case "spelling":
			n.spelling = map[string]spelling{}
			for name, pair := range value.Pairs() {
				ours, theirs := pairOf(pair)
				n.spelling[name.Text()] = spelling{ours, theirs}
			}
		case "in":
			n.in = map[string]*notes{}
			for name, inner := range value.Pairs() {
				n.in[name.Text()] = readNotes(inner)
			}
		case "strays":
			for _, pair := range value.Elements() {
				place, text := pairOf(pair)
				if index, err := strconv.Atoi(place); err == nil && text != "" {
					n.strays = append(n.strays, placed{index, entry{text: text}})
				}
			}
		case "said":
			n.said = Strings(value)
		case "index":
			if index, err := strconv.Atoi(value.Raw()); err == nil {
				n.index = &index
			}
		case "short":
			n.short = new(value.Raw() == "true")
		}
	}
	return n
}

func entriesOf(object jsontext.Node) []entry {
	var entries []entry
	for _, m := range object.Members() {
		entries = append(entries, entry{name: m.Name, text: m.Value.Raw()})
	}
	return entries
}

func pairOf(array jsontext.Node) (first, second string) {
	for i, element := range array.Elements() {
		if i > 0 {
			return first, element.Raw()
		}
		first = element.Raw()
	}
	return first, ""
}

// same reports whether compact JSON is the value of a node, with numbers spelled alike.
func same(json string, n jsontext.Node) bool {
	switch kind := jsontext.KindOf(json); {
	case json == n.Raw():
		return true
	case kind != n.Kind() || kind < jsontext.String:
		return false
	case kind == jsontext.String:
		return jsontext.Unquote(json) == n.Text()
	}
	return json == n.Compact().String() || jsontext.Equal(jsontext.Trust(json).Tree(), n)
}
