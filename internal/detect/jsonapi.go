package detect

import "github.com/verbose-go/hypermedia/internal/jsontext"

// JSONAPI is the signature of JSON:API.
var JSONAPI = &Signature{
	Key: "jsonapi", Title: "JSON:API", Members: []string{"data", "errors", "meta", "links", "included", "jsonapi"},
	Shows: showsJSONAPI, Proves: provesJSONAPI,
	RelObjects: []RelObject{
		relationshipsAt("relationships"),
		relationshipsAt("data", "relationships"), // of the root
	},
}

func relationshipsAt(path ...string) RelObject {
	return RelObject{Path: path, Within: "data", Rels: []string{"meta", "verbose", "rels"}}
}

func showsJSONAPI(top Top) bool {
	resource := top.Get("data").First()
	switch {
	case top.is("jsonapi", jsontext.Object):
		return true
	case top.Get("links").HasElements(), resource.Get("links").HasElements(), resource.Get("attributes").HasElements():
		return false // JSON:API has objects there, and its reader would ignore these lists
	case resource.Get("type").Kind() == jsontext.String:
		return top.others == 0 || hasFields(resource)
	case top.others > 0 || resource.Kind() > jsontext.Null:
		return false
	}
	return top.Get("data").Exists() || top.is("errors", jsontext.Array) || top.is("meta", jsontext.Object)
}

func provesJSONAPI(top Top) bool {
	return hasFields(top.Get("data").First()) || top.is("jsonapi", jsontext.Object)
}

func hasFields(resource jsontext.Node) bool {
	return resource.Get("attributes").Exists() || resource.Get("relationships").Exists()
}
