package jsonapi

import (
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

var relationshipShape = check.Shape{Noun: "relationship", Members: []check.Member{
	{Name: "data", Need: check.Alternative},
	{Name: "links", Kind: jsontext.Object, Need: check.Alternative},
	{Name: "meta", Kind: jsontext.Object, Need: check.Alternative},
}}

// fields checks the attributes and the relationships of a resource.
func (w *walker) fields(attributes, relationships jsontext.Node, fieldset map[string]bool, isNew bool) {
	related := relationships.Map()
	for key, value := range w.Pairs(attributes) {
		if !w.fieldName(key, fieldset) {
			continue
		}
		name := key.Text()
		if related.Has(name) && name != "type" && name != "id" {
			w.Report(ruleFieldConflict, key,
				text.Quote(name)+" is both an attribute and a relationship; rename or remove one")
		} else if stem := foreignKeyStem(name); stem != "" && related.Has(stem) {
			w.Report(ruleForeignKey, key, text.Quote(name)+" looks like the key of the relationship "+text.Quote(stem)+
				`; give it only in that one's "data"`)
		}
		w.nestedNames(value, true)
	}
	for key, value := range w.Pairs(relationships) {
		isOverridden := related.Get(key.Text()).Start() != value.Start()
		if !isOverridden && w.fieldName(key, fieldset) {
			w.relationship(value, isNew)
		}
	}
}

// fieldName checks the name of a member of attributes or relationships, and reports whether the member is a field.
func (w *walker) fieldName(key jsontext.Node, fieldset map[string]bool) (isField bool) {
	name := key.Text()
	fault, isSafe := nameFault(name)
	switch {
	case fault != "":
		return w.chosenName(ruleMemberName, key) || w.IsOwnMember(name)
	case name == "type" || name == "id":
		w.Report(ruleReservedName, key,
			"a field must not be named "+text.Quote(name)+", which is the resource's own; rename it")
		return true
	case !isSafe:
		w.reportUnsafe(key)
	}
	w.requestedField(key, fieldset)
	return true
}

// foreignKeyStem returns "author" for a name such as "author_id" or "authorId", and otherwise "".
func foreignKeyStem(name string) string {
	for _, suffix := range [...]string{"_id", "-id", "Id", "ID"} {
		if stem, found := strings.CutSuffix(name, suffix); found {
			return stem
		}
	}
	return ""
}

func (w *walker) relationship(value jsontext.Node, isNew bool) {
	if isBareIdentifier(value) {
		w.Report(ruleRelationship, value, `this is a resource identifier, not a relationship; wrap it in {"data": …}`)
		w.graph.doubt(identity{resourceType: value.Get("type").AsString()})
		return
	}
	relationship, ok := w.object(value, &relationshipShape)
	extras := w.extras
	data, links, meta := relationship.Get("data"), relationship.Get("links"), relationship.Get("meta")
	if !ok && value.Kind() != jsontext.Null || extras.additional && !data.Exists() {
		w.graph.doubt(identity{})
	}
	if !ok {
		return
	}
	lacksLink := w.links(links, &relationshipLinks, data) && links.Kind() == jsontext.Object
	hasOther := data.Exists() || hasValue(meta) || extras.additional || extras.extension
	switch {
	case !hasOther && !links.Exists() && !meta.Exists():
		w.Report(ruleRelationship, value, `the relationship is empty; give it "data", "links" or "meta"`)
	case isNew && !data.Exists() && !extras.additional:
		w.Report(ruleRelationship, value,
			`the resource has no id, so it is a new one, whose relationships need "data"; add it`)
	case lacksLink && !hasOther:
		w.Report(ruleRelationship, links, `the relationship has only links, and neither "self" nor "related"; add one`)
	case lacksLink:
		w.Report(ruleRelationshipLinks, links,
			`the links of the relationship have neither "self" nor "related"; add one`)
	}
	w.meta(meta)
	w.linkage(data)
}

// isBareIdentifier reports whether an identifier stands where the relationship around it should.
func isBareIdentifier(value jsontext.Node) bool {
	hasType := false
	for key := range value.Pairs() {
		switch key.Text() {
		case "data", "links":
			return false
		case "type":
			hasType = true
		}
	}
	return hasType && value.Get("id").Exists()
}

func (w *walker) linkage(data jsontext.Node) {
	switch data.Kind() {
	case jsontext.Invalid, jsontext.Null:
	case jsontext.Object:
		w.identifier(data)
	case jsontext.Array:
		for value := range w.Elements(data) {
			w.identifier(value)
		}
	default:
		w.Report(check.WrongType, data,
			`"data" must be a resource identifier, an array of them or null, not `+data.Kind().Noun())
		w.doubtLinkage(data)
	}
}

func (w *walker) identifier(value jsontext.Node) {
	identifier, ok := w.object(value, &identifierShape)
	if !ok {
		w.doubtLinkage(value)
		return
	}
	if !identifier.Has("id") && !identifier.Has("lid") && !w.misspellsID(&identifier) {
		w.Report(check.MissingMember, value, `the resource identifier has no "id"; add one`)
	}
	if w.extras.additional && identifier.Has("relationships") {
		w.graph.doubt(identity{}) // a whole resource stands here, and may lead to others
	}
	w.graph.addReference(w.identify(&identifier), identifier.Get("lid"))
	w.meta(identifier.Get("meta"))
}

// doubtLinkage notes linkage of the wrong type. Unless it is null, it may be meant to lead to any resource.
func (w *walker) doubtLinkage(value jsontext.Node) {
	if value.Kind() != jsontext.Null {
		w.graph.doubt(identity{})
	}
}
