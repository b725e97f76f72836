package validate

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/detect"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

const trailingComma = "trailing comma: remove it"

// read parses the text. Trailing commas are noted and blanked, so that the rest is linted all the same.
func (p *Pass) read(data []byte) {
	lim := p.linter.Limits
	err := p.parse(data, lim)
	p.encoding = p.src.scanned.Encoding()
	if err != nil && len(data) <= lim.DocumentBytes {
		p.src.text, p.encoding, _ = text.Decode(data)
	}
	if e, ok := errors.AsType[*verbose.SyntaxError](err); ok && e.Cause == jsontext.TrailingComma {
		blanked, commas := blankTrailingCommas(p.src.text, lim.Results)
		lim.DocumentBytes = len(blanked)
		if len(commas) > 0 {
			p.src.text = jsontext.View(blanked)
			err = p.parse(blanked, lim)
		}
		p.commas = commas
	}
	p.unreadable = err
	if err != nil { // past the fault nobody knows what is inside a string
		known, _ := slices.BinarySearch(p.commas, refusal(err).Offset+1)
		p.commas = p.commas[:known]
	}
}

// parse reads the text in the format of the pass, and finds that out if it is not known.
// If it fails, it leaves the source of the pass as it was.
func (p *Pass) parse(data []byte, lim limits.Config) error {
	if p.format == nil && beginsAsVerbose(data) {
		p.format = formatNamed("verbose")
	}
	if p.format != nil && p.format.walk == nil {
		return p.parseVerbose(data, lim)
	}
	scanned, err := scan(data, lim)
	if err != nil {
		return err
	}
	if p.format == nil {
		p.format = formatWith(detect.GuessAmongFormats(scanned.Top()))
	}
	if p.format.walk == nil {
		return p.parseVerbose(data, lim)
	}
	p.src = source{text: scanned.Top().Source(), scanned: scanned}
	return nil
}

// beginsAsVerbose reports whether the first member is an object named "verbose". Such a text need not be read twice.
func beginsAsVerbose(data []byte) bool {
	for _, token := range []string{"{", `"verbose"`, ":", "{"} {
		rest, found := bytes.CutPrefix(bytes.TrimLeft(data, " \t\r\n"), []byte(token))
		if !found {
			return false
		}
		data = rest
	}
	return true
}

// scan reads any JSON text. The error is a *verbose.SyntaxError.
func scan(data []byte, lim limits.Config) (jsontext.Source, error) {
	src, encoding, bad := jsontext.Decode(data, lim.DocumentBytes)
	if bad != nil {
		return jsontext.Source{}, (*verbose.SyntaxError)(bad)
	}
	scanner := jsontext.NewScanner(src, lim.Depth)
	scanner.Record(new(jsontext.Recording))
	scanner.Skip()
	if bad := scanner.End(); bad != nil {
		return jsontext.Source{}, (*verbose.SyntaxError)(bad)
	}
	return scanner.Source(encoding, nil), nil
}

func (p *Pass) parseVerbose(data []byte, lim limits.Config) error {
	read, err := verbose.Options{Limits: lim}.Inspect(data)
	if err != nil {
		return err
	}
	p.src, p.doc, p.faults = sourceOf(read), read.Document, read.Faults
	p.index = indexOf(p.doc, len(data))
	p.unread = map[string]bool{}
	for _, f := range p.faults {
		if !f.Tolerated {
			p.unread[f.Pointer] = true
		}
		if isNamespaceFault(f) && f.Pointer != "/verbose" {
			p.unread[""] = true // there is no root for a rule to speak of
		}
	}
	return nil
}

// blankTrailingCommas puts a space for each comma that stands between a value and a closing bracket.
// It returns the offsets of the first ones, and one more than most if there are that many.
func blankTrailingCommas(src string, most int) (blanked []byte, commas []int) {
	blanked = []byte(src)
	comma, inString, previous := -1, false, byte('[')
	for i := 0; i < len(src); i++ {
		c := src[i]
		switch {
		case inString && c == '\\':
			i++
		case inString:
			inString = c != '"'
		case c > ' ':
			if comma >= 0 && (c == ']' || c == '}') {
				blanked[comma] = ' '
				if len(commas) <= most {
					commas = append(commas, comma)
				}
			}
			if comma = -1; c == ',' && strings.IndexByte("[{,:", previous) < 0 {
				comma = i
			}
			inString, previous = c == '"', c
		}
	}
	return blanked, commas
}

// refusal is the finding for an error of the parser.
func refusal(err error) Finding {
	if e, ok := errors.AsType[*verbose.ShapeError](err); ok {
		return unreadable(Position{e.Line, e.Column, int(e.Offset)}, e.Pointer, e.Err)
	}
	e, _ := errors.AsType[*verbose.SyntaxError](err)
	return unreadable(Position{e.Line, e.Column, int(e.Offset)}, e.Pointer, e.Err)
}
