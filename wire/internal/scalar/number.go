// Package scalar reads and writes the numbers, times, UUIDs and text that several formats spell alike.
package scalar

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
)

// CheckDigits refuses a number with more than most digits before its exponent, or in it.
func CheckDigits(number string, most int) error {
	if len(number) <= most {
		return nil
	}
	mantissa, exponent := CutExponent(number)
	if len(strings.TrimLeft(mantissa, "+-"))-strings.Count(mantissa, ".") > most || len(strings.TrimLeft(exponent, "+-")) > most {
		return fault.Limit(limits.Digits, most)
	}
	return nil
}

// CutExponent splits a number at its e. With none, the exponent is "0".
func CutExponent(number string) (mantissa, exponent string) {
	if i := strings.IndexAny(number, "eE"); i >= 0 {
		return number[:i], number[i+1:]
	}
	return number, "0"
}

// IsInteger reports whether a well-formed number has neither a fraction nor an exponent.
func IsInteger(number string) bool { return !strings.ContainsAny(number, ".eE") }

// ParseFloat returns the double nearest to a well-formed number.
func ParseFloat(number string, maxDigits int) (float64, error) {
	if err := CheckDigits(number, maxDigits); err != nil {
		return 0, err
	}
	f, err := strconv.ParseFloat(number, 64)
	if err != nil {
		return 0, fmt.Errorf("%s is too large for a 64-bit float", text.Shorten(number, 40))
	}
	return f, nil
}

// IsExact reports whether f, written with the fewest digits, has the value of a JSON number.
func IsExact(f float64, number string) bool {
	if len(number) <= 15 && math.Abs(f) > 1e-300 {
		return true // a double outside the subnormal range holds any 15 digits
	}
	return jsontext.CompareNumbers(strconv.FormatFloat(f, 'e', -1, 64), number) == 0
}

// IsFinite reports whether f is neither an infinity nor NaN.
func IsFinite(f float64) bool { return !math.IsInf(f, 0) && !math.IsNaN(f) }

// AppendNumber appends a finite f with the fewest digits, and an exponent only if it is very large or small.
func AppendNumber(dst []byte, f float64) []byte {
	if size := math.Abs(f); size == 0 || size >= 1e-6 && size < 1e21 {
		return strconv.AppendFloat(dst, f, 'f', -1, 64)
	}
	dst = strconv.AppendFloat(dst, f, 'e', -1, 64)
	if n := len(dst); dst[n-3] == '-' && dst[n-2] == '0' {
		dst = append(dst[:n-2], dst[n-1])
	}
	return dst
}

// AppendFloat is [AppendNumber] with ".0" after a whole number, so that it cannot be taken for an integer.
func AppendFloat(dst []byte, f float64) []byte {
	start := len(dst)
	if dst = AppendNumber(dst, f); slices.Contains(dst[start:], '.') || slices.Contains(dst[start:], 'e') {
		return dst
	}
	return append(dst, ".0"...)
}

// Specials are a format's words for positive infinity, negative infinity and NaN.
type Specials [3]string

// Parse returns the number that a word stands for.
func (s Specials) Parse(word string) (float64, bool) {
	if i := slices.Index(s[:], word); i >= 0 {
		return [...]float64{math.Inf(1), math.Inf(-1), math.NaN()}[i], true
	}
	return 0, false
}

// Word returns the word for a number that is not finite.
func (s Specials) Word(f float64) string {
	switch {
	case f > 0:
		return s[0]
	case f < 0:
		return s[1]
	}
	return s[2]
}
