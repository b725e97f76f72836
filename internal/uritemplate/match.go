package uritemplate

import (
	"maps"
	"regexp"
	"strings"

	"github.com/verbose-go/hypermedia/internal/uri"
)

// MatchPath reads the variables of the template's path back from the first of some escaped paths that is an
// expansion of it, or failing that ends in one. The values stay escaped, and a variable that was left out has "".
// It returns nil if no path matches, or if the one that does can be read in two ways.
func (t *Template) MatchPath(paths ...string) map[string]string {
	t.matchOnce.Do(func() { t.matchers = [...]pathMatcher{t.newMatcher(false), t.newMatcher(true)} })
	for _, matcher := range t.matchers {
		for _, path := range paths {
			if values, matched := matcher.match(uri.Clean(path)); matched {
				return values
			}
		}
	}
	return nil
}

// pathMatcher reads a path twice, giving each variable as much and as little as it can take.
// Where the two readings differ, the path does not tell where one variable ends.
type pathMatcher struct {
	greedy, frugal *regexp.Regexp // nil if the template cannot be read back
	variables      []Variable     // one for each group
}

func (m pathMatcher) match(path string) (values map[string]string, matched bool) {
	if m.greedy == nil {
		return nil, false
	}
	values = m.values(m.greedy.FindStringSubmatch(path))
	if values == nil {
		return nil, false
	}
	if !maps.Equal(values, m.values(m.frugal.FindStringSubmatch(path))) {
		return nil, true
	}
	return values, true
}

func (m pathMatcher) values(groups []string) map[string]string {
	if groups == nil {
		return nil
	}
	values := map[string]string{}
	for i, v := range m.variables {
		if values[v.Name] == "" && v.Prefix == 0 {
			values[v.Name] = groups[i+1]
		}
	}
	for _, v := range m.variables {
		if _, known := values[v.Name]; !known { // the path has only its first characters
			return nil
		}
	}
	return values
}

// newMatcher makes the matcher of a whole path or, with anyPrefix, of its last segments.
func (t *Template) newMatcher(anyPrefix bool) (m pathMatcher) {
	var pattern strings.Builder
	isRooted := false
	for i, p := range t.pathParts() {
		if i == 0 {
			isRooted = strings.HasPrefix(p.source, "/") || p.operator == '/'
		}
		if p.variables == nil {
			pattern.WriteString(literalPattern(p.source))
		}
		for n, v := range p.variables {
			pattern.WriteString(variablePattern(v, n))
			m.variables = append(m.variables, v)
		}
	}
	start := "^"
	if anyPrefix || !isRooted {
		start = "^(?:/[^/]*)*"
	}
	if !isRooted {
		start += "/"
	}
	m.greedy, _ = regexp.Compile(start + pattern.String() + "$") // a failure leaves both nil
	m.frugal, _ = regexp.Compile("(?U)" + start + pattern.String() + "$")
	return m
}

// pathParts returns the parts of the template that make up its path.
func (t *Template) pathParts() []part {
	var parts []part
	start := pathStart(t.source)
	for _, p := range t.parts {
		skipped := min(start, len(p.source))
		start -= skipped
		if p.variables != nil && !p.variables[0].InPath {
			break
		}
		if p.variables != nil {
			if skipped == 0 {
				parts = append(parts, p)
			}
			continue
		}
		literal := p.source[skipped:]
		end := strings.IndexAny(literal+"?", "?#")
		if end > 0 {
			parts = append(parts, part{source: literal[:end]})
		}
		if end < len(literal) {
			break
		}
	}
	return parts
}

// pathStart returns the offset in a template after any scheme and host, or after leading dot segments.
func pathStart(source string) int {
	return len(beforePath.FindString(source))
}

var beforePath = regexp.MustCompile(`^(?:(?:(?:[\w+.-]+|\{\w+\}):)?//(?:[^/{?#]|\{[^/?#}]*\})*|(?:\.\.?/)+)`)

// literalPattern matches a literal as an expansion has it, with its escapes in either case.
func literalPattern(literal string) string {
	return escapes.ReplaceAllString(regexp.QuoteMeta(uri.Clean(literal)), "(?i:$0)")
}

var escapes = regexp.MustCompile(`%[0-9A-Fa-f]{2}`)

// variablePattern matches the n'th variable of an expression, and has one group for its value.
func variablePattern(v Variable, n int) string {
	switch {
	case v.Operator == '/' && v.Explode:
		return `(?:/(.*))?`
	case v.Operator == '/':
		return `(?:/([^/]*))?`
	case v.Operator == '.':
		return `(?:\.([^/]*))?`
	case v.Operator == ';':
		return `(?:;` + regexp.QuoteMeta(v.Name) + `(?:=([^/;]*))?)?`
	}
	value := `([^/]*)`
	if v.Operator == '+' {
		value = `(.*)`
	}
	if n > 0 {
		return `,` + value
	}
	return value
}
