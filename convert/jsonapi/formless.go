package jsonapi

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/verbose-go/hypermedia/internal/formless"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// endpoint is what a fetched document tells about writing to its URL. See "Creating, Updating and
// Deleting Resources" in JSON:API 1.1. It reads the document's own text, which has all the linkage.
type endpoint struct {
	write     *formless.Write[verbose.Value]
	top       jsontext.Node
	resources []jsontext.Node // the primary data
}

func endpointOf(write *formless.Write[verbose.Value]) *endpoint {
	e := &endpoint{write: write, top: jsontext.Text(write.Document).Tree()}
	for _, resource := range e.top.Get("data").Each() {
		if resource.Kind() == jsontext.Object {
			e.resources = append(e.resources, resource)
		}
	}
	return e
}

func (e *endpoint) isEdit() bool {
	return e.write.Method == http.MethodPatch || e.write.Method == http.MethodPut
}

// isRelationship reports whether the URL is a relationship link, whose primary data is linkage.
func (e *endpoint) isRelationship() bool {
	for _, resource := range e.resources {
		if resource.Get("attributes").Exists() || resource.Get("relationships").Exists() {
			return false
		}
	}
	segments := strings.Split(strings.TrimSuffix(uri.Split(e.write.URL).Path, "/"), "/")
	followsConvention := len(segments) > 2 && segments[len(segments)-2] == "relationships"
	return followsConvention || e.top.Get("links").Get("related").Kind() > jsontext.Null
}

// prepare gives a write the resource's attributes and linkage as its present values.
func prepare(write *formless.Write[verbose.Value]) error {
	e := endpointOf(write)
	noMembers := jsontext.Literal[verbose.Value]("{}")
	if e.isRelationship() {
		write.Present = noMembers.With("data", verbose.Value(e.top.Get("data").Compact()))
		write.Kept, write.Examples = noMembers, nil
		if e.isEdit() && !hasWholeLinkage(e.top) {
			write.Incomplete = []string{"data"}
		}
		return nil
	}
	if write.Method == http.MethodPost {
		write.Kept = noMembers // a new resource has at least its type
	}
	if !write.Document.Exists() {
		return nil
	}
	write.Examples = nil
	for _, resource := range e.resources {
		write.Examples = append(write.Examples, verbose.Value(resource.Get("attributes").Compact()))
	}
	switch {
	case !e.isEdit():
		return nil
	case e.top.Get("data").Kind() != jsontext.Object:
		return fmt.Errorf("a %s needs the URL of one resource, and this has a collection or nothing", write.Method)
	}
	write.Present = fieldsOf(e.resources[0], write.Method == http.MethodPut)
	if write.Method == http.MethodPut {
		write.Kept = write.Present
	}
	for name, relationship := range e.resources[0].Get("relationships").All() {
		if !hasWholeLinkage(relationship) {
			write.Incomplete = append(write.Incomplete, name)
		}
	}
	return nil
}

// hasWholeLinkage reports whether a relationship, or the document at its link, has linkage that is not paged.
func hasWholeLinkage(relationship jsontext.Node) bool {
	leadsOn := func(rel string) bool {
		link := relationship.Get("links").Get(rel)
		return link.AsString() != "" || link.Get("href").AsString() != ""
	}
	return relationship.Get("data").Exists() && !leadsOn("next") && !leadsOn("prev")
}

// fieldsOf returns the attributes of a resource object, and its relationships as their linkage.
// To-one linkage is left out unless all is wanted, so that a new id is not laid over the meta of the old.
// Paged linkage always is: to send one page back would remove the members on the others.
func fieldsOf(resource jsontext.Node, all bool) verbose.Value {
	var fields jsontext.ObjectWriter
	attributes := resource.Get("attributes").Map()
	for name, value := range attributes.All() {
		fields.Add(name, value.Compact())
	}
	for name, relationship := range resource.Get("relationships").All() {
		linkage := relationship.Get("data")
		if !attributes.Has(name) && hasWholeLinkage(relationship) && (all || linkage.Kind() == jsontext.Array) {
			fields.Add(name, linkage.Compact())
		}
	}
	return verbose.Value(fields.Text())
}

// writeFormless returns the primary data of a write that no form declares.
func writeFormless(body transition.Body) (jsontext.Text, error) {
	e := endpointOf(private.Funcs[transition.View]().FormlessOf(body))
	var input jsontext.ObjectWriter
	for _, entry := range body.Entries {
		input.Add(entry.Name, jsontext.Text(entry.Value))
	}
	if e.isRelationship() {
		return e.linkageBody(verbose.Value(input.Text()))
	}
	return e.resourceObject(verbose.Value(input.Text()))
}

// linkageBody takes the linkage from the input "data", or else from "id" and "type".
func (e *endpoint) linkageBody(input verbose.Value) (jsontext.Text, error) {
	var known knownLinkage
	known.learn(e.top.Get("data"))
	if e.write.Method == http.MethodPost || e.write.Method == http.MethodDelete {
		known.toMany = true // only a to-many relationship has these methods
	}
	if kind := input.Get("type"); kind.Exists() {
		known.kind, known.isMixed = kind.Text(), false
	}
	name := "id"
	if input.Get("data").Exists() {
		name = "data"
	}
	isUsable := input.Get(name).Exists()
	for other := range input.Members() {
		isUsable = isUsable && (other == name || other == "type")
	}
	if !isUsable {
		return jsontext.Text{}, errors.New("the URL is a relationship's, which takes id=ID for each member, " +
			"with type=TYPE if need be, or else the linkage as data:=JSON")
	}
	return known.linkage(name, input.Get(name))
}

// resourceObject sorts the input into the identity, attributes and relationships.
func (e *endpoint) resourceObject(input verbose.Value) (jsontext.Text, error) {
	// The specification forbids attributes named "type" and "id". Where a server has them, the input is for those.
	own := e.ownIdentity()
	known, naming := e.knownFields(own.kind), input
	for _, name := range []string{"type", "id"} {
		if known.attributes[name] {
			naming = naming.With(name, verbose.Value{})
		}
	}
	who, err := e.identity(own, naming)
	if err != nil {
		return jsontext.Text{}, err
	}
	if who.kind != own.kind {
		known = e.knownFields(who.kind)
	}
	var attributes, relationships jsontext.ObjectWriter
	for name, value := range input.Members() {
		relationship := known.relationships[name]
		switch {
		case (name == "id" || name == "type") && naming.Get(name).Exists():
		case known.attributes[name]:
			attributes.Add(name, jsontext.Text(value))
		case relationship == nil && known.isEnvelope(name, value):
			return jsontext.Text{}, fmt.Errorf("%s is a part of the JSON:API document, which is built for you; "+
				"give each attribute and relationship by its own name, as in title=Emma", text.Quote(name))
		case relationship == nil && !isLinkage(value):
			attributes.Add(name, jsontext.Text(value))
		default:
			linkage, err := cmp.Or(relationship, new(knownLinkage)).linkage(name, value)
			if err != nil {
				return jsontext.Text{}, err
			}
			relationships.Add(name, asData(linkage))
		}
	}
	data := who.members()
	if !attributes.Empty() {
		data.Add("attributes", attributes.Text())
	}
	if !relationships.Empty() {
		data.Add("relationships", relationships.Text())
	}
	return data.Text(), nil
}

// identity returns the type and id of the resource that is written. The input may give what the document does not.
func (e *endpoint) identity(own identity, input verbose.Value) (identity, error) {
	kind, id := input.Get("type"), input.Get("id")
	given := identity{kind: kind.Text(), id: idFrom(id)}
	switch {
	case kind.Exists() && (kind.Kind() != verbose.String || given.kind == ""):
		return given, errors.New(`"type" must be the name of a JSON:API type`)
	case id.Kind() > verbose.Null && given.id == "":
		return given, errors.New(`"id" must be a number or a text that is not empty`)
	}
	who := identity{kind: cmp.Or(given.kind, own.kind), id: cmp.Or(given.id, own.id)}
	switch {
	case own.id != "" && who.id != own.id:
		return who, fmt.Errorf("the id of the resource is %s, and cannot be changed", text.Quote(own.id))
	case own.id != "" && own.kind != "" && who.kind != own.kind:
		return who, fmt.Errorf("the type of the resource is %s, and cannot be changed", text.Quote(own.kind))
	case who.kind == "" && e.write.Method == http.MethodPost && !e.write.Document.Exists():
		return who, errors.New("the JSON:API type is not known, since the URL shows no resources; give it as " +
			"type=TYPE, or for an action that takes plain JSON, send the body as application/json " +
			"(--type, or Write.Type in Go)")
	case who.kind == "":
		return who, errors.New("the JSON:API type is not known, since the URL shows no resources or those of " +
			"several types; give it as type=TYPE")
	case who.id == "" && e.isEdit():
		return who, errors.New("the JSON:API id of the resource is not known; give it as id=ID")
	}
	return who, nil
}

// ownIdentity returns the type that all the primary data has, and the id if the write is to that one resource.
func (e *endpoint) ownIdentity() identity {
	var all knownLinkage
	all.learn(e.top.Get("data"))
	own := identity{kind: all.onlyType()}
	switch {
	case e.write.Method == http.MethodPost:
	case e.write.Document.Exists():
		own.id = idFrom(e.write.Document.Get("data", "id"))
	default:
		own.id = idOf(e.write.Present) // it was served in another format
	}
	return own
}

// fieldIndex holds the fields that the resources of one type have.
type fieldIndex struct {
	attributes    map[string]bool
	relationships map[string]*knownLinkage
}

// isEnvelope reports whether input that is for no known field is a part of a request document. Sent as
// an attribute, it would be stored under that name or ignored, and the write would seem to have succeeded.
func (index fieldIndex) isEnvelope(name string, value verbose.Value) bool {
	switch name {
	case "data":
		isIdentifier := value.Get("type").Exists() && value.Get("id").Exists()
		return isIdentifier || value.Get("attributes").Exists() || value.Get("relationships").Exists()
	case "attributes", "relationships": // an attribute may have this name, and with no resource shown nothing tells
		return value.Kind() == verbose.Object && len(index.attributes)+len(index.relationships) > 0
	}
	return false
}

// knownFields reads the fields of a type from the primary data and the included resources.
func (e *endpoint) knownFields(kind string) fieldIndex {
	known := fieldIndex{attributes: map[string]bool{}, relationships: map[string]*knownLinkage{}}
	for _, member := range []string{"data", "included"} {
		for _, resource := range e.top.Get(member).Each() {
			if resource.Get("type").AsString() == kind {
				known.add(resource)
			}
		}
	}
	return known
}

func (index fieldIndex) add(resource jsontext.Node) {
	for name := range resource.Get("attributes").All() {
		index.attributes[name] = true
	}
	for name, relationship := range resource.Get("relationships").All() {
		if index.relationships[name] == nil {
			index.relationships[name] = new(knownLinkage)
		}
		index.relationships[name].learn(relationship.Get("data"))
	}
}
