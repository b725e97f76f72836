package main

import (
	"encoding/json"
	"strconv"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/verbose"
)

// buildRow makes the orders of the page from Go data. The page's fixed transitions are left out on both sides.
func buildRow(size int, seed uint64) (row, error) {
	orders := workload.Orders(size, seed)
	return row{"Build and marshal", []side{
		{"ours", func() (outcome, error) { return asIs(buildOurs(orders)) }},
		{"structs, encoding/json", func() (outcome, error) { return asIs(buildPlain(orders)) }},
	}}, nil
}

func buildOurs(orders []workload.Order) ([]byte, error) {
	page := builder.At("/orders")
	for i := range orders {
		number := strconv.Itoa(orders[i].Number)
		page.Include("item", builder.At("/orders/"+number).ID("order-"+number).Name("order").Rel("shop:order").Type("schema:Order").
			Properties(&orders[i]).
			Add(builder.Link("shop:customer", "/customers/"+strconv.Itoa(orders[i].Customer.ID)).Label("Customer"),
				builder.Link("shop:invoice", "/orders/"+number+"/invoice").Returns("application/pdf")))
	}
	doc, err := page.Build()
	if err != nil {
		return nil, err
	}
	return verbose.Marshal(doc)
}

func buildPlain(orders []workload.Order) ([]byte, error) {
	page := resource{Version: verbose.Version, Href: "/orders", Includes: make([]resource, len(orders))}
	for i := range orders {
		number := strconv.Itoa(orders[i].Number)
		properties, err := json.Marshal(&orders[i])
		if err != nil {
			return nil, err
		}
		page.Includes[i] = resource{
			common: common{ID: "order-" + number, Name: "order", TypesOf: []string{"schema:Order"}},
			Rels:   []string{"item", "shop:order"}, Href: "/orders/" + number, Properties: properties,
			Links: []link{
				{common: common{Label: "Customer"}, Rels: []string{"shop:customer"}, Href: "/customers/" + strconv.Itoa(orders[i].Customer.ID)},
				{Rels: []string{"shop:invoice"}, Href: "/orders/" + number + "/invoice", ResponseTypes: []string{"application/pdf"}},
			},
		}
	}
	return json.Marshal(document{page})
}
