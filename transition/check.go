package transition

import (
	"cmp"
	"errors"
	"slices"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/fieldpath"
	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Check converts a value to the field's type and tests it against the options and constraints, as both
// client and server do. Each value of a list is checked, and so is each declared member at any depth.
// The result is absent if the field is to be left out. It does not look at whether the field may be changed.
// Of several faults it returns the first.
func (f *Field) Check(value verbose.Value) (verbose.Value, *FieldError) {
	checked, refused := f.CheckAll(value)
	if refused != nil {
		return checked, refused[0]
	}
	return checked, nil
}

// CheckAll is like [Field.Check], but returns the fault of every member and element that has one.
func (f *Field) CheckAll(value verbose.Value) (verbose.Value, []*FieldError) {
	var alone Batch
	return alone.CheckAll(f, value)
}

// checker decides the values of one request, and gathers its faults.
// It is the one rule for both sides of a request, and for a field at any depth.
type checker struct {
	limits limits.Config
	// receiving is set on the server's side. merging is set too if the request patches a value that is at hand.
	receiving, merging bool
	// strict is set for the fields of a JSON body that is taken at its word, and inForm for those of a received form.
	strict, inForm bool
	// inTemplate says that the body is a Collection+JSON template, whose strings may stand for any type.
	inTemplate bool

	path    fieldpath.Path // to the value that is being checked
	record  record         // of the outermost field on that path
	refused refusals
	uploads []upload
	steps   int  // members and elements looked at
	size    int  // bytes of values taken from the document, which an array can multiply
	stopped bool // at a limit

	ownBudget    fieldrule.Budget
	sharedBudget *fieldrule.Budget // if it is set, it is used in place of ownBudget
}

// situation is what bears on a value, beside its field and its input.
type situation struct {
	present   verbose.Value // what the resource has there now, as far as that is known
	fallback  verbose.Value // what to use if there is no input
	patch     bool          // it is left out unless it is to change
	element   bool          // it is in an array, and so cannot be left out
	mayBeList bool          // there may be several values, even if its type is that of one
	// inNewObject says that it is in an object which a merge patch makes. That is checked whole, though it is a patch.
	inNewObject bool
}

// member returns the situation of a member of an object, but for what it falls back on.
func (s situation) member(present verbose.Value) situation {
	return situation{present: present, patch: s.patch, inNewObject: s.inNewObject}
}

// nullRemoves reports whether null stands for no value, as it does in a merge patch outside arrays.
func (s situation) nullRemoves() bool { return s.patch || s.inNewObject }

// upload is files with the place that they are for.
type upload struct {
	path  fieldpath.Path
	field *Field
	files []File
}

// outermost decides the value of one of a transition's own fields. It reports false if any of it is refused.
// The files inside it are left in c.uploads.
func (c *checker) outermost(f *Field, in input, s situation) (verbose.Value, bool) {
	c.path = append(c.path[:0], fieldpath.Member(f.Name))
	c.record.field, c.record.value, c.record.members = f, s.present, nil
	c.uploads = nil
	before := c.refused.tries
	value := c.field(f, in, s)
	return value, c.refused.tries == before && !c.stopped
}

// field decides a value from what was given for it and what it falls back on. It is absent if it is left out or refused.
func (c *checker) field(f *Field, in input, s situation) verbose.Value {
	if in.err != nil {
		return c.refuse(refusalOf(f, in.err))
	}
	if f.Constraints.ReadOnly && c.isZeroOfNewObject(f, in, s) {
		in = input{}
	}
	if c.strict && in.exists() && f.lacksOwnValue() && in.author != byDocument {
		return c.sentBack(f, in, s)
	}
	if c.isExact(in) {
		refused := cmp.Or(f.checkJSONType(in.value, s.mayBeList), f.checkExact(in.value, c.budget()))
		if refused != nil {
			return c.refuse(refused)
		}
	}
	if refused := c.checkUnchanged(f, in, s); refused != nil {
		return c.refuse(refused)
	}
	switch {
	case f.Source == Fixed:
		in = fromDocument(f.Value)
	case len(in.files) > 0:
		return c.files(f, in.files)
	case !in.exists():
		in = fromDocument(s.fallback)
	}
	if in.exists() || !s.patch {
		return c.value(f, in, s)
	}
	if c.merging && c.isMissingFromRecord(f, s.present) {
		return c.refuse(f.refuse("required", "is required"))
	}
	return verbose.Value{} // a required field that a PATCH leaves alone keeps its value
}

// isMissingFromRecord reports whether the record that a patch applies to has no value for a field that needs one.
func (c *checker) isMissingFromRecord(f *Field, present verbose.Value) bool {
	if !f.Constraints.AllowEmpty {
		return f.Constraints.Required && isEmpty(present) && !f.mayHideInRecord()
	}
	if !f.Constraints.Required || len(c.path) == 1 || !isBlank(present) {
		return false
	}
	_, refused := c.constrain(f, present) // a struct that was never set is written as an object of zeros
	return refused != nil
}

// mayHideInRecord reports whether a Go value may have a value for the field that its JSON
// does not show: a file, or the zero of a number or a boolean under omitempty.
func (f *Field) mayHideInRecord() bool {
	return f.Declared.Format == "file" || f.Type.Name == "number" || f.Type.Name == "integer" || f.Type.Name == "boolean"
}

// refusalOf words the error of a value that could not be read.
func refusalOf(f *Field, err error) *FieldError {
	if past, ok := errors.AsType[*limits.Error](err); ok {
		return f.pastLimit("type", past)
	}
	return f.refuse("type", err.Error())
}

// isEmpty reports whether a value will not do for a required field.
func isEmpty(v verbose.Value) bool { return v.Kind() <= verbose.Null || isBlank(v) || isEmptyList(v) }

// value converts and tests the input of a field.
func (c *checker) value(f *Field, in input, s situation) verbose.Value {
	if in.parts != nil {
		return c.inParts(f, in, s)
	}
	v := in.value
	if f.Type.Name == "" && len(c.path) > 1 {
		v = in.typedLike(s.present)
	}
	switch {
	case f.Constraints.refusesEmpty() && isEmpty(v):
		return c.refuse(f.refuse("required", "is required"))
	case !v.Exists():
		return c.absent(f, s)
	case v.Kind() == verbose.Null:
		return c.null(f, in, s)
	case isBlank(v):
		return c.blank(f, in, s)
	case !utf8.ValidString(v.Text()):
		return c.refuse(f.refuse("type", "must be Unicode text"))
	case v.Kind() == verbose.Array && !f.takesList(s):
		return c.refuse(f.refuse("type", "must be one "+text.Printable(f.Type.Name)+", not a list"))
	}
	v, refused := f.convert(v)
	switch {
	case refused != nil:
		return c.refuse(refused)
	case f.Constraints.refusesEmpty() && (isEmptyList(v) || f.Type.Name == "string" && isAllBlank(v)):
		return c.refuse(f.refuse("required", "is required")) // as the texts "[]" and "", "" give
	case f.rules.memberValues != nil:
		in.value = v
		return c.mapValues(f, in, s)
	case f.nests():
		in.value = v
		return c.container(f, in, s)
	}
	v, refused = checkEach(v, func(one verbose.Value) (verbose.Value, *FieldError) { return c.constrain(f, one) })
	if refused = cmp.Or(refused, f.checkCountOf(v), f.checkUnique(v)); refused != nil {
		return c.refuse(refused)
	}
	return v
}

func (c *checker) budget() *fieldrule.Budget {
	if c.sharedBudget != nil {
		return c.sharedBudget
	}
	return &c.ownBudget
}

// constrain is [Field.constrain] within the checker's budget. If that runs out, the checking stops with a fault.
func (c *checker) constrain(f *Field, v verbose.Value) (verbose.Value, *FieldError) {
	budget := c.budget()
	v, refused := f.constrain(v, budget)
	if refused != nil && refused.Err != nil && budget.Exceeded() {
		c.stopWith(refused, c.path)
	}
	return v, refused
}

// absent decides a field that has no value. A form has no way to say false or an empty list but to leave it out.
func (c *checker) absent(f *Field, s situation) verbose.Value {
	switch isUnsaid := c.inForm && !s.patch; {
	case !f.Constraints.Required:
		return verbose.Value{}
	case isUnsaid && f.Type.Name == "boolean":
		return c.value(f, fromDocument(jsontext.Literal[verbose.Value]("false")), s)
	case isUnsaid && f.Type.Name == "array":
		return c.value(f, fromDocument(jsontext.Literal[verbose.Value]("[]")), s)
	}
	return c.refuse(f.refuse("required", "is required"))
}

func isAllBlank(v verbose.Value) bool {
	for one := range each(v) {
		if !isBlank(one) {
			return false
		}
	}
	return true
}

func (f *Field) takesList(s situation) bool {
	return f.Type.Name == "" || f.Type.Collection || s.mayBeList && f.members == nil
}

// checkCountOf tests how many values a field has that does not declare its elements.
func (f *Field) checkCountOf(v verbose.Value) *FieldError {
	isList := v.Kind() == verbose.Array
	switch {
	case f.Constraints.MinItems == 0 && !f.Constraints.HasMaxItems, !isList && f.Type.Collection:
		return nil
	case !isList:
		return f.checkCount(1)
	}
	return f.checkCount(countElements(v))
}

func countElements(list verbose.Value) (count int) {
	for range list.Elements() {
		count++
	}
	return count
}

func (c *checker) null(f *Field, in input, s situation) verbose.Value {
	isOutsidePatch := f.Constraints.NullOnlyInPatch && !s.nullRemoves()
	switch {
	case !f.Constraints.NotNull && !isOutsidePatch:
		return in.value
	case s.element:
	case in.author == byDocument && s.patch:
		return verbose.Value{}
	case in.author == byDocument:
		return c.absent(f, s) // the resource has no value yet, and nobody asked for null
	case isOutsidePatch && c.receiving && !c.strict:
		return c.value(f, fromDocument(s.fallback), s)
	}
	return c.refuse(f.refuse("nullable", "cannot be null"))
}

// blank decides what becomes of "", which is what a form sends for an input that is left empty.
func (c *checker) blank(f *Field, in input, s situation) verbose.Value {
	isText := (f.Type.Name == "" || f.Type.Name == "string") && f.Declared.Format != "file"
	if !isText && s.element {
		return c.refuse(f.refuse("type", "cannot be empty"))
	}
	if isText {
		_, refused := c.constrain(f, in.value)
		switch {
		case refused == nil, f.Source == Fixed:
			return in.value
		case in.author != byDocument && (s.element || s.patch): // to leave it out would be to ignore an edit
			return c.refuse(refused)
		case f.Constraints.Required, c.isExact(in):
			return c.refuse(refused)
		case !c.receiving:
			return in.value // the server decides whether that is a value
		}
	}
	if c.receiving && in.author != byDocument {
		return c.value(f, fromDocument(s.fallback), s)
	}
	return c.absent(f, s)
}

func (c *checker) files(f *Field, files []File) verbose.Value {
	one := f
	if f.Element != nil {
		one = f.Element
	}
	takesFiles := one.Declared.Format == "file" || one.Type.Name == "" || one.Type.Collection
	if f.In != InBody || len(one.Declared.Options) > 0 || !takesFiles {
		return c.refuse(f.refuse("type", "cannot be a file"))
	}
	if refused := f.checkCount(len(files)); refused != nil {
		return c.refuse(refused)
	}
	c.uploads = append(c.uploads, upload{slices.Clone(c.path), f, files})
	return verbose.Value{}
}

// enter and leave go into a member or an element, and out again.
func (c *checker) enter(step fieldpath.Step) { c.path = append(c.path, step) }

func (c *checker) leave() { c.path = c.path[:len(c.path)-1] }

// refuse notes a fault at the current place, and returns an absent value.
func (c *checker) refuse(refused *FieldError) verbose.Value {
	if c.stopped {
		return verbose.Value{}
	}
	refused.placeAt(c.path)
	c.refused.add(refused)
	c.spend(0, len(refused.Field)+len(refused.Message))
	if c.refused.count() >= c.limits.Results {
		c.stop(limits.Results, c.limits.Results)
	}
	return verbose.Value{}
}

// spend counts work against the limits, since the members of a declaration repeat for each element of an array.
func (c *checker) spend(steps, bytes int) {
	c.steps += steps
	c.size += bytes
	switch {
	case c.steps > c.limits.Elements:
		c.stop(limits.Elements, c.limits.Elements)
	case c.size > c.limits.DocumentBytes:
		c.stop(limits.DocumentBytes, c.limits.DocumentBytes)
	}
}

// stop ends the checking, with a fault of the outermost field.
func (c *checker) stop(limit limits.Name, most int) {
	c.stopWith((&Field{}).pastLimit("type", &limits.Error{Limit: limit, Max: int64(most)}), c.path[:1])
}

func (c *checker) stopWith(past *FieldError, at fieldpath.Path) {
	if c.stopped {
		return
	}
	c.stopped = true
	past.placeAt(at)
	c.refused.all.Fields = append(c.refused.all.Fields, past) // even if the field has another fault
}

// undeclared words the refusal of a name that a set of fields does not have.
func (c *checker) undeclared(declared *fieldSet, name string) string {
	names := declared.names.List()
	holder, noun := "transition", "fields"
	if declared.nested {
		holder, noun = "object", "members"
	}
	if len(names) == 0 {
		return "is not declared: the " + holder + " has no " + noun
	}
	message := "is not declared: the " + noun + " are " + text.List(names)
	if c.refused.count() < 20 { // a suggestion is slow to find
		message += text.Suggest(name, names)
	}
	return message
}
