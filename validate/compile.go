package validate

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/xeipuuv/gojsonschema"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/limits"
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

// CompileSchema reads a JSON Schema of draft 4, 6 or 7.
func CompileSchema(data []byte, options SchemaOptions) (compiled *CompiledSchema, err error) {
	defer func() {
		if failure := recover(); failure != nil { // the library panics on some malformed schemas
			compiled, err = nil, fmt.Errorf("malformed schema: %v", failure)
		}
	}()
	options.Limits = options.Limits.WithDefaults()
	root := &schemaLoader{url: cmp.Or(options.URL, "file:///schema.json"), options: &options, data: data}
	root.JSONLoader = gojsonschema.NewReferenceLoader(root.url)
	s, err := gojsonschema.NewSchema(root)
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
}

func (l *schemaLoader) LoaderFactory() gojsonschema.JSONLoaderFactory { return l }

func (l *schemaLoader) New(url string) gojsonschema.JSONLoader {
	return &schemaLoader{gojsonschema.NewReferenceLoader(url), uri.WithoutFragment(url), nil, l.options, cmp.Or(l.root, l)}
}

func (l *schemaLoader) LoadJSON() (any, error) {
	data, err := l.read()
	if err != nil {
		return nil, err
	}
	top, bad := jsontext.Read(data, l.options.Limits)
	if bad != nil {
		return nil, bad
	}
	cycles := cycleFinder{jsontext.NewLocator(top), map[int]bool{}}
	if err := cycles.search(top); err != nil {
		return nil, err
	}
	return forLibrary(top.Raw(), l.options.Limits)
}

func (l *schemaLoader) read() ([]byte, error) {
	switch root := cmp.Or(l.root, l); {
	case l.url == root.url:
		return root.data, nil
	case l.options.Load == nil:
		return nil, fmt.Errorf("the schema refers to %s, and loading other schemas is not allowed", text.Quote(l.url))
	}
	return l.options.Load(l.url)
}

// cycleFinder looks for references within one file that lead back to themselves
// without going into the value, on which the library would overflow the stack.
type cycleFinder struct {
	locator *jsontext.Locator
	open    map[int]bool // by offset; false once a schema is known to be sound
}

func (c cycleFinder) search(n jsontext.Node) error {
	err := c.follow(n)
	for _, child := range n.Pairs() {
		err = cmp.Or(err, c.search(child))
	}
	for _, child := range n.Elements() {
		err = cmp.Or(err, c.search(child))
	}
	return err
}

func (c cycleFinder) follow(n jsontext.Node) (err error) {
	if open, seen := c.open[n.Start()]; open {
		return errors.New("a $ref in the schema leads back to itself")
	} else if seen || n.Kind() < jsontext.Array {
		return nil
	}
	c.open[n.Start()] = true
	for _, element := range n.Elements() {
		err = cmp.Or(err, c.follow(element))
	}
	for _, m := range n.Members() {
		switch m.Name {
		case "allOf", "anyOf", "oneOf", "not", "if", "then", "else":
			err = cmp.Or(err, c.follow(m.Value))
		case "$ref":
			if pointer, local := strings.CutPrefix(m.Value.Text(), "#"); local && (pointer == "" || pointer[0] == '/') {
				if target, found := c.locator.Find(uri.Unescape(pointer)); found {
					err = cmp.Or(err, c.follow(target.Value))
				}
			}
		}
	}
	c.open[n.Start()] = false
	return err
}
