package convert_test

import (
	"fmt"
	"log"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/convert/hal"
	"github.com/verbose-go/hypermedia/convert/siren"
)

func Example() {
	data := []byte(`{"_links": {"self": {"href": "/loans/7"}, "find": {"href": "/loans/{id}", "templated": true}}, "fine": 0.50}`)

	doc, err := hal.Read(data, convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	entity, losses, err := siren.Write(doc, convert.Options{Base: "https://library.example/"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n%s\n", entity, losses)
	// Output:
	// {"properties":{"fine":0.50},"links":[{"rel":["self"],"href":"https://library.example/loans/7"}]}
	// [at /verbose/templatedLinks/0: Siren has no URI templates for forms]
}
