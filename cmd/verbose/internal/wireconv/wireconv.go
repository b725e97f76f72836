// Package wireconv converts between plain JSON and the encodings of typed values.
//
// EDN has the most types, so values pass from one format to another as EDN. A value that
// the target cannot hold is an error with its place in the input: a keyword does not become
// a string, nor a set an array, nor a quantity a bare number. With [Options].Lossy they do.
package wireconv

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire"
	"github.com/verbose-go/hypermedia/wire/conjure"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/eva"
	"github.com/verbose-go/hypermedia/wire/hayson"
)

// Format is the name of a format.
type Format string

// The formats.
const (
	JSON             Format = "json"
	EDN              Format = "edn"
	Eva              Format = "eva"
	Hayson           Format = "hayson"
	Conjure          Format = "conjure"
	ConjurePlain     Format = "conjure-plain"
	ConjureCanonical Format = "conjure-canonical" // as output only
)

// Formats lists the names of the formats.
func Formats() []string {
	return []string{string(JSON), string(EDN), string(Eva), string(Hayson), string(Conjure), string(ConjurePlain), string(ConjureCanonical)}
}

func (f Format) isConjure() bool { return strings.HasPrefix(string(f), string(Conjure)) }

// Options describes a conversion.
type Options struct {
	From, To Format
	// Single demands exactly one value, where EDN may have any number and Eva one a line.
	Single bool
	// Verbosity is for Eva as output.
	Verbosity eva.Verbosity
	// Envelope puts Eva as output in an envelope: the one that the input has, or else that of the struct transport.
	Envelope bool
	// Lossy writes the nearest value where the target cannot hold one. It changes only what would be refused.
	Lossy bool
	// Warn, if set, is told of what is skipped, and of input that seems to be in another format.
	// It is called at most maxWarnings times, and then once with a count of the rest.
	Warn func(message string)
	// Type is the Conjure type, which may use the names in Definitions, the content of a YAML file.
	Type        string
	Definitions []byte
	// Import reads a file that Definitions imports, by its path from that file's folder.
	Import func(path string) ([]byte, error)
	Limits limits.Config
}

// UsageError is a fault in the options, as against one in the input or the definitions.
type UsageError struct{ Err error }

func (e *UsageError) Error() string { return e.Err.Error() }
func (e *UsageError) Unwrap() error { return e.Err }

// DefinitionsError is a fault in the definitions, as against one in the input.
type DefinitionsError struct{ Err error }

func (e *DefinitionsError) Error() string { return e.Err.Error() }
func (e *DefinitionsError) Unwrap() error { return e.Err }

// LossError is a refusal of an input that would be converted with [Options].Lossy.
type LossError struct{ Err error }

func (e *LossError) Error() string { return e.Err.Error() }
func (e *LossError) Unwrap() error { return e.Err }

// Check returns a [*UsageError] for options that make no sense together. It lets a command stop before it reads anything.
func (o Options) Check() error {
	for _, f := range []Format{o.From, o.To} {
		if !slices.Contains(Formats(), string(f)) {
			hint := cmp.Or(text.Suggest(string(f), Formats()), ": use "+strings.Join(Formats(), ", "))
			return &UsageError{fmt.Errorf("%s is not a format%s", text.Quote(string(f)), hint)}
		}
	}
	var err error
	switch typed := o.From.isConjure() || o.To.isConjure(); {
	case o.From == ConjureCanonical:
		err = errors.New("conjure-canonical is for output only: read it as conjure")
	case typed && o.Type == "":
		err = errors.New("a type is needed to read or write Conjure")
	case !typed && (o.Type != "" || o.Definitions != nil):
		err = errors.New("a type and its definitions apply only to Conjure")
	case o.Verbosity != "" && o.To != Eva:
		err = errors.New("a verbosity applies only to Eva as output")
	case o.Envelope && o.To != Eva:
		err = errors.New("an envelope applies only to Eva as output")
	default:
		_, err = eva.Options{Params: eva.Params{Verbosity: o.Verbosity}}.Marshal(nil)
	}
	if err != nil {
		return &UsageError{err}
	}
	return nil
}

// Convert writes each value of the input on a line. The values before a bad one are written.
// An error in the input is a *wire.Error. Control characters are escaped, except in
// conjure-plain, which has no escapes.
func Convert(w io.Writer, input []byte, o Options) error {
	if err := o.Check(); err != nil {
		return err
	}
	c := converter{Options: o, out: bufio.NewWriter(w)}
	if err := c.findType(); err != nil {
		return err
	}
	err := c.read(input)
	c.warnOfTheRest()
	if err := c.out.Flush(); err != nil {
		return err
	}
	if c.lossyAvoids(err, input) {
		return &LossError{err}
	}
	return err
}

// lossyAvoids reports whether a conversion that ended in err would succeed with Lossy. It finds out by
// trying, since a later fault, such as two keys that collide, would make that advice useless.
func (c *converter) lossyAvoids(err error, input []byte) bool {
	refusal, ok := errors.AsType[*wire.Error](err)
	if !ok || c.Lossy || refusal.Syntax || errors.As(err, new(*limits.Error)) {
		return false
	}
	trial := converter{Options: c.Options, typ: c.typ, out: bufio.NewWriter(io.Discard)}
	trial.Lossy = true
	trial.Warn = nil
	return trial.read(input) == nil
}

type converter struct {
	Options
	typ       *conjure.Type
	transport eva.Transport // of the Eva that is being read
	input     []byte
	values    int          // how many have been read
	haystack  hayson.Value // what the value that is being written was made from, if the input is Hayson
	warnings  int          // how many there were, printed or not
	out       *bufio.Writer
}

func (c *converter) edn() edn.Options { return edn.Options{Limits: c.Limits} }

func (c *converter) conjure(strict bool) conjure.Options {
	return conjure.Options{Limits: c.Limits, Strict: strict, Import: c.Import}
}

func (c *converter) findType() (err error) {
	if c.Type == "" {
		return nil
	}
	definitions := new(conjure.Definitions)
	if c.Definitions != nil {
		if definitions, err = c.conjure(false).ParseDefinitions(c.Definitions); err != nil {
			return &DefinitionsError{err}
		}
	}
	if c.typ, err = definitions.Type(c.Type); err != nil {
		return &UsageError{err}
	}
	return nil
}

// line writes one result, unless making it has failed.
func (c *converter) line(result []byte, err error) error {
	if past, ok := errors.AsType[*limits.Error](err); ok && past.Limit != limits.Digits {
		return fmt.Errorf("in the output: %w", err)
	}
	if err != nil {
		return err
	}
	s := string(result)
	if c.To != ConjurePlain && c.To != EDN {
		s = jsontext.EscapeControls(s)
	}
	_, err = fmt.Fprintln(c.out, s)
	return err
}
