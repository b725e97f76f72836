package main

import (
	"bytes"
	"slices"
	"sync"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/xeipuuv/gojsonschema"

	"github.com/verbose-go/hypermedia/schema"
	"github.com/verbose-go/hypermedia/validate"
)

// lintSides has each side say whether the page is valid. We run all default rules, and the peers our schema.
func lintSides(in input) []side {
	data := in.page()
	lint := newSide(ours, func() (bool, error) {
		isError := func(f validate.Finding) bool { return f.Severity == validate.Error }
		return !slices.ContainsFunc(validate.Lint(data), isError), nil
	}, asJSON)
	return append([]side{lint}, validatorSides(schema.JSON(), data)...)
}

// validatorSides has each schema validator say whether a document is valid. Each compiles the schema only once.
func validatorSides(schemaText, data []byte) []side {
	first := sync.OnceValue(func() *gojsonschema.Schema {
		return must(gojsonschema.NewSchema(gojsonschema.NewBytesLoader(schemaText)))
	})
	second := sync.OnceValue(func() *jsonschema.Schema {
		compiler := jsonschema.NewCompiler()
		check(compiler.AddResource("schema.json", must(jsonschema.UnmarshalJSON(bytes.NewReader(schemaText)))))
		return must(compiler.Compile("schema.json"))
	})
	return []side{
		newSide("gojsonschema", func() (bool, error) {
			result, err := first().Validate(gojsonschema.NewBytesLoader(data))
			return err == nil && result.Valid(), err
		}, asJSON),
		newSide("santhosh-tekuri", func() (bool, error) {
			value, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
			return second().Validate(value) == nil, err
		}, asJSON),
	}
}
