package main

import (
	"encoding/json"
	"strconv"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/verbose"
)

// buildSides makes the whole page from Go data, transitions and all, in every run.
// The peer does it in two ways: with the orders themselves as properties, and with raw JSON.
func buildSides(in input) []side {
	orders := workload.Orders(in.orders, in.seed)
	return []side{
		newSide(ours, func() ([]byte, error) { return verbose.Marshal(must(buildPage(orders).Build())) }, asIs),
		newSide("typed structs", func() ([]byte, error) { return json.Marshal(fillTyped(orders)) }, asIs),
		newSide("structs with raw properties", func() ([]byte, error) {
			return json.Marshal(fillPage(orders, func(v any) json.RawMessage { return must(json.Marshal(v)) }))
		}, asIs),
	}
}

type summary struct {
	Count int `json:"count"`
}

func buildPage(orders []workload.Order) *builder.Resource {
	page := builder.At("/orders").Rel("collection").
		Prefix("schema", "http://schema.org/").Prefix("shop", "https://example.com/rels/").
		Describe(builder.Number("count").MapsTo("#/properties.count")).
		Properties(summary{len(orders)}).
		Add(
			builder.Link("next", "/orders?page=2"),
			builder.Query("search", "/orders", builder.Typed("status").Label("Status")),
			builder.Action("create", "POST", "/orders", builder.Typed("sku"), builder.Number("quantity")).Rel("append").Accepts("application/json"),
			builder.TemplatedLink("shop:order", "/orders/{number}", builder.Typed("number")).Name("order"),
			builder.Template("", "PUT", builder.Typed("status").OneOf(workload.Statuses()...), builder.Typed("note")).
				Rel("update").ForEach("#/includes[rel=item]"),
		)
	for i := range orders {
		number := strconv.Itoa(orders[i].Number)
		page.Include("item", builder.At("/orders/"+number).ID("order-"+number).Name("order").Rel("shop:order").Type("schema:Order").
			Properties(&orders[i]).
			Add(builder.Link("shop:customer", "/customers/"+strconv.Itoa(orders[i].Customer.ID)).Label("Customer"),
				builder.Link("shop:invoice", "/orders/"+number+"/invoice").Returns("application/pdf")))
	}
	return page
}

func fillTyped(orders []workload.Order) *document[any] {
	return fillPage(orders, func(v any) any { return v })
}

func fillPage[P any](orders []workload.Order, properties func(any) P) *document[P] {
	named := func(name string, types ...string) common { return common{Name: name, TypesOf: types} }
	status := field{common: named("status")}
	for _, s := range workload.Statuses() {
		status.Options = append(status.Options, field{common: named(s), Value: s})
	}
	page := &document[P]{resource[P]{
		Version: verbose.Version, Rels: []string{"collection"}, Href: "/orders",
		Prefixes:   []prefix{{Prefix: "schema", Href: "http://schema.org/"}, {Prefix: "shop", Href: "https://example.com/rels/"}},
		Semantics:  []field{{common: named("count", "number"), MapsTo: []string{"#/properties.count"}}},
		Properties: properties(summary{len(orders)}),
		Links:      []link{{Rels: []string{"next"}, Href: "/orders?page=2"}},
		Queries:    []form{{Rels: []string{"search"}, Href: "/orders", QueryParams: []field{{common: common{Name: "status", Label: "Status"}}}}},
		Actions: []form{{
			common: named("create"), Rels: []string{"append"}, Href: "/orders", Method: "POST", RequestTypes: []string{"application/json"},
			BodyParams: []field{{common: named("sku")}, {common: named("quantity", "number")}},
		}},
		TemplatedLinks: []form{{common: named("order"), Rels: []string{"shop:order"}, Hreft: "/orders/{number}", URIParams: []field{{common: named("number")}}}},
		Templates:      []form{{Rels: []string{"update"}, ForEach: []string{"#/includes[rel=item]"}, Method: "PUT", Fields: []field{status, {common: named("note")}}}},
		Includes:       make([]resource[P], len(orders)),
	}}
	for i := range orders {
		number := strconv.Itoa(orders[i].Number)
		page.Verbose.Includes[i] = resource[P]{
			common: common{ID: "order-" + number, Name: "order", TypesOf: []string{"schema:Order"}},
			Rels:   []string{"item", "shop:order"}, Href: "/orders/" + number, Properties: properties(&orders[i]),
			Links: []link{
				{common: common{Label: "Customer"}, Rels: []string{"shop:customer"}, Href: "/customers/" + strconv.Itoa(orders[i].Customer.ID)},
				{Rels: []string{"shop:invoice"}, Href: "/orders/" + number + "/invoice", ResponseTypes: []string{"application/pdf"}},
			},
		}
	}
	return page
}
