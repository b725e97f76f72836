package api

import (
	"context"
	"fmt"
	"net/http"
	"reflect"
)

// Subcollection is a collection of T inside each item of type P, such as the comments of an issue.
// All that is declared on it first loads that parent, and demands the permissions of the parent's collection.
type Subcollection[P, T any] struct {
	*Collection[T]
}

// Nested is like [Resource], for a collection whose path goes on from that of each item of another, as
// "/comments/{id}" does. The function must find only items of the parent that it is given.
//
// The parent links to the collection by its name, and each item to its parent by the name of the parent's
// type, such as "issue". A caller can have either embedded, with "?include=".
func Nested[P, T, K any](
	parent *Collection[P],
	path string,
	load func(ctx context.Context, parent P, key K) (T, error),
) *Subcollection[P, T] {
	parent.resource.take(load)
	loadItem := func(ctx context.Context, parent *record, key K) (T, error) {
		return load(ctx, *parent.item.(*P), key)
	}
	return &Subcollection[P, T]{newCollection(parent.resource.api, parent.resource, path, loadItem)}
}

// If is [Collection.If]. It returns the subcollection, so that List or Create can follow it.
func (c *Subcollection[P, T]) If(permissions ...Permission) *Subcollection[P, T] {
	c.Collection.If(permissions...)
	return c
}

// Doc is [Collection.Doc]. It returns the subcollection, so that List or Create can follow it.
func (c *Subcollection[P, T]) Doc(text string) *Subcollection[P, T] {
	c.Collection.Doc(text)
	return c
}

// Title is [Collection.Title]. It returns the subcollection, so that List or Create can follow it.
func (c *Subcollection[P, T]) Title(title func(item T) string) *Subcollection[P, T] {
	c.Collection.Title(title)
	return c
}

// Version is [Collection.Version]. It returns the subcollection, so that List or Create can follow it.
func (c *Subcollection[P, T]) Version(version func(item T) string) *Subcollection[P, T] {
	c.Collection.Version(version)
	return c
}

// Job is [Collection.Job]. It returns the subcollection, so that List or Create can follow it.
func (c *Subcollection[P, T]) Job(running func(item T) bool) *Subcollection[P, T] {
	c.Collection.Job(running)
	return c
}

// List is like [Collection.List], for the items of one parent.
func (c *Subcollection[P, T]) List(list func(ctx context.Context, parent P, page Page[T]) ([]T, error)) *Listing {
	c.resource.take(list)
	return addList(c.resource, func(ctx context.Context, parent *record, _ struct{}, page Page[T]) ([]T, error) {
		return list(ctx, *parent.item.(*P), page)
	})
}

// NestedQuery is like [Query], for the items of one parent.
func NestedQuery[P, T, Q any](
	c *Subcollection[P, T],
	list func(ctx context.Context, parent P, query Q, page Page[T]) ([]T, error),
) *Listing {
	c.resource.take(list)
	return addList(c.resource, func(ctx context.Context, parent *record, query Q, page Page[T]) ([]T, error) {
		return list(ctx, *parent.item.(*P), query, page)
	})
}

// Create is like [Collection.Create]. The conditions of the operation are about the parent.
func (c *Subcollection[P, T]) Create(create func(ctx context.Context, parent P, item T) (T, error)) *Operation[P] {
	c.resource.take(create)
	return &Operation[P]{addCreate(c.resource, func(ctx context.Context, parent *record, item T) (T, error) {
		return create(ctx, *parent.item.(*P), item)
	})}
}

type parentKey struct{}

// Parent returns the nearest item of type P that the item of an edit, a delete, an action or a download is nested in.
// A function needs it where keys are unique only within their parent. It reports false if there is none.
// It panics if P is not a struct, such as a pointer to one, since no item has such a type.
func Parent[P any](ctx context.Context) (P, bool) {
	if asked := reflect.TypeFor[P](); asked.Kind() != reflect.Struct {
		panic(fmt.Sprintf("api: Parent is asked for the type %v, but an item is a struct", asked))
	}
	around, _ := ctx.Value(parentKey{}).(*record)
	parent, ok := around.nearest(reflect.TypeFor[P]()).(*P)
	if !ok {
		return *new(P), false
	}
	return *parent, true
}

// withParents returns the context in which an operation's function runs on a target.
func withParents(ctx context.Context, op *operation, target *record) context.Context {
	if op.resource.parent == nil {
		return ctx
	}
	return context.WithValue(ctx, parentKey{}, target.within(op.resource.parent))
}

// hasQualifiedID reports whether an item's id in JSON:API begins with that of its parent, as in "7/1". An id must
// be unique in its type, and a nested key is trusted to be so only if it is itself called "id".
func (res *resource) hasQualifiedID() bool { return res.parent != nil && res.key.Key != "id" }

// id returns the item's id in JSON:API.
func (rec *record) id() string {
	if rec.resource.hasQualifiedID() || rec.hasSharedKey {
		return rec.parent.id() + "/" + rec.key
	}
	return rec.key
}

// idInPath returns the id in JSON:API of the item that a request's path names.
func (res *resource) idInPath(r *http.Request) string {
	if res.hasQualifiedID() {
		return res.parent.idInPath(r) + "/" + r.PathValue(res.wildcard)
	}
	return r.PathValue(res.wildcard)
}
