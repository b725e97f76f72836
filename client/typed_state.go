package client

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/verbose-go/hypermedia/internal/gostruct"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/verbose"
)

// This file gives the state of a resource as the JSON that a Go type expects, whatever the format.

const collectionJSON = "collection-json"

var errNoOwnState = fmt.Errorf("%w of one resource: it is a list, or has no properties (Items reads a list)", ErrNoDocument)

// state returns the JSON to decode into a value of a type.
func (r *Resource) state(t reflect.Type) (verbose.Value, error) {
	item := r.unwrapped()
	switch {
	case r.Response.plain != nil:
		return r.plainValue(), nil
	case r.Response.Document == nil:
		return verbose.Value{}, fmt.Errorf("%w (%s)", ErrNoDocument, r.Response.summary())
	case r.compound != nil && !r.Embedded() && r.compound.graph().IsNull():
		return verbose.Value{}, fmt.Errorf("%w: its data is null", ErrNoDocument)
	case item.hasNoOwnState():
		return verbose.Value{}, errNoOwnState
	case r.compound != nil:
		return r.stateWithLinkage(t), nil
	case r.Response.Format == collectionJSON:
		return withListsOfOne(item.properties(), t), nil
	}
	return r.properties(), nil
}

// properties returns the object of all properties, which may be empty.
func (r *Resource) properties() verbose.Value {
	if all := r.Property(); all.Exists() {
		return all
	}
	return jsontext.Literal[verbose.Value]("{}")
}

// hasNoOwnState reports whether the resource is only a list or a set of links, which must not pass for a zero value.
func (r *Resource) hasNoOwnState() bool {
	switch r.Response.Format {
	case "hal", "hal-forms": // here a resource whose properties are all left out looks like one that has none
		return r.properties().String() == "{}" && len(r.embeddedLists(false)) > 0
	default:
		return r.isCollection() || !r.Property().Exists()
	}
}

// unwrapped returns the item that a Collection+JSON response stands for, since an item is served as a collection
// of one. For a list that happens to have one item, and in any other format, it returns the resource itself.
func (r *Resource) unwrapped() *Resource {
	if r.Response.Format != collectionJSON || r.Embedded() || r.Property().Exists() {
		return r
	}
	items := slices.Collect(r.Place().Children("includes"))
	if len(items) != 1 {
		return r
	}
	item := r.At(r.View().At(items[0]))
	_, isStated := r.Place().Address()
	isList := isStated && isSamePath(r.URL(), r.Response.URL) && !isSamePath(item.URL(), r.Response.URL)
	if isList && r.wasFetched() {
		return r
	}
	return item
}

// isSamePath reports whether two URLs differ in no more than their queries.
func isSamePath(a, b string) bool {
	return origin.Of(a) == origin.Of(b) && uri.Split(origin.Normal(a)).Path == uri.Split(origin.Normal(b)).Path
}

// withListsOfOne makes a list of each lone value whose member is one.
// Collection+JSON writes a list by repeating its name, so a list of one looks like its element.
func withListsOfOne(properties verbose.Value, t reflect.Type) verbose.Value {
	members := membersOfType(t)
	var state jsontext.ObjectWriter
	for name, value := range properties.Members() {
		isLone := value.Kind() != verbose.Array && value.Kind() != verbose.Null
		if isLone && isListType(members.find(name).Type) {
			value = jsontext.ListOf(value)
		}
		state.Add(name, jsontext.Text(value))
	}
	return verbose.Value(state.Text())
}

// typeMembers tells what a Go type stores each member of an object in.
type typeMembers struct {
	fields []gostruct.Field
	others reflect.Type // that of any other member, or nil if those are passed over
}

func membersOfType(t reflect.Type) typeMembers {
	switch t = gostruct.Content(t); t.Kind() {
	case reflect.Struct:
		return typeMembers{fields: gostruct.JSONFields(t)}
	case reflect.Map:
		return typeMembers{others: t.Elem()}
	default:
		return typeMembers{others: reflect.TypeFor[any]()}
	}
}

// find returns the field for a member. Its Type is nil if there is none.
func (m typeMembers) find(name string) gostruct.Field {
	if i := gostruct.Find(m.fields, name); i >= 0 {
		return m.fields[i]
	}
	return gostruct.Field{StructField: reflect.StructField{Type: m.others}}
}

// isListType reports whether a type, which may be nil, is read from a JSON array alone.
func isListType(t reflect.Type) bool {
	if t == nil {
		return false
	}
	t = gostruct.Content(t)
	return t.Kind() == reflect.Slice && t.Elem().Kind() != reflect.Uint8 && !gostruct.ReadsItself(t)
}
