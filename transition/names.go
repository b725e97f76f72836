package transition

import (
	"github.com/verbose-go/hypermedia/internal/fieldpath"
	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// fieldSet is the fields of a transition, or the members of an object, by name. Its zero value is empty.
type fieldSet struct {
	fields  []*Field
	names   jsontext.Names
	longest int  // of the names, in bytes
	nested  bool // they are the members of an object
}

// put adds a field, in place of any with the same name.
func (s *fieldSet) put(f *Field) {
	s.longest = max(s.longest, len(f.Name))
	if i, again := s.names.Add(f.Name); again {
		s.fields[i] = f
	} else {
		s.fields = append(s.fields, f)
	}
}

// get returns nil if there is no such field. A nil set has none.
func (s *fieldSet) get(name string) *Field {
	if s == nil {
		return nil
	}
	if i, found := s.names.Find(name); found {
		return s.fields[i]
	}
	return nil
}

// cut returns the field that a name such as "owner.name" begins with, and the rest of the name.
// The longest declared name wins, so one that has a dot of its own is not taken apart.
func (s *fieldSet) cut(name string) (f *Field, rest string) {
	if f := s.get(name); f != nil {
		return f, ""
	}
	for end := min(len(name)-1, s.longest); end >= 0; end-- {
		if !fieldpath.IsSeparator(name[end]) {
			continue
		}
		if f := s.get(name[:end]); f != nil && f.hasParts(name[end]) {
			return f, name[end:]
		}
	}
	return nil, ""
}

// hasParts reports whether the field's value can have what follows a separator: members or elements.
func (f *Field) hasParts(separator byte) bool {
	switch f.Type.Name {
	case "object":
		return separator == '.'
	case "array":
		return separator == '['
	case "":
		return f.In == InBody && f.Declared.Format != "file"
	}
	return false
}

// position is where a name leads among some fields.
type position struct {
	path fieldpath.Path // nil if the name leads nowhere
	// outermost is the field of the path's first step. field is that of its
	// last, or nil inside a value whose members or elements are not declared.
	outermost, field *Field
	// Of a name that leads nowhere, unknown is the part that was not found, and searched is where it was looked for.
	unknown  string
	searched *fieldSet
	badIndex bool // it leads to an array whose elements are declared, and goes on with no index
}

// locate follows a name through the fields and those that they nest, for at most maxDepth steps.
func (s *fieldSet) locate(name string, maxDepth int) position {
	f, rest := s.cut(name)
	if f == nil {
		return position{unknown: name, searched: s}
	}
	at := position{path: fieldpath.Path{fieldpath.Member(f.Name)}, outermost: f, field: f, unknown: name, searched: s}
	for rest != "" {
		var ok bool
		rest, ok = at.advance(rest)
		if !ok || len(at.path) > maxDepth {
			return position{outermost: f, unknown: at.unknown, searched: at.searched, badIndex: at.badIndex}
		}
	}
	return at
}

// advance takes the first step of a text that begins with a separator, and returns the rest.
func (at *position) advance(steps string) (rest string, ok bool) {
	outer := at.field
	if !fieldpath.IsSeparator(steps[0]) || outer != nil && !outer.hasParts(steps[0]) {
		return "", false
	}
	var step fieldpath.Step
	at.field = nil
	switch {
	case steps[0] == '[':
		step, rest, ok = fieldpath.CutElement(steps)
		if outer != nil {
			at.field, at.badIndex = outer.Element, !ok && outer.Element != nil
		}
	case outer != nil && outer.members != nil:
		at.unknown, at.searched = steps[1:], outer.members
		at.field, rest = outer.members.cut(steps[1:])
		if at.field == nil {
			return "", false
		}
		step, ok = fieldpath.Member(at.field.Name), true
	default:
		step.Name, rest = fieldpath.CutName(steps[1:])
		ok = step.Name != ""
	}
	at.path = append(at.path, step)
	return rest, ok
}
