package eva_test

import (
	"fmt"
	"log"

	"github.com/verbose-go/hypermedia/wire/eva"
)

func ExampleOptions_Marshal() {
	request := struct{ Reference eva.ConnectionRef }{eva.ConnectionRef{Label: "shop"}}
	data, err := eva.Options{Params: eva.Params{Transport: eva.TransportFields}}.Marshal(request)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(data))
	// Output: {"meta":{"ver":1,"data-type":"fields"},"data":{"reference":{"tag":"eva.client.service/connection-ref","type":"v","value":["shop"]}}}
}

func ExampleParse() {
	fmt.Println(eva.Parse([]byte(`[1, {"type":"in","value":1}, {"type":"kw","value":"one"}]`)))
	// Output: [1.0 1 :one] <nil>
}
