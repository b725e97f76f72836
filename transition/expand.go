package transition

import (
	"errors"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
)

// URITemplate is a parsed RFC 6570 template, level 4, apart from any transition:
// no variable is required and no value is refused. It is immutable.
type URITemplate struct{ template *uritemplate.Template }

// ParseURITemplate reads a template. The error is a [*TemplateError].
func ParseURITemplate(template string) (*URITemplate, error) {
	return Options{}.ParseURITemplate(template)
}

// ParseURITemplate is like the function [ParseURITemplate], within o.Limits.
func (o Options) ParseURITemplate(template string) (*URITemplate, error) {
	parsed, err := uritemplate.Parse(template, o.Limits)
	if bad, ok := errors.AsType[*uritemplate.Error](err); ok {
		return nil, (*TemplateError)(bad)
	}
	return &URITemplate{parsed}, nil
}

// String returns the template as it was written.
func (u *URITemplate) String() string { return u.template.String() }

// Variables returns the names of the variables, each once.
func (u *URITemplate) Variables() []string { return append([]string(nil), u.template.Names()...) }

// Expand returns the URI reference for some values, given as for [Transition.Requests].
func (u *URITemplate) Expand(values any) (string, error) {
	return expandWith(u.template.Expand, values)
}

// Partial fills the variables that have a value, and returns a template of the rest.
// A null value takes its variable out.
//
// Expanding the result gives what expanding with all the values would, but for two things that
// RFC 6570 leaves no choice about: in {?a,b} the filled variables move ahead of the others, and
// in {a,b}, {+a,b} and {#a,b} a comma stays even if the variable beside it is never defined.
func (u *URITemplate) Partial(values any) (string, error) {
	return expandWith(u.template.Partial, values)
}

func expandWith(expand func(uritemplate.Values) (string, error), values any) (string, error) {
	arguments, err := readArguments(values)
	if err != nil {
		return "", err
	}
	var given object
	for _, a := range arguments {
		if a.source.IsValid() {
			a.input = goInput(a.source, a.value, nil)
		}
		given.set(a.name, a.value)
	}
	return expand(func(name string) jsontext.Text { return jsontext.Text(given.get(name)) })
}
