package transition

import (
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// Field is one input of a transition, with the value that it has before the caller gives any.
type Field struct {
	Name string
	In   Location
	// Declared is the field in the document. For a variable that only the hreft names, it has just the name.
	Declared *verbose.Field
	// Type is the first of typesOf that is known. Its Name is "" for an untyped field.
	Type        Type
	Constraints Constraints
	// Value is what a form is pre-filled with, and Source says where it came from.
	Value  verbose.Value
	Source Source
	// Members are the fields of an object, if its extend declares them under "fields". Otherwise it is nil.
	// Element is the field of an array's elements, if its extend declares one under "items". It has no name.
	// Both are shared between all uses of the declaration, and must not be changed. They have only
	// the value that they declare themselves, since the rest is inside the Value of the outermost field.
	Members []*Field
	Element *Field

	members     *fieldSet // Members, by name
	siblings    *fieldSet // the members that it is one of, or nil
	isShadowed  bool      // another field has a name that one of its parts could have in a form
	place       *verbose.Place
	rules       *rules
	uses        []uritemplate.Variable // of a field in the URI
	needed      bool                   // the URI template cannot do without it
	mapped      vpath.Mapped
	mappedValue verbose.Value
}

// Location is the part of a request that a field goes into.
type Location string

// The locations.
const (
	InURI   Location = "uri" // a variable of the URI template
	InQuery Location = "query"
	InBody  Location = "body"
)

// Source is where a field's value came from. The caller's input ranks below Fixed and above the rest.
type Source string

// The sources, strongest first. A field with no value has the source "".
const (
	Fixed    Source = "value"
	Current  Source = "currentValue"
	Mapped   Source = "mapsTo"
	Property Source = "property" // of the same name, on the resource that a PUT or PATCH edits
	Default  Source = "defaultValue"
)

// NewField reads the field at a place on its own, with no transition and no value.
// It returns nil if the item there is not a field. If what it nests is past a limit, it refuses every value.
func NewField(at *verbose.Place, options Options) *Field {
	declared, ok := at.Item().(*verbose.Field)
	if !ok {
		return nil
	}
	reader := newFieldReader(options)
	f := reader.field(declared, at, "")
	f.rules.pastLimit = reader.err
	return f
}

// nests reports whether the field declares what is inside its value.
func (f *Field) nests() bool { return f.members != nil || f.Element != nil }

// Required reports whether a request needs a value for the field: by its constraints,
// or because without it the URI template would lead to some other resource.
func (f *Field) Required() bool { return f.Constraints.Required || f.needed }
