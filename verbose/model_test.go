package verbose_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Reading goes by the slots and writing by hand, so this holds the two in step.
func TestEveryMemberOfEveryKindSurvives(t *testing.T) {
	samples := map[string]string{}
	for value, names := range map[string]string{
		`["a"]`:        "rels typesOf forEach requestTypes responseTypes mapsTo",
		`{"name":"a"}`: "meta errors properties extend",
		`"a"`:          "version id name title description label prefix href hreft method embedAs format value currentValue defaultValue",
	} {
		for name := range strings.FieldsSeq(names) {
			samples[name] = value
		}
	}
	for _, item := range []verbose.Item{
		&verbose.Resource{}, &verbose.Link{}, &verbose.Query{}, &verbose.Action{}, &verbose.TemplatedLink{}, &verbose.TemplatedAction{},
		&verbose.Template{}, &verbose.Field{}, &verbose.Option{}, &verbose.Semantic{}, &verbose.Prefix{},
	} {
		var members []string
		for _, name := range item.Kind().Members() {
			if samples[name] == "" {
				samples[name] = "[{}]"
			}
			members = append(members, fmt.Sprintf("%q:%s", name, samples[name]))
		}
		src := "{" + strings.Join(members, ",") + "}"
		err := json.Unmarshal([]byte(src), item)
		if got, _ := json.Marshal(verbose.Clone(item)); err != nil || string(got) != src || verbose.NodeOf(item).Unknown().Exists() {
			t.Errorf("%v: got %s, %v\nwant %s", item.Kind(), got, err, src)
		}
		if root, ok := item.(*verbose.Resource); ok {
			if got := len(slices.Collect((&verbose.Document{Root: *root}).Top().Children())); got != 12 {
				t.Errorf("a resource with one item in each of its 12 members has %d children", got)
			}
		}
	}
}

func TestPrefixesAndRels(t *testing.T) {
	doc := parse(t, wrap(`"links":[{"name":"n","rels":["p:Part"]},{"rels":["n","É"]}],"includes":[
		{"prefixes":[{"prefix":"p","href":"http://a/"},{"prefix":"http","href":"x"}]},{"prefixes":[{"prefix":"p","href":"http://b/"}]}]`))
	for ref, want := range map[string]string{"p:x:y": "http://a/x:y", "q:x": "q:x", "http://h": "http://h"} {
		if got := doc.Top().Expand(ref); got != want {
			t.Errorf("%s: got %s", ref, got)
		}
	}
	if got := doc.Top().Child("includes", 1).Expand("p:x"); got != "http://b/x" {
		t.Errorf("the nearest prefix lost: %s", got)
	}
	first := doc.Root.Links[0]
	if doc.Link(verbose.ByRel("HTTP://a/part")) != first || len(doc.Links(verbose.By("n"))) != 1 || doc.Link(verbose.ByRel("é")) != nil {
		t.Error("a selector picked the wrong link")
	}
}

func TestAModelThatContainsItself(t *testing.T) {
	doc := new(verbose.Document)
	doc.Root.Includes = []*verbose.Resource{&doc.Root, &doc.Root}
	if _, err := verbose.Marshal(verbose.Upgrade(doc).Clone()); !errors.As(err, new(*limits.Error)) {
		t.Errorf("got %v", err)
	}
}

func Example() {
	doc, err := verbose.Parse([]byte(`{"verbose": {
		"properties": {"id": 9007199254740993, "total": 30.00},
		"links": [{"rels": ["next"], "href": "/orders?page=2"}]}}`))
	if err != nil {
		panic(err)
	}
	var order struct{ ID int64 }
	if err := errors.Join(doc.Root.DecodeProperties(&order), doc.Root.SetProperty("paid", true)); err != nil {
		panic(err)
	}
	fmt.Println(order.ID, doc.Link(verbose.ByRel("next")).Href)
	fmt.Println(doc.Root.Properties)
	// Output:
	// 9007199254740993 /orders?page=2
	// {"id":9007199254740993,"total":30.00,"paid":true}
}

// A value that is long enough to nest too deep is written by another path than a short one.
func TestLongPropertiesAreWrittenWhole(t *testing.T) {
	source := `{"verbose":{"properties":{"a":"` + strings.Repeat("[", 2000) + `"},"links":[]}}`
	doc, err := verbose.Parse([]byte(source))
	if err != nil {
		t.Fatal(err)
	}
	if data, err := verbose.Marshal(doc); string(data) != source {
		t.Errorf("got %s, %v", data, err)
	}
}
