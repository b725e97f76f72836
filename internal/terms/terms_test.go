package terms_test

import (
	"math/rand/v2"
	"testing"

	"github.com/verbose-go/hypermedia/internal/terms"
)

func TestIsMediaTypeAgreesWithMediaType(t *testing.T) {
	parts := []string{"text", "Z", "9", "/", "/", "/", ".", "+", "-", "*", " ", ";", ";a=b", "@", "[", "`", "{", ":", "é"}
	random := rand.New(rand.NewPCG(1, 0))
	accepted := 0
	for range 20_000 {
		s := ""
		for range random.IntN(6) {
			s += parts[random.IntN(len(parts))]
		}
		_, _, want := terms.MediaType(s)
		if got := terms.IsMediaType(s); got != want {
			t.Fatalf("%q: got %v, want %v", s, got, want)
		}
		if want {
			accepted++
		}
	}
	if accepted < 100 {
		t.Errorf("only %d were media types", accepted)
	}
}
