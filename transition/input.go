package transition

import (
	"errors"
	"slices"

	"github.com/verbose-go/hypermedia/internal/fieldpath"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// input is what a caller or a request gives for a field, or for a place inside one. Its zero value is no input.
type input struct {
	value  verbose.Value // the whole value
	author author
	files  []File
	parts  *parts // what names such as "owner.name" give. It goes on top of the whole value
	err    error  // why the value is refused unseen. It completes a sentence about the field
}

// author says who wrote a value.
type author uint8

const (
	bySender   author = iota // the caller or the request, as JSON
	byTyping                 // the caller, as text that has no type of its own
	byDocument               // the document, for a field that has no input
)

func fromDocument(value verbose.Value) input { return input{value: value, author: byDocument} }

func (in input) exists() bool {
	return in.value.Exists() || len(in.files) > 0 || in.parts != nil || in.err != nil
}

// parts is the input for some members of an object, or for some elements of an array.
// The input of a whole transition is the parts of an object too. A nil one has none.
type parts struct {
	names    jsontext.Names
	members  []*input // in the order of names
	elements map[int]*input
}

func (p *parts) member(name string) input {
	if p == nil {
		return input{}
	}
	if i, found := p.names.Find(name); found {
		return *p.members[i]
	}
	return input{}
}

func (p *parts) element(index int) input {
	if p == nil || p.elements[index] == nil {
		return input{}
	}
	return *p.elements[index]
}

// at returns the input of a member or an element, which it adds if there is none.
func (p *parts) at(step fieldpath.Step) *input {
	if !step.IsIndex {
		i, found := p.names.Add(step.Name)
		if !found {
			p.members = append(p.members, new(input))
		}
		return p.members[i]
	}
	if p.elements == nil {
		p.elements = map[int]*input{}
	}
	if p.elements[step.Index] == nil {
		p.elements[step.Index] = new(input)
	}
	return p.elements[step.Index]
}

// inner returns the input's parts, which it adds if there are none.
func (in *input) inner() *parts {
	if in.parts == nil {
		in.parts = new(parts)
	}
	return in.parts
}

var errGivenTwice = errors.New("is given twice")

// put adds the input for the place that a path leads to.
func (p *parts) put(path fieldpath.Path, given input) {
	in := p.at(path[0])
	for _, step := range path[1:] {
		in = in.inner().at(step)
	}
	in.join(given)
}

// join adds more input for the same place.
func (in *input) join(more input) {
	if more.value.Exists() {
		if in.value.Exists() {
			in.err = errGivenTwice
		}
		in.value, in.author = more.value, more.author
	}
	if more.err != nil {
		in.err = more.err
	}
	in.files = append(in.files, more.files...)
	if more.parts == nil {
		return
	}
	for i, name := range more.parts.names.List() {
		in.inner().at(fieldpath.Member(name)).join(*more.parts.members[i])
	}
	for index, element := range more.parts.elements {
		in.inner().at(fieldpath.Element(index)).join(*element)
	}
}

// over returns the input for a part, laid over what the whole value has there.
func (in input) over(value verbose.Value, by author) input {
	if !in.value.Exists() {
		in.value, in.author = value, by
	}
	return in
}

// hasFiles reports whether there is a file at any depth.
func (in input) hasFiles() bool {
	if len(in.files) > 0 {
		return true
	}
	if in.parts == nil {
		return false
	}
	for _, element := range in.parts.elements {
		if element.hasFiles() {
			return true
		}
	}
	return slices.ContainsFunc(in.parts.members, (*input).hasFiles)
}

// editsElements reports whether the input names elements of an array that it does not give whole.
func (in input) editsElements() bool {
	if in.parts == nil || in.value.Exists() {
		return false
	}
	return len(in.parts.elements) > 0 || slices.ContainsFunc(in.parts.members, func(m *input) bool { return m.editsElements() })
}

// length returns how many elements an array has once the parts are laid over the first few.
// If that leaves a hole, it reports false, and the number is that of the first missing element.
func (p *parts) length(first int) (int, bool) {
	if p == nil {
		return first, true
	}
	length := first
	for p.elements[length] != nil {
		length++
	}
	for index := range p.elements {
		if index > length {
			return length, false
		}
	}
	return length, true
}

// typedLike returns the value. Typed text becomes a number or a boolean if it spells one and the example is one.
func (in input) typedLike(example verbose.Value) verbose.Value {
	if in.author != byTyping || in.value.Kind() != verbose.String {
		return in.value
	}
	typed, ok := verbose.Value{}, false
	switch example.Kind() {
	case verbose.Number:
		var number string
		number, ok = parseNumber(in.value.Text())
		typed = jsontext.Literal[verbose.Value](number)
	case verbose.Boolean:
		typed, ok = parseBoolean(in.value.Text())
	}
	if ok {
		return typed
	}
	return in.value
}
