package wire_test

import (
	"errors"
	"fmt"

	"github.com/verbose-go/hypermedia/wire"
	"github.com/verbose-go/hypermedia/wire/edn"
)

func ExampleError() {
	var order struct{ Counts []uint8 }
	err := edn.Unmarshal([]byte("{:counts [1\n 300]}"), &order)
	if e, ok := errors.AsType[*wire.Error](err); ok {
		fmt.Println(e.Line, e.Column, e.Pointer, e.Err)
	}
	// Output: 2 2 /:counts/1 a Go uint8 cannot hold 300
}
