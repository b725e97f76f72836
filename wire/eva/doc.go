// Package eva reads and writes the JSON form of EDN that the Eva client service defines.
//
// Its values are those of package edn, and your own types map as they do there: with edn
// tags, edn.Marshaler and edn.Unmarshaler. A value is written in one of three forms, by its
// [Verbosity], and all three are read. Only {"type":"in"} is an integer: a bare number is a float.
//
// Over HTTP a value travels in an envelope, whose [Transport] says how it is held. [Parse] and
// [Unmarshal] take a value with or without one, and [ParseEnvelope] insists on it. [Marshal]
// adds one when [Options] names a transport. [Params] holds the media type's parameters.
//
// [TempID], [Datom], [ConnectionRef], [SnapshotRef] and [Inline] are the service's tagged
// types. They work with package edn too.
//
// Errors are of type *wire.Error.
package eva
