package validate

import (
	"strconv"

	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/validate/internal/check"
	"github.com/verbose-go/hypermedia/verbose"
)

// Several rules need the fields as a request reads them, with those that they nest. Reading them so is costly,
// so one walk does it for all those rules, and keeps what it finds until each reports its own.

// fieldFault is a finding of that walk.
type fieldFault struct {
	rule, pointer, message string
	onName                 bool
}

// fieldWalk is what the walk has found.
type fieldWalk struct {
	done   bool
	faults []fieldFault
	counts map[string]int   // of the faults, by rule
	values transition.Batch // bounds the work on all the fields' values together
}

// reportFieldFaults reports what the walk over the fields finds for a rule.
func (p *Pass) reportFieldFaults(rule string) {
	if !p.fields.done {
		p.fields.done = true
		p.walkFields()
	}
	for _, fault := range p.fields.faults {
		if fault.rule == rule {
			p.report(fault.pointer, fault.onName, fault.message, nil)
		}
	}
}

// noteField keeps a fault, unless its rule has more than the limit on results already. Reporting those ends the checking.
func (p *Pass) noteField(fault fieldFault) {
	if p.fields.counts == nil {
		p.fields.counts = map[string]int{}
	}
	if p.fields.counts[fault.rule] <= p.linter.Limits.Results {
		p.fields.counts[fault.rule]++
		p.fields.faults = append(p.fields.faults, fault)
	}
}

// walkFields visits the fields of the document that have a value or nest others.
func (p *Pass) walkFields() {
	options := transition.Options{Types: p.types(), Limits: p.linter.Limits}
	for _, at := range p.rare {
		f, ok := at.Item().(*verbose.Field)
		if !ok || p.full {
			continue
		}
		hasValue := f.Value.Exists() || f.CurrentValue.Exists() || f.DefaultValue.Exists()
		if hasValue || fieldrule.MayNest(jsontext.Text(f.Extend)) {
			p.visitField(transition.NewField(at, options), jsontext.Text(f.Extend).Tree(), at.Pointer())
		}
	}
}

// visitField checks a field and all that it nests. It is given the field's extend as a node
// of one tree, so that no level is scanned again for each one around it.
func (p *Pass) visitField(field *transition.Field, extend jsontext.Node, pointer string) {
	p.checkOwnValues(field, pointer)
	if !extend.Exists() {
		return
	}
	p.checkNesting(field, extend, pointer+"/extend/")
	if field.Element != nil {
		p.visitField(field.Element, extend.Get("items").Get("extend"), pointer+"/extend/items")
	}
	if values := field.MemberValues(); values != nil {
		p.visitField(values, extend.Get("memberValues").Get("extend"), pointer+"/extend/memberValues")
	}
	if field.Members == nil {
		return
	}
	members := field.Members // these lack the ones that repeat a name
	for i, source := range extend.Get("fields").Elements() {
		if p.full {
			return
		}
		name, at := source.Get("name").Text(), pointer+"/extend/fields/"+strconv.Itoa(i)
		if len(members) > 0 && members[0].Name == name {
			p.visitField(members[0], source.Get("extend"), at)
			members = members[1:]
		} else {
			p.noteField(fieldFault{rule: check.DuplicateField, pointer: at + "/name", message: check.RepeatedField(name)})
		}
	}
}
