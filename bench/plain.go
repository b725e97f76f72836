package main

import "encoding/json"

// The peers' model: plain structs of the same members. P is the type of the properties.

type document[P any] struct {
	Verbose resource[P] `json:"verbose"`
}

// rawDocument leaves free-form JSON raw, as we do.
type rawDocument = document[json.RawMessage]

type common struct {
	ID          string          `json:"id,omitempty"`
	Name        string          `json:"name,omitempty"`
	Title       string          `json:"title,omitempty"`
	Description string          `json:"description,omitempty"`
	Label       string          `json:"label,omitempty"`
	TypesOf     []string        `json:"typesOf,omitempty"`
	Extend      json.RawMessage `json:"extend,omitempty"`
}

type resource[P any] struct {
	common
	Version          string        `json:"version,omitempty"`
	Rels             []string      `json:"rels,omitempty"`
	Href             string        `json:"href,omitempty"`
	Prefixes         []prefix      `json:"prefixes,omitempty"`
	Meta             *resource[P]  `json:"meta,omitempty"`
	Semantics        []field       `json:"semantics,omitempty"`
	Properties       P             `json:"properties,omitempty"`
	Links            []link        `json:"links,omitempty"`
	Queries          []form        `json:"queries,omitempty"`
	Actions          []form        `json:"actions,omitempty"`
	TemplatedLinks   []form        `json:"templatedLinks,omitempty"`
	TemplatedActions []form        `json:"templatedActions,omitempty"`
	Templates        []form        `json:"templates,omitempty"`
	Includes         []resource[P] `json:"includes,omitempty"`
	Partials         []resource[P] `json:"partials,omitempty"`
	Errors           *resource[P]  `json:"errors,omitempty"`
}

type link struct {
	common
	Rels          []string `json:"rels,omitempty"`
	Href          string   `json:"href,omitempty"`
	ResponseTypes []string `json:"responseTypes,omitempty"`
	EmbedAs       string   `json:"embedAs,omitempty"`
}

type form struct {
	common
	Rels          []string `json:"rels,omitempty"`
	Href          string   `json:"href,omitempty"`
	Hreft         string   `json:"hreft,omitempty"`
	ForEach       []string `json:"forEach,omitempty"`
	Method        string   `json:"method,omitempty"`
	RequestTypes  []string `json:"requestTypes,omitempty"`
	ResponseTypes []string `json:"responseTypes,omitempty"`
	EmbedAs       string   `json:"embedAs,omitempty"`
	URIParams     []field  `json:"uriParams,omitempty"`
	QueryParams   []field  `json:"queryParams,omitempty"`
	Fields        []field  `json:"fields,omitempty"`
	BodyParams    []field  `json:"bodyParams,omitempty"`
}

type field struct {
	common
	Format       string   `json:"format,omitempty"`
	MapsTo       []string `json:"mapsTo,omitempty"`
	Value        string   `json:"value,omitempty"`
	CurrentValue string   `json:"currentValue,omitempty"`
	DefaultValue string   `json:"defaultValue,omitempty"`
	Options      []field  `json:"options,omitempty"`
}

type prefix struct {
	common
	Prefix string `json:"prefix,omitempty"`
	Href   string `json:"href,omitempty"`
}
