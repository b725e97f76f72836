// Package verbose is the typed model of the Verbose hypermedia format, version 0.4,
// with its reader and writer.
//
// # Terms
//
// A [Document] holds one root [Resource]. An item is any object that the format
// defines: a Resource, [Link], [Query], [Action], [TemplatedLink], [TemplatedAction],
// [Template], [Field], [Option], [Semantic] or [Prefix]. A transition is an item that
// describes a request. Free-form JSON, such as a resource's properties, is a [Value].
// A [Place] is an item together with where it stands, which decides what its prefixes mean.
//
// # Nothing is lost
//
// [Parse] then [Marshal] gives the same JSON value for a valid document. Unknown members
// stay, numbers keep their digits and properties their order. A nil slice is an absent
// member and an empty one is []. An empty string is an absent member, unless it was read
// as "" or [Common.KeepEmpty] names it.
//
// The model's types also work with encoding/json.
//
// # Concurrency
//
// Any number of goroutines may read a document that nobody is changing.
package verbose

// MediaType is the media type of a Verbose document. It is not registered with IANA.
const MediaType = "application/vnd.verbose+json"

// Version is the version of the format that this package implements.
const Version = "0.4"
