package media_test

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func ExampleTable_Read() {
	body := []byte(`{"verbose": {"href": "/orders/7"}}`)
	doc, format, err := media.Default().Read(body, "application/json; charset=utf-8", convert.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(format.Name, doc.Root.Href)
	// Output: verbose /orders/7
}

func ExampleFormat() {
	uriList := media.Format{
		Name: "uri-list", MediaType: "text/uri-list",
		Read: func(data []byte, _ convert.Options) (*verbose.Document, error) {
			list := builder.New()
			for _, href := range strings.Fields(string(data)) {
				list.Link("item", href)
			}
			return list.Build()
		},
	}
	table := media.Default()
	table.Formats = append(table.Formats, uriList)

	doc, _, err := table.Read([]byte("/a\r\n/b\r\n"), "text/uri-list", convert.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(doc.Root.Links[1].Href)
	// Output: /b
}

func ExampleTable_types() {
	table := media.Default()
	table.Types = append(table.Types, transition.Type{
		Name: "acme:sku",
		Convert: func(v verbose.Value, _ limits.Config) (verbose.Value, error) {
			if !strings.HasPrefix(v.Text(), "SKU-") {
				return v, errors.New("must begin with SKU-")
			}
			return v, nil
		},
	})

	declared, _ := builder.Action("order", "POST", "/orders", builder.Typed("item", "acme:sku")).Build()
	order, _ := transition.Of(declared, table.TransitionOptions("", limits.Config{}))
	_, err := order.Request(context.Background(), map[string]string{"item": "tea"})
	if refused, ok := errors.AsType[*transition.FieldError](err); ok {
		fmt.Println(refused.Field, refused.Message)
	}
	// Output: item must begin with SKU-, not "tea"
}
