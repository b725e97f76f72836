package conjure_test

import (
	"fmt"
	"log"

	"github.com/verbose-go/hypermedia/wire/conjure"
)

func ExampleOptions_Unmarshal() {
	var loan struct {
		Book conjure.RID
		Days int32
	}
	server := conjure.Options{Strict: true}
	fmt.Println(server.Unmarshal([]byte(`{"book":"ri.library..book.7","dayz":14}`), &loan))
	// Output: line 1, column 37, at /dayz: the field "dayz" is unknown; did you mean "days"?
}

func ExampleCanonical() {
	v, err := conjure.Parse(conjure.MustParseType("set<double>"), []byte(`[2.50, 1]`))
	if err != nil {
		log.Fatal(err)
	}
	data, _ := conjure.Canonical(v)
	fmt.Println(string(data))
	// Output: [1.0,2.5]
}
