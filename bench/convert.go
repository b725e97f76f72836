package main

import (
	"encoding/json"
	"math"
	"sync"

	goccy "github.com/goccy/go-json"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/verbose"
)

// unbounded lets the largest page through. A format that repeats a template for each order takes it past the defaults.
func unbounded() convert.Options {
	return convert.Options{Limits: limits.Config{DocumentBytes: math.MaxInt, Items: math.MaxInt}}
}

const dataDog = "DataDog/jsonapi"

// converterRows sets the converters beside their peers on the pages of foreign.go, and then reports their rates.
func converterRows() []row {
	against := func(peer, work string, target float64, sides func(input) []side) row {
		return row{work: work, sides: sides, baseline: peer, target: [2]float64{target, target}, sizes: []int{20, 2000}}
	}
	return append([]row{
		against(standard, "`hal.Read`", 1.5, readSides("hal", newHALPage)),
		against(standard, "`hal.Write`", 1, writeSides("hal", newHALPage)),
		against(standard, "`siren.Read`", 1.5, readSides("siren", newSirenPage)),
		against(standard, "`siren.Write`", 1, writeSides("siren", newSirenPage)),
		against(dataDog, "`jsonapi.Read`", 5, readAPISides),
		against(dataDog, "`jsonapi.Write`", 5, writeAPISides),
	}, rateRows()...)
}

// ourReader is shown to have read a source by writing it again.
func ourReader(name string, source []byte) side {
	format, _ := media.Default().Format(name)
	read := func() (*verbose.Document, error) { return format.Read(source, unbounded()) }
	return newSide(ours, read, func(doc *verbose.Document) ([]byte, error) {
		data, _, err := format.Write(doc, unbounded())
		return data, err
	})
}

// ourWriter writes the model of a source, notes and all, and lists its losses.
func ourWriter(name string, source []byte) side {
	format, _ := media.Default().Format(name)
	doc := must(format.Read(source, unbounded()))
	return newSide(ours, func() ([]byte, error) {
		data, _, err := format.Write(doc, unbounded())
		return data, err
	}, asIs)
}

func readSides[P any](name string, newPage func(input) *P) func(input) []side {
	return func(in input) []side {
		source := must(json.Marshal(newPage(in)))
		peer := func(name string, unmarshal func([]byte, any) error) side {
			return newSide(name, func() (*P, error) {
				page := new(P)
				return page, unmarshal(source, page)
			}, asJSON)
		}
		return []side{ourReader(name, source), peer(standard, json.Unmarshal), peer("goccy", goccy.Unmarshal)}
	}
}

func writeSides[P any](name string, newPage func(input) *P) func(input) []side {
	return func(in input) []side {
		page := sync.OnceValue(func() *P { return newPage(in) })
		quick := func() ([]byte, error) { return goccy.MarshalWithOption(page(), goccy.DisableHTMLEscape()) }
		return []side{
			ourWriter(name, must(json.Marshal(newPage(in)))),
			newSide(standard, func() ([]byte, error) { return json.Marshal(page()) }, asIs),
			newSide("goccy", quick, asIs),
		}
	}
}

func readAPISides(in input) []side {
	source := must(newAPIPage(in).marshal())
	read := func() (*apiPage, error) { return unmarshalAPIPage(source) }
	return []side{ourReader("jsonapi", source), newSide(dataDog, read, func(page *apiPage) ([]byte, error) {
		page.includeCustomers()
		return page.marshal()
	})}
}

func writeAPISides(in input) []side {
	page := sync.OnceValue(func() *apiPage { return newAPIPage(in) })
	return []side{
		ourWriter("jsonapi", must(newAPIPage(in).marshal())),
		newSide(dataDog, func() ([]byte, error) { return page().marshal() }, asIs),
	}
}

// rateRows writes the Verbose page in each other format that the module knows, and reads that back.
func rateRows() []row {
	options := unbounded()
	var rows []row
	for _, format := range media.Default().Formats {
		if format.MediaType == verbose.MediaType {
			continue
		}
		write := func(doc *verbose.Document) ([]byte, error) {
			data, _, err := format.Write(doc, options)
			return data, err
		}
		rows = append(rows, row{work: "Write " + format.Name, unit: "MB", sides: func(in input) []side {
			doc := in.document()
			work := func() ([]byte, error) { return write(doc) }
			return []side{newSide(ours, work, asIs).counting(megabytes(must(work())))}
		}}, row{work: "Read " + format.Name, unit: "MB", sides: func(in input) []side {
			data := must(write(in.document()))
			work := func() (*verbose.Document, error) { return format.Read(data, options) }
			return []side{newSide(ours, work, asJSON).counting(megabytes(data))}
		}})
	}
	return rows
}
