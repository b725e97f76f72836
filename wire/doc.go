// Package wire holds what the four encodings of typed values share: the [Error]
// that each returns, and the rules by which each maps Go values.
//
// The encodings are the packages edn, eva, hayson and conjure below this one. Each
// has Parse for its own typed values, Marshal and Unmarshal for yours, and an
// Options struct with the same methods, whose zero value is the default.
//
// # Go values
//
// Structs map as in encoding/json. A field's name comes from the format's own tag
// (edn, which Eva uses too, hayson or conjure), else from its json tag, else from
// its Go name in lower camel case, so that SiteID is "siteID" and URL is "url".
// Names match exactly. "-" leaves a field out, the options omitempty and omitzero
// work as they do there, and the fields of an embedded struct are promoted.
//
// Slices and arrays are sequences, a map with struct{} values is a set, and other
// maps are written in the order of their keys. time.Time, []byte, big.Int,
// big.Float, big.Rat and json.Number take the format's nearest type. A type may
// implement the format's Marshaler and Unmarshaler, or else encoding.TextMarshaler
// and encoding.TextUnmarshaler.
//
// A json.RawMessage is written as the value that its JSON stands for, and is read as
// the JSON of a value. So is a struct that shows its content only through MarshalJSON
// and UnmarshalJSON, such as verbose.Value. Each package says which JSON that is.
//
// An empty interface receives the format's own typed value. Null sets a pointer,
// interface, slice or map to nil and leaves anything else alone. A number that an
// integer cannot hold is an error, and so are two keys that fill one field or one
// map entry. A value that refers to itself is refused by the limit on depth.
package wire
