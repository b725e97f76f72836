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

// A text that is long for its limit is counted before it is built. White space after it must not change the outcome.
func TestCountingAheadAgreesWithParsing(t *testing.T) {
	elements := []string{"1 ", "()", `"\" 1 2 \""`, `\] `, ":k ", "[a b]", "#{1}", "{a b}", "#_1 ", "#a/b 1 ", "; ]\n", "##Inf "}
	random := rand.New(rand.NewPCG(1, 0))
	for range 2000 {
		src := "[" + strings.Repeat("1()", 20)
		for range random.IntN(4) {
			src += elements[random.IntN(len(elements))]
		}
		src += "]"
		options := edn.Options{Limits: limits.Config{Elements: 40 + random.IntN(10)}}
		_, wantErr := options.Parse([]byte(src))
		_, err := options.Parse([]byte(src + strings.Repeat(" ", 100)))
		if errors.As(err, new(*limits.Error)) != errors.As(wantErr, new(*limits.Error)) {
			t.Fatalf("%s within %d elements: got %v, want %v", src, options.Limits.Elements, err, wantErr)
		}
	}
}
