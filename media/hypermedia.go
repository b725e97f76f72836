package media

import (
	"strings"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/convert/collectionjson"
	"github.com/verbose-go/hypermedia/convert/hal"
	"github.com/verbose-go/hypermedia/convert/jsonapi"
	"github.com/verbose-go/hypermedia/convert/siren"
	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// formats lists the six formats. Those with forms come first, so that a client which takes any gets the most.
func formats() []Format {
	isHAL, hasForms := is(foreign.HAL), func(top verbose.Value) bool { return strings.Contains(top.String(), `"_templates":{`) }
	return []Format{
		{"verbose", verbose.MediaType, is(foreign.Verbose), readVerbose, writeVerbose},
		{"hal-forms", hal.FormsMediaType, func(top verbose.Value) bool { return hasForms(top) && isHAL(top) }, hal.ReadForms, hal.WriteForms},
		{"siren", siren.MediaType, is(foreign.Siren), siren.Read, siren.Write},
		{"hal", hal.MediaType, func(top verbose.Value) bool { return !hasForms(top) && isHAL(top) }, hal.Read, hal.Write},
		{"collection-json", collectionjson.MediaType, is(foreign.CollectionJSON), collectionjson.Read, collectionjson.Write},
		{"jsonapi", jsonapi.MediaType, is(foreign.JSONAPI), jsonapi.Read, jsonapi.Write},
	}
}

func is(family foreign.Family) func(verbose.Value) bool {
	return func(top verbose.Value) bool { return foreign.Detect(jsontext.Text(top).Node()) == family }
}

func readVerbose(data []byte, options convert.Options) (*verbose.Document, error) {
	doc, err := verbose.Options{Limits: options.Limits}.Parse(data)
	if err != nil {
		return nil, foreign.NameFormat(err, data, options.Limits)
	}
	return doc, nil
}

func writeVerbose(doc *verbose.Document, options convert.Options) ([]byte, []convert.Loss, error) {
	data, err := verbose.Options{Limits: options.Limits}.Marshal(doc)
	return data, nil, err
}
