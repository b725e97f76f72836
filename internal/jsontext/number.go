package jsontext

import (
	"cmp"
	"strconv"
	"strings"
)

// IsNumber reports whether s is exactly one JSON number.
func IsNumber(s string) bool {
	end, ok := numberEnd(s, 0)
	return ok && end == len(s)
}

// CompareNumbers orders two JSON numbers by their exact values. It works on the
// digits, so 1e999999999 costs no more than its length.
func CompareNumbers(a, b string) int {
	if a == b {
		return 0
	}
	if isNatural(a) && isNatural(b) {
		return compareIntegers(a, b)
	}
	x, y := splitNumber(a), splitNumber(b)
	if x.sign != y.sign {
		return cmp.Compare(x.sign, y.sign)
	}
	return x.sign * cmp.Or(compareIntegers(x.exponent, y.exponent), cmp.Compare(x.digits, y.digits))
}

// isNatural reports whether a JSON number is nothing but digits.
func isNatural(number string) bool {
	for i := range len(number) {
		if number[i]-'0' > 9 {
			return false
		}
	}
	return true
}

// NumberKey returns a text that two JSON numbers share just when their values are equal.
func NumberKey(number string) string {
	d := splitNumber(number)
	return strconv.Itoa(d.sign) + "." + d.digits + "e" + d.exponent
}

// decimal is sign × 0.digits × 10^exponent, with no zero at either end of digits.
type decimal struct {
	sign     int
	digits   string
	exponent string
}

func splitNumber(s string) decimal {
	sign, exponent := 1, "0"
	if s[0] == '-' {
		sign, s = -1, s[1:]
	}
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		s, exponent = s[:i], s[i+1:]
	}
	whole, fraction, _ := strings.Cut(s, ".")
	digits := strings.TrimLeft(whole+fraction, "0")
	if digits == "" {
		return decimal{}
	}
	return decimal{sign, strings.TrimRight(digits, "0"), add(exponent, int64(len(digits)-len(fraction)))}
}

// add sums an integer of any length and a small one, in linear time.
func add(integer string, small int64) string {
	digits := strings.TrimLeft(integer, "+-0")
	if len(digits) <= 18 {
		n, _ := strconv.ParseInt(integer, 10, 64)
		return strconv.FormatInt(n+small, 10)
	}
	sign := ""
	if integer[0] == '-' {
		sign, small = "-", -small
	}
	sum := []byte("0" + digits)
	for i := len(sum) - 1; small != 0; i-- {
		small += int64(sum[i] - '0')
		digit := (small%10 + 10) % 10
		sum[i], small = byte('0'+digit), (small-digit)/10
	}
	return sign + strings.TrimLeft(string(sum), "0")
}

func compareIntegers(a, b string) int {
	negative := strings.HasPrefix(a, "-")
	order := cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
	if negative != strings.HasPrefix(b, "-") {
		order = 1
	}
	if negative {
		return -order
	}
	return order
}
