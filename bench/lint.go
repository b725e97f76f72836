package main

import (
	"bytes"
	"errors"
	"slices"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/xeipuuv/gojsonschema"

	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/schema"
	"github.com/verbose-go/hypermedia/validate"
)

// lintRow has each side say whether the page is valid. We run all default rules, and the peers our schema.
func lintRow(size int, seed uint64) (row, error) {
	data := workload.Page(size, seed)
	first, errFirst := gojsonschema.NewSchema(gojsonschema.NewBytesLoader(schema.JSON()))
	source, errSource := jsonschema.UnmarshalJSON(bytes.NewReader(schema.JSON()))
	compiler := jsonschema.NewCompiler()
	errAdd := compiler.AddResource("verbose.json", source)
	second, errSecond := compiler.Compile("verbose.json")
	return row{"Lint", []side{
		{"ours", func() (outcome, error) {
			return asJSON(!slices.ContainsFunc(validate.Lint(data), func(f validate.Finding) bool { return f.Severity == validate.Error }), nil)
		}},
		{"gojsonschema", func() (outcome, error) {
			result, err := first.Validate(gojsonschema.NewBytesLoader(data))
			return asJSON(err == nil && result.Valid(), err)
		}},
		{"santhosh-tekuri/jsonschema", func() (outcome, error) {
			value, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
			return asJSON(second.Validate(value) == nil, err)
		}},
	}}, errors.Join(errFirst, errSource, errAdd, errSecond)
}
