package siren_test

import (
	"fmt"
	"log"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/convert/siren"
)

func Example() {
	doc, err := siren.Read([]byte(`{"actions": [{"name": "renew", "method": "POST", "href": "/7", "fields": [{"name": "weeks"}]}]}`), convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	doc.Root.Actions[0].BodyParams[0].Label = "Weeks"
	data, _, err := siren.Write(doc, convert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", data)
	// Output: {"actions":[{"name":"renew","method":"POST","href":"/7","fields":[{"name":"weeks","title":"Weeks"}]}]}
}
