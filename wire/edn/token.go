package edn

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/text"
)

// badToken reports a fault in the token that has just been read, unless its real fault is its encoding.
func (p *parser) badToken(start int, cause error) error {
	if err := p.checkText(start, p.src[start:p.pos]); err != nil {
		return err
	}
	return p.fail(start, cause)
}

func (p *parser) keyword() (Value, error) {
	start := p.pos
	p.pos = tokenEnd(p.src, start+1)
	name := Keyword(p.src[start+1 : p.pos])
	recent := &p.keywords[fingerprint(string(name))%uint64(len(p.keywords))]
	if known, ok := (*recent).(Keyword); !ok || known != name {
		if err := name.check(); err != nil {
			return nil, p.badToken(start, err)
		}
		*recent = name
	}
	return *recent, nil
}

// atom reads a number, a symbol, nil or a boolean.
func (p *parser) atom() (v Value, err error) {
	start := p.pos
	p.pos = tokenEnd(p.src, start)
	switch token := p.src[start:p.pos]; {
	case isDigit(token[0]), len(token) > 1 && (token[0] == '-' || token[0] == '+') && isDigit(token[1]):
		v, err = parseNumber(token, p.budget.Limits.Digits)
	case token == "nil":
	case token == "true", token == "false":
		v = Bool(token == "true")
	case token[0] == '^':
		err = errors.New("EDN has no metadata: remove the ^ and the element after it")
	case strings.IndexByte("'`~@", token[0]) >= 0:
		err = fmt.Errorf("%c before an element is Clojure code, not EDN", token[0])
	default:
		v, err = Symbol(token), Symbol(token).check()
	}
	if err != nil {
		return nil, p.badToken(start, err)
	}
	return v, nil
}

func (p *parser) string() (Value, error) {
	src, start := p.src, p.pos
	var seen byte // has its top bit set after any byte that is not ASCII
	escaped := false
	for i := start + 1; i < len(src); i++ {
		c := src[i]
		if seen |= c; c == '\\' {
			escaped = true
			i++
		} else if c == '"' {
			inner := src[start+1 : i]
			if p.pos = i + 1; seen >= utf8.RuneSelf {
				if err := p.checkText(start+1, inner); err != nil {
					return nil, err
				}
			}
			if escaped {
				return p.unescape(inner)
			}
			return String(inner), nil
		}
	}
	return nil, p.fail(start, errors.New(text.CutShort+": the text ends before this string is closed"))
}

// unescape is given the inside of the string that has just been read.
func (p *parser) unescape(s string) (Value, error) {
	var out strings.Builder
	out.Grow(len(s))
	for {
		before, after, found := strings.Cut(s, `\`)
		if out.WriteString(before); !found {
			return String(out.String()), nil
		}
		at := p.pos - len(`\"`) - len(after)
		if i := strings.IndexByte(`trn\"bf`, after[0]); i >= 0 {
			out.WriteByte("\t\r\n\\\"\b\f"[i])
			s = after[1:]
			continue
		}
		r, ok := codeUnit(after)
		if !ok {
			return nil, p.fail(at, errors.New(`bad escape: a backslash takes one of trn\"bf, or u and four hex digits`))
		}
		if s = after[5:]; utf16.IsSurrogate(r) {
			next, paired := strings.CutPrefix(s, `\`)
			low, _ := codeUnit(next)
			if r = utf16.DecodeRune(r, low); !paired || r == utf8.RuneError {
				return nil, p.fail(at, errSurrogate)
			}
			s = next[5:]
		}
		out.WriteRune(r)
	}
}

var errSurrogate = errors.New("half of a surrogate pair is no character")

// codeUnit reads the uNNNN that s begins with.
func codeUnit(s string) (rune, bool) {
	if len(s) < 5 || s[0] != 'u' {
		return 0, false
	}
	n, err := strconv.ParseUint(s[1:5], 16, 16)
	return rune(n), err == nil
}

var (
	charNames  = [...]string{"newline", "return", "space", "tab", "formfeed", "backspace"}
	namedChars = "\n\r \t\f\b"
)

// char takes whatever follows the backslash as its first character, so \; and \( are characters.
func (p *parser) char() (Value, error) {
	start := p.pos
	r, size := utf8.DecodeRuneInString(p.src[start+1:])
	if size == 0 || r != ',' && classes[p.src[start+1]]&isSpace != 0 {
		return nil, p.fail(start, errors.New(`a character must follow the backslash; write \space, \tab or \newline for those`))
	}
	p.pos = tokenEnd(p.src, start+1+size)
	name := p.src[start+1 : p.pos]
	if len(name) == size && utf8.ValidString(name) {
		return Char(r), nil
	}
	for i, known := range charNames {
		if name == known {
			return Char(namedChars[i]), nil
		}
	}
	r, ok := codeUnit(name)
	switch {
	case !ok || len(name) != 5:
		return nil, p.badToken(start, fmt.Errorf("%s is not the name of a character%s", text.Quote(name), text.Suggest(name, charNames[:])))
	case utf16.IsSurrogate(r):
		return nil, p.fail(start, errSurrogate)
	}
	return Char(r), nil
}
