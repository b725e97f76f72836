// Package validate finds the mistakes in Verbose documents.
//
// [Lint] finds all that the JSON Schema refuses and much else, and many of its findings come with
// a fix that [Linter.Fix] applies. A [Rule] is a value, so a [Linter] can run any set, your own
// among them, and a [Config] changes their severities. Package report prints findings.
//
// [Schema] checks a document against the JSON Schema alone, and a [Validator] against schemas of your own too.
package validate
