package edn

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/text"
)

// The classes of a byte.
const (
	isSpace       = 1 << iota // white space or a comma
	isDelimiter               // ends a token
	isConstituent             // ASCII that may stand in a symbol, the slash aside
)

var classes = func() (table [256]uint8) {
	for class, members := range map[uint8]string{
		isSpace | isDelimiter: " \t\n\v\f\r,",
		isDelimiter:           `()[]{}";\`,
		isConstituent:         "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.*+!-_?$%&=<>:#'",
	} {
		for i := range len(members) {
			table[members[i]] = class
		}
	}
	return table
}()

func isDigit(c byte) bool { return c-'0' <= 9 }

// tokenEnd returns the offset of the first delimiter from i on.
func tokenEnd(src string, i int) int {
	for uint(i) < uint(len(src)) && classes[src[i]]&isDelimiter == 0 {
		i++
	}
	return i
}

// isPart reports whether s is one or more characters that may stand in a symbol.
func isPart(s string) bool {
	for _, r := range s {
		if r < utf8.RuneSelf && classes[r]&isConstituent == 0 || r >= utf8.RuneSelf && !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return false
		}
	}
	return s != ""
}

// isName is isPart with the rules for the first character.
func isName(s string) bool {
	if !isPart(s) || s[0] == ':' || s[0] == '#' || s[0] == '\'' {
		return false
	}
	if s[0] == '-' || s[0] == '+' || s[0] == '.' {
		s = s[1:]
	}
	first, _ := utf8.DecodeRuneInString(s)
	return !unicode.IsDigit(first)
}

func (v Symbol) check() error {
	prefix, name, qualified := strings.Cut(string(v), "/")
	if v == "/" || isName(prefix) && (!qualified || isName(name)) && v != "nil" && v != "true" && v != "false" {
		return nil
	}
	return fmt.Errorf("%s is not a legal symbol", text.Quote(string(v)))
}

// check takes the colon as the keyword's first character, so :1 and :#a are legal.
func (v Keyword) check() error {
	prefix, name, qualified := strings.Cut(string(v), "/")
	marked := isPart(name) && name != ":" && (name[0] == '#' || name[0] == ':')
	if isPart(prefix) && prefix[0] != ':' && (!qualified || marked || isName(name)) {
		return nil
	}
	return fmt.Errorf("%s is not a legal keyword", text.Quote(v.String()))
}

func checkTag(tag Symbol) error {
	if first, _ := utf8.DecodeRuneInString(string(tag)); !unicode.IsLetter(first) || tag.check() != nil {
		return fmt.Errorf("%s is not a legal tag: it must be a symbol that begins with a letter", text.Quote("#"+string(tag)))
	}
	return nil
}
