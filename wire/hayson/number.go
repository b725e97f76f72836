package hayson

import (
	"math"
	"strconv"

	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

var specials = scalar.Specials{"INF", "-INF", "NaN"}

// Number is a number with an optional unit. NaN cannot have one.
//
// A number that was read with more precision than Val holds, such as 9007199254740993,
// remembers its digits, and is written with them for as long as Val stays the same.
type Number struct {
	Val    float64
	Unit   string
	digits string
}

// parseNumber is given a JSON number.
func parseNumber(digits string, maxDigits int) (Number, error) {
	f, err := scalar.ParseFloat(digits, maxDigits)
	if err != nil || digits == "0" || scalar.IsExact(f, digits) {
		return Number{Val: f}, err
	}
	return Number{Val: f, digits: digits}, nil
}

// Digits returns the exact value as a JSON number, or INF, -INF or NaN.
func (n Number) Digits() string {
	if !scalar.IsFinite(n.Val) {
		return specials.Word(n.Val)
	}
	return string(n.appendFinite(nil))
}

func (n Number) appendFinite(dst []byte) []byte {
	if n.digits != "" {
		if f, _ := strconv.ParseFloat(n.digits, 64); f == n.Val {
			return append(dst, n.digits...)
		}
	}
	return scalar.AppendNumber(dst, n.Val)
}

// isSmallInteger reports whether the number is whole, and so small that a float holds every such number.
func (n Number) isSmallInteger() bool {
	return n.digits == "" && n.Val == math.Trunc(n.Val) && math.Abs(n.Val) <= 1<<53 && (n.Val != 0 || !math.Signbit(n.Val))
}
