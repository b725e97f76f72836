package builder

import "github.com/verbose-go/hypermedia/verbose"

// Item is an option or a prefix, for the rare one that needs more than [Field.OneOf]
// or [Resource.Prefix] gives. Its methods return a changed copy.
type Item[T verbose.Option | verbose.Prefix] struct {
	common
	scalar       verbose.Value
	prefix, href string
}

// Option returns an option with the name that a person sees and the scalar that is sent.
func Option(name string, value any) Item[verbose.Option] {
	o := Item[verbose.Option]{common: common{name: name}}
	o.scalar = o.value("value", value)
	return o
}

// Prefix returns the declaration that "name:rest" stands for href followed by rest.
func Prefix(name, href string) Item[verbose.Prefix] {
	return Item[verbose.Prefix]{prefix: name, href: href}
}

// ID sets the id, which must be unique in the document.
func (i Item[T]) ID(id string) Item[T] { i.id = id; return i }

// Name sets the name.
func (i Item[T]) Name(name string) Item[T] { i.name = name; return i }

// Title sets the title.
func (i Item[T]) Title(title string) Item[T] { i.edit().title = title; return i }

// Description sets the description.
func (i Item[T]) Description(text string) Item[T] { i.edit().description = text; return i }

// Label sets the label.
func (i Item[T]) Label(label string) Item[T] { i.label = label; return i }

// Type adds to typesOf.
func (i Item[T]) Type(types ...string) Item[T] { i.types = i.types.with(types); return i }

// Extend sets a member of extend, as encoding/json writes the value.
func (i Item[T]) Extend(name string, value any) Item[T] { i.extend(name, value); return i }
