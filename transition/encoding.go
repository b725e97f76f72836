package transition

import (
	"fmt"
	"mime"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/fieldpath"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Encoding writes and reads request bodies of one media type.
type Encoding struct {
	// MediaType is in lower case, with no parameters.
	MediaType string
	// Accepts, if set, says whether the encoding can handle the type with these parameters.
	Accepts func(parameters map[string]string) bool
	// Write returns the body and its Content-Type.
	Write func(body Body) (data []byte, contentType string, err error)
	// Read returns the entries of a body, unchecked. It may leave out those that no field declares.
	Read func(body Body, data []byte) ([]Entry, error)
	// Textual marks an encoding in which every value is text, and a list repeats its name.
	Textual bool
	// Files marks an encoding that can carry files.
	Files bool
	// Implied marks the one way in which the clients of some hypermedia format can send
	// anything. Decode accepts it for every transition, whatever its requestTypes.
	Implied bool

	isBuiltIn bool                       // its reader keeps no part of the data
	prepare   func(*formlessWrite) error // see ForFormlessWrites
}

// Body is what an [Encoding] works on.
type Body struct {
	Transition  *Transition
	ContentType string            // as declared or as received
	Parameters  map[string]string // of ContentType
	Fields      []*Field          // those that belong in the body, in order
	Entries     []Entry           // to be written: checked, converted and in order
	Limits      limits.Config     // with its defaults filled in

	byName   *fieldSet      // Fields, for the built-in readers
	spare    []Entry        // an empty list for them to append to
	formless *formlessWrite // nil unless it is the body of a write that no form declares
	strict   bool           // it is read with DecodeOptions.Strict
}

// The media types of the built-in encodings. JSON also serves the types that end in "+json".
const (
	JSON      = "application/json"
	Form      = "application/x-www-form-urlencoded"
	Multipart = "multipart/form-data"
)

// mergePatchType is the type of RFC 7396. A PATCH takes it wherever it takes JSON, and reads it alike.
const mergePatchType = "application/merge-patch+json"

// encodingOf finds the encoding of a media type, if there is one.
func (o Options) encodingOf(contentType string) (Encoding, map[string]string, bool) {
	if contentType == JSON && !slices.ContainsFunc(o.Encodings, func(e Encoding) bool { return e.MediaType == JSON }) {
		return Encoding{MediaType: JSON, Write: writeJSON, Read: readJSON, isBuiltIn: true}, nil, true // nearly every request
	}
	name, parameters, err := mime.ParseMediaType(contentType)
	if charset := text.Lower(parameters["charset"]); err != nil || charset != "" && charset != "utf-8" && charset != "utf8" {
		return Encoding{}, nil, false
	}
	for _, e := range o.Encodings {
		if e.MediaType == name {
			return e, parameters, e.Accepts == nil || e.Accepts(parameters)
		}
	}
	switch name {
	case Form:
		return Encoding{MediaType: name, Write: writeForm, Read: readForm, isBuiltIn: true, Textual: true}, parameters, true
	case Multipart:
		return Encoding{MediaType: name, Write: writeMultipart, Read: readMultipart, isBuiltIn: true, Textual: true, Files: true}, parameters, true
	case "application/vnd.collection+json", "application/vnd.api+json", "application/vnd.eva+json", "application/vnd.haystack+json":
		return Encoding{}, nil, false // each has a shape of its own, which a flat object would break
	}
	return Encoding{MediaType: name, Write: writeJSON, Read: readJSON, isBuiltIn: true}, parameters, name == JSON || strings.HasSuffix(name, "+json")
}

func essence(contentType string) string {
	name, _, _ := strings.Cut(contentType, ";")
	return text.Lower(strings.TrimSpace(name))
}

// covers reports whether a declared type, which may have a wildcard, takes in an actual one.
func covers(declared, actual string) bool {
	if declared == actual {
		return true
	}
	declared, actual = essence(declared), essence(actual)
	family, wild := strings.CutSuffix(declared, "/*")
	return declared == actual || wild && (family == "*" || strings.HasPrefix(actual, family+"/"))
}

// outgoing is a body with the encoding that will write it.
type outgoing struct {
	Body
	encoding Encoding
	others   []string // the further request types that might do
}

// isTextual reports whether there is a body, and it has only text.
func (o *outgoing) isTextual() bool { return o != nil && o.encoding.Textual }

func (t *Transition) newBody(fields []Field) Body {
	body := Body{Transition: t, Limits: t.options().Limits, formless: t.formless}
	for i := range fields {
		if fields[i].In == InBody {
			body.Fields = append(body.Fields, &fields[i])
		}
	}
	return body
}

// firstEncoding returns the encoding of the first request type that can be written, or else the zero one.
func (t *Transition) firstEncoding() Encoding {
	candidates, _ := t.candidateTypes() // chooseBody reports the error
	for _, contentType := range candidates {
		if e, _, ok := t.options().encodingOf(contentType); ok && e.Write != nil {
			return e
		}
	}
	return Encoding{}
}

// chooseBody picks the first request type that can be written. It returns nil if there is no body to send.
func (t *Transition) chooseBody(fields []Field, given *parts) (*outgoing, error) {
	body := t.newBody(fields)
	if len(body.Fields) == 0 && (t.formless == nil || !t.formless.Kept.Exists()) {
		return nil, nil
	}
	candidates, err := t.candidateTypes()
	if err != nil {
		return nil, err
	}
	hasFiles := slices.ContainsFunc(body.Fields, func(f *Field) bool { return given.member(f.Name).hasFiles() })
	for i, contentType := range candidates {
		e, parameters, ok := t.options().encodingOf(contentType)
		if !ok || e.Write == nil || hasFiles && !e.Files {
			continue
		}
		body.ContentType, body.Parameters = contentType, parameters
		if hasFiles {
			return &outgoing{body, e, nil}, nil
		}
		return &outgoing{body, e, candidates[i+1:]}, nil
	}
	if hasFiles {
		return nil, t.fail(fmt.Errorf("%w: a file needs %s, but the body is to be %s", ErrMediaType, Multipart, text.List(candidates)))
	}
	return nil, t.fail(fmt.Errorf("%w: cannot write a body as %s", ErrMediaType, text.List(candidates)))
}

// avoidLossInForm gives a body another of its request types if a form would lose one of its values.
// If there is none, it refuses those values.
func (t *Transition) avoidLossInForm(c *checker, body *outgoing) {
	if !body.isTextual() || !slices.ContainsFunc(body.Entries, t.isLostInForm) {
		return
	}
	for _, contentType := range body.others {
		if e, parameters, ok := t.options().encodingOf(contentType); ok && e.Write != nil && !e.Textual {
			body.ContentType, body.Parameters, body.encoding = contentType, parameters, e
			return
		}
	}
	for _, e := range body.Entries {
		if t.isLostInForm(e) {
			c.path = fieldpath.Path{fieldpath.Member(e.Name)}
			reason := "a body of the type " + essence(body.ContentType) + " cannot carry " + e.Value.String()
			c.refuse(e.Field.refuse("type", "cannot be cleared or kept empty: "+reason))
		}
	}
}

// isLostInForm reports whether a form has no text for a value, and can only
// leave it out, where leaving it out means something else: no change, or the default.
func (t *Transition) isLostInForm(e Entry) bool {
	f := e.Field
	switch e.Value.String() {
	case "null":
	case "[]", "[null]", `[""]`:
		if f.Element != nil {
			return false
		}
	default:
		return false
	}
	return t.patches(f) || f.Declared.DefaultValue.Kind() > verbose.Null && !f.converted(f.Declared.DefaultValue).Equal(e.Value)
}

// candidateTypes lists the types to try, with wildcards made definite.
func (t *Transition) candidateTypes() ([]string, error) {
	if t.bodyType != "" {
		i := slices.IndexFunc(t.RequestTypes, func(declared string) bool { return covers(declared, t.bodyType) })
		switch {
		case i < 0 && len(t.RequestTypes) > 0:
			return nil, t.fail(fmt.Errorf("%w: %s is not among the request types %s", ErrMediaType, text.Quote(t.bodyType), text.List(t.RequestTypes)))
		case i >= 0 && essence(t.RequestTypes[i]) == text.Lower(t.bodyType):
			return t.RequestTypes[i : i+1], nil // with the parameters that it is declared with
		}
		return []string{t.bodyType}, nil
	}
	if len(t.RequestTypes) == 0 {
		return []string{JSON}, nil
	}
	var candidates []string
	for _, declared := range t.RequestTypes {
		if !strings.HasSuffix(essence(declared), "/*") {
			candidates = append(candidates, declared)
			continue
		}
		count := len(candidates)
		for _, builtIn := range []string{JSON, Multipart} {
			if covers(declared, builtIn) {
				candidates = append(candidates, builtIn)
			}
		}
		if count == len(candidates) {
			candidates = append(candidates, declared) // for the error to name
		}
	}
	return candidates, nil
}
