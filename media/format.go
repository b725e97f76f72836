package media

import (
	"errors"
	"fmt"
	"strings"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// Format is a hypermedia format.
type Format struct {
	// Name is what the command calls it, such as "verbose".
	Name string
	// MediaType is in lower case, with no parameters.
	MediaType string
	// Detect reports whether a JSON value has the marks of this format. It must
	// not claim a document of another, whichever order the formats are tried in.
	Detect func(top verbose.Value) bool
	Read   func(data []byte, options convert.Options) (*verbose.Document, error)
	Write  func(doc *verbose.Document, options convert.Options) ([]byte, []convert.Loss, error)
}

// ErrUnknownFormat is the cause when a body is in none of the table's formats.
var ErrUnknownFormat = errors.New("cannot tell the format")

// Format finds a format by its name, or by a media type, whose case and parameters do not count.
func (t *Table) Format(nameOrType string) (Format, bool) {
	mediaType, _ := parseType(nameOrType)
	for _, f := range t.Formats {
		if f.Name == nameOrType || f.MediaType == mediaType {
			return f, true
		}
	}
	return Format{}, false
}

// Detect tells the format of a document from its content. The error is a *verbose.SyntaxError
// if it is not JSON. Otherwise it wraps [ErrUnknownFormat], and what Verbose finds wrong with it.
func (t *Table) Detect(data []byte, lim limits.Config) (Format, error) {
	reader := verbose.Options{Limits: lim}
	top, err := reader.ParseValue(data)
	if err != nil {
		return Format{}, err
	}
	for _, f := range t.Formats {
		if f.Detect != nil && f.Detect(top) {
			return f, nil
		}
	}
	if _, asVerbose := reader.Parse(data); asVerbose != nil {
		return Format{}, fmt.Errorf("%w; read as Verbose: %w", ErrUnknownFormat, asVerbose)
	}
	return Format{}, ErrUnknownFormat
}

// Read reads a document in the format that its Content-Type names. With none, or with
// one that says only that it is JSON, the format is detected. For any other type the error wraps [ErrUnknownFormat].
func (t *Table) Read(data []byte, contentType string, options convert.Options) (*verbose.Document, Format, error) {
	format, known := t.Format(contentType)
	if !known {
		if mediaType, _ := parseType(contentType); contentType != "" && !isJSON(mediaType) {
			return nil, format, fmt.Errorf("%w: %s is not a hypermedia type", ErrUnknownFormat, text.Quote(contentType))
		}
		var err error
		if format, err = t.Detect(data, options.Limits); err != nil {
			return nil, format, err
		}
	}
	doc, err := format.Read(data, options)
	return doc, format, err
}

func isJSON(mediaType string) bool {
	return mediaType == transition.JSON || strings.HasSuffix(mediaType, "+json")
}

// Unmarshal stores a body that holds a plain value in what into points to: by the codec of
// its Content-Type, or else as JSON. For any other type the error wraps transition.ErrMediaType.
func (t *Table) Unmarshal(data []byte, contentType string, into any, lim limits.Config) error {
	mediaType, parameters := parseType(contentType)
	for _, codec := range t.Codecs {
		if codec.MediaType == mediaType {
			return codec.Unmarshal(data, parameters, into, lim)
		}
	}
	if contentType != "" && !isJSON(mediaType) {
		return fmt.Errorf("%w: cannot decode %s", transition.ErrMediaType, text.Quote(contentType))
	}
	value, err := verbose.Options{Limits: lim}.ParseValue(data)
	if err != nil {
		return err
	}
	return value.Decode(into)
}
