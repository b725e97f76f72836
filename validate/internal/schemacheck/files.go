package schemacheck

import (
	"fmt"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// file is the text of a schema, or of one that it refers to.
type file struct {
	url      string
	isRoot   bool
	top      jsontext.Node
	declared draft
	used     usage
}

// fileSet loads each file of a schema once, and holds them together to the limits.
type fileSet struct {
	Options
	list       []*file
	byURL      map[string]*file
	needsNewer bool // gojsonschema cannot read one of the files
	size       schemaSize
	// failure is the error that the set has given to a library, which may pass on only its words.
	failure   error
	failedURL string // set if the failure is that the file could not be had
}

func newFileSet(options Options) *fileSet {
	return &fileSet{Options: options, byURL: map[string]*file{}}
}

func (s *fileSet) load(url string) (*file, error) {
	if known := s.byURL[url]; known != nil {
		return known, nil
	}
	data, err := s.read(url)
	if err != nil {
		s.failure, s.failedURL = err, url
		return nil, err
	}
	f, err := s.add(url, data)
	s.failure = err
	return f, err
}

func (s *fileSet) read(url string) ([]byte, error) {
	if s.Load == nil {
		return nil, fmt.Errorf("the schema refers to %s, and loading other schemas is not allowed", text.Quote(url))
	}
	if len(s.list) > s.Limits.Pages {
		past := &limits.Error{Limit: limits.Pages, Max: int64(s.Limits.Pages)}
		return nil, fmt.Errorf("the schema refers to other files, and %w", past)
	}
	return s.Load(url)
}

func (s *fileSet) add(url string, data []byte) (*file, error) {
	f := &file{url: url, isRoot: len(s.list) == 0}
	top, bad := jsontext.Read(data, s.Limits)
	if bad != nil {
		return nil, f.named((*verbose.SyntaxError)(bad))
	}
	f.top = top
	if err := s.size.add(f, s.Limits); err != nil {
		return nil, err
	}
	eachSchema(top, true, func(schema jsontext.Node, _ bool) { f.used.note(schema) })
	declaration := top.Get("$schema")
	if isUnsupportedDraft(declaration.Text(), f.used) {
		return nil, f.faultAt(declaration, fmt.Errorf(
			"the draft %s is not supported; use draft 4, 6, 7, 2019-09 or 2020-12", text.Quote(declaration.Text())))
	}
	f.declared = draftDeclared(declaration.Text())
	if err := f.checkInnerDrafts(); err != nil {
		return nil, err
	}
	if f.used.embedsNewer || f.declared == noDraft && f.used.newerDraft() != noDraft {
		s.needsNewer = true
	}
	s.list = append(s.list, f)
	s.byURL[url] = f
	return f, nil
}

// checkInnerDrafts refuses a newer schema within a file of an older draft if it has no $id.
// Its $schema then counts for nothing, so its newer keywords would be ignored.
func (f *file) checkInnerDrafts() (first error) {
	if f.declared == noDraft || f.declared >= draft2019 || f.used.newerDraft() == noDraft {
		return nil
	}
	eachSchema(f.top, true, func(schema jsontext.Node, certain bool) {
		declaration := schema.Get("$schema")
		isNewer := draftDeclared(declaration.Text()) >= draft2019
		if first == nil && certain && isNewer && !schema.Get("$id").Exists() {
			first = f.faultAt(declaration, fmt.Errorf(
				"this subschema needs an $id to have a draft of its own, since the file is of draft %d", f.declared))
		}
	})
	return first
}

// draftOf returns the draft that a file declares. If it declares none,
// that is the draft nearest to that of the root which suits the file's keywords.
func (s *fileSet) draftOf(f *file) draft {
	if f.declared != noDraft {
		return f.declared
	}
	inherited := draft7
	if !f.isRoot {
		inherited = s.draftOf(s.list[0])
	}
	needed := f.used.newerDraft()
	switch {
	case needed != noDraft && inherited == draft2019 && !f.used.since2020:
		return draft2019
	case needed != noDraft:
		return needed
	case f.used.draft4:
		return draft4
	case f.used.before2019:
		return min(inherited, draft7)
	case f.used.before2020:
		return min(inherited, draft2019)
	}
	return inherited
}

// named adds the file's URL to an error, unless it is the file that the caller gave.
func (f *file) named(err error) error {
	if f.isRoot {
		return err
	}
	return fmt.Errorf("%q: %w", f.url, err)
}

func (f *file) faultAt(at jsontext.Node, cause error) error {
	return f.faultAtOffset(at.Start(), cause)
}

func (f *file) faultAtOffset(offset int, cause error) error {
	position := text.PositionOf(f.top.Source(), offset)
	return f.named(&verbose.ShapeError{
		Line:    position.Line,
		Column:  position.Column,
		Offset:  int64(offset),
		Pointer: jsontext.PointerAt(f.top.Source(), offset),
		Err:     cause,
	})
}

// eachSchema visits the objects in a value that may be schemas, outer ones first.
// An object is certain to be one unless it stands under an unknown keyword.
func eachSchema(value jsontext.Node, certain bool, visit func(schema jsontext.Node, certain bool)) {
	for _, element := range value.Elements() {
		eachSchema(element, certain, visit)
	}
	if value.Kind() != jsontext.Object {
		return
	}
	visit(value, certain)
	for key, member := range value.Pairs() {
		switch roleOf(key.Text()) {
		case subschemas:
			eachSchema(member, certain, visit)
		case namedSchemas:
			for _, named := range member.Pairs() {
				eachSchema(named, certain, visit)
			}
		case unknownRole:
			eachSchema(member, false, visit)
		case plainData:
		}
	}
}
