package hal_test

import (
	"fmt"
	"log"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/convert/hal"
)

func ExampleReadForms() {
	source := `{"_templates": {"renew": {"method": "POST", "target": "/7", "properties": [{"name": "weeks"}]}}}`
	doc, err := hal.ReadForms([]byte(source), convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	doc.Root.Actions[0].BodyParams[0].Label = "Weeks"
	data, _, err := hal.WriteForms(doc, convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", data)
	// Output: {"_templates":{"renew":{"method":"POST","target":"/7","properties":[{"name":"weeks","prompt":"Weeks"}]}}}
}
