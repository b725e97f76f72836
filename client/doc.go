// Package client follows links and submits forms over HTTP. It reads Verbose, HAL, HAL-FORMS, Siren,
// Collection+JSON, JSON:API and plain JSON. You need to know only one URL, and the names of the links and forms:
//
//	root, err := client.New(client.Options{}).Get(ctx, "https://api.example/")
//	order, err := root.Follow(ctx, "orders", "item")
//	order, err = order.Submit(ctx, "edit", map[string]any{"quantity": 3})
//
// [Get], [Items] and [Edit] read and edit resources as your own structs. [Resource.Send] writes to an API
// that declares no forms. [Resource.Wait] polls a job that a server has accepted with a 202.
//
// # Terms
//
// A [Response] is what a server sent. A [Resource] is one resource in a response, either the root or an
// embedded one. It is a snapshot: it never changes, and following or submitting returns a new one.
//
// A transition is a link, query, action, template or embedded resource that a resource offers.
// A [Step] picks a transition and carries the input for its fields.
//
// An origin is a scheme, a host and a port.
//
// # Defaults
//
// With no configuration, the client:
//
//   - sends a credential only to the origin that it was given for, even across links and redirects;
//   - caches responses by the rules of RFC 9111;
//   - sends the ETag of your copy with an edit, so that you do not overwrite someone else's change;
//   - retries idempotent requests;
//   - limits the time that a request takes and the size of its response.
//
// A [Client] and its resources are safe for concurrent use.
package client
