// Package workload generates the page of orders that the benchmarks measure. It
// depends on nothing else in this module, so that it favours no side of a comparison.
package workload

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
)

// Order is the Go data behind one included resource. Its JSON is the resource's properties.
type Order struct {
	Number   int      `json:"number"`
	Status   string   `json:"status"`
	Total    float64  `json:"total"`
	Note     string   `json:"note"`
	Customer Customer `json:"customer"`
	Lines    []Line   `json:"lines"`
}

// Customer is who placed an order.
type Customer struct {
	ID    int    `json:"-"`
	Name  string `json:"name"`
	Email string `json:"email"`
}

// Line is one product in an order.
type Line struct {
	SKU      string `json:"sku"`
	Quantity int    `json:"quantity"`
}

// Sizes returns the numbers of orders that benchmarks run at: a typical page and a large export.
func Sizes() []int { return []int{20, 10_000} }

// Statuses returns the states of an order.
func Statuses() []string { return []string{"pending", "paid", "shipped", "returned"} }

// Orders returns count orders, the same ones for the same seed.
func Orders(count int, seed uint64) []Order {
	rng := rand.New(rand.NewPCG(seed, 0))
	choose := func(from ...string) string { return from[rng.IntN(len(from))] }
	orders := make([]Order, count)
	for i := range orders {
		customer := 1 + rng.IntN(4999)
		orders[i] = Order{
			Number: i + 1,
			Status: choose(Statuses()...),
			Total:  float64(100+rng.IntN(99899)) / 100,
			Note:   choose("", "Leave at the \"side\" door\nRing twice", "Gift wrap"),
			Customer: Customer{
				ID:    customer,
				Name:  choose("Ada", "Björn", "Chen", "Dara", "Émile", "Farah", "Gus", "花子"),
				Email: fmt.Sprintf("c%d@example.com", customer),
			},
		}
		for range 1 + rng.IntN(4) {
			orders[i].Lines = append(orders[i].Lines, Line{fmt.Sprintf("SKU-%06d", rng.IntN(1_000_000)), 1 + rng.IntN(8)})
		}
	}
	return orders
}

// Page returns the compact Verbose document that includes [Orders].
func Page(count int, seed uint64) []byte {
	page := fmt.Appendf(nil, head, count)
	for i, order := range Orders(count, seed) {
		properties, _ := json.Marshal(order) // plain data cannot fail
		if i > 0 {
			page = append(page, ',')
		}
		page = fmt.Appendf(page, include, order.Number, properties, order.Customer.ID)
	}
	return append(page, "]}}"...)
}

const head = `{"verbose":{"version":"0.4","rels":["collection"],"href":"/orders",` +
	`"prefixes":[{"prefix":"schema","href":"http://schema.org/"},{"prefix":"shop","href":"https://example.com/rels/"}],` +
	`"semantics":[{"name":"count","typesOf":["number"],"mapsTo":["#/properties.count"]}],` +
	`"properties":{"count":%d},` +
	`"links":[{"rels":["next"],"href":"/orders?page=2"}],` +
	`"queries":[{"rels":["search"],"href":"/orders","queryParams":[{"name":"status","label":"Status"}]}],` +
	`"actions":[{"name":"create","rels":["append"],"href":"/orders","method":"POST","requestTypes":["application/json"],` +
	`"bodyParams":[{"name":"sku"},{"name":"quantity","typesOf":["number"]}]}],` +
	`"templatedLinks":[{"name":"order","rels":["shop:order"],"hreft":"/orders/{number}","uriParams":[{"name":"number"}]}],` +
	`"templates":[{"rels":["update"],"forEach":["#/includes[rel=item]"],"method":"PUT","fields":[{"name":"status","options":[` +
	`{"name":"pending","value":"pending"},{"name":"paid","value":"paid"},` +
	`{"name":"shipped","value":"shipped"},{"name":"returned","value":"returned"}]},{"name":"note"}]}],` +
	`"includes":[`

const include = `{"id":"order-%[1]d","name":"order","rels":["item","shop:order"],"typesOf":["schema:Order"],"href":"/orders/%[1]d",` +
	`"properties":%[2]s,"links":[{"rels":["shop:customer"],"href":"/customers/%[3]d","label":"Customer"},` +
	`{"rels":["shop:invoice"],"href":"/orders/%[1]d/invoice","responseTypes":["application/pdf"]}]}`
