package main

import (
	"strconv"

	"github.com/verbose-go/hypermedia/internal/workload"
)

// The orders as an ordinary server of another format sends them, in the structs that its clients would declare.

const apiBase = "https://api.example"

func orderURL(number int) string { return apiBase + "/orders/" + strconv.Itoa(number) }

func customerURL(order workload.Order) string {
	return apiBase + "/customers/" + strconv.Itoa(order.Customer.ID)
}

type halPage struct {
	Embedded struct {
		Orders []halOrder `json:"orders"`
	} `json:"_embedded"`
	Links struct {
		Self halLink `json:"self"`
		Next halLink `json:"next"`
	} `json:"_links"`
	Count int `json:"count"`
}

type halOrder struct {
	workload.Order
	Links halOrderLinks `json:"_links"`
}

type halOrderLinks struct {
	Self     halLink `json:"self"`
	Customer halLink `json:"customer"`
	Invoice  halLink `json:"invoice"`
}

type halLink struct {
	Href  string `json:"href"`
	Title string `json:"title,omitempty"`
	Type  string `json:"type,omitempty"`
}

func newHALPage(in input) *halPage {
	page := &halPage{Count: in.orders}
	page.Links.Self.Href = apiBase + "/orders"
	page.Links.Next.Href = apiBase + "/orders?page=2"
	for _, order := range workload.Orders(in.orders, in.seed) {
		page.Embedded.Orders = append(page.Embedded.Orders, halOrder{order, halOrderLinks{
			Self:     halLink{Href: orderURL(order.Number)},
			Customer: halLink{Href: customerURL(order), Title: "Customer"},
			Invoice:  halLink{Href: orderURL(order.Number) + "/invoice", Type: "application/pdf"},
		}})
	}
	return page
}

type sirenPage struct {
	Class      []string     `json:"class"`
	Properties summary      `json:"properties"`
	Entities   []sirenOrder `json:"entities"`
	Links      []sirenLink  `json:"links"`
}

type sirenOrder struct {
	Class      []string       `json:"class"`
	Rel        []string       `json:"rel"`
	Properties workload.Order `json:"properties"`
	Links      []sirenLink    `json:"links"`
	Actions    []sirenAction  `json:"actions"`
}

type sirenLink struct {
	Rel   []string `json:"rel"`
	Href  string   `json:"href"`
	Title string   `json:"title,omitempty"`
}

type sirenAction struct {
	Name   string       `json:"name"`
	Method string       `json:"method"`
	Href   string       `json:"href"`
	Type   string       `json:"type"`
	Fields []sirenField `json:"fields"`
}

type sirenField struct {
	Name  string `json:"name"`
	Type  string `json:"type"`
	Value string `json:"value"`
}

func newSirenPage(in input) *sirenPage {
	page := &sirenPage{Class: []string{"orders"}, Properties: summary{in.orders}, Links: []sirenLink{
		{Rel: []string{"self"}, Href: apiBase + "/orders"},
		{Rel: []string{"next"}, Href: apiBase + "/orders?page=2"},
	}}
	for _, order := range workload.Orders(in.orders, in.seed) {
		page.Entities = append(page.Entities, sirenOrder{
			Class: []string{"order"}, Rel: []string{"item"}, Properties: order,
			Links: []sirenLink{
				{Rel: []string{"self"}, Href: orderURL(order.Number)},
				{Rel: []string{apiBase + "/rels/customer"}, Href: customerURL(order), Title: "Customer"},
			},
			Actions: []sirenAction{{
				Name: "update", Method: "PUT", Href: orderURL(order.Number), Type: "application/json",
				Fields: []sirenField{{Name: "note", Type: "text", Value: order.Note}},
			}},
		})
	}
	return page
}
