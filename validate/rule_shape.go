package validate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/legacy"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// These rules refuse just what the schema does.

func checkSyntax(p *Pass) {
	for _, f := range p.syntax {
		p.add(f, nil)
	}
}

func checkEncoding(p *Pass) {
	start := Position{Line: 1, Column: 1}
	if p.encoding.UTF16 {
		p.add(Finding{Position: start, End: start, Message: "the text is UTF-16; save it as UTF-8"}, nil)
	} else if p.encoding.Mark {
		p.add(Finding{Position: start, End: start, Message: "the text begins with a byte-order mark; save it without one"}, nil)
	}
}

func isNamespaceFault(f *verbose.ShapeError) bool { return strings.Count(f.Pointer, "/") <= 1 }

func checkNamespace(p *Pass) {
	for _, f := range p.faults {
		if !isNamespaceFault(f) {
			continue
		}
		entry, _ := p.src.locate().Find(f.Pointer)
		var fix []edit
		if f.Pointer != "" && f.Pointer != "/verbose" {
			if entry.Value.Kind() == jsontext.Object && !hasRepeatedKey(p.node("")) {
				fix = replace(entry.Key, `"verbose"`)
			}
			entry.Value = entry.Key
		}
		p.add(p.src.finding(entry.Value, f.Pointer, f.Err.Error()), fix)
	}
}

func checkTypes(p *Pass) {
	for _, f := range p.faults {
		if isNamespaceFault(f) {
			continue
		}
		value := p.node(f.Pointer)
		var fix []edit
		if f.Tolerated && value.Kind() == jsontext.String {
			fix = wrap(value, "[", "]")
		} else if f.Tolerated && value.Kind() != jsontext.Null {
			fix = p.quoteFieldValue(p.node(f.Pointer[:strings.LastIndexByte(f.Pointer, '/')]), value)
		}
		p.add(p.src.finding(value, f.Pointer, f.Err.Error()), fix)
	}
}

// quoteFieldValue makes a number or a boolean a string, and types the field so that its request stays the same.
func (p *Pass) quoteFieldValue(field, value jsontext.Node) []edit {
	fix, name := wrap(value, `"`, `"`), jsontext.Quote(value.Kind().String())
	var types []string
	typesOf := field.Get("typesOf")
	for _, element := range typesOf.Elements() {
		types = append(types, element.Text())
	}
	switch {
	case hasRepeatedKey(field), field.Get("type").Exists(), field.Get("typeOf").Exists(), typesOf.Exists() && typesOf.Kind() != jsontext.Array:
		return nil // once those are mended, the type is clear
	case transition.TypeOf(p.places[0], types, p.types()).Name != "":
		return fix
	}
	for _, member := range []string{"value", "currentValue", "defaultValue"} {
		if other := field.Get(member); other.Kind() > jsontext.Null && other.Kind() != value.Kind() {
			return nil // one type would change another value
		}
	}
	if typesOf.Exists() {
		return append(fix, appendElements(typesOf, name))
	}
	return append(fix, appendMember(field, `"typesOf": [`+name+`]`))
}

// lacks reports whether an item's text has no such member. One of the wrong type is not missing.
func (p *Pass) lacks(at *verbose.Place, member string) bool {
	return !verbose.NodeOf(at.Item()).Member(member).Exists() && !p.node(at.Pointer()+"/"+member).Exists()
}

func checkMissing(p *Pass) {
	need := func(at *verbose.Place, member string) {
		if p.lacks(at, member) {
			p.Report(at.Pointer(), fmt.Sprintf("the %v has no %q; add one", at.Kind(), member))
		}
	}
	for _, at := range p.places {
		switch at.Item().(type) {
		case *verbose.Action:
			need(at, "method")
		case *verbose.Field:
			need(at, "name")
		case *verbose.Prefix:
			need(at, "prefix")
			need(at, "href")
		}
	}
}

func checkActionMethod(p *Pass) {
	for _, at := range p.places {
		action, ok := at.Item().(*verbose.Action)
		if !ok || legacy.IsActionMethod(action.Method) || !verbose.NodeOf(action).Member("method").Exists() {
			continue
		}
		message, upper := "an action's method must be POST, PUT or DELETE, not "+text.Quote(action.Method), strings.ToUpper(action.Method)
		var mended verbose.Value
		switch {
		case legacy.IsActionMethod(upper):
			mended = verbose.StringValue(upper)
		case upper == "GET":
			message += "; make it a link or a query"
		case upper == "PATCH":
			message += "; make it a templated action"
		}
		p.ReportFix(at.Pointer()+"/method", message, mended)
	}
}

func checkEmbedAs(p *Pass) {
	kinds := terms.EmbedKinds()
	for _, at := range p.places {
		if n := verbose.NodeOf(at.Item()).Member("embedAs"); n.Exists() && n.Text() != "" && !slices.Contains(kinds, n.Text()) {
			p.Report(at.Pointer()+"/embedAs", "embedAs must be blank or one of "+text.List(kinds)+text.Suggest(n.Text(), kinds))
		}
	}
}

func templateHasNoAddress(name string) string {
	return "a template takes the address of the resource that it applies to; remove " + text.Quote(name)
}

func isTemplateAddress(at *verbose.Place, name string) bool {
	return at.Kind() == verbose.KindTemplate && (name == "href" || name == "hreft")
}

func checkTemplateHref(p *Pass) {
	p.eachUnknown(func(at *verbose.Place, name, pointer string) {
		if isTemplateAddress(at, name) {
			p.ReportName(pointer, templateHasNoAddress(name))
		}
	})
}
