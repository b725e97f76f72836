package conjure_test

import (
	"slices"
	"testing"

	"github.com/verbose-go/hypermedia/wire/conjure"
)

func TestATypeAndAnObjectShowTheirParts(t *testing.T) {
	definitions, err := conjure.ParseDefinitions([]byte(`
types:
  definitions:
    default-package: example.shop
    objects:
      Order:
        fields:
          cups: integer
          extras: map<string, boolean>
`))
	if err != nil {
		t.Fatal(err)
	}
	order, err := definitions.Type("Order")
	if err != nil {
		t.Fatal(err)
	}
	if got := order.Members(); !slices.Equal(got, []string{"cups", "extras"}) {
		t.Errorf("the members are %q", got)
	}
	if key := order.Member("extras").Key(); key.String() != "string" || order.Key() != nil {
		t.Errorf("the map has the key %v, and the object %v", key, order.Key())
	}

	value, err := conjure.Parse(order, []byte(`{"cups": 2}`))
	object, _ := value.(conjure.Object)
	if err != nil || object.Get("cups") != conjure.Integer(2) || object.Get("price") != nil {
		t.Fatalf("got %#v, %v", value, err)
	}
	var cups int32
	if err := conjure.Assign(object.Get("cups"), &cups); err != nil || cups != 2 {
		t.Errorf("assigned %d, %v", cups, err)
	}
}

func TestTheTextOfAnErrorLeavesOutItsParameters(t *testing.T) {
	const id = "f81d4fae-7dec-11d0-a765-00a0c91e6bf6"
	parsed, err := conjure.ParseError([]byte(`{"errorCode": "NOT_FOUND", "errorName": "Shop:NoOrder",
		"errorInstanceId": "` + id + `", "parameters": {"customer": "Ada"}}`))
	if err != nil {
		t.Fatal(err)
	}
	if want := "Shop:NoOrder (NOT_FOUND, instance " + id + ")"; parsed.Error() != want {
		t.Errorf("got %q, want %q", parsed.Error(), want)
	}
}
