package servertest_test

import (
	"fmt"
	"strings"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/server/servertest"
)

func ExampleAgree() {
	t := new(failures) // in a test, its *testing.T
	create := builder.Action("create", "POST", "/orders", builder.Integer("cups"))
	type order struct {
		Cups int `json:"cups"`
	}
	type misspelt struct {
		Cups int `json:"cupz"`
	}

	servertest.Agree[order](t, create)
	fmt.Println(len(*t), "failures")

	servertest.Agree[misspelt](t, create)
	fmt.Println("names the tag:", strings.Contains(strings.Join(*t, "\n"), "cupz"))
	// Output:
	// 0 failures
	// names the tag: true
}
