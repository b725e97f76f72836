package jsonapi

import (
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

var (
	identifierShape = check.Shape{Noun: "resource identifier", Members: []check.Member{
		{Name: "type", Kind: jsontext.String, Need: check.Required},
		{Name: "id", Kind: jsontext.String, Need: check.Alternative, Numeral: true},
		{Name: "lid", Kind: jsontext.String, Need: check.Alternative, Numeral: true},
		metaMember,
	}}
	resourceShape = check.Shape{Noun: "resource", Members: slices.Concat(identifierShape.Members, []check.Member{
		{Name: "attributes", Kind: jsontext.Object},
		{Name: "relationships", Kind: jsontext.Object},
		{Name: "links", Kind: jsontext.Object},
	})}
)

// role says where a resource object stands.
type role uint8

const (
	solePrimary role = iota // it is the primary data, as in a request that creates it
	listedPrimary
	included
)

// resources checks the primary data and the included resources, each alone and then together.
func (w *walker) resources(data, others jsontext.Node) {
	w.graph.isCompound = data.Exists() && others.First().Exists()
	w.graph.vertices = make([]vertex, 0, 1+min(countResources(data)+countResources(others), w.Limits.Items))
	switch data.Kind() {
	case jsontext.Invalid, jsontext.Null:
	case jsontext.Object:
		w.resource(data, solePrimary)
	case jsontext.Array:
		for value := range w.Elements(data) {
			w.resource(value, listedPrimary)
		}
	default:
		w.Report(check.WrongType, data, `"data" must be an object, an array or null, not `+data.Kind().Noun())
		w.graph.doubt(identity{})
	}
	for value := range w.Elements(others) {
		w.resource(value, included)
	}
	if others.Exists() && others.Kind() != jsontext.Array {
		w.graph.hasUnidentified = true
	}
	if !w.Stopped() {
		w.compound()
	}
}

// countResources counts the elements of an array that are long enough to have a type and an id.
func countResources(array jsontext.Node) (count int) {
	for _, element := range array.Elements() {
		if len(element.Raw()) >= len(`{"type":"a","id":0}`) {
			count++
		}
	}
	return count
}

func (w *walker) resource(value jsontext.Node, role role) {
	if len(w.graph.vertices) >= w.Limits.Items { // all are held, to check the linkage between them
		w.Stop(value, &limits.Error{Limit: limits.Items, Max: int64(w.Limits.Items)})
		return
	}
	resource, ok := w.object(value, &resourceShape)
	if !ok {
		w.graph.hasUnidentified = true
		if role != included || value.Kind() == jsontext.Array {
			w.graph.doubt(identity{})
		}
		return
	}
	extras := w.extras
	isNew := w.resourceID(&resource, role)
	who := w.identify(&resource)
	relationships := resource.Get("relationships")
	if hasValue(relationships) && relationships.Kind() != jsontext.Object ||
		extras.misspelt && w.HasNearSpelling(value, "relationships") {
		w.graph.doubt(identity{})
	}
	attributes, links := resource.Get("attributes"), resource.Get("links")
	hasContent := hasValue(attributes) || hasValue(relationships) || hasValue(links)
	w.graph.addResource(value, who, role, hasContent)
	w.fields(attributes, relationships, w.request.fieldsets[who.resourceType], isNew)
	w.links(links, &resourceLinks, jsontext.Node{})
	w.meta(resource.Get("meta"))
}

// resourceID reports a resource that lacks an id. Only a new one may, in a request, but a document does not say that
// it is a request. So the finding is an error only if something shows that the resource is not new.
// It returns whether the resource is taken for a new one.
func (w *walker) resourceID(resource *jsontext.Map, role role) (isNew bool) {
	if hasValue(resource.Get("id")) {
		return false
	}
	isResponse := w.request.self.Exists() || resource.Get("links").Get("self").Exists()
	hasLID := hasValue(resource.Get("lid"))
	switch {
	case hasLID && !isResponse:
		return true
	case resource.Has("id"), w.misspellsID(resource):
	case hasLID:
		w.Report(ruleMissingID, resource.Node,
			`a self link suggests a response, where "lid" is not enough; add an "id"`)
	case resource.Has("lid"): // it is null, and has its finding
	case role != solePrimary || isResponse || hasRelationshipLinks(resource):
		w.Report(check.MissingMember, resource.Node, `the resource has no "id"; add one`)
	default:
		w.Report(ruleMissingID, resource.Node,
			`the resource has no "id"; add one, unless this is a request that creates it`)
		return true
	}
	return false
}

// misspellsID reports whether the object that was checked last has a finding for a member such as "ID".
func (w *walker) misspellsID(object *jsontext.Map) bool {
	return w.extras.misspelt && w.HasNearSpelling(object.Node, "id")
}

// hasRelationshipLinks reports whether a resource has a relationship with links and no data, as only a server sends.
func hasRelationshipLinks(resource *jsontext.Map) bool {
	for _, relationship := range resource.Get("relationships").Pairs() {
		if relationship.Get("links").Exists() && !relationship.Get("data").Exists() {
			return true
		}
	}
	return false
}

// identify checks the type of a resource or an identifier, and returns as much of its identity as is sound.
func (w *walker) identify(object *jsontext.Map) (who identity) {
	if value := object.Get("type"); value.Kind() == jsontext.String {
		name := value.Text()
		fault, isSafe := nameFault(name)
		if fault != "" {
			w.Report(ruleMemberName, value, "the type "+text.Quote(name)+" "+fault)
		} else {
			who.resourceType = name
		}
		if fault == "" && !isSafe {
			w.reportUnsafe(value)
		}
	}
	who.id, who.hasID = idText(object.Get("id"))
	lid := object.Get("lid")
	if lid.Exists() {
		w.newMembers(object, "lid")
		who.lid, who.hasLID = idText(lid)
		w.sameLID(who, lid)
	}
	return who
}

// idText returns an id or a lid. A whole number counts as the string that it is mended to.
func idText(value jsontext.Node) (id string, ok bool) {
	kind := value.Kind()
	if kind == jsontext.String || kind == jsontext.Number && !strings.ContainsAny(value.Raw(), ".eE") {
		return value.Text(), true
	}
	return "", false
}
