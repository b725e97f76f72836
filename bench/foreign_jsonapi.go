package main

import (
	"strconv"

	datadog "github.com/DataDog/jsonapi"

	"github.com/verbose-go/hypermedia/internal/workload"
)

// The orders in JSON:API, in the structs of DataDog's library.

type apiOrder struct {
	ID       string          `jsonapi:"primary,orders"`
	Status   string          `jsonapi:"attribute" json:"status"`
	Total    float64         `jsonapi:"attribute" json:"total"`
	Note     string          `jsonapi:"attribute" json:"note"`
	Lines    []workload.Line `jsonapi:"attribute" json:"lines"`
	Customer *apiCustomer    `jsonapi:"relationship" json:"customer"`
}

// Link gives the library the order's address.
func (o *apiOrder) Link() *datadog.Link { return &datadog.Link{Self: apiBase + "/orders/" + o.ID} }

type apiCustomer struct {
	ID    string `jsonapi:"primary,customers"`
	Name  string `jsonapi:"attribute" json:"name"`
	Email string `jsonapi:"attribute" json:"email"`
}

type apiPage struct {
	orders   []*apiOrder
	included []any
	links    datadog.Link
}

func newAPIPage(in input) *apiPage {
	page := &apiPage{links: datadog.Link{Self: apiBase + "/orders", Next: apiBase + "/orders?page=2"}}
	customers := map[int]*apiCustomer{}
	for _, order := range workload.Orders(in.orders, in.seed) {
		c := order.Customer
		if customers[c.ID] == nil {
			customers[c.ID] = &apiCustomer{strconv.Itoa(c.ID), c.Name, c.Email}
		}
		page.orders = append(page.orders, &apiOrder{
			strconv.Itoa(order.Number), order.Status, order.Total, order.Note, order.Lines, customers[c.ID],
		})
	}
	page.includeCustomers()
	return page
}

// includeCustomers lists each customer once, in the order of their first orders.
func (p *apiPage) includeCustomers() {
	seen := map[string]bool{}
	for _, order := range p.orders {
		if !seen[order.Customer.ID] {
			seen[order.Customer.ID] = true
			p.included = append(p.included, order.Customer)
		}
	}
}

func (p *apiPage) marshal() ([]byte, error) {
	return datadog.Marshal(p.orders, datadog.MarshalInclude(p.included...), datadog.MarshalLinks(&p.links))
}

func unmarshalAPIPage(data []byte) (*apiPage, error) {
	page := new(apiPage)
	return page, datadog.Unmarshal(data, &page.orders, datadog.UnmarshalLinks(&page.links))
}
