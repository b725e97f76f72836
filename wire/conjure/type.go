package conjure

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
)

// Type is a Conjure type. An alias is the type that it stands for, under its own name.
// A Type never changes, and is safe for concurrent use.
type Type struct {
	name      string // empty unless it was defined
	kind      Kind
	key, elem *Type
	names     jsontext.Names // of the fields, variants or enum values
	members   []*Type        // the type of each field or variant
	takesNull bool           // an any that may be null, as an error's parameters may
}

// Kind returns the kind of the type.
func (t *Type) Kind() Kind { return t.kind }

// Key returns the type of a map's keys, and nil for other kinds.
func (t *Type) Key() *Type { return t.key }

// Elem returns the type of what an optional, list, set or map holds, and nil for other kinds.
func (t *Type) Elem() *Type { return t.elem }

// Members returns the names of an object's fields, a union's variants or an enum's known values.
func (t *Type) Members() []string { return slices.Clone(t.names.List()) }

// Member returns the type of a field or variant, or nil.
func (t *Type) Member(name string) *Type {
	if i, ok := t.names.Find(name); ok && i < len(t.members) {
		return t.members[i]
	}
	return nil
}

// String returns the type's name, or else how it is written, such as list<rid>.
func (t *Type) String() string {
	switch {
	case t.name != "":
		return t.name
	case t.key != nil:
		return fmt.Sprintf("map<%s, %s>", t.key, t.elem)
	case t.elem != nil:
		return fmt.Sprintf("%s<%s>", t.kind, t.elem)
	}
	return string(t.kind)
}

func (t *Type) add(name string, member *Type) {
	t.names.Add(name)
	t.members = append(t.members, member)
}

// check holds the rules on what a type may be made of. It looks one level down.
func (t *Type) check() error {
	switch {
	case t.kind == KindOptional && t.elem.kind == KindOptional:
		return fmt.Errorf("%s is an optional inside an optional", text.Quote(t.String()))
	case t.kind == KindMap && !t.key.kind.hasPlainForm():
		return fmt.Errorf("the key of a map must be an enum or a primitive other than any, not %s", text.Quote(t.key.String()))
	}
	return nil
}

func checkGiven(t *Type) error {
	if t == nil || t.kind == "" {
		return fault.Of(errors.New("no Conjure type was given"))
	}
	return nil
}

// ParseType reads a type made of primitives, such as safelong or map<rid, list<string>>.
// For types with names, use [Definitions.Type].
func ParseType(expr string) (*Type, error) { return new(Definitions).Type(expr) }

// MustParseType is [ParseType] for an expression that is known to be right. It panics on an error.
func MustParseType(expr string) *Type {
	t, err := ParseType(expr)
	if err != nil {
		panic(err)
	}
	return t
}

// typeParser reads a type expression.
type typeParser struct {
	rest   string
	budget fault.Budget
	named  func(name string) (*Type, error)
	made   []*Type // to be checked once the named types are whole
}

func parseTypeExpr(expr string, lim limits.Config, named func(string) (*Type, error)) (t *Type, made []*Type, err error) {
	p := typeParser{rest: expr, budget: fault.NewBudget(lim), named: named}
	if t, err = p.parse(); err == nil && strings.TrimSpace(p.rest) != "" {
		err = errMalformedType
	}
	if errors.Is(err, errMalformedType) {
		err = fmt.Errorf("%s %w", text.Quote(expr), err)
	}
	return t, p.made, err
}

var errMalformedType = errors.New("is not a type: write a name, optional<T>, list<T>, set<T> or map<K, V>")

func (p *typeParser) parse() (*Type, error) {
	end := strings.IndexAny(p.rest, "<,>")
	if end < 0 {
		end = len(p.rest)
	}
	name := strings.TrimSpace(p.rest[:end])
	p.rest = p.rest[end:]
	t := &Type{kind: Kind(name)}
	switch {
	case name == "":
		return nil, errMalformedType
	case slices.Contains(Primitives(), t.kind):
		return t, nil
	case !t.kind.mayBeOmitted():
		return p.named(name)
	}
	if err := p.budget.Enter(); err != nil {
		return nil, err
	}
	defer p.budget.Leave()
	var err error
	before := "<"
	if t.kind == KindMap {
		if t.key, err = p.after(before); err != nil {
			return nil, err
		}
		before = ","
	}
	if t.elem, err = p.after(before); err != nil {
		return nil, err
	}
	p.made = append(p.made, t)
	return t, p.expect(">")
}

func (p *typeParser) after(mark string) (*Type, error) {
	if err := p.expect(mark); err != nil {
		return nil, err
	}
	return p.parse()
}

func (p *typeParser) expect(mark string) error {
	rest, ok := strings.CutPrefix(strings.TrimSpace(p.rest), mark)
	if p.rest = rest; !ok {
		return errMalformedType
	}
	return nil
}
