package builder_test

import (
	"fmt"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/verbose"
)

func Example() {
	doc, err := builder.At("/customers").
		Add(builder.Template("update", "PUT", builder.Text("name")).ForEach("#/includes[rel=item]")).
		Include("item", builder.At("/customers/1").Property("name", "Ada")).
		Build()
	if err != nil {
		panic(err)
	}
	data, _ := verbose.Marshal(doc)
	fmt.Println(string(data))
	// Output:
	// {"verbose":{"version":"0.4","href":"/customers","templates":[{"name":"update","forEach":["#/includes[rel=item]"],"method":"PUT","fields":[{"name":"name","typesOf":["string"]}]}],"includes":[{"rels":["item"],"href":"/customers/1","properties":{"name":"Ada"}}]}}
}

func ExampleResource_Build() {
	_, err := builder.New().Add(builder.Template("create", "PSOT")).Build()
	fmt.Println(err)
	// Output: at /verbose/templates/0/method: "PSOT" is not an HTTP method; did you mean "POST"?
}
