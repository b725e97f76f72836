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
	in       map[string]*notes   // for the members that no item owns
	keyed    map[string]*notes   // for the elements that no item owns
	strays   []placed            // elements that the model has no place for
	index    *int                // the place in its list, where the model's order does not give it
	array    *bool               // whether a list of one is written as an array
	bare     *bool               // whether an object is written as its one member
	said     []string            // members of the item that only these notes express
}

// spelling holds while the model gives ours. An empty theirs leaves the member out.
type spelling struct{ ours, theirs string }

// placed is an element with its index.
type placed struct {
	index int
	entry
}

func (n *notes) empty() bool {
	return n.index == nil && n.array == nil && n.bare == nil && len(n.members)+len(n.spelling)+len(n.in)+len(n.keyed)+len(n.strays)+len(n.said) == 0
}

// hasContent reports whether the notes hold something that a reader of the source could have used.
func (n *notes) hasContent() bool {
	filled := func(e entry) bool { return !isBlank(e.text) }
	return slices.ContainsFunc(n.members, filled) ||
		slices.ContainsFunc(n.strays, func(p placed) bool { return filled(p.entry) }) ||
		slices.ContainsFunc(slices.AppendSeq(slices.Collect(maps.Values(n.in)), maps.Values(n.keyed)), (*notes).hasContent)
}

// isBlank reports whether compact JSON is one of the ways in which servers say "nothing".
func isBlank(json string) bool {
	return json == "" || json == "null" || json == "false" || json == `""` || json == "[]" || json == "{}"
}

// addTo writes the notes as members of an object.
func (n *notes) addTo(object *jsontext.ObjectWriter) {
	var members, spellings jsontext.ObjectWriter
	for _, m := range n.members {
		members.Add(m.name, jsontext.Trust(m.text))
	}
	addUnlessEmpty(object, "members", &members)
	for _, name := range sortedKeys(n.spelling) {
		spellings.Add(name, arrayOf(n.spelling[name].ours, n.spelling[name].theirs))
	}
	addUnlessEmpty(object, "spelling", &spellings)
	addNested(object, "in", n.in)
	addNested(object, "keyed", n.keyed)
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
	if n.array != nil {
		object.Add("array", jsontext.Trust(strconv.FormatBool(*n.array)))
	}
	if n.bare != nil {
		object.Add("bare", jsontext.Trust(strconv.FormatBool(*n.bare)))
	}
}

func sortedKeys[V any](m map[string]V) []string {
	if len(m) == 0 {
		return nil
	}
	return slices.Sorted(maps.Keys(m))
}

func addUnlessEmpty(to *jsontext.ObjectWriter, name string, object *jsontext.ObjectWriter) {
	if !object.Empty() {
		to.Add(name, object.Text())
	}
}

func addNested(to *jsontext.ObjectWriter, name string, nested map[string]*notes) {
	var all jsontext.ObjectWriter
	for _, key := range sortedKeys(nested) {
		var one jsontext.ObjectWriter
		nested[key].addTo(&one)
		all.Add(key, one.Text())
	}
	addUnlessEmpty(to, name, &all)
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
			n.in = readNested(value)
		case "keyed":
			n.keyed = readNested(value)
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
		case "array":
			n.array = new(value.Raw() == "true")
		case "bare":
			n.bare = new(value.Raw() == "true")
		}
	}
	return n
}

func readNested(object jsontext.Node) map[string]*notes {
	nested := map[string]*notes{}
	for name, inner := range object.Pairs() {
		nested[name.Text()] = readNotes(inner)
	}
	return nested
}

// shellNotes returns the notes that a leftover amounts to, once an edit has given the model something for its place.
func shellNotes(leftover string) *notes {
	if jsontext.KindOf(leftover) == jsontext.Array {
		return &notes{array: new(true)}
	}
	return &notes{members: entriesOf(jsontext.Trust(leftover).Node())}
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
