package validate

import (
	"cmp"
	"fmt"

	"github.com/xeipuuv/gojsonschema"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// CompiledSchema is a JSON Schema, ready for a [Validator]. It is safe for concurrent use.
type CompiledSchema struct{ schema *gojsonschema.Schema }

// SchemaOptions says how a schema is compiled. With its zero value nothing is ever read or fetched.
type SchemaOptions struct {
	// URL is where the schema came from: the base of its references.
	URL string
	// Load gets the schema that a $ref names, by its absolute URL. Without it such a reference is an error.
	Load   func(url string) ([]byte, error)
	Limits limits.Config
}

// CompileSchema reads a JSON Schema of draft 4, 6 or 7. It refuses one whose $refs lead back to themselves
// without going into the value, and one that is past a limit, with an error that wraps a *limits.Error.
func CompileSchema(data []byte, options SchemaOptions) (compiled *CompiledSchema, err error) {
	defer func() {
		if failure := recover(); failure != nil { // the library panics on some malformed schemas
			compiled, err = nil, fmt.Errorf("malformed schema: %v", failure)
		}
	}()
	options.Limits = options.Limits.WithDefaults()
	root := &schemaLoader{url: cmp.Or(uri.WithoutFragment(options.URL), "file:///schema.json"), options: &options, data: data}
	root.JSONLoader = gojsonschema.NewReferenceLoader(root.url)
	root.decoder = &decoder{limits: options.Limits}
	s, err := gojsonschema.NewSchema(root)
	if err == nil {
		err = checkReferences(s, options.Limits)
	}
	if err != nil {
		return nil, err
	}
	return &CompiledSchema{s}, nil
}

// schemaLoader takes the place of the library's own, which would fetch any URL. It is its own factory.
type schemaLoader struct {
	gojsonschema.JSONLoader
	url     string
	data    []byte
	options *SchemaOptions
	root    *schemaLoader

	// The root counts for all files together.
	decoder *decoder
	loaded  int
}

func (l *schemaLoader) LoaderFactory() gojsonschema.JSONLoaderFactory { return l }

func (l *schemaLoader) New(url string) gojsonschema.JSONLoader {
	return &schemaLoader{JSONLoader: gojsonschema.NewReferenceLoader(url), url: uri.WithoutFragment(url), options: l.options, root: cmp.Or(l.root, l)}
}

func (l *schemaLoader) LoadJSON() (any, error) {
	data, err := l.read()
	if err != nil {
		return nil, err
	}
	value, err := cmp.Or(l.root, l).decode(data)
	if err != nil && l.url != cmp.Or(l.root, l).url {
		err = fmt.Errorf("%s: %w", text.Quote(l.url), err)
	}
	return value, err
}

// schemaWeight is how many items an object of a schema counts as. The library compiles by recursion, through $refs too.
const schemaWeight = 20

func (l *schemaLoader) decode(data []byte) (any, error) {
	top, bad := jsontext.Read(data, l.options.Limits)
	if bad != nil {
		return nil, (*verbose.SyntaxError)(bad)
	}
	value := l.decoder.decode(jsontext.Node{}, top)
	if l.decoder.err != nil {
		return nil, shapeError(l.decoder.errAt, l.decoder.err)
	} else if most := l.options.Limits.Items; l.decoder.objects > most/schemaWeight {
		return nil, fmt.Errorf("an object of a schema counts as %d items, and %w", schemaWeight, &limits.Error{Limit: limits.Items, Max: int64(most)})
	}
	return value, nil
}

func (l *schemaLoader) read() ([]byte, error) {
	switch root := cmp.Or(l.root, l); {
	case l.url == root.url:
		return root.data, nil
	case l.options.Load == nil:
		return nil, fmt.Errorf("the schema refers to %s, and loading other schemas is not allowed", text.Quote(l.url))
	case root.loaded == l.options.Limits.Pages:
		return nil, fmt.Errorf("the schema refers to other files, and %w", &limits.Error{Limit: limits.Pages, Max: int64(root.loaded)})
	default:
		root.loaded++
	}
	return l.options.Load(l.url)
}
