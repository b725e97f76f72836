package convert_test

import (
	"fmt"

	"github.com/verbose-go/hypermedia/convert"
)

func ExampleLoss() {
	fmt.Println(convert.Loss{Pointer: "/verbose/actions/0", Reason: "the format has no forms"})
	// Output: at /verbose/actions/0: the format has no forms
}
