package eva_test

import (
	"fmt"
	"log"

	"github.com/verbose-go/hypermedia/wire/edn"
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

func ExampleMarshal() {
	data, err := eva.Marshal(edn.Vector{edn.String("a"), edn.Keyword("b"), edn.Int(7)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(data))
	// Output: ["a",{"type":"kw","value":"b"},{"type":"in","value":7}]
}

func ExampleUnmarshal() {
	data := []byte(`{"tag":"db/id","type":"v","value":[{"type":"kw","value":"db.part/user"},{"type":"in","value":-1}]}`)
	var id eva.TempID
	if err := eva.Unmarshal(data, &id); err != nil {
		log.Fatal(err)
	}
	fmt.Println(id.Partition, *id.Number)
	// Output: :db.part/user -1
}

func ExampleParseEnvelope() {
	v, transport, err := eva.ParseEnvelope([]byte(`{"meta":{"ver":1,"data-type":"edn"},"data":"#{:a}"}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(transport, v)
	// Output: edn #{:a}
}

func ExampleParseContentType() {
	params, err := eva.ParseContentType("application/vnd.eva+json;data-type=struct;verbosity=long")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(params.Transport, params.Verbosity)
	// Output: struct long
}
