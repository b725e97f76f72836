package media_test

import (
	"fmt"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/media"
)

func ExampleTable_Read() {
	body := []byte(`{"verbose": {"href": "/orders/7"}}`)
	doc, format, err := media.Default().Read(body, "application/json; charset=utf-8", convert.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(format.Name, doc.Root.Href)
	// Output: verbose /orders/7
}
