package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"sync"

	"github.com/bytedance/sonic"
	goccy "github.com/goccy/go-json"
	"github.com/tidwall/gjson"

	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

const (
	ours     = "ours"
	standard = "encoding/json"
)

func (in input) page() []byte { return workload.Page(in.orders, in.seed) }

func (in input) document() *verbose.Document { return must(verbose.Parse(in.page())) }

// decoded returns a function that gives the page as encoding/json reads it, which it does once.
func decoded[T any](in input) func() T {
	return sync.OnceValue(func() (v T) {
		check(json.Unmarshal(in.page(), &v))
		return v
	})
}

func megabytes(data []byte) float64 { return float64(len(data)) / 1e6 }

func parseSide(name string, data []byte) side {
	options := verbose.Options{Limits: limits.Config{DocumentBytes: len(data)}} // indented, the largest page is past the default
	return newSide(name, func() (*verbose.Document, error) { return options.Parse(data) }, asJSON)
}

func parseSides(in input) []side { return parsersOf(in.page()) }

// indentedSides reads the page as people save it.
func indentedSides(in input) []side {
	var indented bytes.Buffer
	check(json.Indent(&indented, in.page(), "", "  "))
	sides := parsersOf(indented.Bytes())
	for i := range sides {
		sides[i].amount = megabytes(indented.Bytes())
	}
	return sides
}

func parsersOf(data []byte) []side {
	peer := func(name string, unmarshal func([]byte, any) error) side {
		return newSide(name, func() (*rawDocument, error) {
			doc := new(rawDocument)
			return doc, unmarshal(data, doc)
		}, asJSON)
	}
	return []side{parseSide(ours, data), peer("goccy", goccy.Unmarshal), peer("sonic", sonic.ConfigStd.Unmarshal), peer(standard, json.Unmarshal)}
}

// scanSides sets Parse beside the limit of any parser: a scan that builds nothing.
func scanSides(in input) []side {
	data := in.page()
	scan := newSide("`gjson.Valid`, the limit", func() ([]byte, error) {
		if !gjson.ValidBytes(data) {
			return nil, errors.New("not valid")
		}
		return data, nil
	}, asIs)
	return []side{parseSide("`verbose.Parse`", data).counting(megabytes(data)), scan.counting(megabytes(data))}
}

func marshalSides(in input) []side {
	doc, plain := in.document(), decoded[*rawDocument](in)
	peer := func(name string, marshal func(any) ([]byte, error)) side {
		return newSide(name, func() ([]byte, error) { return marshal(plain()) }, asIs)
	}
	return []side{
		newSide(ours, func() ([]byte, error) { return verbose.Marshal(doc) }, asIs),
		// We leave &, < and > plain, so goccy need not look for them either.
		peer("goccy", func(v any) ([]byte, error) { return goccy.MarshalWithOption(v, goccy.DisableHTMLEscape()) }),
		peer("sonic", sonic.ConfigStd.Marshal),
		peer(standard, json.Marshal),
	}
}
