// Package server serves hypermedia documents with net/http, under any router. You write the routes and
// the documents. To have both made from your structs, use package api.
//
// A handler returns a [Response] or an error. A transition is a link or a form, which you declare once.
// Add it to a document to offer it, and give it to [Receive] to decode and check the requests that it leads to:
//
//	var sign = builder.Action("sign", "POST", "/guests", builder.Text("name").Required())
//
//	mux.Handle("GET /guests", server.OK(builder.At("/guests").Add(sign)))
//	mux.Handle("POST /guests", server.Receive(sign, func(r *http.Request, in guest) (*server.Response, error) {
//		return server.Created(builder.At("/guests/1").Properties(in)), nil
//	}))
//
// Documents and errors are written in the format that the request accepts, and the answer to a GET has an ETag.
// The handlers work with no setup. To change a default, wrap them with [Options.Wrap].
//
// An [Endpoint] declares the include, sort and filter parameters of a route, and the JSON:API resource that it takes.
// [Plain] serves a Go value as it is to clients of application/json.
//
// A handler with the usual signature can use the same parts: [Decode], [Response.ServeHTTP] and [WriteError].
package server
