package edn

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
)

// parser reads elements from a string. Its errors have an offset and a pointer, and get their line later.
type parser struct {
	src        string
	pos        int
	options    Options
	budget     fault.Budget
	discarding bool       // no tag handler runs
	qualified  int        // bytes that namespaced maps have added to their keys
	stack      []Value    // the elements of the open collections
	slab       []Value    // room for the elements of small collections
	keywords   [128]Value // those seen lately, which need neither checking nor memory again
}

func newParser(src string, o Options) *parser {
	return &parser{src: src, options: o, budget: fault.NewBudget(o.Limits)}
}

func (p *parser) fail(at int, cause error) error {
	e := fault.Of(cause)
	_, isLimit := errors.AsType[*limits.Error](cause)
	e.Offset, e.Syntax = int64(at), !isLimit
	return e
}

// skip passes white space, comments and discarded elements. It reports whether anything is left.
func (p *parser) skip() (more bool, err error) {
	src, i := p.src, p.pos
	for uint(i) < uint(len(src)) && classes[src[i]]&isSpace != 0 {
		i++
	}
	if p.pos = i; uint(i) < uint(len(src)) && src[i] != ';' && src[i] != '#' {
		return true, nil
	}
	return p.skipIgnored()
}

// skipIgnored counts the discards that wait for an element, so that a chain of them needs no recursion.
func (p *parser) skipIgnored() (more bool, err error) {
	for waiting, last := 0, 0; ; {
		switch rest := p.src[p.pos:]; {
		case waiting > 0 && (rest == "" || isCloser(rest[0])):
			return false, p.fail(last, errors.New("#_ has no element to discard"))
		case rest == "":
			return false, nil
		case classes[rest[0]]&isSpace != 0:
			p.pos++
		case rest[0] == ';':
			if end := strings.IndexAny(rest, "\n\r"); end >= 0 {
				rest = rest[:end]
			}
			if err := p.checkText(p.pos, rest); err != nil {
				return false, err
			}
			p.pos += len(rest)
		case strings.HasPrefix(rest, "#_"):
			waiting, last, p.pos = waiting+1, p.pos, p.pos+2
		case waiting == 0:
			return true, nil
		default:
			before := p.discarding
			p.discarding = true
			_, err := p.value()
			if p.discarding = before; err != nil {
				e := fault.Of(err)
				e.Pointer = "" // what is discarded has no place in the value
				return false, e
			}
			waiting--
		}
	}
}

func isCloser(c byte) bool { return c == ')' || c == ']' || c == '}' }

// checkText finds the first byte that is not UTF-8 in s, which stands at that offset.
func (p *parser) checkText(at int, s string) error {
	if utf8.ValidString(s) {
		return nil
	}
	for {
		r, size := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError && size == 1 {
			bad := text.BadByte(p.src[at:])
			return p.fail(at, errors.New(bad.Cause+": "+bad.Advice))
		}
		at, s = at+size, s[size:]
	}
}

// value reads the element that skip has found.
func (p *parser) value() (Value, error) {
	if err := p.budget.Count(); err != nil {
		return nil, p.fail(p.pos, err)
	}
	switch c := p.src[p.pos]; c {
	case ':':
		return p.keyword()
	case '"':
		return p.string()
	case '{':
		return p.mapValue(p.pos, "")
	case '[':
		items, err := p.items(p.pos, KindVector, ']', "")
		return Vector(items), err
	case '(':
		items, err := p.items(p.pos, KindList, ')', "")
		return List(items), err
	case '#':
		return p.dispatch()
	case '\\':
		return p.char()
	case ')', ']', '}':
		return nil, p.fail(p.pos, fmt.Errorf("%c closes nothing", c))
	}
	return p.atom()
}

// items reads a collection whose bracket is next. A namespace qualifies the keys of a map.
func (p *parser) items(start int, kind Kind, closer byte, namespace string) ([]Value, error) {
	if err := p.budget.Enter(); err != nil {
		return nil, p.fail(start, err)
	}
	base := len(p.stack)
	for p.pos++; ; {
		more, err := p.skip()
		switch {
		case err != nil:
			return nil, err
		case !more:
			return nil, p.fail(start, fmt.Errorf("%s: the text ends before this %s is closed with %c", text.CutShort, kind, closer))
		case p.src[p.pos] == closer:
			p.pos++
			p.budget.Leave()
			return p.pop(base), nil
		case isCloser(p.src[p.pos]):
			return nil, p.fail(p.pos, fmt.Errorf("mismatched bracket: this %s closes with %c, not %c", kind, closer, p.src[p.pos]))
		}
		at, n := p.pos, len(p.stack)-base
		v, err := p.value()
		if err == nil && namespace != "" && n%2 == 0 {
			v, err = p.qualify(at, namespace, v)
		}
		switch {
		case err == nil:
			p.push(v)
		case kind != KindMap:
			return nil, fault.Index(n, err)
		case n%2 == 1:
			return nil, fault.In(step(p.stack[base+n-1]), err)
		default:
			e := fault.Of(err)
			e.Pointer = "" // a pointer cannot lead into a key
			return nil, e
		}
	}
}

// push doubles the stack, where append would copy a long one over and over.
func (p *parser) push(v Value) {
	if len(p.stack) == cap(p.stack) {
		p.stack = append(make([]Value, 0, 2*len(p.stack)+16), p.stack...)
	}
	p.stack = append(p.stack, v)
}

// pop moves the elements above base off the stack.
func (p *parser) pop(base int) []Value {
	const slabSize = 512
	open := p.stack[base:]
	p.stack = p.stack[:base]
	n := len(open)
	if n == 0 {
		return []Value{}
	}
	if n > len(p.slab) {
		if n > slabSize/8 {
			return append(make([]Value, 0, n), open...)
		}
		p.slab = make([]Value, min(slabSize, n+(len(p.src)-p.pos)/8))
	}
	items := p.slab[:n:n]
	p.slab = p.slab[n:]
	copy(items, open)
	return items
}

func (p *parser) mapValue(start int, namespace string) (Value, error) {
	open := p.pos
	pairs, err := p.items(start, KindMap, '}', namespace)
	if err != nil {
		return nil, err
	}
	m, err := ownMap(pairs)
	if err == nil {
		return m, nil
	}
	key := len(pairs) - 1
	if repeated, ok := errors.AsType[*DuplicateError](err); ok {
		key = 2 * repeated.Index
	}
	return nil, fault.In(step(pairs[key]), p.fail(p.offsetOfItem(open, key), err))
}

func (p *parser) setValue(start int) (Value, error) {
	open := p.pos
	elements, err := p.items(start, KindSet, '}', "")
	if err != nil {
		return nil, err
	}
	s, err := ownSet(elements)
	if repeated, ok := errors.AsType[*DuplicateError](err); ok {
		return nil, fault.Index(repeated.Index, p.fail(p.offsetOfItem(open, repeated.Index), err))
	}
	return s, nil
}
