// Package schemacheck compiles a JSON Schema and checks documents against it, within the limits.
//
// Two libraries read schemas and validate: gojsonschema for drafts 4, 6 and 7, and santhosh-tekuri/jsonschema for
// 2019-09 and 2020-12. Neither can be stopped once it runs. Both need the whole document as Go values, and keep
// every error until the end. So a library is given only a document whose cost has been estimated, and is small.
//
// The walker applies a library's compiled schema to the text itself, and counts its steps. It finds the places of
// the mistakes in a document that the library has refused, and it checks a document that is too costly for the library.
package schemacheck
