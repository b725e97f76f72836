package mapping

import (
	"fmt"
	"math"
	"math/big"
	"reflect"
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

// String returns the number as JSON would have it, if it is finite.
func (n Number) String() string {
	switch {
	case n.Digits != "":
		return n.Digits
	case !n.IsFloat:
		return strconv.FormatInt(n.Int, 10)
	case scalar.IsFinite(n.Float):
		return string(scalar.AppendFloat(nil, n.Float))
	}
	return fmt.Sprint(n.Float)
}

func (n Number) misfit(rv reflect.Value) error {
	return fmt.Errorf("a Go %s cannot hold %s", rv.Type(), text.Shorten(n.String(), 40))
}

func (n Number) store(rv reflect.Value, class Class, maxDigits int) error {
	small := n.Digits == "" && !n.IsFloat
	switch {
	case class == Int && small && !rv.OverflowInt(n.Int):
		rv.SetInt(n.Int)
	case class == Uint && small && n.Int >= 0 && !rv.OverflowUint(uint64(n.Int)):
		rv.SetUint(uint64(n.Int))
	case class == Float:
		return n.storeFloat(rv, maxDigits)
	case n.IsFloat && (class == Int || class == Uint || class == BigInt):
		return fmt.Errorf("cannot read the float %s into a Go %s", n, rv.Type())
	case n.IsFloat && class == BigFloat && !math.IsNaN(n.Float):
		rv.Addr().Interface().(*big.Float).SetFloat64(n.Float)
	case n.IsFloat && !scalar.IsFinite(n.Float):
		return n.misfit(rv)
	case class == JSONNumber:
		rv.SetString(n.String())
	default:
		return n.storeExact(rv, class, maxDigits)
	}
	return nil
}

func (n Number) storeFloat(rv reflect.Value, maxDigits int) (err error) {
	f := n.Float
	if n.Digits != "" {
		if f, err = scalar.ParseFloat(n.Digits, maxDigits); err != nil {
			return err
		}
	} else if !n.IsFloat {
		f = float64(n.Int)
	}
	// OverflowFloat would refuse the shortest spelling of the largest float32, which is a little above it.
	if rv.Kind() == reflect.Float32 && scalar.IsFinite(f) && math.Abs(f) >= 0x1p128-0x1p103 {
		return n.misfit(rv)
	}
	rv.SetFloat(f)
	return nil
}

func (n Number) storeExact(rv reflect.Value, class Class, maxDigits int) error {
	digits := n.String()
	if err := scalar.CheckDigits(digits, maxDigits); err != nil {
		return err
	}
	_, exponent := scalar.CutExponent(digits)
	if e, err := strconv.Atoi(exponent); err != nil || e > maxDigits || e < -maxDigits {
		return fault.Limit(limits.Digits, maxDigits)
	}
	exact, ok := new(big.Rat).SetString(digits)
	whole := ok && exact.IsInt()
	switch {
	case ok && class == BigRat:
		rv.Addr().Interface().(*big.Rat).Set(exact)
	case ok && class == BigFloat:
		rv.Addr().Interface().(*big.Float).SetRat(exact)
	case whole && class == BigInt:
		rv.Addr().Interface().(*big.Int).Set(exact.Num())
	case whole && class == Int && exact.Num().IsInt64() && !rv.OverflowInt(exact.Num().Int64()):
		rv.SetInt(exact.Num().Int64())
	case whole && class == Uint && exact.Num().IsUint64() && !rv.OverflowUint(exact.Num().Uint64()):
		rv.SetUint(exact.Num().Uint64())
	default:
		return n.misfit(rv)
	}
	return nil
}

// numberOf is the reverse of store.
func numberOf(rv reflect.Value, class Class, maxDigits int) (Number, error) {
	switch class {
	case Int:
		return Number{Int: rv.Int()}, nil
	case Uint:
		if u := rv.Uint(); u <= math.MaxInt64 {
			return Number{Int: int64(u)}, nil
		}
		return Number{Digits: strconv.FormatUint(rv.Uint(), 10)}, nil
	case Float:
		f := rv.Float()
		if rv.Kind() == reflect.Float32 { // 0.1 stays 0.1
			f, _ = strconv.ParseFloat(strconv.FormatFloat(f, 'e', -1, 32), 64)
		}
		return Number{Float: f, IsFloat: true}, nil
	case JSONNumber:
		if rv.Len() == 0 {
			return Number{}, nil
		}
		if !jsontext.IsNumber(rv.String()) {
			return Number{}, fmt.Errorf("%s is not a number", text.Quote(rv.String()))
		}
		return Number{Digits: rv.String()}, scalar.CheckDigits(rv.String(), maxDigits)
	}
	n, err := bigNumberOf(addressOf(rv).Interface(), maxDigits)
	if err != nil {
		return n, err
	}
	return n, scalar.CheckDigits(n.Digits, maxDigits)
}

// bigNumberOf judges a number's size by its bits before it spends time on its digits.
func bigNumberOf(pointer any, maxDigits int) (Number, error) {
	fits := func(bits int) bool { return max(bits, -bits)/4 <= maxDigits }
	switch x := pointer.(type) {
	case *big.Int:
		if fits(x.BitLen()) {
			return Number{Digits: x.String()}, nil
		}
	case *big.Float:
		if x.IsInf() {
			return Number{Float: math.Inf(x.Sign()), IsFloat: true}, nil
		}
		if fits(x.MantExp(nil)) && fits(int(x.MinPrec()/2)) {
			return Number{Digits: x.Text('g', -1)}, nil
		}
	case *big.Rat:
		if fits(x.Num().BitLen()) && fits(x.Denom().BitLen()) {
			decimals, exact := x.FloatPrec()
			if !exact {
				return Number{}, fmt.Errorf("%s has no exact decimal form", text.Shorten(x.String(), 40))
			}
			return Number{Digits: x.FloatString(decimals)}, nil
		}
	}
	return Number{}, fault.Limit(limits.Digits, maxDigits)
}
