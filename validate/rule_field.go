package validate

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// valueFault is a value that a field declares, and that a request would refuse.
type valueFault struct {
	pointer, message string
	rule             string // of the request, as in a transition.FieldError
}

// valueFaults checks the values of all fields, once for the several rules that report on them.
func (p *Pass) valueFaults() []valueFault {
	if p.refusedValues == nil {
		p.refusedValues = []valueFault{}
		p.eachField(fieldVisitor{withValues: true, field: p.checkOwnValues})
	}
	return p.refusedValues
}

// checkOwnValues checks the values that the field at a pointer declares.
func (p *Pass) checkOwnValues(field *transition.Field, pointer string) {
	for _, member := range []string{"value", "currentValue", "defaultValue"} {
		value := verbose.NodeOf(field.Declared).Member(member).Value()
		if value.Kind() != verbose.String || p.full || len(p.refusedValues) > p.linter.Limits.Results {
			continue
		}
		_, faults := p.values.CheckAll(field, value)
		for _, refused := range faults {
			if isPastBatch(refused) { // the later values could not be checked either
				at := pointer + "/" + member
				p.stop(p.src.finding(p.node(at), at, ""), fmt.Errorf("%s %s", member, refused.Message))
				return
			}
			if !isExcused(member, value, refused) {
				inside := text.Printable(strings.TrimPrefix(refused.Field, field.Name))
				fault := valueFault{pointer + "/" + member, member + inside + " " + refused.Message, refused.Rule}
				p.refusedValues = append(p.refusedValues, fault)
			}
		}
	}
}

// isPastBatch reports whether a fault is that of a limit which the values of a document share.
func isPastBatch(refused *transition.FieldError) bool {
	past, ok := errors.AsType[*limits.Error](refused.Err)
	return ok && (past.Limit == limits.Elements || past.Limit == limits.DocumentBytes)
}

// isExcused reports whether a declared value may break a constraint. A current value is a fact, which may be older
// than the constraint. A default may be blank or lack members, since it is there for a person to complete.
func isExcused(member string, value verbose.Value, refused *transition.FieldError) bool {
	switch {
	case refused.Rule == "type" || refused.Rule == "options" || member == "value":
		return false
	case member == "currentValue":
		return true
	}
	return refused.Rule == "required" || value.Text() == ""
}

// reportValueFaults reports the faults whose rule in a request is one that wanted picks.
func (p *Pass) reportValueFaults(wanted func(rule string) bool) {
	for _, fault := range p.valueFaults() {
		if wanted(fault.rule) {
			p.Report(fault.pointer, fault.message)
		}
	}
}

func checkOptions(p *Pass) {
	p.reportValueFaults(func(rule string) bool { return rule == "options" })
}

func checkConstraints(p *Pass) {
	p.reportValueFaults(func(rule string) bool { return rule != "options" && rule != "type" })
}

// checkNestedFields reports the declarations in an extend that a request would ignore.
func checkNestedFields(p *Pass) {
	p.eachField(fieldVisitor{field: func(field *transition.Field, pointer string) {
		extend := jsontext.Text(field.Declared.Extend).Node()
		pointer += "/extend/"
		if list := extend.Get("fields"); list.Exists() && field.Members == nil {
			p.explainMembers(field, list, pointer+"fields")
		}
		if element := extend.Get("items"); element.Exists() && field.Element == nil {
			p.explainNested(field, "array", element, pointer+"items")
		}
		if values := extend.Get("memberValues"); values.Exists() && field.MemberValues() == nil {
			p.explainMemberValues(field, values, pointer+"memberValues")
		}
	}})
}

const ignored = ", so requests ignore the declaration"

func (p *Pass) explainMembers(field *transition.Field, list jsontext.Node, pointer string) {
	if p.reportOtherType(field, "object", pointer) {
		return
	}
	if list.Kind() != jsontext.Array {
		p.Report(pointer, `"fields" must be an array of fields, not `+list.Kind().Noun()+ignored)
	}
	for i, member := range list.Elements() {
		if p.full {
			return
		}
		at := pointer + "/" + strconv.Itoa(i)
		if !p.reportMalformed(member, at) && member.Get("name").AsString() == "" {
			p.Report(at, `the field has no "name"`+ignored+"; add one")
		}
	}
}

func (p *Pass) explainNested(field *transition.Field, needs string, nested jsontext.Node, pointer string) {
	if !p.reportOtherType(field, needs, pointer) {
		p.reportMalformed(nested, pointer)
	}
}

func (p *Pass) explainMemberValues(field *transition.Field, values jsontext.Node, pointer string) {
	switch {
	case field.Members != nil:
		p.ReportName(pointer, `the field declares its members in "fields"`+ignored+" of their values")
	case field.Type.Name == "":
		p.ReportName(pointer, `the field's typesOf lacks "object"`+ignored)
	default:
		p.explainNested(field, "object", values, pointer)
	}
}

// reportOtherType reports a nested declaration in a field whose type is not the one that it needs.
func (p *Pass) reportOtherType(field *transition.Field, needs, pointer string) bool {
	if field.Type.Name == "" || field.Type.Name == needs {
		return false
	}
	p.ReportName(pointer, "the field is of the type "+text.Quote(field.Type.Name)+" and not "+text.Quote(needs)+ignored)
	return true
}

// reportMalformed reports why the model cannot read a value as a field, if it cannot.
func (p *Pass) reportMalformed(nested jsontext.Node, pointer string) bool {
	if nested.Kind() != jsontext.Object {
		p.Report(pointer, "a field must be an object, not "+nested.Kind().Noun()+ignored)
		return true
	}
	err := new(verbose.Field).UnmarshalJSON([]byte(nested.Raw()))
	if shape, ok := errors.AsType[*verbose.ShapeError](err); ok {
		p.Report(pointer+shape.Pointer, shape.Err.Error()+ignored)
	}
	return err != nil
}
