package edn_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/edn"
)

// Digits alone are read by a shortcut, and digits with a sign are not.
func TestShortIntegersAgreeWithSignedOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 5000 {
		digits := make([]byte, 1+random.IntN(21))
		for i := range digits {
			digits[i] = "0199"[random.IntN(4)]
		}
		got, err := edn.Parse(digits)
		want, wantErr := edn.Parse(append([]byte("+"), digits...))
		if (err == nil) != (wantErr == nil) || fmt.Sprintf("%T %[1]v", got) != fmt.Sprintf("%T %[1]v", want) {
			t.Fatalf("%s: got %v (%v), want %v (%v)", digits, got, err, want, wantErr)
		}
	}
}

// A text that is long for its limit is counted before it is built. That count must refuse nothing that fits.
func TestCountingAheadIsExact(t *testing.T) {
	pieces := []struct {
		text     string
		elements int
	}{
		{"1 ", 1}, {"()", 1}, {`"\" 1 2 \""`, 1}, {`\] `, 1}, {":k ", 1}, {"##Inf ", 1},
		{"[a b]", 3}, {"#{1}", 2}, {"{a b}", 3}, {"; 1 2\n", 0},
	}
	random := rand.New(rand.NewPCG(1, 0))
	for range 1000 {
		src, elements := "[0 ", 2
		for range random.IntN(6) {
			piece := pieces[random.IntN(len(pieces))]
			src += piece.text
			elements += piece.elements
		}
		src += "]" + strings.Repeat(" ", 100*random.IntN(2))
		for _, most := range []int{elements - 1, elements} {
			_, err := edn.Options{Limits: limits.Config{Elements: most}}.Parse([]byte(src))
			if most == elements && err != nil || most < elements && !errors.As(err, new(*limits.Error)) {
				t.Fatalf("%s has %d elements, and within %d gave %v", src, elements, most, err)
			}
		}
	}
}
