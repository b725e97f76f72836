package uritemplate

import (
	"errors"
	"fmt"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/bounded"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/limits"
)

// Values gives each variable's value as JSON: a scalar, an array (a list) or an object
// (an associative array, in its own order). Absent, null, [] and {} are undefined.
type Values func(name string) jsontext.Text

// style is a row of the table in appendix A.
type style struct {
	first, separator string
	named            bool
	ifEmpty          string
	escape           func(string) string
}

func styleOf(operator byte) style {
	switch operator {
	case '+':
		return style{"", ",", false, "", uri.Clean}
	case '#':
		return style{"#", ",", false, "", uri.Clean}
	case '.', '/':
		return style{string(operator), string(operator), false, "", uri.Escape}
	case ';':
		return style{";", ";", true, "", uri.Escape}
	case '?', '&':
		return style{string(operator), "&", true, "=", uri.Escape}
	default:
		return style{"", ",", false, "", uri.Escape}
	}
}

// Span is the part of an expansion that one variable gave, with the delimiter before it.
type Span struct {
	Variable
	Start, End int
}

// Expand returns the URI reference that the template gives. No variable is required.
func (t *Template) Expand(values Values) (string, error) {
	expanded, _, err := t.trace(values, false)
	return expanded, err
}

// Trace is Expand for a request. It also says which part each defined variable gave,
// and spells a name that [Repair] has escaped as its source did, where a URI can.
func (t *Template) Trace(values Values) (string, []Span, error) { return t.trace(values, true) }

func (t *Template) trace(values Values, plainNames bool) (string, []Span, error) {
	var out strings.Builder
	var spans []Span
	for _, p := range t.parts {
		if p.variables == nil {
			out.WriteString(uri.Clean(p.source))
			continue
		}
		s := styleOf(p.operator)
		delimiter := s.first
		for _, v := range p.variables {
			spelled := v
			if plainNames && strings.Contains(v.Name, "%") {
				spelled.Name = plainSpelling.Replace(v.Name)
			}
			expanded, defined, err := t.expand(spelled, values(v.Name).Node(), out.Len())
			if err != nil {
				return "", nil, err
			}
			if defined {
				start := out.Len()
				out.WriteString(delimiter + expanded)
				spans, delimiter = append(spans, Span{v, start, out.Len()}), s.separator
			}
		}
	}
	return out.String(), spans, nil
}

func (s style) pair(name, value string) string {
	if value == "" {
		return name + s.ifEmpty
	}
	return name + "=" + value
}

// expand gives one variable's part of an expansion that has used so many bytes already.
func (t *Template) expand(v Variable, value jsontext.Node, used int) (expanded string, defined bool, err error) {
	expanded, defined, err = styleOf(v.Operator).expand(v, value, t.most-used)
	if len(expanded) > t.most-used {
		err = fmt.Errorf("makes the URI too long: %w", bounded.OutputError(limits.DocumentBytes, t.most))
	}
	if err != nil {
		return "", false, fmt.Errorf("variable %s %w", text.Quote(v.Name), err)
	}
	return expanded, defined, nil
}

var errNotText = errors.New("is not Unicode text")

// expand may stop early once it has more than room bytes.
func (s style) expand(v Variable, value jsontext.Node, room int) (expanded string, defined bool, err error) {
	switch kind := value.Kind(); {
	case kind <= jsontext.Null:
		return "", false, nil
	case kind < jsontext.Array:
		plain := value.Text()
		if !utf8.ValidString(plain) {
			return "", false, errNotText
		}
		expanded = s.escape(prefix(plain, v))
	case v.Prefix > 0 && len(value.Raw()) > len("[]"):
		return "", false, fmt.Errorf("is %s, which has no first %d characters", kind.Noun(), v.Prefix)
	default:
		if expanded, defined, err = s.composite(v, value, room); !defined || v.Explode {
			return expanded, defined, err
		}
	}
	if s.named {
		expanded = s.pair(v.Name, expanded)
	}
	return expanded, true, nil
}

// composite expands the members of a list or an associative array. With none that is defined, it is undefined.
func (s style) composite(v Variable, value jsontext.Node, room int) (expanded string, defined bool, err error) {
	var out strings.Builder
	separator, isList := ",", value.Kind() == jsontext.Array
	if v.Explode {
		separator = s.separator
	}
	for name, member := range members(value) {
		plain := member.Text()
		switch kind := member.Kind(); {
		case kind >= jsontext.Array:
			return "", false, fmt.Errorf("has %s inside it, which a URI template cannot write", kind.Noun())
		case kind == jsontext.Null:
			continue
		case !utf8.ValidString(name) || !utf8.ValidString(plain):
			return "", false, errNotText
		}
		entry := s.escape(plain)
		switch {
		case isList && v.Explode && s.named:
			entry = s.pair(v.Name, entry)
		case isList:
		case v.Explode:
			entry = s.pair(s.escape(name), entry) // with no "=" if it is empty, by section 3.2.1 and against appendix A
		default:
			entry = s.escape(name) + "," + entry
		}
		if defined {
			out.WriteString(separator)
		}
		out.WriteString(entry)
		if defined = true; out.Len() > room {
			break
		}
	}
	return out.String(), defined, nil
}

// members yields the members of an object, or the elements of an array with no names.
func members(composite jsontext.Node) iter.Seq2[string, jsontext.Node] {
	return func(yield func(string, jsontext.Node) bool) {
		for _, m := range composite.Members() {
			if !yield(m.Name, m.Value) {
				return
			}
		}
		for _, element := range composite.Elements() {
			if !yield("", element) {
				return
			}
		}
	}
}

// prefix takes the first characters of a value. Where escapes pass through, the escapes
// of one character count as one, and are never cut (section 2.4.1).
func prefix(value string, v Variable) string {
	if v.Prefix == 0 {
		return value
	}
	end := 0
	for count := 0; count < v.Prefix && end < len(value); count++ {
		rest := value[end:]
		_, size := utf8.DecodeRuneInString(rest)
		if (v.Operator == '+' || v.Operator == '#') && uri.IsEscape(rest) {
			_, size = utf8.DecodeRuneInString(uri.Unescape(rest[:min(len(rest), 3*utf8.UTFMax)]))
			size *= 3
		}
		end += size
	}
	return value[:end]
}
