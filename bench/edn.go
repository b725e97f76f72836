package main

import (
	"fmt"

	goedn "olympos.io/encoding/edn"

	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/wire/edn"
)

type record struct {
	Number int64   `edn:"number"`
	Status string  `edn:"status"`
	Total  float64 `edn:"total"`
	Note   string  `edn:"note"`
	Lines  []struct {
		SKU      string `edn:"sku"`
		Quantity int64  `edn:"quantity"`
	} `edn:"lines"`
}

// records returns the orders as a vector of EDN maps.
func (in input) records() []byte {
	data := []byte("[")
	for _, o := range workload.Orders(in.orders, in.seed) {
		data = fmt.Appendf(data, "{:number %d :status %q :total %.2f :note %q :lines [", o.Number, o.Status, o.Total, o.Note)
		for _, line := range o.Lines {
			data = fmt.Appendf(data, "{:sku %q :quantity %d}", line.SKU, line.Quantity)
		}
		data = append(data, "]}\n"...)
	}
	return append(data, ']')
}

func ednStructSides(in input) []side {
	data := in.records()
	with := func(name string, unmarshal func([]byte, any) error) side {
		return newSide(name, func() (*[]record, error) {
			records := new([]record)
			return records, unmarshal(data, records)
		}, asJSON)
	}
	return []side{with(ours, edn.Unmarshal), with("go-edn", goedn.Unmarshal)}
}

// ednValueSides reads the records with no Go type to guide it. Each side then turns its own values into structs, to be compared.
func ednValueSides(in input) []side {
	data := in.records()
	return []side{
		newSide(ours, func() (edn.Value, error) { return edn.Parse(data) }, func(v edn.Value) ([]byte, error) {
			var records []record
			check(edn.Assign(v, &records))
			return asJSON(records)
		}),
		newSide("go-edn", func() (*any, error) {
			v := new(any)
			return v, goedn.Unmarshal(data, v)
		}, func(v *any) ([]byte, error) {
			var records []record
			check(goedn.Unmarshal(must(goedn.Marshal(*v)), &records))
			return asJSON(records)
		}),
	}
}
