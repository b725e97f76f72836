package edn

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

var specials = scalar.Specials{"##Inf", "##-Inf", "##NaN"}

// BigInt is an integer with the suffix N, or one too large for an [Int]. Its zero value is 0N.
type BigInt struct{ digits string }

// NewBigInt returns x as an element.
func NewBigInt(x *big.Int) BigInt { return BigInt{x.String()} }

// Digits returns the integer in decimal, with no suffix.
func (v BigInt) Digits() string { return cmp.Or(v.digits, "0") }

// Int returns a new big.Int with the same value.
func (v BigInt) Int() *big.Int {
	x, _ := new(big.Int).SetString(v.Digits(), 10)
	return x
}

// Decimal is an exact number, with the suffix M. It keeps its digits and its scale, so 1.0M
// is not 1.00M, and a large exponent costs nothing. Its zero value is 0M. To compute
// with one, [Assign] it to a big.Rat, which holds it to the limit on digits.
type Decimal struct{ digits string }

// ParseDecimal reads a number such as 19.90 or 4.5e+43, with or without its M.
func ParseDecimal(s string) (Decimal, error) {
	digits, ok := numberDigits(strings.TrimSuffix(s, "M"))
	if !ok {
		return Decimal{}, fmt.Errorf("%s is not a decimal number", text.Quote(s))
	}
	if _, _, ok := splitDecimal(digits); !ok {
		return Decimal{}, fmt.Errorf("the exponent of %s does not fit 32 bits", text.Quote(s))
	}
	return Decimal{digits}, nil
}

// Digits returns the number as it was written, with no plus sign before it and no suffix.
func (v Decimal) Digits() string { return cmp.Or(v.digits, "0") }

// splitDecimal returns the integer and the power of ten that identify a decimal.
func splitDecimal(digits string) (unscaled string, power int64, ok bool) {
	mantissa, exponent := scalar.CutExponent(digits)
	power, err := strconv.ParseInt(exponent, 10, 32)
	whole, fraction, _ := strings.Cut(mantissa, ".")
	if unscaled = strings.TrimLeft(whole+fraction, "-0"); unscaled != "" && whole[0] == '-' {
		unscaled = "-" + unscaled
	}
	power -= int64(len(fraction))
	return unscaled, power, err == nil && power >= -math.MaxInt32
}

// numberDigits checks a number with no suffix. Without its plus sign, the grammar is JSON's.
func numberDigits(s string) (string, bool) {
	if len(s) > 1 && s[0] == '+' && s[1] != '-' {
		s = s[1:]
	}
	return s, jsontext.IsNumber(s)
}

// parseNumber reads a token that begins with a digit, or a sign and a digit.
func parseNumber(token string, maxDigits int) (Value, error) {
	if n, ok := shortInt(token); ok && len(token) <= maxDigits {
		return n, nil
	}
	body, suffix := token, token[len(token)-1]
	if suffix == 'N' || suffix == 'M' {
		body = token[:len(token)-1]
	}
	digits, ok := numberDigits(body)
	whole := ok && scalar.IsInteger(digits)
	if !ok || suffix == 'N' && !whole {
		return nil, badNumber(token)
	}
	if err := scalar.CheckDigits(digits, maxDigits); err != nil {
		return nil, err
	}
	switch {
	case suffix == 'M':
		return ParseDecimal(digits)
	case !whole:
		f, err := scalar.ParseFloat(digits, maxDigits)
		return Float(f), err
	case suffix != 'N':
		if n, err := strconv.ParseInt(digits, 10, 64); err == nil {
			return Int(n), nil
		}
	case digits == "-0":
		digits = "0"
	}
	return BigInt{digits}, nil
}

// shortInt reads the common case, digits that cannot overflow.
func shortInt(token string) (n Int, ok bool) {
	if len(token) > 18 || token[0] == '0' && len(token) > 1 {
		return 0, false
	}
	for i := range len(token) {
		if !isDigit(token[i]) {
			return 0, false
		}
		n = n*10 + Int(token[i]-'0')
	}
	return n, true
}

func badNumber(token string) error {
	advice, digits := "", strings.TrimLeft(token, "+-")
	switch {
	case strings.Contains(token, "/"):
		advice = ": EDN has no ratios"
	case strings.ContainsAny(token, "xXrR"):
		advice = ": EDN has only decimal numbers"
	case len(digits) > 1 && digits[0] == '0' && isDigit(digits[1]):
		advice = ": remove the leading zero"
	}
	return fmt.Errorf("%s is not a number%s", text.Quote(token), advice)
}
