package builder

import (
	"regexp"
	"strings"
	"sync"

	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// expressions checks patterns, paths and URI templates, and remembers the sound ones.
// A server puts the same declarations into every response, and to parse them costs more than all the rest.
type expressions struct {
	limits    limits.Config
	extends   map[string]struct{} // of fields whose pattern, if any, compiles
	paths     map[string]struct{}
	templates map[string]*uritemplate.Template
}

var knownExpressions = sync.Pool{New: func() any { return new(expressions) }}

// The bounds on what is remembered of each kind: entries, and the bytes of one.
const (
	mostRemembered    = 512
	longestRemembered = 4 << 10
)

func borrowExpressions(lim limits.Config) *expressions {
	e := knownExpressions.Get().(*expressions)
	if e.limits.ExpressionBytes != lim.ExpressionBytes {
		*e = expressions{}
	}
	e.limits = lim
	return e
}

// remember adds an entry. It copies the key, which may be a part of a large embedded document.
func remember[V any](known *map[string]V, key string, value V) {
	if len(key) > longestRemembered {
		return
	}
	if *known == nil || len(*known) == mostRemembered {
		*known = map[string]V{}
	}
	(*known)[strings.Clone(key)] = value
}

// checkPattern compiles the pattern in a field's extend, if there is one.
func (e *expressions) checkPattern(extend verbose.Value) error {
	if _, known := e.extends[extend.String()]; known || !extend.Exists() {
		return nil
	}
	if pattern := extend.Get("pattern"); pattern.Kind() == verbose.String {
		if _, err := regexp.Compile(pattern.Text()); err != nil {
			return err
		}
	}
	remember(&e.extends, extend.String(), struct{}{})
	return nil
}

func (e *expressions) checkPath(expr string) error {
	if _, known := e.paths[expr]; known {
		return nil
	}
	_, err := vpath.Options{Limits: e.limits}.Parse(expr)
	if err == nil {
		remember(&e.paths, expr, struct{}{})
	}
	return err
}

func (e *expressions) parseTemplate(hreft string) (*uritemplate.Template, error) {
	if template, known := e.templates[hreft]; known {
		return template, nil
	}
	template, err := uritemplate.Parse(strings.Clone(hreft), e.limits)
	if err == nil {
		remember(&e.templates, hreft, template)
	}
	return template, err
}
