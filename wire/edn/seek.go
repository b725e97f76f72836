package edn

import (
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/wire/internal/fault"
)

// Values do not carry their positions. After an error, the text is read again to find one.

// step returns the step that stands for a map key in an error's pointer.
func step(key Value) string {
	if s, ok := key.(String); ok {
		return string(s)
	}
	return show(key)
}

// reread returns a parser for text that has been read once, so that it cannot fail. It runs no handlers.
func reread(src string, at int, o Options) *parser {
	p := newParser(src, o)
	p.pos, p.discarding = at, true
	return p
}

// atItem moves to the next element of a collection, if it has one.
func (p *parser) atItem() bool {
	more, _ := p.skip()
	return more && !isCloser(p.src[p.pos])
}

// offsetOfItem finds an element of the collection whose bracket stands at open.
func (p *parser) offsetOfItem(open, n int) int {
	q := reread(p.src, open+1, p.options)
	for ; q.atItem() && n > 0; n-- {
		if _, err := q.value(); err != nil {
			return open
		}
	}
	return q.pos
}

// seek returns the offset of what a pointer names in src, or of the nearest element on the way.
func seek(src string, o Options, pointer string) int {
	p := reread(src, 0, o)
	p.atItem()
	at := p.pos
	for _, wanted := range fault.Steps(pointer) {
		if !p.seekChild(wanted) {
			break
		}
		at = p.pos
	}
	return at
}

func (p *parser) seekChild(wanted string) bool {
	namespace, isSet := "", false
	for p.atItem() && p.src[p.pos] == '#' && !isSet {
		token := p.src[p.pos:tokenEnd(p.src, p.pos)]
		if p.pos += len(token); strings.HasPrefix(token, "##") {
			return false
		}
		if isSet = token == "#"; strings.HasPrefix(token, "#:") {
			namespace = token[2:]
		}
	}
	if !p.atItem() || strings.IndexByte("([{", p.src[p.pos]) < 0 {
		return false
	}
	if p.src[p.pos] != '{' || isSet {
		n, err := strconv.Atoi(wanted)
		p.pos = p.offsetOfItem(p.pos, n)
		return err == nil && p.atItem()
	}
	for p.pos++; p.atItem(); {
		key, err := p.value()
		if err == nil && namespace != "" {
			key, err = p.qualify(p.pos, namespace, key)
		}
		if err != nil || !p.atItem() {
			break
		}
		if fault.Step(step(key)) == wanted {
			return true
		}
		if _, err := p.value(); err != nil {
			break
		}
	}
	return false
}
