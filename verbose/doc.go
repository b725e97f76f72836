// Package verbose is the typed model of the Verbose hypermedia format, version 0.4,
// with its reader and writer. A Verbose document is JSON that holds data, and also
// describes the requests that a client can make next:
//
//	{"verbose": {
//	  "href": "/orders/1",
//	  "properties": {"drink": "tea"},
//	  "links": [{"rels": ["collection"], "href": "/orders"}],
//	  "actions": [{"name": "pay", "method": "POST", "href": "/orders/1/payment"}]
//	}}
//
// [Parse] reads a document and [Marshal] writes one. To make a document, package builder
// is more convenient than these structs. docs/format.md explains the format.
//
// # Terms
//
// A [Document] holds one root [Resource]. An item is any object that the format
// defines: a Resource, [Link], [Query], [Action], [TemplatedLink], [TemplatedAction],
// [Template], [Field], [Option], [Semantic] or [Prefix]. A transition is an item that
// describes a request. Free-form JSON, such as a resource's properties, is a [Value].
//
// A [Place] is an item together with its position in a document. Some questions need
// that position, such as what the item's JSON Pointer is and which prefixes apply to it.
//
// # Nothing is lost
//
// If you parse a valid document and then marshal it, you get the same JSON value. Members
// that the format does not define are kept, numbers keep their digits, and properties
// keep their order.
//
// Marshal leaves out a member that is a nil slice, and writes an empty slice as []. It
// leaves out an empty string too, unless the member was read as "" or was passed to
// [Common.KeepEmpty].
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
