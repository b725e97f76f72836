package jsonapi_test

import (
	"fmt"
	"log"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/convert/jsonapi"
)

func Example() {
	doc, err := jsonapi.Read([]byte(`{"data": {"type": "loans", "id": "7"}}`), convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := doc.Root.SetProperty("weeks", 2); err != nil {
		log.Fatal(err)
	}
	data, _, err := jsonapi.Write(doc, convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", data)
	// Output: {"data":{"type":"loans","id":"7","attributes":{"weeks":2}}}
}
