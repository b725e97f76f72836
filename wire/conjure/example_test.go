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

func ExampleMarshal() {
	type Loan struct {
		Book conjure.RID
		Note *string
		Tags []string
	}
	data, err := conjure.Marshal(Loan{Book: "ri.library..book.7"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(data))
	// Output: {"book":"ri.library..book.7","tags":[]}
}

func ExampleUnmarshal() {
	var loan struct {
		Days    int32
		Renewed bool
	}
	fmt.Println(conjure.Unmarshal([]byte(`{"days":14,"renewed":true,"new":1}`), &loan), loan)
	fmt.Println(conjure.Unmarshal([]byte(`{"days":14}`), &loan))
	// Output:
	// <nil> {14 true}
	// line 1, column 1: the required field "renewed" is missing
}

func ExampleParse() {
	t := conjure.MustParseType("map<integer, boolean>")
	v, err := conjure.Parse(t, []byte(`{"7":true}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %T\n", t.Key(), v.(conjure.Map)[0].Key)
	// Output: integer conjure.Integer
}

func ExampleParseDefinitions() {
	definitions, err := conjure.ParseDefinitions([]byte(`
types:
  definitions:
    objects:
      Loan:
        fields: {book: rid, days: integer}
`))
	if err != nil {
		log.Fatal(err)
	}
	loan, err := definitions.Type("Loan")
	if err != nil {
		log.Fatal(err)
	}
	v, err := conjure.Parse(loan, []byte(`{"book":"ri.library..book.7","days":14}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(loan.Members(), v.(conjure.Object).Get("days"))
	// Output: [book days] 14
}

func ExampleValueOf() {
	v, err := conjure.ValueOf(map[bool]struct{}{true: {}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(conjure.KindOf(v), v)
	// Output: set [true]
}

func ExampleAssign() {
	var days []int
	if err := conjure.Assign(conjure.Set{conjure.Integer(7), conjure.Integer(14)}, &days); err != nil {
		log.Fatal(err)
	}
	fmt.Println(days)
	// Output: [7 14]
}

func ExampleParsePlain() {
	v, err := conjure.ParsePlain(conjure.MustParseType("datetime"), "20240517T093000Z")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(conjure.FormatPlain(v))
	// Output: 2024-05-17T09:30:00Z <nil>
}

func ExampleParseError() {
	failure, err := conjure.ParseError([]byte(`{"errorCode":"NOT_FOUND","errorName":"Library:BookNotFound",
		"errorInstanceId":"0b7e3c52-91aa-4d0e-8f11-5c6d7e8f9a0b","parameters":{"shelf":3}}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(failure.Code.Status(), failure.Parameters["shelf"])
	fmt.Println(failure)
	// Output:
	// 404 3
	// Library:BookNotFound (NOT_FOUND, instance 0b7e3c52-91aa-4d0e-8f11-5c6d7e8f9a0b)
}
