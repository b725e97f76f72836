package uritemplate

import (
	"fmt"
	"strings"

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
	expanded, _, err := t.Trace(values)
	return expanded, err
}

// Trace is like Expand, and also says which part each defined variable gave.
func (t *Template) Trace(values Values) (string, []Span, error) {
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
			expanded, defined, err := s.expand(v, values(v.Name).Node())
			if err != nil {
				return "", nil, err
			}
			if out.Len()+len(expanded) > t.most {
				return "", nil, fmt.Errorf("expanding %s: %w", text.Quote(v.Name), &limits.Error{Limit: limits.DocumentBytes, Max: int64(t.most)})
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

func (s style) expand(v Variable, value jsontext.Node) (expanded string, defined bool, err error) {
	switch kind := value.Kind(); {
	case kind <= jsontext.Null:
		return "", false, nil
	case kind < jsontext.Array:
		expanded = s.escape(prefix(value.Text(), v))
	case v.Prefix > 0 && len(value.Raw()) > len("[]"):
		return "", false, fmt.Errorf("variable %s is %s, which has no first %d characters", text.Quote(v.Name), kind.Noun(), v.Prefix)
	default:
		entries, err := s.entries(v, value)
		if err != nil || len(entries) == 0 {
			return "", false, err
		}
		if v.Explode {
			return strings.Join(entries, s.separator), true, nil
		}
		expanded = strings.Join(entries, ",")
	}
	if s.named {
		expanded = s.pair(v.Name, expanded)
	}
	return expanded, true, nil
}

// entries expands the members of a list or an associative array.
func (s style) entries(v Variable, composite jsontext.Node) ([]string, error) {
	members := composite.Members()
	for _, element := range composite.Elements() {
		members = append(members, jsontext.Member{Value: element})
	}
	var entries []string
	for _, m := range members {
		if m.Value.Kind() >= jsontext.Array {
			return nil, fmt.Errorf("variable %s has %s inside it, which a URI template cannot write", text.Quote(v.Name), m.Value.Kind().Noun())
		}
		if m.Value.Kind() == jsontext.Null {
			continue
		}
		entry, isList := s.escape(m.Value.Text()), composite.Kind() == jsontext.Array
		switch {
		case isList && v.Explode && s.named:
			entry = s.pair(v.Name, entry)
		case isList:
		case !v.Explode:
			entry = s.escape(m.Name) + "," + entry
		case s.named:
			entry = s.pair(s.escape(m.Name), entry)
		default:
			entry = s.escape(m.Name) + "=" + entry
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// prefix takes the first characters of a value. Where escapes pass through, the escapes
// of one character count as one, and are never cut (section 2.4.1).
func prefix(value string, v Variable) string {
	if v.Prefix == 0 {
		return value
	}
	keepsEscapes := v.Operator == '+' || v.Operator == '#'
	count := 0
	for i := 0; i < len(value); i++ {
		start, c := i, value[i]
		if keepsEscapes && uri.IsEscape(value[i:]) {
			c = uri.Unescape(value[i : i+3])[0]
			i += 2
		}
		if c&0xC0 != 0x80 {
			if count++; count > v.Prefix {
				return value[:start]
			}
		}
	}
	return value
}
