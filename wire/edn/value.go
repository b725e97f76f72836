package edn

import (
	"time"

	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

// Value is an EDN element: a [Bool], [String], [Char], [Symbol], [Keyword], [Int],
// [BigInt], [Float], [Decimal], [List], [Vector], [Map], [Set], [Inst], [UUID] or
// [Tagged]. A nil Value is EDN's nil.
//
// Compare values with [Equal], not ==. Do not change one that is in a map or a set.
type Value interface {
	// String returns the element as EDN, for people. Unlike [Marshal] it does not report a malformed one.
	String() string
	kind() Kind
}

// Bool is true or false.
type Bool bool

// String is a string, in UTF-8.
type String string

// Char is a character: one code point that is no surrogate.
type Char rune

// Symbol is an identifier, such as "my.app/run".
type Symbol string

// Keyword is a keyword without its colon, such as "db/id".
type Keyword string

// Int is an integer.
type Int int64

// Float is a floating-point number.
type Float float64

// List is a sequence in parentheses.
type List []Value

// Vector is a sequence in square brackets.
type Vector []Value

// Inst is an instant, tagged #inst. It keeps its offset, which plays no part in equality.
type Inst struct{ Time time.Time }

// UUID is a UUID, tagged #uuid.
type UUID [16]byte

// Tagged is an element with a tag that is not built in.
type Tagged struct {
	Tag   Symbol // without the #
	Value Value
	// Result is what the tag's handler returned, if it has one. It is not written or compared.
	Result any
}

// ParseUUID reads the 8-4-4-4-12 form in either case.
func ParseUUID(s string) (UUID, error) { return scalar.ParseUUID(s) }

func (Bool) kind() Kind    { return KindBoolean }
func (String) kind() Kind  { return KindString }
func (Char) kind() Kind    { return KindChar }
func (Symbol) kind() Kind  { return KindSymbol }
func (Keyword) kind() Kind { return KindKeyword }
func (Int) kind() Kind     { return KindInteger }
func (BigInt) kind() Kind  { return KindBigInt }
func (Float) kind() Kind   { return KindFloat }
func (Decimal) kind() Kind { return KindDecimal }
func (List) kind() Kind    { return KindList }
func (Vector) kind() Kind  { return KindVector }
func (Map) kind() Kind     { return KindMap }
func (Set) kind() Kind     { return KindSet }
func (Inst) kind() Kind    { return KindInst }
func (UUID) kind() Kind    { return KindUUID }
func (Tagged) kind() Kind  { return KindTagged }

func (v Bool) String() string    { return show(v) }
func (v String) String() string  { return show(v) }
func (v Char) String() string    { return show(v) }
func (v Symbol) String() string  { return string(v) }
func (v Keyword) String() string { return ":" + string(v) }
func (v Int) String() string     { return show(v) }
func (v BigInt) String() string  { return v.Digits() + "N" }
func (v Float) String() string   { return show(v) }
func (v Decimal) String() string { return v.Digits() + "M" }
func (v List) String() string    { return show(v) }
func (v Vector) String() string  { return show(v) }
func (v Map) String() string     { return show(v) }
func (v Set) String() string     { return show(v) }
func (v Inst) String() string    { return show(v) }
func (v UUID) String() string    { return show(v) }
func (v Tagged) String() string  { return show(v) }
