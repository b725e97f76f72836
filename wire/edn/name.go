package edn

import (
	"cmp"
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
	return fmt.Errorf("%s is not a legal symbol%s", text.Quote(string(v)), explainName(string(v), false))
}

// check takes the colon as the keyword's first character, so :1 and :#a are legal.
func (v Keyword) check() error {
	prefix, name, qualified := strings.Cut(string(v), "/")
	marked := isPart(name) && name != ":" && (name[0] == '#' || name[0] == ':')
	if isPart(prefix) && prefix[0] != ':' && (!qualified || marked || isName(name)) {
		return nil
	}
	return fmt.Errorf("%s is not a legal keyword%s", text.Quote(v.String()), explainName(string(v), true))
}

func checkTag(tag Symbol) error {
	first, _ := utf8.DecodeRuneInString(string(tag))
	if unicode.IsLetter(first) && tag.check() == nil {
		return nil
	}
	const rule = ": it must be a symbol that begins with a letter"
	reason := cmp.Or(explainName(string(tag), false), rule)
	if tag != "" && !unicode.IsLetter(first) {
		reason = rule + ", not with " + describeChar(string(tag))
	}
	return fmt.Errorf("%s is not a legal tag%s", text.Quote("#"+string(tag)), reason)
}

// explainName says which character makes a symbol or keyword illegal, as the end of a message.
// It returns "" if no one character is to blame.
func explainName(s string, isKeyword bool) string {
	for i, r := range s {
		if r != '/' && !isPart(string(r)) {
			return ": it cannot contain " + describeChar(s[i:])
		}
	}
	prefix, name, qualified := strings.Cut(s, "/")
	switch {
	case s == "":
		return ""
	case strings.Contains(name, "/"):
		return `: it cannot contain a second "/"`
	case qualified && (prefix == "" || name == ""):
		return `: "/" needs a name on each side`
	case isKeyword && prefix[0] == ':':
		return `: it cannot begin with a second ":"`
	case !isKeyword && !isName(prefix):
		return ": it cannot begin with " + badStart(prefix)
	case qualified && !isName(name):
		return `: the name after "/" cannot begin with ` + badStart(name)
	}
	return ""
}

// describeChar shows the first character of s with its code point, since it may be invisible or look like another.
func describeChar(s string) string {
	r, size := utf8.DecodeRuneInString(s)
	if r == utf8.RuneError && size == 1 {
		return fmt.Sprintf("the byte 0x%02X", s[0])
	}
	return fmt.Sprintf("%s (%U)", text.Quote(s[:size]), r)
}

// badStart quotes the first character of a name, and the digit after it if that makes it look like a number.
func badStart(name string) string {
	digits := strings.TrimLeft(name[:1], "+-.") + name[1:]
	_, size := utf8.DecodeRuneInString(digits)
	return text.Quote(name[:len(name)-len(digits)+size])
}
