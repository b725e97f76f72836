package verbose_test

import (
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/verbose-go/hypermedia/verbose"
)

func ExampleParse() {
	doc, err := verbose.Parse([]byte(`{"verbose": {"links": [{"rels": ["next"], "href": "/orders?page=2"}]}}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(doc.Link(verbose.ByRel("next")).Href)

	_, err = verbose.Parse([]byte(`{"verbose": {"links": [{"href": 2}]}}`))
	if fault, ok := errors.AsType[*verbose.ShapeError](err); ok {
		fmt.Println("wrong shape at", fault.Pointer)
	}
	// Output:
	// /orders?page=2
	// wrong shape at /verbose/links/0/href
}

func ExampleMarshal() {
	var doc verbose.Document
	doc.Root.Href = "/orders/7"
	if err := doc.Root.SetProperty("total", 30); err != nil {
		log.Fatal(err)
	}
	data, err := verbose.Marshal(&doc)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(data))
	// Output: {"verbose":{"href":"/orders/7","properties":{"total":30}}}
}

func ExampleDocument_Walk() {
	doc, err := verbose.Parse([]byte(`{"verbose": {"includes": [{"links": [{"rels": ["up"], "href": "/"}]}]}}`))
	if err != nil {
		log.Fatal(err)
	}
	for at := range doc.Walk() {
		fmt.Println(at.Pointer(), at.Kind())
	}
	// Output:
	// /verbose resource
	// /verbose/includes/0 resource
	// /verbose/includes/0/links/0 link
}

// Drafts before version 0.4 had one list of transitions.
func ExampleUpgrade() {
	old, err := verbose.Parse([]byte(`{"verbose": {"transitions": [
		{"name": "pay", "method": "POST", "href": "/payments"}]}}`))
	if err != nil {
		log.Fatal(err)
	}
	action := verbose.Upgrade(old).Root.Actions[0]
	fmt.Println(action.Name, action.Method, action.Href)
	// Output: pay POST /payments
}

func ExampleValue() {
	order, err := verbose.ParseValue([]byte(`{"total": 30.00, "customer": {"name": "Ada"}}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(order.Get("customer", "name").Text())
	fmt.Println(order.Get("note").Exists())
	fmt.Println(order.With("note", verbose.StringValue("gift")))
	// Output:
	// Ada
	// false
	// {"total":30.00,"customer":{"name":"Ada"},"note":"gift"}
}

func ExampleWriteIndented() {
	var doc verbose.Document
	doc.Root.Href = "/orders/7"
	if err := verbose.WriteIndented(os.Stdout, &doc); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {
	//   "verbose": {
	//     "href": "/orders/7"
	//   }
	// }
}

func ExampleNode_Members() {
	link := &verbose.Link{Rels: []string{"next"}, Href: "/orders?page=2"}
	for name, member := range verbose.NodeOf(link).Members() {
		fmt.Println(name, member.Value())
	}
	// Output:
	// rels ["next"]
	// href "/orders?page=2"
}
