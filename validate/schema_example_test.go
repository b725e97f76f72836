package validate_test

import (
	"fmt"
	"log"

	"github.com/verbose-go/hypermedia/validate"
)

func ExampleCompileSchema() {
	houseStyle := []byte(`{"properties": {"verbose": {"required": ["title"]}}}`)
	document := []byte(`{"verbose": {"href": "/orders/7"}}`)

	compiled, err := validate.CompileSchema(houseStyle, validate.SchemaOptions{})
	if err != nil {
		log.Fatal(err)
	}
	validator := validate.Validator{Schemas: []*validate.CompiledSchema{compiled}}
	for _, finding := range validator.Validate(document) {
		fmt.Println(finding)
	}
	// Output: 1:13: error: the member "title" is missing [schema]
}
