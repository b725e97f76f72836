package transition

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// The rules in this file are those of JSON Schema that an HTML form lacks.

func (f *Field) checkTextFormat(v verbose.Value, plain string, budget *fieldrule.Budget) *FieldError {
	budget.Allow(f.rules.limits)
	switch format := f.rules.textFormat; {
	case format == nil:
	case format.Steps != nil && !budget.Spend(format.Steps(plain)):
		return f.pastBudget("format", budget)
	case !format.Takes(plain):
		return f.refuseValue("format", "must be "+format.Noun, v)
	}
	return nil
}

func (r *rules) restrictsNumbers() bool {
	return r.ExclusiveMin != "" || r.ExclusiveMax != "" || r.MultipleOf != ""
}

// checkNumber tests a number against its exclusive bounds, and what it must be a multiple of.
func (f *Field) checkNumber(v verbose.Value, budget *fieldrule.Budget) *FieldError {
	r, number := f.rules, v.String()
	if !r.restrictsNumbers() || v.Kind() != verbose.Number {
		return nil
	}
	most := r.limits.Digits
	switch {
	case max(len(number), len(r.ExclusiveMin), len(r.ExclusiveMax), len(r.MultipleOf)) > most:
		return f.pastLimit("type", &limits.Error{Limit: limits.Digits, Max: int64(most)})
	case r.ExclusiveMin != "" && jsontext.CompareNumbers(number, r.ExclusiveMin) <= 0:
		return f.refuseValue("exclusiveMin", "must be more than "+r.ExclusiveMin, v)
	case r.ExclusiveMax != "" && jsontext.CompareNumbers(number, r.ExclusiveMax) >= 0:
		return f.refuseValue("exclusiveMax", "must be less than "+r.ExclusiveMax, v)
	case !spendOnLong(budget, len(r.MultipleOf), stepsPerDividedByte):
		return f.pastBudget("multipleOf", budget)
	case r.MultipleOf != "" && !isMultiple(number, r.MultipleOf):
		return f.refuseValue("multipleOf", "must be a multiple of "+r.MultipleOf, v)
	}
	return nil
}

// isMultiple divides two JSON numbers exactly, so that 0.3 is a multiple of 0.1. The factor is not zero.
func isMultiple(number, factor string) bool {
	digits, exponent := splitDecimal(number)
	if digits.Sign() == 0 {
		return true
	}
	divisor, divisorExponent := splitDecimal(factor)
	shift := exponent.Sub(exponent, divisorExponent)
	if shift.Sign() < 0 {
		return false // it has a digit in a lower place than any multiple has
	}
	// The divisor has fewer factors of 2 and 5 than it has bits, so more tens than that change nothing.
	if enough := big.NewInt(int64(divisor.BitLen())); shift.Cmp(enough) > 0 {
		shift = enough
	}
	digits.Mul(digits, new(big.Int).Exp(big.NewInt(10), shift, nil))
	return digits.Rem(digits, divisor).Sign() == 0
}

// splitDecimal returns a JSON number as digits × 10^exponent, without its sign, and with no zero at the end of digits.
func splitDecimal(number string) (digits, exponent *big.Int) {
	mantissa, written, _ := strings.Cut(strings.ToLower(strings.TrimPrefix(number, "-")), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	significant := strings.TrimRight(whole+fraction, "0")
	digits, _ = new(big.Int).SetString(cmp.Or(significant, "0"), 10)
	exponent, _ = new(big.Int).SetString(cmp.Or(written, "0"), 10)
	return digits, exponent.Add(exponent, big.NewInt(int64(len(whole)-len(significant))))
}

// distinctValues finds repeats among JSON values, which are equal whatever the order of members or the form of numbers.
type distinctValues struct{ keys jsontext.Names }

// add reports false if an equal value has been added before.
func (seen *distinctValues) add(v verbose.Value) bool {
	_, repeated := seen.keys.Add(string(appendCanonical(nil, jsontext.Text(v).Tree())))
	return !repeated
}

// appendCanonical appends a text that two values share just when they are equal.
func appendCanonical(key []byte, value jsontext.Node) []byte {
	switch value.Kind() {
	case jsontext.Number:
		return append(key, jsontext.NumberKey(value.Raw())...)
	case jsontext.String:
		return jsontext.AppendString(key, value.Text())
	case jsontext.Array:
		key = append(key, '[')
		for _, element := range value.Elements() {
			key = append(appendCanonical(key, element), ',')
		}
		return append(key, ']')
	case jsontext.Object:
		members := value.Members()
		slices.SortFunc(members, func(a, b jsontext.Member) int { return strings.Compare(a.Name, b.Name) })
		key = append(key, '{')
		for _, m := range members {
			key = append(appendCanonical(jsontext.AppendString(key, m.Name), m.Value), ',')
		}
		return append(key, '}')
	}
	return append(key, value.Raw()...)
}

// checkUnique refuses a list in which an element repeats, if its field asks for that.
func (f *Field) checkUnique(list verbose.Value) *FieldError {
	if !f.rules.UniqueItems {
		return nil
	}
	seen := distinctValues{}
	for element := range list.Elements() {
		if !seen.add(element) {
			return f.refuse("uniqueItems", "must not have the same element twice")
		}
	}
	return nil
}
