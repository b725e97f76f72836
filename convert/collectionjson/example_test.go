package collectionjson_test

import (
	"fmt"
	"log"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/convert/collectionjson"
)

func Example() {
	doc, err := collectionjson.Read([]byte(`{"collection": {"items": [{"href": "/7"}, {"href": "/8"}]}}`), convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	doc.Root.Includes = doc.Root.Includes[1:]
	data, _, err := collectionjson.Write(doc, convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", data)
	// Output: {"collection":{"items":[{"href":"/8"}]}}
}
