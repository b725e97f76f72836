package jsonapi

import (
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
)

func isAlphanumeric(c byte) bool { return c|0x20-'a' < 26 || c-'0' < 10 }

// nameFault says how a name breaks section 7.8, or returns "". It also reports whether the name is safe in a URL.
func nameFault(name string) (fault string, isSafe bool) {
	if name == "" {
		return "must not be empty", false
	}
	isSafe = true
	for i := range len(name) {
		switch c := name[i]; {
		case isAlphanumeric(c):
		case c >= utf8.RuneSelf:
			isSafe = false
		case c != '-' && c != '_' && c != ' ':
			return "must not contain " + text.Quote(name[i:i+1]) + `; use letters, digits, "-" and "_"`, false
		case i == 0:
			return "must not begin with " + text.Quote(name[:1]) + "; begin with a letter or a digit", false
		case i == len(name)-1:
			return "must not end with " + text.Quote(name[i:]) + "; end with a letter or a digit", false
		case c == ' ':
			isSafe = false
		}
	}
	return "", isSafe
}

func isName(name string) bool {
	fault, _ := nameFault(name)
	return fault == ""
}

// isAtMember reports whether a name is that of an @-member, which may stand anywhere and means nothing to JSON:API.
func isAtMember(name string) bool { return strings.HasPrefix(name, "@") && isName(name[1:]) }

// namespaceOf returns what the name of an extension's member has before its colon. For any other name it returns "".
func namespaceOf(name string) string {
	namespace, rest, found := strings.Cut(name, ":")
	if !found || !isName(rest) {
		return ""
	}
	for i := range len(namespace) {
		if !isAlphanumeric(namespace[i]) {
			return ""
		}
	}
	return namespace
}

// chosenName checks a name that the implementation chose, under a rule. It reports whether the member is an ordinary
// one. An @-member, a member of an extension and a team's own member are not, and their values are not ours to judge.
func (w *walker) chosenName(rule string, key jsontext.Node) (isOrdinary bool) {
	name := key.Text()
	fault, _ := nameFault(name)
	switch {
	case fault == "":
	case w.IsOwnMember(name):
		return false
	case isAtMember(name) && !w.isVersion10:
		return false
	case isAtMember(name) && rule == ruleMemberName:
		w.atMember(key)
		return false
	case w.hasUnknownExtension && namespaceOf(name) != "":
		return false
	default:
		w.Report(rule, key, "the name "+text.Quote(name)+" "+fault)
	}
	return true
}

// reportUnsafe reports a type or a field's name. Clients write those into query parameters.
func (w *walker) reportUnsafe(name jsontext.Node) {
	w.Report(ruleUnsafeName, name,
		text.Quote(name.Text())+` must be escaped in a URL; prefer ASCII letters, digits, "-" and "_"`)
}

func (w *walker) meta(meta jsontext.Node) {
	for key, value := range w.Pairs(meta) {
		if w.chosenName(ruleMemberName, key) {
			w.nestedNames(value, false)
		}
	}
}

// nestedNames checks the names at every depth in the value of an attribute, or of a member of meta.
func (w *walker) nestedNames(value jsontext.Node, inAttribute bool) {
	switch value.Kind() {
	case jsontext.Array:
		for element := range w.Elements(value) {
			w.nestedNames(element, inAttribute)
		}
	case jsontext.Object:
		for key, member := range w.Pairs(value) {
			if w.isVersion10 && inAttribute && (key.Text() == "links" || key.Text() == "relationships") {
				w.Report(ruleReservedName, key,
					"JSON:API 1.0 reserves "+text.Quote(key.Text())+" inside an attribute; rename it")
			}
			if w.chosenName(ruleNestedName, key) {
				w.nestedNames(member, inAttribute)
			}
		}
	}
}
