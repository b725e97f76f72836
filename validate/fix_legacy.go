package validate

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsonedit"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/legacy"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

// mergeMember moves an older member of an item into the array that succeeds it, if both are of the right type.
func mergeMember(item jsontext.Node, pointer, name, successor string) *repair {
	members := jsonedit.Members(item)
	older, onto := members[name], members[successor].Value
	wanted, elements := jsontext.Object, []jsontext.Node(nil)
	if successor == "typesOf" {
		wanted = jsontext.String
	}
	switch kind := older.Value.Kind(); {
	case kind == jsontext.Null:
		return &repair{edits: jsonedit.RemoveMembers(item, name)}
	case kind == jsontext.String && wanted == jsontext.String:
		elements = append(elements, older.Value)
	case kind != jsontext.Array:
		return nil
	case wanted == jsontext.String && len(older.Value.Raw()) > 1<<20:
		return nil // millions of types would not fit in memory
	}
	for _, element := range older.Value.Elements() {
		elements = append(elements, element)
	}
	if onto.Exists() && onto.Kind() != jsontext.Array || slices.ContainsFunc(elements, func(n jsontext.Node) bool { return n.Kind() != wanted }) {
		return nil
	}
	identity := func(n jsontext.Node) string { return cmp.Or(n.Get("name").Text(), n.Text()) }
	present, count := map[string]bool{}, 0
	for _, element := range onto.Elements() {
		present[identity(element)] = true
		count++
	}
	fix := &repair{reshapes: true}
	var added []string
	for i, element := range elements {
		if wanted == jsontext.Object && present[identity(element)] {
			return nil // which of two fields with one name to keep would be a guess
		} else if wanted == jsontext.Object {
			fix.moves = append(fix.moves, legacy.Move{From: pointer + "/" + name + "/" + strconv.Itoa(i), Member: successor, Index: count + i})
		}
		if !present[identity(element)] {
			added = append(added, element.Raw())
		}
	}
	switch {
	case onto.Exists():
		fix.edits = append(jsonedit.RemoveMembers(item, name), jsonedit.Append(onto, added...))
	case older.Value.Kind() == jsontext.String:
		fix.edits = append(fix.edits, jsonedit.Replace(older.Value, "["+older.Value.Raw()+"]"))
		fallthrough
	default:
		fix.edits = append(fix.edits, jsonedit.Replace(older.Key, jsontext.Quote(successor)))
	}
	return fix
}

// relocation moves entries from one list of an item to the arrays in which they belong.
type relocation struct {
	members map[string]jsontext.Entry
	arrays  jsontext.Names // where entries go
	bound   []destination  // for each of those
}

type destination struct {
	known   int // the elements that it has
	entries []string
}

// relocate moves those entries of a list that leaves picks by their index, where their place is clear.
func relocate(item jsontext.Node, pointer, name string, leaves func(int) bool) *repair {
	r := relocation{members: jsonedit.Members(item)}
	list := r.members[name]
	if list.Value.Kind() == jsontext.Null {
		return &repair{edits: jsonedit.RemoveMembers(item, name)}
	} else if list.Value.Kind() != jsontext.Array {
		return nil
	}
	fix, gone, kept := &repair{reshapes: true}, map[int]bool{}, 0
	for i, entry := range list.Value.Elements() {
		move := legacy.Move{From: pointer + "/" + name + "/" + strconv.Itoa(i), Member: name, Index: kept}
		var sorted legacy.Sorting
		if leaves(i) && !isDoubtful(entry, name) {
			sorted = legacy.Sort(entry)
		}
		if onto := r.members[sorted.Array].Value; sorted.Array == "" || sorted.Array == name || onto.Exists() && onto.Kind() != jsontext.Array {
			fix.moves, kept = append(fix.moves, move), kept+1
			continue
		}
		move.Member, move.Index, gone[entry.Start()] = sorted.Array, r.add(sorted), true
		fix.moves = append(fix.moves, move)
		for _, field := range sorted.Moves {
			field.From = move.From + field.From
			fix.moves = append(fix.moves, field)
		}
	}
	if kept > 0 && len(gone) == 0 {
		return nil
	}
	edits, created := r.write(list)
	between := jsonedit.Separator(item)
	switch {
	case kept > 0:
		edits = append(edits, jsonedit.Remove(list.Value, func(entry jsontext.Node) bool { return gone[entry.Start()] })...)
		edits = append(edits, jsonedit.Edit{Start: list.Value.End(), End: list.Value.End(), Text: strings.Join(slices.Insert(created, 0, ""), between)})
	case created != nil:
		edits = append(edits, jsonedit.Edit{Start: list.Key.Start(), End: list.Value.End(), Text: strings.Join(created, between)})
	default:
		edits = append(edits, jsonedit.RemoveMembers(item, name)...)
	}
	fix.edits = edits
	return fix
}

// isDoubtful reports whether an entry has a second mistake that moving it would hide, or two parameters that would clash.
func isDoubtful(entry jsontext.Node, list string) bool {
	inURI := map[string]bool{}
	for _, field := range entry.Get("uriParams").Elements() {
		inURI[field.Get("name").Text()] = true
	}
	for _, field := range entry.Get("queryParams").Elements() {
		if inURI[field.Get("name").Text()] {
			return true
		}
	}
	method := entry.Get("method").Text()
	return entry.Get("uriParams").Exists() && check.HasBraces(entry.Get("href").Text()) ||
		list == "actions" && (method == "" || strings.EqualFold(method, "GET")) ||
		list == "links" && method != "" && !strings.EqualFold(method, "GET")
}

// add returns the index that an entry will have.
func (r *relocation) add(sorted legacy.Sorting) int {
	i, known := r.arrays.Add(sorted.Array)
	if !known {
		r.bound = append(r.bound, destination{known: len(jsonedit.Elements(r.members[sorted.Array].Value))})
	}
	to := &r.bound[i]
	to.entries = append(to.entries, sorted.Text)
	return to.known + len(to.entries) - 1
}

// write returns the edits to the arrays that exist, and the others as members that are laid out like the list.
func (r *relocation) write(list jsontext.Entry) (edits []jsonedit.Edit, created []string) {
	src, inside := list.Value.Source(), list.Value.Raw()[1:]
	opening := src[list.Key.End():list.Value.Start()] + "[" + inside[:len(inside)-len(strings.TrimLeft(inside, " \t\r\n"))]
	closing := jsonedit.GapBefore(src, list.Value.End()-1) + "]"
	for i, array := range r.arrays.List() {
		if onto := r.members[array].Value; onto.Exists() {
			edits = append(edits, jsonedit.Append(onto, r.bound[i].entries...))
		} else {
			created = append(created, jsontext.Quote(array)+opening+strings.Join(r.bound[i].entries, jsonedit.Separator(list.Value))+closing)
		}
	}
	return edits, created
}
