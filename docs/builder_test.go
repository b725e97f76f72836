package docs_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// These are the examples of builder.md.

func Example_builderFirst() {
	type Customer struct {
		Name string `json:"name"`
		Plan string `json:"plan"`
	}
	customer := builder.At("/customers/1").
		Properties(Customer{Name: "Ada", Plan: "free"}).
		Link("collection", "/customers").
		Add(builder.Action("close", "DELETE", "/customers/1"))

	doc, err := customer.Build()
	if err != nil {
		log.Fatal(err)
	}
	if err := verbose.WriteIndented(os.Stdout, doc); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {
	//   "verbose": {
	//     "version": "0.4",
	//     "href": "/customers/1",
	//     "properties": {
	//       "name": "Ada",
	//       "plan": "free"
	//     },
	//     "links": [
	//       {
	//         "rels": ["collection"],
	//         "href": "/customers"
	//       }
	//     ],
	//     "actions": [
	//       {
	//         "name": "close",
	//         "href": "/customers/1",
	//         "method": "DELETE"
	//       }
	//     ]
	//   }
	// }
}

func built(resource *builder.Resource) *verbose.Document {
	doc, err := resource.Build()
	if err != nil {
		log.Panic(err)
	}
	return doc
}

// showRequests prints the request that each transition of a name makes of the input, on the resources at a path.
func showRequests(page *builder.Resource, path, name string, input map[string]any) {
	ctx := context.Background()
	view := transition.NewView(built(page), transition.Options{})
	found, err := view.Find(ctx, vpath.MustParse(path), verbose.By(name))
	if err != nil {
		log.Panic(err)
	}
	for _, one := range found {
		request, err := one.Request(ctx, input)
		if err != nil {
			log.Panic(err)
		}
		fmt.Print(request.Method, " ", request.URL)
		if request.Body != nil {
			body, _ := io.ReadAll(request.Body)
			fmt.Print(" ", string(body))
		}
		fmt.Println()
	}
}

func Example_builderTransitions() {
	name := builder.Text("name").Required()

	page := builder.At("/customers").Add(
		builder.Link("next", "/customers?page=2"),
		builder.Query("search", "/customers", name),
		builder.TemplatedLink("item", "/customers/{name}", name),
		builder.Action("create", "POST", "/customers", name),
		builder.TemplatedAction("close", "DELETE", "/customers/{name}").URIParams(name),
	)

	showRequests(page, "#", "next", nil)
	for _, selector := range []string{"search", "item", "create", "close"} {
		showRequests(page, "#", selector, map[string]any{"name": "Ada"})
	}
	// Output:
	// GET /customers?page=2
	// GET /customers?name=Ada
	// GET /customers/Ada
	// POST /customers {"name":"Ada"}
	// DELETE /customers/Ada
}

func Example_builderTemplate() {
	update := builder.Template("update", "PUT",
		builder.Text("name").Required(),
		builder.Text("plan").OneOf("free", "pro"),
	).ForEach("#/includes[rel=item]")

	page := builder.At("/customers").Collection().Add(update)
	for i, name := range []string{"Ada", "Björn"} {
		customer := builder.At(fmt.Sprint("/customers/", i+1))
		page.Include("item", customer.Property("name", name).Property("plan", "free"))
	}

	showRequests(page, "#/includes[]", "update", map[string]any{"plan": "pro"})
	// Output:
	// PUT /customers/1 {"name":"Ada","plan":"pro"}
	// PUT /customers/2 {"name":"Björn","plan":"pro"}
}

func Example_builderCopies() {
	optional := builder.Text("name")
	required := optional.Required() // optional is unchanged

	page := built(builder.New().Add(builder.Query("search", "/", optional), builder.Query("find", "/", required)))
	for match := range vpath.MustParse("#/queries[].queryParams").Select(page) {
		fmt.Println(match.Value())
	}
	// Output:
	// [{"name":"name","typesOf":["string"]}]
	// [{"name":"name","typesOf":["string"],"extend":{"required":true}}]
}

func Example_builderDescribe() {
	total := builder.Number("total").Label("Total").Type("schema:price")

	order := builder.At("/orders/7").
		Prefix("schema", "https://schema.org/").
		Property("total", 12.5).
		Describe(total)

	for match := range vpath.MustParse("#/semantics[]").Select(built(order)) {
		fmt.Println(match.Value())
	}
	// Output:
	// {"name":"total","label":"Total","typesOf":["number","schema:price"]}
}

func Example_builderMistakes() {
	_, err := builder.At("/customers").
		Link("item", "/customers/{id}").
		Add(builder.Template("create", "PSOT")).
		Build()
	fmt.Println(err)
	// Output:
	// at /verbose/links/0/href: "/customers/{id}" has braces; a URI template takes TemplatedLink or TemplatedAction
	// at /verbose/templates/0/method: "PSOT" is not an HTTP method; did you mean "POST"?
}
