// Package fieldpath names a place inside the value of a field, as in "checklist[1].text",
// and turns such a name into a JSON Pointer and back.
package fieldpath

import (
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// Path is the way from the top of a request's body to one value. Its first step is the name of a field.
type Path []Step

// Step is a member of an object, or an element of an array.
type Step struct {
	Name    string
	Index   int
	IsIndex bool
}

// Member returns the step to a member of an object.
func Member(name string) Step { return Step{Name: name} }

// Element returns the step to an element of an array.
func Element(index int) Step { return Step{Index: index, IsIndex: true} }

// String returns the name of the place, as in "checklist[1].text".
func (p Path) String() string {
	if len(p) == 1 && !p[0].IsIndex {
		return p[0].Name
	}
	var name strings.Builder
	for i, step := range p {
		switch {
		case step.IsIndex:
			name.WriteString("[" + strconv.Itoa(step.Index) + "]")
		case i > 0:
			name.WriteString("." + step.Name)
		default:
			name.WriteString(step.Name)
		}
	}
	return name.String()
}

// Pointer returns the JSON Pointer of the place (RFC 6901), as in "/checklist/1/text".
func (p Path) Pointer() string {
	var pointer strings.Builder
	for _, step := range p {
		pointer.WriteByte('/')
		if step.IsIndex {
			pointer.WriteString(strconv.Itoa(step.Index))
		} else {
			pointer.WriteString(jsontext.EscapeToken(step.Name))
		}
	}
	return pointer.String()
}

// FromPointer reads a JSON Pointer. After the first token, one that is a number counts as an index.
func FromPointer(pointer string) Path {
	var path Path
	for token := range strings.SplitSeq(strings.TrimPrefix(pointer, "/"), "/") {
		index, isNumber := parseIndex(token)
		if isNumber && len(path) > 0 {
			path = append(path, Element(index))
		} else {
			path = append(path, Member(jsontext.UnescapeToken(token)))
		}
	}
	return path
}

// Parse reads a name without the declaration that it belongs to. It does not take apart the
// names in whole, which are those that have a dot or a bracket of their own.
// A name that is not well formed, such as "page[size]", is one step.
func Parse(name string, whole ...string) Path {
	first, rest := cutWhole(name, whole)
	path := Path{Member(first)}
	for rest != "" {
		var step Step
		var ok bool
		if member, dotted := strings.CutPrefix(rest, "."); dotted {
			step.Name, rest = cutWhole(member, whole)
			ok = step.Name != ""
		} else {
			step, rest, ok = CutElement(rest)
		}
		if !ok || first == "" {
			return Path{Member(name)}
		}
		path = append(path, step)
	}
	return path
}

// cutWhole is [CutName], unless the text begins with one of some longer names.
func cutWhole(text string, whole []string) (name, rest string) {
	name, rest = CutName(text)
	for _, longer := range whole {
		after, found := strings.CutPrefix(text, longer)
		if found && len(longer) > len(name) && (after == "" || IsSeparator(after[0])) {
			name, rest = longer, after
		}
	}
	return name, rest
}

// IsSeparator reports whether a byte begins a step: a dot or an opening bracket.
func IsSeparator(c byte) bool { return c == '.' || c == '[' }

// HasSeparator reports whether the name of a field could be taken for several steps.
func HasSeparator(name string) bool { return strings.ContainsAny(name, ".[") }

// CutName returns the text before the first separator, and the rest with that separator.
func CutName(text string) (name, rest string) {
	if end := strings.IndexAny(text, ".["); end >= 0 {
		return text[:end], text[end:]
	}
	return text, ""
}

// CutElement reads an index in brackets from the start of a text.
func CutElement(text string) (step Step, rest string, ok bool) {
	inside, opened := strings.CutPrefix(text, "[")
	digits, rest, closed := strings.Cut(inside, "]")
	index, isNumber := parseIndex(digits)
	return Element(index), rest, opened && closed && isNumber
}

// parseIndex takes a number only in the spelling that [Path.String] gives it, so that one place has one name.
func parseIndex(digits string) (int, bool) {
	index, err := strconv.Atoi(digits)
	return index, err == nil && index >= 0 && strconv.Itoa(index) == digits
}

// JSONArgument holds the values of a command's "name:=JSON" arguments, as a value of a transition's input.
// Its key there is "name:", because only the declaration can tell whether the colon is part of the name.
type JSONArgument []string
