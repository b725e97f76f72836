package main

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/bytedance/sonic"
	goccy "github.com/goccy/go-json"
	"github.com/ohler55/ojg/jp"
	"github.com/theory/jsonpath"
	"github.com/tidwall/gjson"
	goedn "olympos.io/encoding/edn"

	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
	"github.com/verbose-go/hypermedia/wire/edn"
)

func rows() []func(size int, seed uint64) (row, error) {
	return []func(int, uint64) (row, error){parseRow, marshalRow, buildRow, pathRow, lintRow, ednRow}
}

func parseRow(size int, seed uint64) (row, error) {
	data := workload.Page(size, seed)
	peer := func(name string, unmarshal func([]byte, any) error) side {
		return side{name, func() (outcome, error) {
			doc := new(document)
			return asJSON(doc, unmarshal(data, doc))
		}}
	}
	return row{"Parse", []side{
		{"ours", func() (outcome, error) { return asJSON(verbose.Parse(data)) }},
		peer("goccy/go-json", goccy.Unmarshal), peer("sonic", sonic.ConfigStd.Unmarshal), peer("encoding/json", json.Unmarshal),
		{"gjson.Valid, the limit", func() (outcome, error) {
			if !gjson.ValidBytes(data) {
				return nil, errors.New("not valid")
			}
			return asIs(data, nil)
		}},
	}}, nil
}

func marshalRow(size int, seed uint64) (row, error) {
	data, plain := workload.Page(size, seed), new(document)
	doc, err := verbose.Parse(data)
	peer := func(name string, marshal func(any) ([]byte, error)) side {
		return side{name, func() (outcome, error) { return asIs(marshal(plain)) }}
	}
	return row{"Marshal", []side{
		{"ours", func() (outcome, error) { return asIs(verbose.Marshal(doc)) }},
		peer("goccy/go-json", goccy.Marshal), peer("sonic", sonic.ConfigStd.Marshal), peer("encoding/json", json.Marshal),
	}}, errors.Join(err, json.Unmarshal(data, plain))
}

func pathRow(size int, seed uint64) (row, error) {
	data := workload.Page(size, seed)
	doc, err := verbose.Parse(data)
	var tree any
	const query = `$.verbose.includes[?(@.name == 'order')].properties.customer.email`
	ours, ojg, theory := vpath.MustParse("#/includes[name=order].properties.customer.email"), jp.MustParseString(query), jsonpath.MustParse(query)
	return row{"Path", []side{
		{"ours", func() (outcome, error) {
			var emails []verbose.Value
			for m := range ours.Select(doc) {
				emails = append(emails, m.Value())
			}
			return asJSON(emails, nil)
		}},
		{"ojg", func() (outcome, error) { return asJSON(ojg.Get(tree), nil) }},
		{"theory/jsonpath", func() (outcome, error) { return asJSON(theory.Select(tree), nil) }},
		{"gjson", func() (outcome, error) {
			found := gjson.GetBytes(data, `verbose.includes.#(name=="order")#.properties.customer.email`)
			return func() ([]byte, error) { return []byte(found.Raw), nil }, nil
		}},
	}}, errors.Join(err, json.Unmarshal(data, &tree))
}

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

func ednRow(size int, seed uint64) (row, error) {
	data := []byte("[")
	for _, o := range workload.Orders(size, seed) {
		data = fmt.Appendf(data, "{:number %d :status %q :total %.2f :note %q :lines [", o.Number, o.Status, o.Total, o.Note)
		for _, line := range o.Lines {
			data = fmt.Appendf(data, "{:sku %q :quantity %d}", line.SKU, line.Quantity)
		}
		data = append(data, "]}\n"...)
	}
	data = append(data, ']')
	with := func(name string, unmarshal func([]byte, any) error) side {
		return side{name, func() (outcome, error) {
			records := new([]record)
			return asJSON(records, unmarshal(data, records))
		}}
	}
	return row{"EDN into structs", []side{with("ours", edn.Unmarshal), with("go-edn", goedn.Unmarshal)}}, nil
}
