package foreign

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Family is a hypermedia format, with its extensions. Its value is the member of extend that holds its notes.
type Family string

// The families.
const (
	Verbose        Family = "verbose"
	HAL            Family = "hal"
	Siren          Family = "siren"
	CollectionJSON Family = "collection-json"
	JSONAPI        Family = "jsonapi"
)

// Title returns the name that people know the format by.
func (f Family) Title() string {
	return map[Family]string{Verbose: "Verbose", HAL: "HAL", Siren: "Siren", CollectionJSON: "Collection+JSON", JSONAPI: "JSON:API"}[f]
}

// Members returns the names that the format gives a meaning at the top of a document.
func (f Family) Members() []string {
	switch f {
	case HAL:
		return []string{"_links", "_embedded", "_templates"}
	case Siren:
		return []string{"class", "properties", "entities", "actions", "links", "title", "rel"}
	case CollectionJSON:
		return []string{"collection", "template"}
	case JSONAPI:
		return []string{"data", "errors", "meta", "links", "included", "jsonapi"}
	default:
		return []string{"verbose"}
	}
}

// Detect returns the family that a value belongs to, or "".
func Detect(top jsontext.Node) Family {
	m := marksOf(top)
	for _, family := range []Family{Verbose, HAL, CollectionJSON, JSONAPI, Siren} {
		if m.show(family) {
			return family
		}
	}
	return ""
}

// marks are the members at the top of a document that any format knows.
type marks struct {
	members map[string]jsontext.Node
	count   int // of all members, but for JSON:API's @-members and those of its extensions
}

func marksOf(top jsontext.Node) marks {
	known := slices.Concat(Verbose.Members(), HAL.Members(), Siren.Members(), CollectionJSON.Members(), JSONAPI.Members())
	m := marks{members: map[string]jsontext.Node{}}
	for key, value := range top.Pairs() {
		name := key.Text()
		if !m.members[name].Exists() && !strings.ContainsAny(name, "@:") {
			m.count++
		}
		if slices.Contains(known, name) {
			m.members[name] = value
		}
	}
	return m
}

// of counts the members that a family knows.
func (m marks) of(family Family) (count int) {
	for _, name := range family.Members() {
		if m.members[name].Exists() {
			count++
		}
	}
	return count
}

func (m marks) is(name string, kind jsontext.Kind) bool { return m.members[name].Kind() == kind }

// show reports whether the marks point to a family. Where a format's names are common words,
// it takes either a shape that is the format's own, or that there is no other member.
func (m marks) show(family Family) bool {
	only := m.of(family) == m.count
	switch family {
	case Verbose:
		return m.is("verbose", jsontext.Object)
	case HAL:
		return m.of(HAL) > 0
	case CollectionJSON:
		collection := m.members["collection"]
		return m.is("collection", jsontext.Object) && (only || collection.Get("version").Exists() && collection.Get("href").Exists()) ||
			only && m.members["template"].Get("data").Kind() == jsontext.Array
	case JSONAPI:
		data := first(m.members["data"])
		typed := data.Get("type").Kind() == jsontext.String
		return m.is("jsonapi", jsontext.Object) || typed && (only || data.Get("attributes").Exists() || data.Get("relationships").Exists()) ||
			only && data.Kind() <= jsontext.Null && (m.members["data"].Exists() || m.is("errors", jsontext.Array) || m.is("meta", jsontext.Object))
	default:
		hasRels := func(name string) bool {
			return m.is(name, jsontext.Array) && first(m.members[name]).Get("rel").Kind() == jsontext.Array
		}
		action, link := first(m.members["actions"]), first(m.members["links"])
		return hasRels("links") || hasRels("entities") || m.is("class", jsontext.Array) && m.of(Siren) > 1 ||
			m.is("actions", jsontext.Array) && action.Get("name").Exists() && action.Get("href").Exists() ||
			only && !link.Exists() && (m.is("properties", jsontext.Object) ||
				slices.ContainsFunc([]string{"class", "entities", "actions", "links"}, func(name string) bool { return m.is(name, jsontext.Array) }))
	}
}

// first returns the first element of an array, or any other value itself.
func first(value jsontext.Node) jsontext.Node {
	if value.Kind() != jsontext.Array {
		return value
	}
	for _, element := range value.Elements() {
		return element
	}
	return jsontext.Node{}
}

// NameFormat adds to the error of reading something as Verbose which format it looks like instead, if any.
func NameFormat(err error, data []byte, lim limits.Config) error {
	if shape, ok := errors.AsType[*verbose.ShapeError](err); ok && shape.Pointer == "" {
		if top, fault := jsontext.Read(data, lim); fault == nil && Detect(top).Title() != "" && Detect(top) != Verbose {
			return fmt.Errorf("%w; it looks like %s", err, Detect(top).Title())
		}
	}
	return err
}
