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
	"github.com/verbose-go/hypermedia/validate/internal/check"
	"github.com/verbose-go/hypermedia/verbose"
)

const (
	typeMismatchID       = "type-mismatch"
	constraintMismatchID = "constraint-mismatch"
	badNestedFieldID     = "bad-nested-field"
)

func checkOptions(p *Pass)      { p.reportFieldFaults(check.OptionMismatch) }
func checkConstraints(p *Pass)  { p.reportFieldFaults(constraintMismatchID) }
func checkNestedFields(p *Pass) { p.reportFieldFaults(badNestedFieldID) }

// lintRuleOf returns the rule of lint that reports a value which a request would refuse.
func lintRuleOf(refused *transition.FieldError) string {
	switch refused.Rule {
	case "type":
		return typeMismatchID
	case "options":
		return check.OptionMismatch
	}
	return constraintMismatchID
}

// checkOwnValues checks the values that the field at a pointer declares.
func (p *Pass) checkOwnValues(field *transition.Field, pointer string) {
	for _, member := range []string{"value", "currentValue", "defaultValue"} {
		value := verbose.NodeOf(field.Declared).Member(member).Value()
		if value.Kind() != verbose.String || p.full {
			continue
		}
		_, faults := p.fields.values.CheckAll(field, value)
		for _, refused := range faults {
			if isPastBatch(refused) { // the later values could not be checked either
				at := pointer + "/" + member
				p.stop(p.src.finding(p.node(at), at, ""), fmt.Errorf("%s %s", member, refused.Message))
				return
			}
			if !isExcused(member, value, refused) {
				inside := text.Printable(strings.TrimPrefix(refused.Field, field.Name))
				message := member + inside + " " + refused.Message
				p.noteField(fieldFault{rule: lintRuleOf(refused), pointer: pointer + "/" + member, message: message})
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

// checkNesting finds the declarations in an extend that a request would ignore. The pointer ends in a slash.
func (p *Pass) checkNesting(field *transition.Field, extend jsontext.Node, pointer string) {
	if list := extend.Get("fields"); list.Exists() && field.Members == nil {
		p.explainMembers(field, list, pointer+"fields")
	}
	if element := extend.Get("items"); element.Exists() && field.Element == nil {
		p.explainNested(field, "array", element, pointer+"items")
	}
	if values := extend.Get("memberValues"); values.Exists() && field.MemberValues() == nil {
		p.explainMemberValues(field, values, pointer+"memberValues")
	}
}

func (p *Pass) noteIgnored(pointer, message string) {
	p.noteField(fieldFault{rule: badNestedFieldID, pointer: pointer, message: message})
}

func (p *Pass) noteIgnoredName(pointer, message string) {
	p.noteField(fieldFault{rule: badNestedFieldID, pointer: pointer, message: message, onName: true})
}

const ignored = ", so requests ignore the declaration"

func (p *Pass) explainMembers(field *transition.Field, list jsontext.Node, pointer string) {
	if p.noteOtherType(field, "object", pointer) {
		return
	}
	if list.Kind() != jsontext.Array {
		p.noteIgnored(pointer, `"fields" must be an array of fields, not `+list.Kind().Noun()+ignored)
	}
	for i, member := range list.Elements() {
		if p.full {
			return
		}
		at := pointer + "/" + strconv.Itoa(i)
		if !p.noteMalformed(member, at) && member.Get("name").AsString() == "" {
			p.noteIgnored(at, `the field has no "name"`+ignored+"; add one")
		}
	}
}

func (p *Pass) explainNested(field *transition.Field, needs string, nested jsontext.Node, pointer string) {
	if !p.noteOtherType(field, needs, pointer) {
		p.noteMalformed(nested, pointer)
	}
}

func (p *Pass) explainMemberValues(field *transition.Field, values jsontext.Node, pointer string) {
	switch {
	case field.Members != nil:
		p.noteIgnoredName(pointer, `the field declares its members in "fields"`+ignored+" of their values")
	case field.Type.Name == "":
		p.noteIgnoredName(pointer, `the field's typesOf lacks "object"`+ignored)
	default:
		p.explainNested(field, "object", values, pointer)
	}
}

// noteOtherType notes a nested declaration in a field whose type is not the one that it needs.
func (p *Pass) noteOtherType(field *transition.Field, needs, pointer string) bool {
	if field.Type.Name == "" || field.Type.Name == needs {
		return false
	}
	p.noteIgnoredName(pointer, "the field is of the type "+text.Quote(field.Type.Name)+" and not "+text.Quote(needs)+ignored)
	return true
}

// noteMalformed notes why the model cannot read a value as a field, if it cannot.
func (p *Pass) noteMalformed(nested jsontext.Node, pointer string) bool {
	if nested.Kind() != jsontext.Object {
		p.noteIgnored(pointer, "a field must be an object, not "+nested.Kind().Noun()+ignored)
		return true
	}
	err := new(verbose.Field).UnmarshalJSON([]byte(nested.Raw()))
	if shape, ok := errors.AsType[*verbose.ShapeError](err); ok {
		p.noteIgnored(pointer+shape.Pointer, shape.Err.Error()+ignored)
	}
	return err != nil
}
