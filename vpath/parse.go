package vpath

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/limits"
)

// SyntaxError reports a malformed path.
type SyntaxError struct {
	Path   string
	Column int // counted from 1, in code points
	Err    error
}

// Error gives the column and the cause.
func (e *SyntaxError) Error() string {
	return fmt.Sprintf("path %s, column %d: %v", text.Quote(e.Path), e.Column, e.Err)
}

// Unwrap returns e.Err.
func (e *SyntaxError) Unwrap() error { return e.Err }

// Parse reads a path. The error is a [*SyntaxError].
func Parse(expr string) (*Path, error) { return Options{}.Parse(expr) }

// MustParse is like [Parse] but panics on an error. It is for paths written in the program.
func MustParse(expr string) *Path {
	p, err := Parse(expr)
	if err != nil {
		panic(err)
	}
	return p
}

// Parse is like the function [Parse], within o.Limits.
func (o Options) Parse(expr string) (*Path, error) {
	if most := o.Limits.WithDefaults().ExpressionBytes; len(expr) > most {
		return nil, &SyntaxError{expr, 1, &limits.Error{Limit: limits.ExpressionBytes, Max: int64(most)}}
	}
	return parse(expr)
}

func parse(expr string) (*Path, error) {
	p := parser{src: expr}
	ref, rest, found := strings.Cut(expr, "#")
	if !found {
		return nil, p.fail(0, `there is no "#"; a path begins with it, as in "#/properties.name"`)
	}
	if err := uri.Check(ref); err != nil {
		return nil, p.fail(0, `before the "#": `+err.Error())
	}
	id, _, _ := strings.Cut(rest, "/")
	path := &Path{source: expr, ref: ref, id: id}
	for p.pos = len(ref) + 1 + len(id); p.pos < len(expr); {
		next, err := p.op()
		if err != nil {
			return nil, err
		}
		path.ops = append(path.ops, next)
	}
	return path, nil
}

type parser struct {
	src string
	pos int
}

func (p *parser) fail(at int, cause string) error {
	return &SyntaxError{p.src, utf8.RuneCountInString(p.src[:at]) + 1, errors.New(cause)}
}

func (p *parser) op() (op, error) {
	at := p.pos
	p.pos++
	switch p.src[at] {
	case '[':
		return p.brackets(at)
	case '.', '/':
		name, err := p.until("./[]", false)
		if err == nil && name == "" {
			err = p.fail(p.pos, "a name is missing")
		}
		return op{kind: opName, start: at + 1, name: name}, err
	case ']':
		return op{}, p.fail(at, `this "]" closes nothing; in a name, write it as \]`)
	default:
		return op{}, p.fail(at, `"." or "[" must follow "]"`)
	}
}

// until reads up to the first of some characters that is not escaped, or to the end.
// With trim it drops the spaces at the end that are not escaped.
func (p *parser) until(stops string, trim bool) (string, error) {
	var out []byte
	solid := 0
	for ; p.pos < len(p.src) && strings.IndexByte(stops, p.src[p.pos]) < 0; p.pos++ {
		c := p.src[p.pos]
		if c == '\\' {
			if p.pos++; p.pos == len(p.src) {
				return "", p.fail(p.pos-1, "this backslash escapes nothing")
			}
		}
		if out = append(out, p.src[p.pos]); c != ' ' || !trim {
			solid = len(out)
		}
	}
	return string(out[:solid]), nil
}

func (p *parser) skipSpaces() {
	for p.take(' ') {
		continue
	}
}

func (p *parser) take(c byte) bool {
	found := p.pos < len(p.src) && p.src[p.pos] == c
	if found {
		p.pos++
	}
	return found
}

func (p *parser) brackets(open int) (op, error) {
	inside, _, closed := strings.Cut(p.src[p.pos:], "]")
	if !closed {
		return op{}, p.fail(open, `this "[" is not closed`)
	}
	digits := strings.Trim(inside, " ")
	if strings.Trim(digits, "0123456789") != "" {
		f, err := p.filter(open)
		return op{kind: opFilter, start: open, filter: f}, err
	}
	p.pos += len(inside) + 1
	if digits == "" {
		return op{kind: opEach, start: open}, nil
	}
	index, err := strconv.Atoi(digits)
	if err != nil {
		index = math.MaxInt // no array is that long
	}
	return op{kind: opIndex, start: open, index: index}, nil
}

func (p *parser) filter(open int) (*filter, error) {
	var key []string
	p.skipSpaces()
	for more := true; more; more = p.take('.') {
		name, err := p.until(".=[]", true)
		if err != nil {
			return nil, err
		}
		if name == "" {
			return nil, p.fail(p.pos, "the filter's key lacks a name")
		}
		key = append(key, name)
	}
	if !p.take('=') {
		return nil, p.fail(open+1, "brackets hold nothing, an index from 0, or key=value")
	}
	value, err := p.value()
	if err != nil {
		return nil, err
	}
	if p.pos == len(p.src) {
		return nil, p.fail(open, `this "[" is not closed`)
	}
	if !p.take(']') {
		return nil, p.fail(p.pos, `"]" must follow the quoted value`)
	}
	return newFilter(key, value), nil
}

func (p *parser) value() (string, error) {
	p.skipSpaces()
	start := p.pos
	if !p.take('"') && !p.take('\'') {
		return p.until("]", true)
	}
	value, err := p.until(p.src[start:start+1], false)
	if err == nil && !p.take(p.src[start]) {
		err = p.fail(start, "this quote is not closed")
	}
	p.skipSpaces()
	return value, err
}
