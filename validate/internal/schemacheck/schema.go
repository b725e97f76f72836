package schemacheck

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/limits"
)

// Schema is a compiled schema. It is safe for concurrent use.
type Schema struct {
	root    *node
	nodes   []*node
	wordNot func(member string) string
	// validate runs the library. For an invalid value it returns the pointer and the words of one error.
	validate func(value any) (valid bool, pointer, message string)
}

// Options are those of validate.SchemaOptions.
type Options struct {
	URL    string
	Load   func(url string) ([]byte, error)
	Limits limits.Config
}

// Compile reads a schema, and the files that it refers to. Its error says in which file, and where, a fault is.
func Compile(data []byte, options Options) (*Schema, error) {
	options.Limits = options.Limits.WithDefaults()
	files := newFileSet(options)
	root, err := files.add(cmp.Or(uri.WithoutFragment(options.URL), "file:///schema.json"), data)
	if err != nil {
		return nil, err
	}
	s, err := recovering(func() (*Schema, error) { return compileOlder(files, root.url) })
	if files.needsNewer {
		s, err = recovering(func() (*Schema, error) { return compileNewer(files, root) })
	}
	if _, isVersion := errors.AsType[*versionError](err); isVersion {
		return nil, err
	} else if err != nil {
		return nil, files.explain(err)
	}
	if bad := checkReferences(s.nodes, options.Limits); bad != nil {
		return nil, files.explainReference(bad)
	}
	return s, nil
}

// recovering turns a panic into an error, since gojsonschema panics on some malformed schemas.
func recovering[T any](run func() (T, error)) (result T, err error) {
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("malformed schema: %v", failure)
		}
	}()
	return run()
}

// WordNot gives the message for a member that fails a "not", which is then reported at its key.
// It must be called before the schema is used.
func (s *Schema) WordNot(message func(member string) string) { s.wordNot = message }

// Check adds the document's faults against the schema to those that it has.
// It returns a Stop if the work passes a limit. The faults that were found until then stand.
func (s *Schema) Check(doc *Document) *Stop {
	if doc.faults.room < 0 {
		return nil
	}
	if !suitsLibrary(s.root, doc) {
		_, stop := s.walk(doc, doc.top)
		return stop
	}
	var pointer, message string
	valid, err := recovering(func() (valid bool, _ error) {
		valid, pointer, message = s.validate(decode(doc.top))
		return valid, nil
	})
	if err != nil {
		return &Stop{doc.top.Start(), fmt.Errorf("the schema cannot be applied: %w", err)}
	}
	if valid {
		return nil
	}
	valid, stop := s.walk(doc, doc.top)
	if valid { // the library has the last word
		at, _ := jsontext.NewLocator(doc.top).Find(pointer)
		doc.faults.add(&Fault{at.Value.Start(), at.Value.End(), pointer, text.Shorten(message, 200)})
	}
	return stop
}

func (s *Schema) walk(doc *Document, value jsontext.Node) (valid bool, stop *Stop) {
	w := &walker{budget: budgetFor(doc.limits.Elements), doc: doc, faults: &doc.faults, wordNot: s.wordNot}
	w.patterns.Allow(doc.limits)
	valid = w.apply(s.root, value, nil)
	if w.err != nil {
		return false, &Stop{w.offset, w.err}
	}
	return valid, nil
}
