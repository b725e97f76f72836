package jsonapi

import (
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsonedit"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

var (
	errorShape = check.Shape{Noun: "error", Members: []check.Member{
		// The text gives the id no type, but the official schema wants a string.
		{Name: "id", Kind: jsontext.String, Need: check.Alternative, Loose: true, Numeral: true},
		{Name: "links", Kind: jsontext.Object, Need: check.Alternative},
		{Name: "status", Need: check.Alternative, Check: checkStatus},
		{Name: "code", Kind: jsontext.String, Need: check.Alternative, Numeral: true},
		{Name: "title", Kind: jsontext.String, Need: check.Alternative},
		{Name: "detail", Kind: jsontext.String, Need: check.Alternative},
		{Name: "source", Kind: jsontext.Object, Need: check.Alternative},
		{Name: "meta", Kind: jsontext.Object, Need: check.Alternative},
	}}
	sourceShape = check.Shape{Noun: "source", Members: []check.Member{
		{Name: "pointer", Kind: jsontext.String, Need: check.Alternative, Check: checkPointer},
		{Name: "parameter", Kind: jsontext.String, Need: check.Alternative},
		{Name: "header", Kind: jsontext.String, Need: check.Alternative},
	}}
)

func (w *walker) errorObject(value jsontext.Node) {
	problem, ok := w.object(value, &errorShape)
	switch {
	case !ok:
		return
	case w.isVersion10: // it asks for no member
	case w.isEmpty(&problem, &errorShape):
		w.Report(ruleErrorObject, value, `the error is empty; give it at least a "status" or a "title"`)
	case !problem.Has("status") && !w.extras.additional:
		w.Report(check.RecommendedMember, value, `the error has no "status"; add one`)
	}
	w.links(problem.Get("links"), &errorLinks, jsontext.Node{})
	w.meta(problem.Get("meta"))
	source, ok := w.objectIn(problem.Get("source"), &sourceShape)
	if ok && !w.isVersion10 && w.isEmpty(&source, &sourceShape) {
		w.Report(ruleErrorSource, source.Node,
			`the source has none of "pointer", "parameter" and "header"; add one, or leave it out`)
	}
	w.newMembers(&source, "header")
}

// isEmpty reports whether the object that was checked last has no member of its shape, and none in place of one.
func (w *walker) isEmpty(object *jsontext.Map, shape *check.Shape) bool {
	for i := range shape.Members {
		if object.Has(shape.Members[i].Name) {
			return false
		}
	}
	return !w.extras.additional && !w.extras.extension
}

// checkStatus checks the type too, since a number is mended by quoting it only if it is a status code.
func checkStatus(c *check.Checker, value jsontext.Node) {
	status := value.Text()
	isCode := len(status) == 3 && "100" <= status && status <= "599" && strings.Trim(status, "0123456789") == ""
	switch {
	case value.Kind() != jsontext.String:
		var fix []jsonedit.Edit
		if isCode {
			fix = append(fix, jsonedit.Replace(value, jsontext.Quote(status)))
		}
		c.Report(check.WrongType, value, `"status" must be a string, not `+value.Kind().Noun(), fix...)
	case !isCode:
		c.Report(ruleErrorObject, value,
			text.Quote(status)+` is not an HTTP status code; give its three digits, such as "404"`)
	}
}

// checkPointer checks a JSON Pointer (RFC 6901, section 3).
func checkPointer(c *check.Checker, value jsontext.Node) {
	pointer := value.Text()
	switch {
	case pointer != "" && pointer[0] != '/':
		c.Report(ruleErrorObject, value,
			text.Quote(pointer)+` is not a JSON Pointer; begin with "/", as in "/data/attributes/title"`)
	case strings.Count(pointer, "~") != strings.Count(pointer, "~0")+strings.Count(pointer, "~1"):
		c.Report(ruleErrorObject, value, text.Quote(pointer)+` is not a JSON Pointer; write "~" as "~0"`)
	}
}
