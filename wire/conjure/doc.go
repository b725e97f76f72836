// Package conjure reads and writes the wire formats of Conjure (https://github.com/palantir/conjure).
//
// Conjure's JSON does not say what its values are, so reading needs a [Type]. [Unmarshal] and
// [Marshal] take it from a Go type. [Parse] is given one, from [ParseType] or from the
// [Definitions] in a Conjure YAML file, and returns a [Value].
//
// There are three formats. JSON is for bodies. Plain ([ParsePlain], [FormatPlain]) is for
// paths, queries and headers. [Canonical] gives equal values the same text, and decides [Equal].
//
// Reading is a client's by default, and ignores unknown fields of objects. A server
// sets [Options].Strict to refuse them. Both keep unknown enum values and union variants.
//
// # Go values
//
// Go values map by the rules in package wire, with these types:
//
//	string, bool, []byte, time.Time    string, boolean, binary, datetime
//	int8 to int32, uint8, uint16       integer
//	other integers, big.Int            safelong
//	float32, float64                   double
//	[RID], [UUID], [BearerToken], [Enum]   rid, uuid, bearertoken, an enum
//	[Any], json.Number, any            any
//	json.RawMessage                    any, which may also be null
//	*T                                 optional<T>
//	[]T, map[T]struct{}, map[K]V       list<T>, set<T>, map<K, V>
//	a struct                           an object, or a union if it embeds [OneOf]
//
// A field is required unless it is a pointer, a collection, or has omitempty or omitzero.
// In a conjure tag the option set makes a slice a set, and the options integer, rid, uuid,
// bearertoken and enum give the type of a field or of its elements. A Go type can name its
// own Conjure type by implementing [Typer].
//
// An error body is an [Error]. Errors in reading and writing are of type *wire.Error.
package conjure
