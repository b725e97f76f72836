// Package api serves Go structs as a hypermedia API. You write a struct, and functions that load and store it.
// The package makes the routes, checks the input, adds links and forms in every format, and writes an OpenAPI
// description. To design the routes and documents yourself, use package server.
//
//	a := api.New(api.Options{Title: "Tracker", Auth: api.Bearer(findUser)})
//	issues := api.Resource(a, "/issues/{id}", store.Load)
//	issues.List(store.Page)
//	issues.Create(store.Add).If(member)
//	issues.Edit(store.Update).If(member)
//	issues.Delete(store.Remove).If(admin)
//	issues.Action("close", store.Close).If(member).When(isOpen)
//	handler, err := a.Handler()
//
// # Words
//
// An item is one value of a struct, such as an issue. Its key is the member that the variable in its path names,
// here "id". A [Collection] is all the items of one kind, and an [Operation] is something that a caller can do
// with them.
//
// [Operation.If] demands a [Permission] of the caller, and [Operation.When] demands a state of the item.
// Each refuses a request that does not qualify, with a 401, 403 or 409, and also keeps the operation's link or form
// out of the documents that this caller gets. An operation with no If is open to everyone.
//
// # Your functions
//
// They take a context and plain values, and are called from many goroutines at once. They return [ErrNotFound]
// for an item that does not exist, which is a 404. A *server.Error is sent with its own status and message, and
// a *transition.FieldError is a 422. Any other error is a 500 with no details.
//
// # Mistakes in declarations
//
// No declaration returns an error. [API.Handler] returns all the mistakes at once.
package api
