package verbose

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/limits"
)

// The parser would refuse what the count lets through, but only after building a document of that size.
func TestCountingAheadFindsEveryItem(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 300 {
		data := testkit.Bend(random, workload.Page(2, 1))
		doc, err := Parse(data)
		if err != nil {
			continue
		}
		items := len(slices.Collect(doc.Walk()))
		for _, most := range []int{items - 1, items} {
			p := parserOf(string(data), limits.Config{Items: most, Depth: 100})
			if got := p.exceedsItemLimit(); got != (items > most) {
				t.Fatalf("%d items under a limit of %d gave %v: %s", items, most, got, data)
			}
		}
	}
}
