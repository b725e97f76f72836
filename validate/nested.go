package validate

import (
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// fieldVisitor goes through fields, as a request reads them, and through those that they nest.
type fieldVisitor struct {
	withValues bool // also visit the fields that nest nothing, if they have a value
	// Either function may be nil.
	field    func(field *transition.Field, pointer string)
	repeated func(name, pointer string) // a member whose name an earlier one has
}

// eachField visits the fields of the document that nest others.
func (p *Pass) eachField(v fieldVisitor) {
	for _, at := range p.rare {
		f, ok := at.Item().(*verbose.Field)
		if !ok || p.full {
			continue
		}
		hasValue := f.Value.Exists() || f.CurrentValue.Exists() || f.DefaultValue.Exists()
		nests := f.Extend.Get("fields").Exists() || f.Extend.Get("items").Exists() || f.Extend.Get("memberValues").Exists()
		if hasValue && v.withValues || nests {
			v.visit(transition.NewField(at, transition.Options{Types: p.types(), Limits: p.linter.Limits}), at.Pointer())
		}
	}
}

func (v fieldVisitor) visit(field *transition.Field, pointer string) {
	if v.field != nil {
		v.field(field, pointer)
	}
	if field.Element != nil {
		v.visit(field.Element, pointer+"/extend/items")
	}
	if values := field.MemberValues(); values != nil {
		v.visit(values, pointer+"/extend/memberValues")
	}
	if field.Members == nil {
		return
	}
	members := field.Members // these lack the ones that repeat a name
	for i, source := range jsontext.Text(field.Declared.Extend.Get("fields")).Node().Elements() {
		name, at := source.Get("name").Text(), pointer+"/extend/fields/"+strconv.Itoa(i)
		if len(members) > 0 && members[0].Name == name {
			v.visit(members[0], at)
			members = members[1:]
		} else if v.repeated != nil {
			v.repeated(name, at)
		}
	}
}
