// Package edn reads and writes extensible data notation (https://github.com/edn-format/edn).
//
// [Parse] gives a [Value], to be taken apart with a type switch. [Unmarshal] and
// [Marshal] work on your own types, by the rules in package wire. A [Decoder] and an
// [Encoder] handle a stream. [Options] sets tag handlers, limits and pretty printing.
//
// Maps and sets keep their order, and take any value as a key or element. They compare
// by [Equal]: 1, 1N, 1.0 and 1M all differ, and a list equals a vector.
//
// # Go values
//
// A struct is a map with keyword keys; in reading, a string or a symbol names a field
// too. A Go string takes a string, keyword, symbol, character or UUID. time.Time is
// #inst, big.Int has the suffix N, big.Rat and big.Float have M, and []byte is a Base64
// string. A tag with no handler is looked through, unless the target is a [Value].
//
// These options in an edn tag choose what a field is written as:
//
//	keyword, symbol, uuid   a string, each string of a slice, or each key of a map
//	list, set               a slice or an array
//
// Errors are of type *wire.Error.
package edn

// MediaType is the media type of EDN.
const MediaType = "application/edn"
