// Tour builds a Verbose document, checks it, reads it back, queries it, acts on it and serves it.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

type customer struct {
	ID   int    `json:"-"`
	Name string `json:"name"`
	Plan string `json:"plan"`
}

// The transition is declared once, and applies to every customer on a page.
var update = builder.Template("update", "PUT",
	builder.Text("name").Required(),
	builder.Text("plan").Pattern("free|pro"),
).ForEach("#/includes[rel=item]")

func page(customers []customer) (*verbose.Document, error) {
	page := builder.At("/customers").Link("next", "/customers?page=2").Add(update)
	for _, c := range customers {
		page.Include("item", builder.At(fmt.Sprint("/customers/", c.ID)).Properties(c))
	}
	return page.Build()
}

func main() {
	if err := tour(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func tour(ctx context.Context) error {
	fmt.Println("1. Build a collection of customers, with one template that updates any of them.")
	built, err := page([]customer{{1, "Ada", "free"}, {2, "Björn", "pro"}})
	if err != nil {
		return err
	}
	if err := verbose.WriteIndented(os.Stdout, built); err != nil {
		return err
	}
	data, err := verbose.Marshal(built)
	if err != nil {
		return err
	}

	fmt.Println("\n2. Validate it against the JSON Schema, and then a broken document.")
	fmt.Printf("   ours: %d findings\n", len(validate.Schema(data)))
	for _, f := range validate.Schema([]byte(`{"verbose": {"actions": [{"method": "GET"}]}}`)) {
		fmt.Printf("   broken, at %s: %s\n", f.Pointer, f.Message)
	}

	fmt.Println("\n3. Read it back, and query it with Verbose Path.")
	doc, err := verbose.Parse(data)
	if err != nil {
		return err
	}
	for _, expr := range []string{"#/links[rel=next].href", "#/includes[properties.plan=pro].properties.name"} {
		for m := range vpath.MustParse(expr).Select(doc) {
			fmt.Printf("   %s\n     is %s at %s\n", expr, m.Value(), m.Pointer())
		}
	}

	fmt.Println("\n4. Give the template plan=pro for each customer. The name comes from the customer's properties.")
	if err := updateAll(ctx, doc); err != nil {
		return err
	}
	return walk(ctx)
}

func updateAll(ctx context.Context, doc *verbose.Document) error {
	view := transition.NewView(doc, transition.Options{Base: "https://api.example/"})
	customers, err := view.Select(ctx, vpath.MustParse("#/includes[]"))
	if err != nil {
		return err
	}
	var edit *transition.Transition
	for _, c := range customers {
		if edit, err = c.One(ctx, verbose.By("update")); err != nil {
			return err
		}
		req, err := edit.Request(ctx, map[string]any{"plan": "pro"})
		if err != nil {
			return err
		}
		body, err := io.ReadAll(req.Body)
		if err != nil {
			return err
		}
		fmt.Printf("   %s %s %s\n", req.Method, req.URL, body)
	}

	fmt.Println("\n5. Bad input is refused before anything is sent, every field at once.")
	_, err = edit.Request(ctx, map[string]any{"name": "", "plan": "gold"})
	fmt.Println("  ", err)
	return nil
}
