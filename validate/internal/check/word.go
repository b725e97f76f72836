package check

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/verbose-go/hypermedia/internal/jsonedit"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
)

// MediaTypeFault says what is wrong with a media type, or returns "".
func MediaTypeFault(value string) string {
	if terms.IsMediaType(value) {
		return ""
	}
	return text.Quote(value) + ` is not a media type; write it as "type/subtype"`
}

// MediaType checks a media type.
func (c *Checker) MediaType(value jsontext.Node) {
	if fault := MediaTypeFault(value.Text()); fault != "" {
		c.Report(BadMediaType, value, fault)
	}
}

// languageTag is the form that every tag of RFC 5646 has. Whether its subtags are registered is not checked.
var languageTag = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:[A-Za-z]{2,8}|[iIxX]-[A-Za-z0-9]{1,8})(?:-[A-Za-z0-9]{1,8})*$`)
})

// LanguageTag checks a language tag.
func (c *Checker) LanguageTag(value jsontext.Node) {
	if tag := value.Text(); !languageTag().MatchString(tag) {
		c.Report(BadLanguageTag, value, text.Quote(tag)+` is not a language tag such as "en" or "de-CH"`)
	}
}

// methods are the names in IANA's registry of HTTP methods, the usual ones first.
var methods = strings.Fields(`GET POST PUT PATCH DELETE HEAD OPTIONS QUERY TRACE CONNECT ACL BASELINE-CONTROL BIND CHECKIN
CHECKOUT COPY LABEL LINK LOCK MERGE MKACTIVITY MKCALENDAR MKCOL MKREDIRECTREF MKWORKSPACE MOVE ORDERPATCH PROPFIND
PROPPATCH REBIND REPORT SEARCH UNBIND UNCHECKOUT UNLINK UNLOCK UPDATE UPDATEREDIRECTREF VERSION-CONTROL`)

// Method checks the name of an HTTP method.
func (c *Checker) Method(value jsontext.Node) {
	method := value.Text()
	if slices.Contains(methods, method) {
		return
	}
	for _, known := range methods {
		if text.EqualFold(known, method) {
			message := "the names of methods are case-sensitive; write " + text.Quote(known)
			c.Report(UnknownMethod, value, message, jsonedit.Replace(value, jsontext.Quote(known)))
			return
		}
	}
	_, advice := c.Nearest(method, methods)
	c.Report(UnknownMethod, value, text.Quote(method)+" is not an HTTP method"+advice)
}

// inputTypes are the types of input that Siren or HAL-FORMS lists. Clients of either know those of HTML.
var inputTypes = strings.Fields(`text hidden number email date url tel search password textarea datetime month week time
datetime-local range color checkbox radio file`)

// InputType checks the type of a field.
func (c *Checker) InputType(value jsontext.Node) {
	if name := value.Text(); !slices.Contains(inputTypes, text.Lower(name)) {
		_, advice := c.Nearest(name, inputTypes)
		advice = cmp.Or(advice, `, so clients take it for "text"`)
		c.Report(UnknownInputType, value, text.Quote(name)+" is not a known type of input"+advice)
	}
}

// RepeatedField is the message for a field whose name an earlier one has.
func RepeatedField(name string) string {
	return "there is a field " + text.Quote(name) + " already; rename or remove one"
}

// FieldName adds the name of a field to those of its form, and reports it if it is among them already.
func (c *Checker) FieldName(name jsontext.Node, earlier *jsontext.Names) {
	if name.Kind() != jsontext.String {
		return
	}
	if _, repeated := earlier.Add(name.Text()); repeated {
		c.Report(DuplicateField, name, RepeatedField(name.Text()))
	}
}
