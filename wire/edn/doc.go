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
// A json.RawMessage is written as the EDN of its JSON: an object is a map with string keys,
// and an array a vector. In reading it receives what encoding/json would write for the element.
//
// These options in an edn tag choose what a field is written as:
//
//	keyword, symbol, uuid   a string, each string of a slice, or each key of a map
//	list, set               a slice or an array
//
// # Values in encoding/json
//
// encoding/json writes a [Value] with all its content, or fails. A map is an object, and a set
// an array. A keyword, symbol, character, instant or UUID is a string, and every number keeps
// its digits. A [Tagged] is an object with the members of that struct. NaN and the infinities
// fail, as does a key that is nil, tagged or a collection, or that has the same text as another.
//
// Errors are of type *wire.Error.
package edn

// MediaType is the media type of EDN.
const MediaType = "application/edn"
