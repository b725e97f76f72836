package transition

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/fieldpath"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// inParts checks a field whose input names some of its members or elements.
func (c *checker) inParts(f *Field, in input, s situation) verbose.Value {
	switch {
	case in.value.Kind() == verbose.Null: // the parts then make a new value
		in.value, s.present = verbose.Value{}, verbose.Value{}
	case isBlank(in.value):
		in.value = verbose.Value{}
	case in.value.Exists():
		converted, refused := f.convert(in.value)
		if refused != nil {
			return c.refuse(refused)
		}
		in.value = converted
	}
	if f.nests() {
		return c.container(f, in, s)
	}
	var base verbose.Value
	if !c.receiving { // a request has all of an array, and is not filled from anywhere
		base = f.converted(s.present)
	}
	before := c.refused.tries
	whole := c.assemble(in, base, base, s.patch)
	if c.refused.tries > before {
		return verbose.Value{}
	}
	return c.value(f, input{value: whole}, s)
}

// converted returns a value in the field's type if it can have that, as the JSON text of an object can.
func (f *Field) converted(value verbose.Value) verbose.Value {
	if value.Kind() <= verbose.Null || isBlank(value) {
		return verbose.Value{}
	}
	if converted, refused := f.convert(value); refused == nil {
		return converted
	}
	return value
}

// container checks an object or an array whose inside is declared.
func (c *checker) container(f *Field, in input, s situation) verbose.Value {
	s.present = f.converted(s.present)
	if f.members != nil {
		return c.object(f, in, s)
	}
	return c.array(f, in, s)
}

// enterObject returns the situation inside an object. One that a merge patch makes needs all that any does.
func (c *checker) enterObject(s situation) situation {
	if c.merging && s.patch && s.present.Kind() != verbose.Object {
		s.patch, s.inNewObject = false, true
	}
	return s
}

// fewValues is how many members or elements are gathered without an allocation.
const fewValues = 8

// object checks each declared member as a field. One with no input keeps its present value, but in a PATCH.
func (c *checker) object(f *Field, in input, s situation) verbose.Value {
	if in.value.Kind() == verbose.Array {
		return c.refuse(f.refuse("type", "must be one object, not a list"))
	}
	s = c.enterObject(s)
	given := f.members.sort(in.value, make([]verbose.Value, 0, fewValues))
	inputOf := func(name string) input { return in.parts.member(name).over(given.get(name), in.author) }
	present := membersOf(s.present)
	var mapped object
	if s.patch && !c.receiving {
		mapped = membersOf(f.converted(s.fallback))
	}
	checked := make([]verbose.Value, 0, fewValues)
	for i, m := range f.Members {
		if c.spend(1, 0); c.stopped {
			return verbose.Value{}
		}
		memberInput := in.parts.member(m.Name).over(given.declared[i], in.author)
		c.enter(fieldpath.Member(m.Name))
		if c.record.cannotVerify(m, s) {
			checked = append(checked, c.unverified(m, memberInput, s.element))
		} else {
			checked = append(checked, c.field(m, memberInput, c.situationOf(m, s, &present, &mapped)))
		}
		c.leave()
		if !memberInput.exists() && checked[i].Exists() {
			c.spend(0, len(m.Name)+len(checked[i].String()))
		}
		if c.receiving && len(m.rules.Requires) > 0 {
			c.checkRequires(m, neighbours{inputOf, &present, s.patch})
		}
	}
	isAsGiven := in.value.Kind() == verbose.Object && in.parts == nil &&
		!given.hasRepeats && given.undeclared.values == nil
	if c.receiving && isAsGiven && slices.Equal(checked, given.declared) {
		return in.value // as nearly always; the order of its members does not matter to a Go value
	}

	var result jsontext.ObjectWriter
	for i, m := range f.Members {
		result.Add(m.Name, jsontext.Text(checked[i]))
	}
	c.undeclaredMembers(f, in, &given.undeclared, &result)
	if !c.receiving && !s.patch && in.author != byDocument {
		for i, name := range present.names.List() { // a PUT would erase them
			if f.members.get(name) == nil && !given.get(name).Exists() {
				result.Add(name, jsontext.Text(present.values[i]))
			}
		}
	}
	return verbose.Value(result.Text())
}

// situationOf returns the situation of a member. present and mapped are the
// members that its object has now, and those that its mapsTo gives a PATCH.
func (c *checker) situationOf(m *Field, outer situation, present, mapped *object) situation {
	s := outer.member(present.get(m.Name))
	if c.merging {
		s.present = present.getFold(m.Name)
	}
	switch {
	case s.patch:
		s.fallback = mapped.get(m.Name)
	case c.receiving:
		s.fallback = m.Declared.DefaultValue
	default:
		s.fallback = cmp.Or(s.present, m.Value)
	}
	return s
}

// sortedMembers is the members of a JSON object, sorted by whether a set of fields declares them.
type sortedMembers struct {
	fields     *fieldSet
	declared   []verbose.Value // one for each field, absent or not
	undeclared object
	hasRepeats bool // of a declared name, whose last value counts
}

// sort takes an object apart. It uses the memory of spare, if that is enough.
func (s *fieldSet) sort(value verbose.Value, spare []verbose.Value) sortedMembers {
	declared := slices.Grow(spare, len(s.fields))[:len(s.fields)]
	var undeclared object
	hasRepeats := false
	for key, member := range jsontext.Text(value).Node().Pairs() {
		name := key.Text()
		i, isDeclared := s.names.Find(name)
		if !isDeclared {
			undeclared.set(name, valueAt(member))
			continue
		}
		hasRepeats = hasRepeats || declared[i].Exists()
		declared[i] = valueAt(member)
	}
	return sortedMembers{s, declared, undeclared, hasRepeats}
}

func (m *sortedMembers) get(name string) verbose.Value {
	if i, isDeclared := m.fields.names.Find(name); isDeclared {
		return m.declared[i]
	}
	return m.undeclared.get(name)
}

// undeclaredMembers deals with the members of a value that its field does not declare. A server drops them.
// A client or a strict server refuses them, unless they only hand back what the resource is known to have.
func (c *checker) undeclaredMembers(f *Field, in input, given *object, result *jsontext.ObjectWriter) {
	refuse := func(name string) {
		if c.receiving && !c.strict || c.stopped {
			return
		}
		c.enter(fieldpath.Member(name))
		c.refuse(f.refuse("undeclared", c.undeclared(f.members, name)))
		c.leave()
	}
	for i, name := range given.names.List() {
		switch value := given.values[i]; {
		case in.author == byDocument, (!c.receiving || c.merging) && c.record.has(f.members, name, value):
			result.Add(name, jsontext.Text(value))
		default:
			refuse(name)
		}
	}
	if in.parts != nil {
		for _, name := range in.parts.names.List() { // a file in a struct
			if f.members.get(name) == nil {
				refuse(name)
			}
		}
	}
}

// array checks all the elements. Input for some of them is laid over the present array, which is then sent whole.
func (c *checker) array(f *Field, in input, s situation) verbose.Value {
	editsPresent := !in.value.Exists() && !c.receiving
	if editsPresent {
		in.value = s.present
	}
	elements := make([]verbose.Value, 0, fewValues)
	if len(in.value.String()) >= longValue {
		count := countElements(in.value)
		if count > c.limits.Elements-c.steps {
			c.stop(limits.Elements, c.limits.Elements)
			return verbose.Value{}
		}
		elements = slices.Grow(elements, count)
	}
	for _, element := range jsontext.Text(in.value).Node().Elements() {
		elements = append(elements, valueAt(element))
	}
	length, complete := in.parts.length(len(elements))
	if !complete {
		return c.refuseHole(length)
	}
	if refused := f.checkCount(length); refused != nil {
		c.refuse(refused)
	}
	faults := c.refused.tries
	results := slices.Grow(make([]verbose.Value, 0, fewValues), len(elements))
	for i := range length {
		if c.spend(1, 0); c.stopped {
			return verbose.Value{}
		}
		given, element := in.parts.element(i), situation{element: true}
		switch {
		case i >= len(elements):
		case !editsPresent:
			given = given.over(elements[i], in.author)
		case given.exists():
			element.present = elements[i]
		default:
			given = fromDocument(elements[i])
		}
		c.enter(fieldpath.Element(i))
		results = append(results, c.element(f, given, element))
		c.leave()
	}
	checked := in.value
	if checked.Kind() != verbose.Array || !slices.Equal(results, elements) {
		checked = jsontext.ListOf(results...)
	}
	compared := checked
	if c.isExact(in) {
		compared = in.value // as JSON Schema compares them: before anything is dropped or filled in
	}
	if refused := f.checkUnique(compared); refused != nil && c.refused.tries == faults {
		c.refuse(refused)
	}
	return checked
}

// element checks an element by its own field, and then by its array's options and constraints, which hold for each.
func (c *checker) element(array *Field, in input, s situation) verbose.Value {
	value := orNull(c.field(array.Element, in, s))
	value, refused := c.constrain(array, value)
	if refused != nil {
		c.refuse(refused)
	}
	return value
}

func (c *checker) refuseHole(index int) verbose.Value {
	c.enter(fieldpath.Element(index))
	defer c.leave()
	return c.refuse(&FieldError{Rule: "required", Message: "is missing, though a later element is given"})
}

// assemble lays input over a value whose inside is not declared. In a patch, an object has only the members
// that were given. Text takes the type that example has: the present value, or that of another element.
func (c *checker) assemble(in input, present, example verbose.Value, patch bool) verbose.Value {
	refuse := func(message string) verbose.Value { return c.refuse(&FieldError{Rule: "type", Message: message}) }
	switch {
	case in.err != nil:
		return c.refuse(refusalOf(new(Field), in.err))
	case len(in.files) > 0:
		return refuse("cannot be a file")
	case !utf8.ValidString(in.value.Text()):
		return refuse("must be Unicode text")
	case in.parts == nil:
		return in.typedLike(example)
	}
	if in.value.Exists() {
		present, patch = in.value, false
	}
	isNew := present.Kind() <= verbose.Null || isBlank(present)
	switch hasMembers := len(in.parts.members) > 0; {
	case hasMembers && len(in.parts.elements) > 0:
		return refuse("cannot have both members and elements")
	case hasMembers && (isNew || present.Kind() == verbose.Object):
		return c.assembleObject(in.parts, present, example, patch)
	case hasMembers:
		return refuse("is " + jsontext.Kind(present.Kind()).Noun() + ", so it has no members")
	case isNew || present.Kind() == verbose.Array:
		return c.assembleArray(in.parts, present, example)
	}
	return refuse("is " + jsontext.Kind(present.Kind()).Noun() + ", so it has no elements")
}

func (c *checker) assembleObject(given *parts, present, example verbose.Value, patch bool) verbose.Value {
	members, examples := membersOf(present), membersOf(example)
	result := &members
	if patch {
		result = new(object)
	}
	for i, name := range given.names.List() {
		old := members.get(name)
		c.enter(fieldpath.Member(name))
		result.set(name, c.assemble(*given.members[i], old, cmp.Or(old, examples.get(name)), patch))
		c.leave()
	}
	return result.value()
}

func (c *checker) assembleArray(given *parts, present, example verbose.Value) verbose.Value {
	elements := slices.Collect(present.Elements())
	length, complete := given.length(len(elements))
	if !complete {
		return c.refuseHole(length)
	}
	var sibling verbose.Value
	for sibling = range example.Elements() {
		break
	}
	if len(sibling.String()) >= longValue {
		sibling = verbose.Value{} // it would be read again for each new element
	}
	elements = append(elements, make([]verbose.Value, length-len(elements))...)
	for i, old := range elements {
		if part := given.element(i); part.exists() {
			c.enter(fieldpath.Element(i))
			elements[i] = c.assemble(part, old, cmp.Or(old, sibling), false)
			c.leave()
		}
	}
	return jsontext.ListOf(elements...)
}
