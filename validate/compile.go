package validate

import (
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/validate/internal/schemacheck"
)

// CompiledSchema is a JSON Schema, ready for a [Validator]. It is safe for concurrent use.
type CompiledSchema struct{ schema *schemacheck.Schema }

// SchemaOptions says how a schema is compiled. With its zero value nothing is ever read or fetched.
type SchemaOptions struct {
	// URL is where the schema came from: the base of its references.
	URL string
	// Load gets the schema that a $ref names, by its absolute URL. Without it such a reference is an error.
	// It is never asked for a standard metaschema, nor for what a $schema names.
	Load   func(url string) ([]byte, error)
	Limits limits.Config
}

// CompileSchema reads a JSON Schema of draft 4, 6, 7, 2019-09 or 2020-12. A file's $schema says which it is.
// A file that names no known draft is read as one of the first three, unless it has keywords of the last two.
//
// The error for a fault in a schema wraps a *verbose.SyntaxError or a *verbose.ShapeError with its place, and begins
// with the file's URL if that is not the one given. CompileSchema also refuses a schema whose $refs lead back to
// themselves without going into the value, and one that is past a limit, with an error that wraps a *limits.Error.
func CompileSchema(data []byte, options SchemaOptions) (*CompiledSchema, error) {
	compiled, err := schemacheck.Compile(data, schemacheck.Options(options))
	if err != nil {
		return nil, err
	}
	return &CompiledSchema{compiled}, nil
}
