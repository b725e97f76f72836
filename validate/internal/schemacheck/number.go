package schemacheck

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// bound is minimum, maximum or one of their exclusive forms.
type bound struct {
	limit     string // a JSON number
	side      int    // 1 if a value must be above it, and -1 if below
	exclusive bool
	words     string
}

func (b bound) allows(number string) bool {
	order := jsontext.CompareNumbers(number, b.limit)
	return order == b.side || order == 0 && !b.exclusive
}

// decimal writes a fraction that came from a JSON number as one again, exactly.
func decimal(r *big.Rat) string {
	places, _ := r.FloatPrec()
	return r.FloatString(places)
}

// divisor is the value of multipleOf.
type divisor struct {
	exact *big.Rat
	text  string
}

func divisorOf(r *big.Rat) *divisor {
	if r == nil {
		return nil
	}
	return &divisor{r, decimal(r)}
}

// dividesShort is divides for numbers of a few digits and no exponent. For others it is not sure.
func (d *divisor) dividesShort(number string) (divides, sure bool) {
	const mostDigits = 9 // so that a number fits in 64 bits once it is scaled
	scaled := func(s string) (int64, bool) {
		whole, fraction, _ := strings.Cut(strings.TrimPrefix(s, "-"), ".")
		if len(whole) > mostDigits || len(fraction) > mostDigits || strings.ContainsAny(s, "eE") {
			return 0, false
		}
		var n int64
		for _, digit := range []byte(whole + fraction + "000000000"[len(fraction):]) {
			n = n*10 + int64(digit-'0')
		}
		return n, true
	}
	dividend, isShort := scaled(number)
	by, isShortToo := scaled(d.text)
	if !isShort || !isShortToo || by == 0 {
		return false, false
	}
	return dividend%by == 0, true
}

func (d *divisor) divides(number string) bool {
	value, ok := new(big.Rat).SetString(number)
	return ok && d.exact.Sign() != 0 && value.Quo(value, d.exact).IsInt()
}

// arithmeticSteps is the cost of computing with fractions of so many digits.
func arithmeticSteps(digits int) int64 {
	n := int64(min(digits, 1<<30))
	return 40 + n + n*n/4096
}

// isInteger reports whether a JSON number has no fraction, as 1.0 and 1e2 have none.
func isInteger(number string) bool {
	if !strings.ContainsAny(number, ".eE") {
		return true
	}
	// The key is sign.DIGITSeEXPONENT, for the number 0.DIGITS times ten to that exponent.
	_, key, _ := strings.Cut(jsontext.NumberKey(number), ".")
	digits, exponent, _ := strings.Cut(key, "e")
	return digits == "" || jsontext.CompareNumbers(exponent, strconv.Itoa(len(digits))) >= 0
}

// digitsOf counts the digits that a number has once its exponent is written out.
func digitsOf(number string) int {
	shift := 0
	if e := strings.IndexAny(number, "eE"); e >= 0 {
		var err error
		shift, err = strconv.Atoi(strings.TrimLeft(number[e+1:], "+-"))
		if err != nil || shift > math.MaxInt-len(number) {
			return math.MaxInt
		}
		number = number[:e]
	}
	return len(number) - strings.Count(number, "-") - strings.Count(number, ".") + shift
}
