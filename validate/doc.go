// Package validate finds the mistakes in documents of Verbose, HAL, HAL-FORMS, Siren, Collection+JSON and JSON:API.
//
// [Lint] checks a Verbose document. It finds all that the JSON Schema refuses and much else.
// A [Linter] with a Format checks any of the formats, and with [AnyFormat] detects which one it is given.
// Many findings come with a fix, which [Linter.Fix] applies.
//
// A [Rule] is a value, so a Linter can run any set of rules, your own among them, and a [Config] changes
// their severities. Package report prints findings.
//
// [Schema] checks a Verbose document against the JSON Schema alone.
// A [Validator] checks it against schemas of your own too.
package validate
