package eva

import (
	"errors"
	"fmt"
	"mime"
	"regexp"

	"github.com/verbose-go/hypermedia/internal/text"
)

// MediaType is the media type of Eva's JSON.
const MediaType = "application/vnd.eva+json"

// Transport is the data-type of an envelope.
type Transport string

// The transports.
const (
	TransportStruct Transport = "struct" // one value
	TransportFields Transport = "fields" // named values, in place of a form; for requests only
	TransportEDN    Transport = "edn"    // one element as a string of EDN
)

// Verbosity is the form in which values are written.
type Verbosity string

// The forms, shown for the string "a". A type that lacks one takes the next longer.
const (
	Implied Verbosity = "implied" // "a"
	Short   Verbosity = "short"   // {"value":"a"}
	Long    Verbosity = "long"    // {"type":"st","value":"a"}
)

// Params holds the parameters of the media type. An empty Verbosity is [Implied], and an empty Transport is none.
type Params struct {
	Transport Transport
	Verbosity Verbosity
}

// The specification puts a comma between its two parameters. Elsewhere a comma separates media types.
var commaBeforeParam = regexp.MustCompile(`(?i),(\s*(?:verbosity|data-type)=)`)

// ParseContentType reads the media type of a body. With no data-type the transport is empty: the envelope tells.
func ParseContentType(header string) (Params, error) {
	name, params, err := mime.ParseMediaType(commaBeforeParam.ReplaceAllString(header, ";$1"))
	if err != nil {
		return Params{}, fmt.Errorf("%s is not a media type: %w", text.Quote(header), err)
	}
	if name != MediaType {
		return Params{}, fmt.Errorf("%s is not %s", text.Quote(name), MediaType)
	}
	for _, key := range [...]string{"data-type", "verbosity"} {
		if value, given := params[key]; given && value == "" {
			return Params{}, fmt.Errorf("the parameter %s is empty", key)
		}
	}
	p := Params{Transport(text.Lower(params["data-type"])), Verbosity(text.Lower(params["verbosity"]))}
	if err := p.check(); err != nil {
		return Params{}, err
	}
	return p, nil
}

// ParseAccept reads one entry of an Accept header, and returns how to write the response.
// The transport is struct unless it says edn; a response cannot have fields.
func ParseAccept(entry string) (Params, error) {
	p, err := ParseContentType(entry)
	switch {
	case err != nil:
		return Params{}, err
	case p.Transport == TransportFields:
		return Params{}, errors.New("the fields transport is for requests: accept struct or edn")
	case p.Transport == "":
		p.Transport = TransportStruct
	}
	return p, nil
}

// String returns the media type with the parameters that are set.
func (p Params) String() string {
	s := MediaType
	if p.Transport != "" {
		s += ";data-type=" + string(p.Transport)
	}
	if p.Verbosity != "" {
		s += ";verbosity=" + string(p.Verbosity)
	}
	return s
}

func (t Transport) check() error {
	if t != TransportStruct && t != TransportFields && t != TransportEDN {
		return fmt.Errorf("the data-type %s is not struct, fields or edn", text.Quote(string(t)))
	}
	return nil
}

func (p Params) check() error {
	switch v := p.Verbosity; {
	case v != "" && v != Implied && v != Short && v != Long:
		return fmt.Errorf("the verbosity %s is not implied, short or long", text.Quote(string(v)))
	case v != "" && p.Transport == TransportEDN:
		return errors.New("the edn transport has no verbosity")
	case p.Transport != "":
		return p.Transport.check()
	}
	return nil
}
