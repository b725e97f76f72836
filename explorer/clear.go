package explorer

import (
	"maps"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// offerClear gives a control the checkbox that sends null, if its field can take that.
// A URL has no null, and a row has a button that removes it.
func (c *control) offerClear() {
	f := &c.field
	takesNull := f.In == transition.InBody && !c.refusesEmpty() && !c.refusesNull() && !c.ReadOnly
	hasNothingToClear := f.Value.Kind() == verbose.Null || (c.inRow || c.inNull) && !f.Value.Exists()
	if takesNull && !hasNothingToClear && !c.isRow && c.Type != "hidden" {
		c.Clear = inputClear + c.Name
	}
}

// refusesEmpty reports whether the field is required in the way of HTML, where "", [] and null will not do.
func (c *control) refusesEmpty() bool { return c.field.Required() && !c.field.Constraints.AllowEmpty }

// refusesNull reports whether the field cannot be null where the control stands.
func (c *control) refusesNull() bool {
	return c.field.Constraints.NotNull || c.field.Constraints.NullOnlyInPatch && !c.patch
}

// allowBlank lets an input stay empty if its field must only be present, and has an empty value that it takes.
// The blank of a password, a file or a hidden input is no such answer.
func (c *control) allowBlank() {
	f := &c.field
	showsAnswer := c.Type != "password" && c.Type != "file" && c.Type != "hidden" && c.Type != "checkbox"
	if !f.Required() || c.refusesEmpty() || c.ReadOnly || f.In != transition.InBody || !showsAnswer {
		return
	}
	candidates := []string{`""`, "null"}
	if c.isList() {
		candidates[0] = "[]"
	}
	for _, candidate := range candidates {
		empty := jsontext.Literal[verbose.Value](candidate)
		if checked, refused := c.checks.CheckAll(f, empty); refused == nil && checked.Exists() {
			c.whenBlank, c.Required = empty, false
			break
		}
	}
	if !c.whenBlank.Exists() {
		return
	}
	if c.patch && c.depth > 0 && !c.inExisting && c.whenBlank.Kind() != verbose.Null {
		c.Confirm = inputConfirm + c.Name // a new object needs it, but the form may only not know the present one
	}
	hasBlankChoice := slices.ContainsFunc(c.Choices, func(ch choice) bool { return ch.Text == "" })
	if c.Type == "select" && !c.Multiple && !hasBlankChoice {
		c.Choices = slices.Insert(c.Choices, 0, choice{})
	}
}

// emptyValue returns the input for a control that had a value and was emptied. In an edit that is null, unless
// the field takes "": any other would be left out of a PATCH, or would be a value that the field forbids.
// A field that cannot be null either is then refused by its own check.
func (c *control) emptyValue() verbose.Value {
	f, blank := &c.field, verbose.StringValue("")
	if c.whenBlank.Exists() && !c.isRow {
		return c.whenBlank
	}
	// On its own, Check lets a server decide about a forbidden "". In a list it applies the options and constraints.
	_, forbidden := f.Check(jsontext.Literal[verbose.Value](`[""]`))
	isOnlyRemovable := f.Constraints.NullOnlyInPatch && forbidden != nil
	if isOnlyRemovable && !c.isRow && (!c.edit || c.inRow) {
		return verbose.Value{} // there is no present value that would take its place
	}
	if !c.edit || c.isRow {
		return blank
	}
	checked, refused := f.Check(blank)
	isLeftOut := refused == nil && !checked.Exists()
	if isLeftOut && c.refusesNull() && !c.patch {
		return blank // where the whole value is sent, leaving a field out removes it
	}
	wasText := f.Type.Name != "" || f.Value.Kind() == verbose.String
	if checked.Exists() && forbidden == nil && wasText {
		return blank
	}
	return jsontext.Literal[verbose.Value]("null")
}

// withDeletions returns the JSON that was typed for an object, with null for each member that was deleted from it.
// Without that the member would keep its value: in any object of a PATCH, and elsewhere in one that is declared.
func (c *control) withDeletions(typed verbose.Value) verbose.Value {
	if !c.edit || c.inRow || !c.Code || c.field.Source == transition.Default {
		return typed
	}
	before := c.parseAs(c.field.Value.Text(), verbose.Object)
	after := c.parseAs(typed.Text(), verbose.Object)
	if !before.Exists() || !after.Exists() {
		return typed
	}
	return verbose.Value(nullDeleted(jsontext.Text(before).Tree(), jsontext.Text(after).Tree(), &c.field, c.patch))
}

// nullDeleted is withDeletions at one depth. f is nil where nothing is declared.
func nullDeleted(before, after jsontext.Node, f *transition.Field, patch bool) jsontext.Text {
	isMerged := patch || f != nil && f.Members != nil
	if !isMerged || before.Kind() != jsontext.Object || after.Kind() != jsontext.Object {
		return jsontext.Trust(after.Raw())
	}
	declared, old := membersByName(f), map[string]jsontext.Node{}
	for _, member := range before.Members() {
		old[member.Name] = member.Value
	}
	deleted := maps.Clone(old)
	var object jsontext.ObjectWriter
	for _, member := range after.Members() {
		object.Add(member.Name, nullDeleted(old[member.Name], member.Value, declared[member.Name], patch))
		delete(deleted, member.Name)
	}
	for _, member := range before.Members() {
		if deleted[member.Name].Kind() > jsontext.Null {
			object.Add(member.Name, jsontext.Trust("null"))
		}
	}
	return object.Text()
}

// membersByName returns the members that a field declares. A nil field has none.
func membersByName(f *transition.Field) map[string]*transition.Field {
	if f == nil {
		return nil
	}
	byName := make(map[string]*transition.Field, len(f.Members))
	for _, member := range f.Members {
		byName[member.Name] = member
	}
	return byName
}
