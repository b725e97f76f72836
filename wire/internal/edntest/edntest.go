// Package edntest makes random values for the property tests of the encodings.
package edntest

import (
	"math"
	"time"

	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/wire/edn"
)

// Float makes any double, the infinities and NaN among them.
func Float() *rapid.Generator[float64] {
	return rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1), math.Copysign(0, -1)}))
}

// Time makes an instant with nanoseconds and an offset.
func Time() *rapid.Generator[time.Time] {
	return rapid.Custom(func(t *rapid.T) time.Time {
		zone := time.FixedZone("", 1800*rapid.IntRange(-24, 28).Draw(t, "offset"))
		return time.Unix(rapid.Int64Range(-6e10, 2e11).Draw(t, "seconds"), rapid.Int64Range(0, 1e9-1).Draw(t, "nanos")).In(zone)
	})
}

func plain(kind edn.Kind, pattern string) *rapid.Generator[edn.Value] {
	return rapid.Map(rapid.StringMatching(pattern), func(s string) edn.Value {
		v, _ := edn.ParsePlain(kind, s) // nil if the pattern spells "nil"
		return v
	})
}

// Value makes an EDN value of any kind, nested at most that deep.
func Value(depth int) *rapid.Generator[edn.Value] {
	const name = `[a-zé*<][a-z0-9#:'.-]{0,4}`
	kinds := []*rapid.Generator[edn.Value]{
		rapid.SampledFrom([]edn.Value{nil, edn.Bool(true), edn.Bool(false)}),
		rapid.Map(rapid.String(), func(s string) edn.Value { return edn.String(s) }),
		rapid.Map(rapid.Rune(), func(r rune) edn.Value { return edn.Char(r) }),
		rapid.Map(rapid.Int64(), func(n int64) edn.Value { return edn.Int(n) }),
		rapid.Map(Float(), func(f float64) edn.Value { return edn.Float(f) }),
		rapid.Map(Time(), func(t time.Time) edn.Value { return edn.Inst{Time: t} }),
		plain(edn.KindSymbol, name+`(/`+name+`)?`),
		plain(edn.KindKeyword, name+`(/`+name+`)?`),
		plain(edn.KindBigInt, `-?[1-9]\d{0,30}`),
		plain(edn.KindDecimal, `-?\d(\.\d{1,20})?(e-?\d{1,8})?`),
		plain(edn.KindUUID, `[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}`),
	}
	if depth == 0 {
		return rapid.OneOf(kinds...)
	}
	inner := Value(depth - 1)
	items := rapid.SliceOfN(inner, 0, 6)
	return rapid.OneOf(
		rapid.OneOf(kinds...),
		rapid.Map(items, func(items []edn.Value) edn.Value { return edn.Vector(items) }),
		rapid.Map(items, func(items []edn.Value) edn.Value { return edn.List(items) }),
		rapid.Map(inner, func(v edn.Value) edn.Value { return edn.Tagged{Tag: "my/tag", Value: v} }),
		rapid.Map(items, func(items []edn.Value) edn.Value {
			set, _ := edn.NewSet(items...) // empty if two are equal
			return set
		}),
		rapid.Map(items, func(items []edn.Value) edn.Value {
			m, _ := edn.NewMap(items[len(items)%2:]...)
			return m
		}),
	)
}
