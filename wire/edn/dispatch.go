package edn

import (
	"errors"
	"fmt"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

// dispatch reads an element that begins with #.
func (p *parser) dispatch() (Value, error) {
	start := p.pos
	p.pos = tokenEnd(p.src, start)
	token, rest := p.src[start:p.pos], p.src[p.pos:]
	switch {
	case token == "#" && strings.HasPrefix(rest, "{"):
		return p.setValue(start)
	case token == "#" && strings.HasPrefix(rest, `"`):
		return nil, p.fail(start, errors.New("EDN has no regular expressions: write a string"))
	case strings.HasPrefix(token, "##"):
		f, ok := specials.Parse(token)
		if !ok {
			return nil, p.fail(start, fmt.Errorf("%s is not ##Inf, ##-Inf or ##NaN", text.Quote(token)))
		}
		if p.options.Strict {
			return nil, p.fail(start, notStrict(token))
		}
		return Float(f), nil
	case strings.HasPrefix(token, "#:"):
		return p.namespacedMap(start, token[2:])
	}
	if err := checkTag(Symbol(token[1:])); err != nil {
		return nil, p.badToken(start, err)
	}
	return p.tagged(start, Symbol(token[1:]))
}

func notStrict(what string) error { return fmt.Errorf("strict EDN does not allow %s", what) }

func (p *parser) tagged(start int, tag Symbol) (Value, error) {
	// A tag is a level, since tags can nest without end. One on a string makes a scalar, and is none.
	level := !isBuiltIn(tag) || !strings.HasPrefix(strings.TrimLeft(p.src[p.pos:], " \t\r\n,"), `"`)
	if level {
		if err := p.budget.Enter(); err != nil {
			return nil, p.fail(start, err)
		}
		defer p.budget.Leave()
	} else {
		p.budget.Elements--
	}
	more, err := p.skip()
	if err != nil {
		return nil, err
	}
	if !more || isCloser(p.src[p.pos]) {
		return nil, p.fail(start, fmt.Errorf("the tag %s has no element after it", text.Quote("#"+string(tag))))
	}
	v, err := p.value()
	if err != nil || p.discarding {
		return Tagged{Tag: tag, Value: v}, err
	}
	if v, err = p.options.applyTag(tag, v); err != nil {
		e := fault.Of(err)
		e.Offset = int64(start)
		return nil, e
	}
	return v, nil
}

func isBuiltIn(tag Symbol) bool { return tag == "inst" || tag == "uuid" }

// ApplyTag returns what reading v after that tag would give: the result of its handler, an
// [Inst], a [UUID] or a [Tagged]. It is for other notations that carry EDN.
func (o Options) ApplyTag(tag Symbol, v Value) (Value, error) {
	if err := checkTag(tag); err != nil {
		return nil, fault.Of(err)
	}
	v, err := o.applyTag(tag, v)
	return v, fault.Wrap(err)
}

func (o Options) applyTag(tag Symbol, v Value) (Value, error) {
	if handler := o.Tags[tag]; handler != nil {
		result, err := handler(v)
		if err != nil {
			return nil, err
		}
		if value, ok := asValue(result); ok {
			return value, nil
		}
		return Tagged{tag, v, result}, nil
	}
	s, isString := v.(String)
	switch {
	case !isBuiltIn(tag):
		return Tagged{Tag: tag, Value: v}, nil
	case !isString:
		return nil, fmt.Errorf("#%s takes a string, not %s", tag, KindOf(v).noun())
	case tag == "uuid":
		return ParseUUID(string(s))
	}
	t, err := scalar.ParseRFC3339(string(s))
	return Inst{t}, err
}

// asValue is not a type assertion, which a pointer to a value or a struct that embeds one would pass too.
func asValue(x any) (Value, bool) {
	switch x.(type) {
	case nil, Bool, String, Char, Symbol, Keyword, Int, BigInt, Float, Decimal, List, Vector, Map, Set, Inst, UUID, Tagged:
		v, _ := x.(Value)
		return v, true
	}
	return nil, false
}

// namespacedMap reads Clojure's #:person{:name "Ada"}, which is {:person/name "Ada"}.
func (p *parser) namespacedMap(start int, namespace string) (Value, error) {
	for p.pos < len(p.src) && classes[p.src[p.pos]]&isSpace != 0 {
		p.pos++
	}
	switch {
	case p.options.Strict:
		return nil, p.fail(start, notStrict("a namespaced map"))
	case !isName(namespace):
		reason := explainName(namespace, false)
		return nil, p.fail(start, fmt.Errorf("%s is not a legal namespace for a map%s", text.Quote(namespace), reason))
	case !strings.HasPrefix(p.src[p.pos:], "{"):
		return nil, p.fail(start, errors.New("a map must follow the namespace"))
	}
	return p.mapValue(start, namespace)
}

func (p *parser) qualify(at int, namespace string, key Value) (Value, error) {
	full := func(name string) string {
		if bare, ok := strings.CutPrefix(name, "_/"); ok {
			return bare
		}
		if strings.Contains(name, "/") && name != "/" {
			return name
		}
		p.qualified += len(namespace)
		return namespace + "/" + name
	}
	var err error
	switch name := key.(type) {
	case Keyword:
		name = Keyword(full(string(name)))
		key, err = name, name.check()
	case Symbol:
		name = Symbol(full(string(name)))
		key, err = name, name.check()
	}
	// A long namespace on many keys would multiply a small text.
	if most := p.budget.Limits.DocumentBytes; p.qualified > most {
		err = fault.Limit(limits.DocumentBytes, most)
	}
	if err != nil {
		return nil, p.fail(at, err)
	}
	return key, nil
}
