package edn_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/verbose-go/hypermedia/wire/edn"
)

func TestAValuePrintsAsEDN(t *testing.T) {
	for _, text := range []string{
		`true`, `"a\"b"`, `\newline`, `(1 :a)`, `{:a 1}`, `#{1}`,
		`#inst "1985-04-12T23:20:50.52Z"`, `#uuid "f81d4fae-7dec-11d0-a765-00a0c91e6bf6"`,
	} {
		value, err := edn.Parse([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		printed := fmt.Sprint(value)
		back, err := edn.Parse([]byte(printed))
		if err != nil || !edn.Equal(back, value) {
			t.Errorf("%s prints as %s, which reads as %v, %v", text, printed, back, err)
		}
	}
}

func TestABigIntKeepsItsNumber(t *testing.T) {
	number := new(big.Int).Lsh(big.NewInt(-1), 64)
	value := edn.NewBigInt(number)
	if value.String() != "-18446744073709551616N" || value.Int().Cmp(number) != 0 {
		t.Errorf("got %v, and %v back", value, value.Int())
	}
}

func TestValueOfASliceIsAVector(t *testing.T) {
	value, err := edn.ValueOf([]int{1, 2})
	if err != nil || !edn.Equal(value, edn.Vector{edn.Int(1), edn.Int(2)}) || edn.KindOf(value) != edn.KindVector {
		t.Errorf("got %#v, %v", value, err)
	}
}
