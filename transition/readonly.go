package transition

import (
	"cmp"

	"github.com/verbose-go/hypermedia/verbose"
)

// checkUnchanged refuses input that would change a fixed or a read-only field.
func (c *checker) checkUnchanged(f *Field, in input, s situation) *FieldError {
	switch {
	case f.Source != Fixed && !f.Constraints.ReadOnly, !in.exists(), in.author == byDocument:
		return nil
	case f.Source == Fixed && c.equals(f, f.Value, in):
		return nil
	case f.Source == Fixed:
		return f.refuse("fixed", "is fixed and cannot be changed")
	case c.equals(f, cmp.Or(s.present, f.Value), in), c.record.has(f.siblings, f.Name, f.canonical(in.value)):
		return nil
	case c.merging && !s.present.Exists() && (in.value.Text() == "0" || in.value.Text() == "false"):
		return nil // the record leaves its zero out of its JSON
	}
	return f.refuse("readOnly", "is read-only and cannot be changed")
}

// equals reports whether input says the same as a field's own value, as far as text can tell.
func (c *checker) equals(f *Field, own verbose.Value, in input) bool {
	if len(in.files) > 0 {
		return false
	}
	own = f.canonical(own)
	other := in.value
	if in.parts != nil {
		in.value = f.converted(in.value)
		other = c.assemble(in, own, own, false)
	}
	other = f.canonical(other)
	return own.Equal(other) || asTexts(own) == asTexts(other) || own.Kind() <= verbose.Null && other.Text() == ""
}

// canonical converts a value at every depth, if it can be converted.
func (f *Field) canonical(v verbose.Value) verbose.Value {
	convert := f.convert
	if f.nests() {
		convert = f.Check
	}
	converted, refused := convert(v)
	switch {
	case refused != nil:
		return v
	case f.rules.calendar != nil:
		return f.rules.calendar.normalize(converted)
	}
	return converted
}

// asTexts returns a value, or a list of them, as a form would give it back.
func asTexts(v verbose.Value) verbose.Value {
	return mapEach(asList(v), func(v verbose.Value) verbose.Value { return verbose.StringValue(v.Text()) })
}

// record is the present value of one of a transition's own fields. The elements of an array that is given
// whole may have moved, so a member in one counts as unchanged if any element had that value for it.
type record struct {
	field   *Field
	value   verbose.Value
	members map[heldMember]bool // made when it is first needed

	// A server that has only a declaration cannot tell what the client was shown. isHidden
	// says that this holds for any member, and isHiddenInArrays that it does inside an array.
	isHidden, isHiddenInArrays bool
}

type heldMember struct {
	object *fieldSet
	name   string
	value  verbose.Value
}

// has reports whether some object with these members has one with a value.
func (r *record) has(object *fieldSet, name string, value verbose.Value) bool {
	if object == nil || !r.value.Exists() {
		return false
	}
	if r.members == nil {
		r.members = map[heldMember]bool{}
		r.collect(r.field, r.field.converted(r.value))
	}
	return r.members[heldMember{object, name, value}]
}

func (r *record) collect(f *Field, value verbose.Value) {
	if f.Element != nil {
		for element := range value.Elements() {
			r.collect(f.Element, element)
		}
	}
	if f.members == nil {
		return
	}
	for name, member := range value.Members() {
		declared := f.members.get(name)
		switch {
		case declared == nil:
			r.members[heldMember{f.members, name, member}] = true
		case declared.Constraints.ReadOnly:
			r.members[heldMember{f.members, name, declared.canonical(member)}] = true
		}
		if declared != nil {
			r.collect(declared, member)
		}
	}
}

// cannotVerify reports whether a member is read-only with a value that came from a resource which
// this side does not have. What the client sends for it can be neither checked nor trusted.
func (r *record) cannotVerify(member *Field, object situation) bool {
	return member.lacksOwnValue() && (r.isHidden || r.isHiddenInArrays && !object.patch)
}

// lacksOwnValue reports whether the field is read-only, and its declaration does not say what its value is now.
func (f *Field) lacksOwnValue() bool {
	return f.Constraints.ReadOnly && (f.Source == "" || f.Source == Default)
}
