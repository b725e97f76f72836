package main

import (
	"bytes"
	"slices"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/xeipuuv/gojsonschema"

	"github.com/verbose-go/hypermedia/schema"
	"github.com/verbose-go/hypermedia/validate"
)

// lintSides has each side say whether the page is valid. We run all default rules, and the peers our schema.
func lintSides(in input) []side {
	data := in.page()
	first := must(gojsonschema.NewSchema(gojsonschema.NewBytesLoader(schema.JSON())))
	compiler := jsonschema.NewCompiler()
	check(compiler.AddResource("verbose.json", must(jsonschema.UnmarshalJSON(bytes.NewReader(schema.JSON())))))
	second := must(compiler.Compile("verbose.json"))
	return []side{
		newSide(ours, func() (bool, error) {
			return !slices.ContainsFunc(validate.Lint(data), func(f validate.Finding) bool { return f.Severity == validate.Error }), nil
		}, asJSON),
		newSide("gojsonschema", func() (bool, error) {
			result, err := first.Validate(gojsonschema.NewBytesLoader(data))
			return err == nil && result.Valid(), err
		}, asJSON),
		newSide("santhosh-tekuri", func() (bool, error) {
			value, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
			return second.Validate(value) == nil, err
		}, asJSON),
	}
}
