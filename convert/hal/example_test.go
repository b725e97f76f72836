package hal_test

import (
	"fmt"
	"log"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/convert/hal"
)

func Example() {
	doc, err := hal.Read([]byte(`{"_links": {"next": [{"href": "/2", "hreflang": "en"}]}}`), convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	doc.Root.Links[0].Href = "/3"
	data, _, err := hal.Write(doc, convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", data)
	// Output: {"_links":{"next":[{"href":"/3","hreflang":"en"}]}}
}
