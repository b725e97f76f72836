// Package schema holds the JSON Schema (draft-07) of Verbose 0.4. Package validate applies it.
package schema

import _ "embed" // for the schema

//go:embed verbose.schema.json
var source string

// JSON returns the schema, which is self-contained.
func JSON() []byte { return []byte(source) }
