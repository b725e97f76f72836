package main

import (
	"encoding/json"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/validate"
)

// formatLintRows lints the pages of foreign.go. A row with no schema has no peer, and shows only among those of growth.
func formatLintRows() []row {
	apiPage := func(in input) []byte { return must(newAPIPage(in).marshal()) }
	return []row{
		formatLintRow("JSON:API", "jsonapi", apiPage, "jsonapi-1.0.schema.json"),
		formatLintRow("Siren", "siren", marshalled(newSirenPage), "siren.schema.json"),
		formatLintRow("HAL", "hal", marshalled(newHALPage), ""),
		formatLintRow("HAL-FORMS", "hal-forms", marshalled(newFormsPage), ""),
		formatLintRow("Collection+JSON", "collection-json", marshalled(newCollectionPage), ""),
	}
}

// formatLintRow compares lint with the validators on a format's own schema, which the corpus holds.
func formatLintRow(title, format string, page func(input) []byte, schemaFile string) row {
	r := row{work: "Lint " + title}
	var schemaText []byte
	corpus := os.Getenv("VERBOSE_CORPUS")
	switch {
	case schemaFile == "":
	case corpus == "":
		log.Printf("%s has no peers: VERBOSE_CORPUS must name a folder with schemas/%s", r.work, schemaFile)
	default:
		schemaText = must(os.ReadFile(filepath.Join(corpus, "schemas", schemaFile)))
		r.target = [2]float64{5, 5}
	}
	r.sides = func(in input) []side {
		data := page(in)
		if schemaText == nil {
			return []side{ourLinter(format, data)}
		}
		return append([]side{ourLinter(format, data)}, validatorSides(schemaText, data)...)
	}
	return r
}

// ourLinter fails on an error or a warning, since the pages have none, and a limit would end the work early.
func ourLinter(format string, data []byte) side {
	linter := validate.Linter{Format: format, Limits: unbounded().Limits}
	return newSide(ours, func() (bool, error) {
		for _, finding := range linter.Lint(data) {
			if finding.Severity != validate.Info {
				return false, fmt.Errorf("the %s page has a finding: %v", format, finding)
			}
		}
		return true, nil
	}, asJSON)
}

func marshalled[P any](newPage func(input) P) func(input) []byte {
	return func(in input) []byte { return must(json.Marshal(newPage(in))) }
}

// object is a JSON object in a page that no peer reads into structs.
type object = map[string]any

// newFormsPage is the orders in HAL, each with a template.
func newFormsPage(in input) object {
	var orders []object
	for _, order := range workload.Orders(in.orders, in.seed) {
		orders = append(orders, object{
			"status": order.Status, "total": order.Total, "lines": order.Lines,
			"_links": object{"self": halLink{Href: orderURL(order.Number)}},
			"_templates": object{"default": object{"method": "PUT", "properties": []object{
				{"name": "note", "type": "text", "value": order.Note, "maxLength": 500},
				{"name": "shipping", "required": true, "options": object{"inline": []string{"post", "courier"}}},
			}}},
		})
	}
	return object{"_links": object{"self": halLink{Href: apiBase + "/orders"}}, "_embedded": object{"item": orders}}
}

func newCollectionPage(in input) object {
	var items []object
	for _, order := range workload.Orders(in.orders, in.seed) {
		items = append(items, object{
			"href": orderURL(order.Number),
			"data": []object{
				{"name": "status", "value": order.Status},
				{"name": "total", "value": order.Total},
				{"name": "note", "value": order.Note, "prompt": "Note"},
			},
			"links": []object{{"rel": apiBase + "/rels/customer", "href": customerURL(order)}},
		})
	}
	return object{"collection": object{"version": "1.0", "href": apiBase + "/orders", "items": items}}
}
