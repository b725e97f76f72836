package vpath_test

import (
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

func TestSelectAllocatesNothingForAMatch(t *testing.T) {
	doc, err := verbose.Parse(workload.Page(500, 1))
	if err != nil {
		t.Fatal(err)
	}
	path := vpath.MustParse("#/includes[name=order].properties.customer.email")
	testkit.AllocatesAtMost(t, 10, func() {
		found := 0
		for m := range path.Select(doc) {
			if m.Value().Kind() == verbose.String {
				found++
			}
		}
		if found != 500 {
			t.Errorf("%d matches", found)
		}
	})
}
