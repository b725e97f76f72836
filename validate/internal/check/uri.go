package check

import (
	"errors"
	"fmt"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsonedit"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/limits"
)

// HasBraces reports whether an href looks like a URI template.
func HasBraces(href string) bool {
	return strings.IndexByte(href, '{') >= 0 || strings.IndexByte(href, '}') >= 0
}

// TemplateFault says what is wrong with a URI template, or returns "".
func TemplateFault(template string, lim limits.Config) string {
	_, err := uritemplate.Parse(template, lim)
	if bad, ok := errors.AsType[*uritemplate.Error](err); ok {
		return fmt.Sprintf("at character %d of the template: %v", bad.Column, bad.Err)
	}
	return ""
}

// URI checks a URI reference in a place where the format expands no template.
func (c *Checker) URI(value jsontext.Node) {
	if c.isTemplate(value) {
		c.Report(TemplatedHref, value, "this is a URI template, which clients do not expand here; fill it in, or escape the braces")
	}
}

// Template checks a URI template.
func (c *Checker) Template(value jsontext.Node) {
	if fault := TemplateFault(value.AsString(), c.Limits); fault != "" {
		c.Report(BadURITemplate, value, fault)
	}
}

// TemplatedLink checks the href of a link that says by its member "templated" whether that is a URI template.
func (c *Checker) TemplatedLink(link *jsontext.Map) {
	const message = `the href is a URI template, but clients take it for a plain URI without "templated": true`
	href, templated := link.Get("href"), link.Get("templated")
	switch {
	case templated.Raw() == "true":
		c.Template(href)
	case templated.Exists() && templated.Kind() != jsontext.Bool:
		// It is not known which was meant, and that has its finding.
	case !c.isTemplate(href):
	case templated.Exists():
		c.Report(TemplatedHref, href, message)
	case !c.HasNearSpelling(link.Node, "templated"):
		c.Report(TemplatedHref, href, message, jsonedit.Append(link.Node, `"templated": true`))
	}
}

// isTemplate reports whether a value is a sound URI template with an expression. It checks any other string as a URI.
func (c *Checker) isTemplate(value jsontext.Node) bool {
	href := value.AsString()
	err := uri.Check(href)
	if err == nil {
		return false
	}
	message := err.Error()
	if HasBraces(href) {
		fault := TemplateFault(href, c.Limits)
		if fault == "" {
			return true
		}
		message = "this is neither a URI, where braces are %7B and %7D, nor a URI template: " + fault
	}
	c.Report(BadURI, value, message)
	return false
}
