package validate

import (
	"errors"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/verbose"
)

const trailingComma = "trailing comma: remove it"

// read parses the text. Trailing commas are noted and blanked, so that the rest is linted all the same.
func (p *Pass) read(data []byte) {
	options := verbose.Options{Limits: p.linter.Limits}
	read, err := options.Inspect(data)
	p.encoding = jsontext.Source(read.Source).Encoding()
	if err != nil && len(data) <= options.Limits.DocumentBytes {
		p.src.text, p.encoding, _ = text.Decode(data)
	}
	if e, ok := errors.AsType[*verbose.SyntaxError](err); ok && e.Cause == jsontext.TrailingComma {
		blanked, commas := blankTrailingCommas(p.src.text)
		options.Limits.DocumentBytes = len(blanked)
		if len(commas) > 0 {
			p.src.text = string(blanked)
			read, err = options.Inspect(blanked)
		}
		for _, at := range commas[:min(len(commas)-1, options.Limits.Results)+1] {
			if err != nil && at > refusal(err).Offset {
				break // past the fault nobody knows what is inside a string
			}
			p.syntax = append(p.syntax, Finding{Position: p.src.position(at), End: p.src.position(at + 1), Message: trailingComma})
		}
	}
	if err != nil {
		p.syntax = append(p.syntax, refusal(err))
		return
	}
	p.src, p.doc, p.faults = sourceOf(read), read.Document, read.Faults
	p.index = indexOf(p.doc, len(data))
	p.unread = map[string]bool{}
	for _, f := range p.faults {
		if p.unread[f.Pointer] = !f.Tolerated; isNamespaceFault(f) && f.Pointer != "/verbose" {
			p.unread[""] = true // there is no root for a rule to speak of
		}
	}
}

// blankTrailingCommas puts a space for each comma that stands between a value and a closing bracket.
func blankTrailingCommas(src string) (blanked []byte, commas []int) {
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
				blanked[comma], commas = ' ', append(commas, comma)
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
