package conjure

import (
	"fmt"
	"reflect"
	"sync"

	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/mapping"
)

// OneOf makes a union of a struct that embeds it. Each other field is a variant and must be a
// pointer, and exactly one field is set. A variant whose payload is optional is a pointer to a pointer.
type OneOf struct {
	// Unknown holds a variant that the struct has no field for, so that it can be written back.
	Unknown *Union `conjure:"type"`
}

func (OneOf) isUnion() {}

func isUnion(t reflect.Type) bool { return t.Implements(reflect.TypeFor[interface{ isUnion() }]()) }

// TypeFor returns the Conjure type of a Go type.
func TypeFor[T any]() (*Type, error) { return typeOf(reflect.TypeFor[T]()) }

var derived sync.Map // reflect.Type to *Type

func typeOf(goType reflect.Type) (*Type, error) {
	if t, ok := derived.Load(goType); ok {
		return t.(*Type), nil
	}
	d := deriver{types: map[*mapping.Plan[Value]]*Type{}}
	t, err := d.derive(mapper.Plan(goType))
	for i := 0; err == nil && i < len(d.structs); i++ {
		err = d.members(d.types[d.structs[i]], d.structs[i])
	}
	for _, made := range d.types {
		if err == nil {
			err = made.check()
		}
	}
	if err != nil {
		return nil, fault.Of(fmt.Errorf("a Go %s has no Conjure type: %w", goType, err))
	}
	derived.Store(goType, t)
	return t, nil
}

// typeOfValue lets the value itself name its type, so that the type can be chosen at run time.
func typeOfValue(v any, goType reflect.Type) (*Type, error) {
	if typer, ok := v.(Typer); ok {
		return typer.ConjureType(), nil
	}
	return typeOf(goType)
}

// describesItself reports whether a Go type is a Value, or makes one and names no type to hold it to.
func describesItself(goType reflect.Type) bool {
	p := mapper.Plan(goType)
	if p.Class == mapping.Pointer {
		p = p.Elem
	}
	return p.Class == mapping.Native || p.Write == mapping.FormatMethod && !isTyper(p.Type)
}

func isTyper(t reflect.Type) bool { return reflect.PointerTo(t).Implements(reflect.TypeFor[Typer]()) }

// deriver holds the types that have been begun, which those inside them may refer to. The members
// of structs wait their turn, so that a collection is whole before a field's option looks into it.
type deriver struct {
	types   map[*mapping.Plan[Value]]*Type
	structs []*mapping.Plan[Value]
}

func (d *deriver) derive(p *mapping.Plan[Value]) (t *Type, err error) {
	if known := d.types[p]; known != nil {
		return known, nil
	}
	if isTyper(p.Type) {
		t = reflect.New(p.Type).Interface().(Typer).ConjureType()
		return t, checkGiven(t)
	}
	t = &Type{kind: kindOfPlan(p), takesNull: p.Class == mapping.RawJSON}
	if p.Type.PkgPath() != "" && p.Class != mapping.Native && (t.kind.mayBeOmitted() || p.Class == mapping.Struct) {
		t.name = p.Type.Name()
	}
	d.types[p] = t
	switch t.kind {
	case "":
		err = fmt.Errorf("%s cannot be written", p.Type)
	case KindOptional, KindList:
		t.elem, err = d.derive(p.Elem)
	case KindSet:
		t.elem, err = d.derive(p.Key)
	case KindMap:
		if t.key, err = d.derive(p.Key); err == nil {
			t.elem, err = d.derive(p.Elem)
		}
	case KindObject, KindUnion:
		d.structs = append(d.structs, p)
	}
	return t, err
}

func kindOfPlan(p *mapping.Plan[Value]) Kind {
	switch {
	case p.Read == mapping.FormatMethod || p.Write == mapping.FormatMethod:
		return KindAny
	case p.Read == mapping.TextMethod || p.Write == mapping.TextMethod:
		return KindString
	case p.Class == mapping.Native:
		if v, _ := reflect.Zero(p.Type).Interface().(Value); KindOf(v).hasPlainForm() {
			return v.kind()
		}
		return KindAny // List, Object and the like do not say what they hold
	case p.Class == mapping.Int && p.Type.Kind() != reflect.Int && p.Type.Bits() <= 32, p.Class == mapping.Uint && p.Type.Bits() <= 16:
		return KindInteger
	case p.Class == mapping.Struct && isUnion(p.Type):
		return KindUnion
	}
	return kindsOfClasses[p.Class]
}

var kindsOfClasses = map[mapping.Class]Kind{
	mapping.Bool: KindBoolean, mapping.String: KindString, mapping.Bytes: KindBinary, mapping.Time: KindDateTime,
	mapping.Int: KindSafeLong, mapping.Uint: KindSafeLong, mapping.BigInt: KindSafeLong, mapping.Float: KindDouble,
	mapping.BigFloat: KindAny, mapping.BigRat: KindAny, mapping.JSONNumber: KindAny, mapping.Interface: KindAny,
	mapping.Pointer: KindOptional, mapping.Slice: KindList, mapping.Array: KindList, mapping.Set: KindSet,
	mapping.Map: KindMap, mapping.Struct: KindObject, mapping.RawJSON: KindAny,
}

func (d *deriver) members(t *Type, p *mapping.Plan[Value]) error {
	for _, f := range p.Fields {
		plan := f.Plan
		if t.kind == KindUnion {
			switch {
			case plan.Type == reflect.TypeFor[*Union]() && f.Name == variantKey:
				continue
			case f.Name == variantKey:
				return errVariantName
			case plan.Class != mapping.Pointer:
				return fmt.Errorf("the variant %s must be a pointer", f.Name)
			}
			plan = plan.Elem
		}
		member, err := d.derive(plan)
		for i := 0; err == nil && i < len(f.Options); i++ {
			member, err = annotate(member, Kind(f.Options[i]), 0)
		}
		if err != nil {
			return fmt.Errorf("in the field %s, %w", f.Name, err)
		}
		if f.Omissible && t.kind == KindObject && !member.kind.mayBeOmitted() {
			member = &Type{kind: KindOptional, elem: member}
		}
		t.add(f.Name, member)
	}
	return p.Err
}

// annotated has, for each option in a tag, the kind that it applies to.
var annotated = map[Kind]Kind{
	KindSet: KindList, KindInteger: KindSafeLong, KindRID: KindString, KindUUID: KindString, KindBearerToken: KindString, KindEnum: KindString,
}

// annotate returns a copy of t in which the outermost type that an option applies to has the option's kind.
func annotate(t *Type, option Kind, depth int) (_ *Type, err error) {
	const deepest = 8 // a type that holds itself has no innermost
	result := &Type{kind: t.kind, key: t.key, elem: t.elem}
	switch {
	case t.kind == option:
		return t, nil
	case t.kind == annotated[option]:
		result.kind = option
	case t.elem != nil && depth < deepest:
		result.elem, err = annotate(t.elem, option, depth+1)
	default:
		err = fmt.Errorf("the option %s needs %s", option, annotated[option].noun())
	}
	return result, err
}
