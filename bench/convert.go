package main

import (
	"math"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/verbose"
)

// converterRows writes the page in each other format that the module knows, and reads that back.
func converterRows() []row {
	// A format that repeats a template for each order takes the largest page past the default limits.
	options := convert.Options{Limits: limits.Config{DocumentBytes: math.MaxInt, Items: math.MaxInt}}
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
			return []side{newSide(ours, func() ([]byte, error) { return write(doc) }, asIs).counting(megabytes(must(write(doc))))}
		}}, row{work: "Read " + format.Name, unit: "MB", sides: func(in input) []side {
			data := must(write(in.document()))
			return []side{newSide(ours, func() (*verbose.Document, error) { return format.Read(data, options) }, asJSON).counting(megabytes(data))}
		}})
	}
	return rows
}
