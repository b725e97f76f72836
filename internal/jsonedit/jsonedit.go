// Package jsonedit changes JSON as text, and leaves every other byte as it was.
package jsonedit

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

const space = " \t\r\n"

// Edit replaces the bytes from Start up to End.
type Edit struct {
	Start, End int
	Text       string
}

// Sort puts edits in the order of the text. Insertions at one place keep their order.
func Sort(edits []Edit) {
	slices.SortStableFunc(edits, func(a, b Edit) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End)) })
}

// Apply makes edits that do not overlap. It sorts them.
func Apply(src string, edits []Edit) string { return apply(src, 0, edits) }

// ApplyIn is like Apply, for edits inside one value, and returns only that.
func ApplyIn(n jsontext.Node, edits []Edit) string {
	return apply(n.Source()[:n.End()], n.Start(), edits)
}

func apply(src string, kept int, edits []Edit) string {
	Sort(edits)
	var out strings.Builder
	size := len(src) - kept
	for _, e := range edits {
		size += len(e.Text) - (e.End - e.Start)
	}
	out.Grow(size)
	for _, e := range edits {
		out.WriteString(src[kept:e.Start])
		out.WriteString(e.Text)
		kept = e.End
	}
	out.WriteString(src[kept:])
	return out.String()
}

// Replace puts text in the place of a value or a key.
func Replace(n jsontext.Node, with string) Edit { return Edit{n.Start(), n.End(), with} }

// GapBefore returns the white space before an offset.
func GapBefore(src string, offset int) string {
	return src[len(strings.TrimRight(src[:offset], space)):offset]
}

// entries yields the first and last node of each member or element: its key and value, or the element twice.
func entries(container jsontext.Node) iter.Seq2[jsontext.Node, jsontext.Node] {
	if container.Kind() == jsontext.Object {
		return container.Pairs()
	}
	return func(yield func(_, _ jsontext.Node) bool) {
		for _, element := range container.Elements() {
			if !yield(element, element) {
				return
			}
		}
	}
}

// Separator returns the comma and white space that stand between the entries of a container, or would.
func Separator(container jsontext.Node) string {
	gap, count := "", 0
	for first := range entries(container) {
		gap = GapBefore(first.Source(), first.Start())
		if count++; count == 2 {
			return "," + gap
		}
	}
	return "," + cmp.Or(gap, " ")
}

// Append adds members to an object or elements to an array, spaced as those that it has.
func Append(container jsontext.Node, added ...string) Edit {
	end := container.End() - 1
	end -= len(GapBefore(container.Source(), end))
	if end > container.Start()+1 {
		added = slices.Concat([]string{""}, added)
	}
	return Edit{end, end, strings.Join(added, Separator(container))}
}

// Remove takes out of an object or an array, each with one comma, the entries
// that drop picks. It is given the key of a member, or the element itself.
func Remove(container jsontext.Node, drop func(jsontext.Node) bool) (edits []Edit) {
	previousEnd, leading := -1, -1 // the end of what precedes, once an entry stays; the start of those dropped before that
	for first, last := range entries(container) {
		switch dropped := drop(first); {
		case dropped && previousEnd >= 0:
			edits = append(edits, Edit{previousEnd, last.End(), ""})
		case dropped:
			if leading < 0 {
				leading = first.Start()
			}
			continue
		case leading >= 0:
			edits, leading = append(edits, Edit{leading, first.Start(), ""}), -1
		}
		previousEnd = last.End()
	}
	if leading >= 0 {
		return []Edit{{container.Start() + 1, container.End() - 1, ""}}
	}
	return edits
}

// RemoveMembers takes the members with these names out of an object.
func RemoveMembers(object jsontext.Node, names ...string) []Edit {
	return Remove(object, func(key jsontext.Node) bool { return slices.Contains(names, key.Text()) })
}

// Elements returns the elements of an array as they were written.
func Elements(array jsontext.Node) (raw []string) {
	for _, element := range array.Elements() {
		raw = append(raw, element.Raw())
	}
	return raw
}

// mostMembers is the size of the largest object whose members are edited.
// Each edit goes over all of them, and an object can need dozens.
const mostMembers = 100_000

// CanEdit reports whether a value is an object whose members can be edited. An edit beside
// a repeated key might bring the overridden value to light, and one in a vast object takes too long.
func CanEdit(object jsontext.Node) bool {
	count := 0
	for range object.Pairs() {
		count++
		if count > mostMembers {
			return false
		}
	}
	return object.Kind() == jsontext.Object && !object.RepeatsKey()
}

// Members returns an object's keys and values by name, or nil unless [CanEdit] holds for it.
func Members(object jsontext.Node) map[string]jsontext.Entry {
	if !CanEdit(object) {
		return nil
	}
	members := map[string]jsontext.Entry{}
	for key, value := range object.Pairs() {
		members[key.Text()] = jsontext.Entry{Key: key, Value: value}
	}
	return members
}
