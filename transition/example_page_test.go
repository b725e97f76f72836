package transition_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func ExampleView_Root() {
	ctx := context.Background()
	doc, err := verbose.Parse([]byte(`{"verbose": {
		"queries": [{"rels": ["search"], "href": "/products", "queryParams": [{"name": "q"}]}]
	}}`))
	if err != nil {
		log.Panic(err)
	}

	view := transition.NewView(doc, transition.Options{Base: "https://api.example/"})
	search, err := view.Root().One(ctx, verbose.By("search"))
	if err != nil {
		log.Panic(err)
	}
	req, err := search.Request(ctx, map[string]any{"q": "green tea"})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(req.Method, req.URL)
	// Output: GET https://api.example/products?q=green%20tea
}

func ExampleInputError() {
	ctx := context.Background()

	item, err := builder.Action("create", "POST", "/issues",
		builder.Text("title").Required(),
		builder.Integer("priority").Min(1).Max(5),
		builder.Array("checklist").MaxItems(50).Items(
			builder.Object("").Members(builder.Text("text").Required(), builder.Boolean("done")),
		),
	).Build()
	if err != nil {
		log.Panic(err)
	}
	create, err := transition.Of(item, transition.Options{})
	if err != nil {
		log.Panic(err)
	}

	_, err = create.Request(ctx, map[string]any{"priority": 9, "checklist[0].done": true})
	if refused, ok := errors.AsType[*transition.InputError](err); ok {
		for _, fault := range refused.Fields {
			fmt.Println(fault.Field, fault.Message)
		}
	}
	// Output:
	// title is required
	// priority must be at most 5, not 9
	// checklist[0].text is required
}
