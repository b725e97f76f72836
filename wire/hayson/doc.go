// Package hayson reads and writes Hayson, the JSON encoding of Project Haystack 4.
//
// [Parse] gives a [Value], to be taken apart with a type switch. [Unmarshal] and
// [Marshal] work on your own types, by the rules in package wire. A grid's rows
// decode into a slice of structs, and [GridOf] makes a grid from one.
//
// # Go values
//
// A struct or a map is a dict, in which null is the same as absent. A Go string takes a
// str, a uri, a symbol or a ref's id, a bool takes a marker as true, and time.Time takes a
// dateTime or a date. []byte is a Base64 str. A unit is never dropped: a number that has
// one needs a [Number], or the option unit. A json.RawMessage holds Hayson.
//
// These options in a hayson tag choose what a field, or each element of it, is written as:
//
//	marker             a bool; false is left out
//	ref, symbol, uri   a string
//	date               a time.Time
//	unit=kW            a number, which must have that unit or none when it is read
//	grid               a slice of structs or maps
//
// Errors are of type *wire.Error.
package hayson
