package hayson

import (
	"fmt"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/jsonwire"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

type reader struct {
	budget fault.Budget // for depth: the elements have been counted
	strict bool
	stack  []Tag // the tags of the open dicts

	refuseBadNames bool // a tag with a bad name is an error, and is not skipped
}

func (r *reader) enter(n jsontext.Node) error {
	if err := r.budget.Enter(); err != nil {
		return jsonwire.At(n, err)
	}
	return nil
}

func (r *reader) value(n jsontext.Node) (Value, error) {
	switch n.Kind() {
	case jsontext.Bool:
		return Bool(n.Raw() == "true"), nil
	case jsontext.String:
		return Str(n.Text()), nil
	case jsontext.Number:
		return r.number(n)
	case jsontext.Array:
		return r.list(n)
	case jsontext.Object:
		kind := n.Get("_kind")
		switch Kind(kind.Text()) {
		case KindGrid:
			return r.grid(n)
		case KindDict:
		default:
			if kind.Exists() {
				return r.scalar(n, kind)
			}
		}
		return r.tags(n, nil)
	}
	return nil, nil
}

func (r *reader) number(n jsontext.Node) (Number, error) {
	v, err := parseNumber(n.Raw(), r.budget.Limits.Digits)
	if err != nil {
		return v, jsonwire.At(n, err)
	}
	return v, nil
}

func (r *reader) list(n jsontext.Node) (list List, err error) {
	if err := r.enter(n); err != nil {
		return nil, err
	}
	defer r.budget.Leave()
	list = make(List, jsonwire.Len(n))
	for i, element := range n.Elements() {
		if list[i], err = r.value(element); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// tags reads a dict. If it is a row, columns holds the names that it may have.
func (r *reader) tags(n jsontext.Node, columns *jsontext.Names) (Dict, error) {
	if err := r.enter(n); err != nil {
		return nil, err
	}
	defer r.budget.Leave()
	base := len(r.stack)
	for key, member := range n.Pairs() {
		name := key.Text()
		if name == "_kind" && Kind(member.Text()) != KindDict {
			return nil, jsonwire.Errorf(member, "a dict belongs here, not the kind %s", text.Quote(member.Text()))
		}
		if r.refuseBadNames && name != "_kind" && !isTagName(name) {
			return nil, jsonwire.At(member, checkTagName(name))
		}
		if !isTagName(name) || member.Kind() == jsontext.Null {
			continue
		}
		if err := checkColumn(name, columns); err != nil {
			return nil, jsonwire.At(member, err)
		}
		v, err := r.value(member)
		if err != nil {
			return nil, err
		}
		r.stack = append(r.stack, Tag{name, v})
	}
	dict := append(Dict{}, r.stack[base:]...)
	r.stack = r.stack[:base]
	return dict, nil
}

func checkColumn(name string, columns *jsontext.Names) error {
	if columns == nil {
		return nil
	}
	if _, ok := columns.Find(name); !ok {
		return fmt.Errorf("the grid has no column %s%s", text.Quote(name), text.Suggest(name, columns.List()))
	}
	return nil
}

// object reads the members of a scalar. It keeps the first error, and ignores members that nobody asks for.
type object struct {
	jsontext.Node
	kind Kind
	err  error
}

func (o *object) fail(err error) {
	if o.err == nil {
		o.err = err
	}
}

func (o *object) required(name string, kind jsontext.Kind) jsontext.Node {
	member := o.Get(name)
	if !member.Exists() {
		o.fail(jsonwire.Errorf(o.Node, "%s needs the member %q", o.kind.noun(), name))
	} else {
		o.fail(jsonwire.Want(member, kind, name))
	}
	return member
}

func (o *object) text(name string) string { return o.required(name, jsontext.String).Text() }

// optional returns "" for a member that is absent or null.
func (o *object) optional(name string, mayBeEmpty bool) string {
	member := o.Get(name)
	if isAbsent(member) {
		return ""
	}
	if o.fail(jsonwire.Want(member, jsontext.String, name)); !mayBeEmpty && member.Text() == "" {
		o.fail(jsonwire.Errorf(member, "%s cannot be empty: leave it out", name))
	}
	return member.Text()
}

func isAbsent(n jsontext.Node) bool { return n.Kind() <= jsontext.Null }

func (r *reader) member(o *object, name string) Number {
	member := o.required(name, jsontext.Number)
	if o.err != nil {
		return Number{}
	}
	v, err := r.number(member)
	o.fail(err)
	return v
}

func (r *reader) scalar(n, kind jsontext.Node) (v Value, err error) {
	o := object{Node: n, kind: Kind(kind.Text())}
	switch o.kind {
	case KindMarker:
		return Marker{}, nil
	case KindRemove:
		return Remove{}, nil
	case KindNA:
		return NA{}, nil
	case KindNumber:
		v = r.quantity(&o)
	case KindRef:
		v = Ref{o.text("val"), o.optional("dis", true)}
	case KindSymbol:
		v = Symbol(o.text("val"))
	case KindURI:
		v = URI(o.text("val"))
	case KindXStr:
		v = XStr{o.text("type"), o.text("val")}
	case KindCoord:
		v = Coord{r.member(&o, "lat").Val, r.member(&o, "lng").Val}
	case KindDate:
		v, err = parseDate(o.text("val"))
	case KindTime:
		v, err = parseTime(o.text("val"))
	case KindDateTime:
		v, err = parseDateTime(o.text("val"), o.optional("tz", false))
	default:
		return nil, jsonwire.At(kind, unknownKind(o.kind, objectKinds()))
	}
	switch {
	case o.err != nil:
		return nil, o.err
	case err != nil:
		return nil, jsonwire.At(n.Get("val"), err)
	}
	if err := checkScalar(v, r.strict); err != nil {
		return nil, jsonwire.At(n, err)
	}
	return v, nil
}

func unknownKind(kind Kind, known []Kind) error {
	names := make([]string, len(known))
	for i, k := range known {
		names[i] = string(k)
	}
	return fmt.Errorf("%s is not a kind%s", text.Quote(string(kind)), text.Suggest(string(kind), names))
}

func (r *reader) quantity(o *object) (v Number) {
	if val := o.Get("val"); val.Kind() != jsontext.String {
		v = r.member(o, "val")
	} else if v.Val, _ = specials.Parse(val.Text()); scalar.IsFinite(v.Val) {
		o.fail(jsonwire.Errorf(val, `val must be a number, "INF", "-INF" or "NaN", not the string %s`, text.Quote(val.Text())))
	}
	v.Unit = o.optional("unit", false)
	return v
}
