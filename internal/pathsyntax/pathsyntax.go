// Package pathsyntax reads the text of a Verbose Path. Package vpath gives it its meaning;
// it stands apart so that verbose.Upgrade, which vpath builds on, can rewrite paths.
package pathsyntax

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/uri"
)

// Path is the parts of a path.
type Path struct {
	Ref string // the other document, or ""
	ID  string
	Ops []Op
}

// Op is a name, or one pair of brackets.
type Op struct {
	Kind   Kind
	Start  int    // in the path
	Source string // as it was written, without the "." or "/" before a name
	Name   string
	Index  int
	Key    []string // of a filter, split at its dots
	Value  string
}

// Kind is the kind of an op.
type Kind uint8

// The kinds of op: name, [], [N] and [key=value].
const (
	Name Kind = iota
	Each
	Index
	Filter
)

// Error says where and why a path is malformed.
type Error struct {
	Column int // counted from 1, in code points
	Cause  string
}

// Parse reads a path, of any length.
func Parse(expr string) (*Path, *Error) {
	p := parser{src: expr}
	ref, rest, found := strings.Cut(expr, "#")
	if !found {
		return nil, p.fail(0, `there is no "#"; a path begins with it, as in "#/properties.name"`)
	}
	if err := uri.Check(ref); err != nil {
		return nil, p.fail(0, `before the "#": `+err.Error())
	}
	id, _, _ := strings.Cut(rest, "/")
	path := &Path{Ref: ref, ID: id}
	for p.pos = len(ref) + 1 + len(id); p.pos < len(expr); {
		next, err := p.op()
		if err != nil {
			return nil, err
		}
		next.Source = expr[next.Start:p.pos]
		path.Ops = append(path.Ops, next)
	}
	return path, nil
}

type parser struct {
	src string
	pos int
}

func (p *parser) fail(at int, cause string) *Error {
	return &Error{utf8.RuneCountInString(p.src[:at]) + 1, cause}
}

func (p *parser) op() (Op, *Error) {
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
		return Op{Kind: Name, Start: at + 1, Name: name}, err
	case ']':
		return Op{}, p.fail(at, `this "]" closes nothing; in a name, write it as \]`)
	default:
		return Op{}, p.fail(at, `"." or "[" must follow "]"`)
	}
}

// until reads up to the first of some characters that is not escaped, or to the end.
// With trim it drops the spaces at the end that are not escaped.
func (p *parser) until(stops string, trim bool) (string, *Error) {
	var out []byte
	solid := 0
	for ; p.pos < len(p.src) && strings.IndexByte(stops, p.src[p.pos]) < 0; p.pos++ {
		c := p.src[p.pos]
		if c == '\\' {
			p.pos++
			if p.pos == len(p.src) {
				return "", p.fail(p.pos-1, "this backslash escapes nothing")
			}
		}
		out = append(out, p.src[p.pos])
		if c != ' ' || !trim {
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

func (p *parser) brackets(open int) (Op, *Error) {
	inside, _, closed := strings.Cut(p.src[p.pos:], "]")
	if !closed {
		return Op{}, p.fail(open, `this "[" is not closed`)
	}
	digits := strings.Trim(inside, " ")
	if strings.Trim(digits, "0123456789") != "" {
		return p.filter(open)
	}
	p.pos += len(inside) + 1
	if digits == "" {
		return Op{Kind: Each, Start: open}, nil
	}
	index, err := strconv.Atoi(digits)
	if err != nil {
		index = math.MaxInt // no array is that long
	}
	return Op{Kind: Index, Start: open, Index: index}, nil
}

func (p *parser) filter(open int) (Op, *Error) {
	var key []string
	p.skipSpaces()
	for more := true; more; more = p.take('.') {
		name, err := p.until(".=[]", true)
		if err != nil {
			return Op{}, err
		}
		if name == "" {
			return Op{}, p.fail(p.pos, "the filter's key lacks a name")
		}
		key = append(key, name)
	}
	if !p.take('=') {
		return Op{}, p.fail(open+1, "brackets hold nothing, an index from 0, or key=value")
	}
	value, err := p.value()
	if err != nil {
		return Op{}, err
	}
	if p.pos == len(p.src) {
		return Op{}, p.fail(open, `this "[" is not closed`)
	}
	if !p.take(']') {
		return Op{}, p.fail(p.pos, `"]" must follow the quoted value`)
	}
	return Op{Kind: Filter, Start: open, Key: key, Value: value}, nil
}

func (p *parser) value() (string, *Error) {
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
