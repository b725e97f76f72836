package conjure

import (
	"time"

	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

// Value is a Conjure value: a [String], [Boolean], [Integer], [SafeLong], [Double], [Binary],
// [DateTime], [UUID], [RID], [BearerToken], [Any], [Enum], [List], [Set], [Map], [Object] or
// [Union]. An alias is the value that it stands for, and so is an optional; an absent one is
// nil. Compare values with [Equal], not ==.
type Value interface{ kind() Kind }

// String is a string, in UTF-8.
type String string

// Boolean is true or false.
type Boolean bool

// Integer is a signed integer of 32 bits.
type Integer int32

// SafeLong is an integer within ±(2⁵³−1).
type SafeLong int64

// Double is a floating-point number, which may be NaN or infinite.
type Double float64

// Binary is bytes.
type Binary []byte

// DateTime is an instant with its offset, which counts in equality.
type DateTime struct{ Time time.Time }

// UUID is a UUID.
type UUID [16]byte

// RID is a resource identifier, ri.service.instance.type.locator.
type RID string

// BearerToken is a token of RFC 6750, without the word Bearer.
type BearerToken string

// Any is a value of the type any, as JSON text. Its numbers keep their digits.
type Any string

// Enum is a value of an enum, known or not, in UPPER_SNAKE_CASE.
type Enum string

// List is a sequence.
type List []Value

// Set is a collection of distinct values. It keeps their order, which plays no part in equality.
type Set []Value

// Map has distinct keys, each a primitive other than any, or an enum. It keeps their order, which plays no part in equality.
type Map []Entry

// Entry is a member of a map. One whose value is nil is the same as none.
type Entry struct{ Key, Value Value }

// Object is the fields of an object. One that was read has every declared field, in declared order.
type Object []Field

// Field is a member of an object. Its value is nil if it is an absent optional.
type Field struct {
	Name  string
	Value Value
}

// Union is one variant of a union.
type Union struct {
	Variant string
	Value   Value
	Unknown bool // the type has no such variant, so Value is an Any
}

// Get returns the value of a field, or nil.
func (o Object) Get(name string) Value {
	for _, f := range o {
		if f.Name == name {
			return f.Value
		}
	}
	return nil
}

// ParseUUID reads the 8-4-4-4-12 form in either case.
func ParseUUID(s string) (UUID, error) { return scalar.ParseUUID(s) }

// String returns the 8-4-4-4-12 form in lower case.
func (id UUID) String() string { return scalar.FormatUUID(id) }

func (String) kind() Kind      { return KindString }
func (Boolean) kind() Kind     { return KindBoolean }
func (Integer) kind() Kind     { return KindInteger }
func (SafeLong) kind() Kind    { return KindSafeLong }
func (Double) kind() Kind      { return KindDouble }
func (Binary) kind() Kind      { return KindBinary }
func (DateTime) kind() Kind    { return KindDateTime }
func (UUID) kind() Kind        { return KindUUID }
func (RID) kind() Kind         { return KindRID }
func (BearerToken) kind() Kind { return KindBearerToken }
func (Any) kind() Kind         { return KindAny }
func (Enum) kind() Kind        { return KindEnum }
func (List) kind() Kind        { return KindList }
func (Set) kind() Kind         { return KindSet }
func (Map) kind() Kind         { return KindMap }
func (Object) kind() Kind      { return KindObject }
func (Union) kind() Kind       { return KindUnion }

// Kind is the name of a primitive, or of a way to make types.
type Kind string

// The kinds.
const (
	KindString      Kind = "string"
	KindBoolean     Kind = "boolean"
	KindInteger     Kind = "integer"
	KindSafeLong    Kind = "safelong"
	KindDouble      Kind = "double"
	KindBinary      Kind = "binary"
	KindDateTime    Kind = "datetime"
	KindUUID        Kind = "uuid"
	KindRID         Kind = "rid"
	KindBearerToken Kind = "bearertoken"
	KindAny         Kind = "any"
	KindEnum        Kind = "enum"
	KindOptional    Kind = "optional"
	KindList        Kind = "list"
	KindSet         Kind = "set"
	KindMap         Kind = "map"
	KindObject      Kind = "object"
	KindUnion       Kind = "union"
)

// Primitives lists the kinds whose names are types by themselves, for [ParseType].
func Primitives() []Kind {
	return []Kind{
		KindString, KindBoolean, KindInteger, KindSafeLong, KindDouble, KindBinary,
		KindDateTime, KindUUID, KindRID, KindBearerToken, KindAny,
	}
}

// KindOf returns the kind of a value, which for nil is [KindOptional].
func KindOf(v Value) Kind {
	if v == nil {
		return KindOptional
	}
	return v.kind()
}

// hasPlainForm reports whether a value of the kind can be a key or a parameter.
func (k Kind) hasPlainForm() bool {
	return k != KindAny && k != KindObject && k != KindUnion && !k.mayBeOmitted()
}

// mayBeOmitted reports whether a field of the kind may be missing or null.
func (k Kind) mayBeOmitted() bool {
	return k == KindOptional || k == KindList || k == KindSet || k == KindMap
}

// noun returns the kind as it stands in a sentence.
func (k Kind) noun() string {
	switch k {
	case KindAny, KindBinary:
		return "a value of type " + string(k)
	case KindInteger, KindEnum, KindOptional, KindObject:
		return "an " + string(k)
	}
	return "a " + string(k)
}
