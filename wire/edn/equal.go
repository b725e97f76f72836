package edn

import (
	"hash/maphash"
	"math"
	"slices"
)

// Equal reports whether two values are equal by the rules of EDN. Numbers must have the
// same type and precision, a list equals a vector, maps and sets ignore order, and
// instants compare by time. 0.0 equals -0.0, and NaN equals NaN.
func Equal(a, b Value) bool {
	switch x := a.(type) {
	case nil, Bool, String, Char, Symbol, Keyword, Int, UUID:
		return a == b
	case Float:
		y, ok := b.(Float)
		return ok && (x == y || math.IsNaN(float64(x)) && math.IsNaN(float64(y)))
	case BigInt:
		y, ok := b.(BigInt)
		return ok && x.Digits() == y.Digits()
	case Decimal:
		y, ok := b.(Decimal)
		return ok && x.identity() == y.identity()
	case Inst:
		y, ok := b.(Inst)
		return ok && x.Time.Equal(y.Time)
	case Tagged:
		y, ok := b.(Tagged)
		return ok && x.Tag == y.Tag && Equal(x.Value, y.Value)
	case Map:
		y, ok := b.(Map)
		return ok && x.table.equal(y.table)
	case Set:
		y, ok := b.(Set)
		return ok && x.table.equal(y.table)
	}
	x, isSequence := sequence(a)
	y, ok := sequence(b)
	return isSequence && ok && slices.EqualFunc(x, y, Equal)
}

func sequence(v Value) ([]Value, bool) {
	switch v := v.(type) {
	case Vector:
		return v, true
	case List:
		return v, true
	}
	return nil, false
}

type decimalIdentity struct {
	unscaled string
	power    int64
}

func (v Decimal) identity() decimalIdentity {
	unscaled, power, _ := splitDecimal(v.Digits())
	return decimalIdentity{unscaled, power}
}

// seed differs from run to run, so that input cannot be made to collide.
var seed = maphash.MakeSeed()

func mix(a, b uint64) uint64 { return maphash.Comparable(seed, [2]uint64{a, b}) }

// hash gives equal values equal numbers. A map or set remembers its own, so the
// elements of nested sets are hashed once, not once for each level.
func hash(v Value) uint64 {
	switch v := v.(type) {
	case Bool:
		return mix(1, maphash.Comparable(seed, v))
	case String:
		return mix(2, maphash.String(seed, string(v)))
	case Char:
		return mix(3, uint64(v))
	case Symbol:
		return mix(4, maphash.String(seed, string(v)))
	case Keyword:
		return mix(5, maphash.String(seed, string(v)))
	case Int:
		return mix(6, uint64(v))
	case BigInt:
		return mix(7, maphash.String(seed, v.Digits()))
	case Float:
		if math.IsNaN(float64(v)) {
			return 8
		}
		return mix(8, maphash.Comparable(seed, v)) // the same for both zeros
	case Decimal:
		return mix(9, maphash.Comparable(seed, v.identity()))
	case Inst:
		return mix(mix(10, uint64(v.Time.Unix())), uint64(v.Time.Nanosecond()))
	case UUID:
		return mix(11, maphash.Comparable(seed, v))
	case Tagged:
		return mix(mix(12, hash(v.Tag)), hash(v.Value))
	case Map:
		return mix(13, v.table.hash())
	case Set:
		return mix(14, v.table.hash())
	}
	items, ok := sequence(v)
	if !ok {
		return 0
	}
	h := uint64(15)
	for _, item := range items {
		h = mix(h, hash(item))
	}
	return h
}
