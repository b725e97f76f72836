package validate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/detect"
	"github.com/verbose-go/hypermedia/internal/jsonedit"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/legacy"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// These rules refuse just what the schema does.

func checkSyntax(p *Pass) {
	for _, at := range p.commas {
		if p.full {
			return
		}
		f := Finding{Position: p.src.position(at), End: p.src.position(at + 1), Message: trailingComma}
		var fix *repair
		if p.unreadable == nil {
			_, f.Pointer, _ = p.src.locate().At(at)
			fix = &repair{edits: []jsonedit.Edit{{Start: at, End: at + 1}}}
		}
		p.add(f, fix)
	}
	if p.unreadable != nil {
		p.add(refusal(p.unreadable), nil)
	}
	p.countPaths()
}

func checkEncoding(p *Pass) {
	start := Position{Line: 1, Column: 1}
	if p.encoding.UTF16 {
		p.add(Finding{Position: start, End: start, Message: "the text is UTF-16; save it as UTF-8"}, nil)
	} else if p.encoding.Mark {
		p.add(Finding{Position: start, End: start, Message: "the text begins with a byte-order mark; save it without one"},
			&repair{edits: []jsonedit.Edit{{}}, unmark: true})
	}
}

func isNamespaceFault(f *verbose.ShapeError) bool { return strings.Count(f.Pointer, "/") <= 1 }

func checkNamespace(p *Pass) {
	for _, f := range p.faults {
		if !isNamespaceFault(f) {
			continue
		}
		entry, _ := p.src.locate().Find(f.Pointer)
		var fix *repair
		if f.Pointer != "" && f.Pointer != "/verbose" {
			if entry.Value.Kind() == jsontext.Object && jsonedit.CanEdit(p.node("")) {
				fix = replace(entry.Key, `"verbose"`)
			}
			entry.Value = entry.Key
		}
		message := f.Err.Error()
		if other := detect.Find(p.node("")); other != nil && other != detect.Verbose {
			message += "; it looks like " + other.Title
		}
		p.add(p.src.finding(entry.Value, f.Pointer, message), fix)
	}
}

func checkTypes(p *Pass) {
	for _, f := range p.faults {
		if isNamespaceFault(f) || p.full {
			continue
		}
		value := p.node(f.Pointer)
		item := f.Pointer[:strings.LastIndexByte(f.Pointer, '/')]
		var fix *repair
		switch {
		case !f.Tolerated:
		case value.Kind() == jsontext.String:
			fix = replace(value, "["+value.Raw()+"]")
		case value.Kind() == jsontext.Null:
			fix = removeNull(p.node(item), f.Pointer)
		default:
			fix = p.quoteFieldValue(p.node(item), value)
		}
		p.add(p.src.finding(value, f.Pointer, f.Err.Error()), fix)
	}
}

// required lists, by the member that holds them, what items cannot be without.
func required(list string) []string {
	switch list {
	case "actions":
		return []string{"method"}
	case "fields", "uriParams", "queryParams", "bodyParams":
		return []string{"name"}
	case "prefixes":
		return []string{"prefix", "href"}
	}
	return nil
}

// removeNull takes out a member whose null stands for absent, unless it is required.
func removeNull(item jsontext.Node, pointer string) *repair {
	steps := strings.Split(pointer, "/") // at least "", "verbose" and the member
	name := steps[len(steps)-1]
	if !jsonedit.CanEdit(item) || slices.Contains(required(steps[len(steps)-3]), name) {
		return nil
	}
	return &repair{edits: jsonedit.RemoveMembers(item, name)}
}

// quoteFieldValue makes a number or a boolean a string, and types the field so that its request stays the same.
func (p *Pass) quoteFieldValue(field, value jsontext.Node) *repair {
	fix, name := replace(value, `"`+value.Raw()+`"`), jsontext.Quote(value.Kind().String())
	members := jsonedit.Members(field)
	typesOf := members["typesOf"].Value
	var types []string
	for _, element := range typesOf.Elements() {
		types = append(types, element.Text())
	}
	switch kind := transition.TypeOf(p.places[0], types, p.types()); {
	case members == nil, members["type"].Value.Exists(), members["typeOf"].Value.Exists(), typesOf.Exists() && typesOf.Kind() != jsontext.Array:
		return nil // once those are mended, the type is clear
	case kind.Collection:
		return nil // [1] would become ["1"]
	case kind.Name != "":
		return fix
	}
	for _, member := range []string{"value", "currentValue", "defaultValue"} {
		if other := members[member].Value; other.Kind() > jsontext.Null && other.Kind() != value.Kind() {
			return nil // one type would change another value
		}
	}
	for _, option := range members["options"].Value.Elements() {
		if other := option.Get("value"); other.Kind() == jsontext.String && other.Text() != "" && !spells(other.Text(), value.Kind()) {
			return nil // one type would rule out an option
		}
	}
	if typesOf.Exists() {
		fix.edits = append(fix.edits, jsonedit.Append(typesOf, name))
	} else {
		fix.edits = append(fix.edits, jsonedit.Append(field, `"typesOf": [`+name+`]`))
	}
	return fix
}

func spells(s string, kind jsontext.Kind) bool {
	if kind == jsontext.Number {
		return jsontext.IsNumber(s)
	}
	return s == "true" || s == "false"
}

// lacks reports whether an item's text has no such member. One of the wrong type is not missing.
func (p *Pass) lacks(at *verbose.Place, member string) bool {
	return !verbose.NodeOf(at.Item()).Member(member).Exists() && !p.node(at.Pointer()+"/"+member).Exists()
}

func checkMissing(p *Pass) {
	for _, at := range p.rare {
		list, _ := at.Member()
		for _, member := range required(list) {
			if p.lacks(at, member) {
				p.Report(at.Pointer(), fmt.Sprintf("the %v has no %q; add one", at.Kind(), member))
			}
		}
	}
}

func checkActionMethod(p *Pass) {
	for _, at := range p.rare {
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
	for _, at := range p.rare {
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
	for _, at := range p.unknown {
		for _, name := range []string{"href", "hreft"} {
			if isTemplateAddress(at, name) && at.Common().Unknown.Get(name).Exists() {
				p.ReportName(at.Pointer()+"/"+name, templateHasNoAddress(name))
			}
		}
	}
}
