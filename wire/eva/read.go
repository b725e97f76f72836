package eva

import (
	"errors"
	"fmt"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/jsonwire"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

type reader struct {
	edn    edn.Options
	budget fault.Budget
}

func (o Options) newReader() *reader {
	return &reader{edn: o.edn(), budget: fault.NewBudget(o.Limits)}
}

// value reads a value in a place where nothing can be dropped.
func (r *reader) value(n jsontext.Node) (edn.Value, error) {
	f, err := formOf(n)
	if err != nil {
		return nil, err
	}
	if f.dropped() {
		return nil, jsonwire.Errorf(n, "a value belongs here: a discard or a comment may stand only among elements or entries")
	}
	return r.form(f)
}

func (r *reader) form(f form) (edn.Value, error) {
	if err := r.budget.Count(); err != nil {
		return nil, jsonwire.At(f.node, err)
	}
	if !f.tag.Exists() {
		return r.content(f)
	}
	tag := edn.Symbol(f.tagName())
	if f.typ != "st" || tag != "inst" && tag != "uuid" { // as in EDN, those two are scalars and any other tag is a level
		if err := r.budget.Enter(); err != nil {
			return nil, jsonwire.At(f.node, err)
		}
		defer r.budget.Leave()
	}
	v, err := r.content(f)
	if err != nil {
		return nil, err
	}
	if v, err = r.edn.ApplyTag(tag, v); err != nil {
		return nil, jsonwire.At(f.node, err)
	}
	return v, nil
}

func (r *reader) content(f form) (v edn.Value, err error) {
	switch n := f.content; f.typ {
	case "nl":
	case "bl":
		v = edn.Bool(n.Raw() == "true")
	case "st":
		v = edn.String(n.Text())
	case "c":
		v, err = edn.ParsePlain(edn.KindChar, n.Text())
	case "sy":
		v, err = edn.ParsePlain(edn.KindSymbol, n.Text())
	case "kw":
		v, err = edn.ParsePlain(edn.KindKeyword, n.Text())
	case "in":
		v, err = r.integer(n.Raw())
	case "fl":
		var x float64
		x, err = scalar.ParseFloat(n.Raw(), r.budget.Limits.Digits)
		v = edn.Float(x)
	case "edn":
		return r.embedded(n)
	case nested:
		return r.value(n)
	default:
		return r.collection(f.typ, n)
	}
	if err != nil {
		return nil, jsonwire.At(f.content, err)
	}
	return v, nil
}

func (r *reader) integer(digits string) (edn.Value, error) {
	if !scalar.IsInteger(digits) {
		return nil, fmt.Errorf("an integer has no fraction or exponent, as %s has", text.Shorten(digits, 40))
	}
	if v, err := r.edn.ParsePlain(edn.KindInteger, digits); err == nil {
		return v, nil
	}
	return r.edn.ParsePlain(edn.KindBigInt, digits)
}

func (r *reader) collection(typ string, content jsontext.Node) (v edn.Value, err error) {
	if err := r.budget.Enter(); err != nil {
		return nil, jsonwire.At(content, err)
	}
	defer r.budget.Leave()
	var items []edn.Value
	add := func(v edn.Value, err error) error {
		items = append(items, v)
		return err
	}
	if n := jsonwire.Len(content); typ == "m" {
		items = make([]edn.Value, 0, 2*n)
		err = eachOfMap(content, func(n jsontext.Node) error { return add(r.value(n)) })
	} else {
		items = make([]edn.Value, 0, n)
		err = eachElement(content, func(f form) error { return add(r.form(f)) })
	}
	switch {
	case err != nil:
		return nil, err
	case typ == "v":
		return edn.Vector(items), nil
	case typ == "l":
		return edn.List(items), nil
	case typ == "s":
		v, err = edn.NewSet(items...)
	default:
		v, err = edn.NewMap(items...)
	}
	if err == nil {
		return v, nil
	}
	if repeated, ok := errors.AsType[*edn.DuplicateError](err); ok && typ == "m" {
		content = nthItem(typ, content, 2*repeated.Index)
	} else if ok {
		content = nthItem(typ, content, repeated.Index)
	}
	return nil, jsonwire.At(content, err)
}

// embedded reads a string that holds exactly one EDN element, within what is left of the limits.
func (r *reader) embedded(n jsontext.Node) (edn.Value, error) {
	if err := jsonwire.Want(n, jsontext.String, "EDN"); err != nil {
		return nil, err
	}
	o, whole := r.edn, r.budget.Limits
	o.Limits.Elements = max(1, whole.Elements-r.budget.Elements+1)
	v, err := o.Parse([]byte(n.Text()))
	if past, ok := errors.AsType[*limits.Error](err); ok && past.Limit == limits.Elements {
		return nil, jsonwire.At(n, fault.Limit(limits.Elements, whole.Elements))
	}
	if err != nil {
		return nil, jsonwire.Errorf(n, "in this EDN, %w", err)
	}
	if err := r.spend(v); err != nil {
		return nil, jsonwire.At(n, err)
	}
	return v, nil
}

// spend counts what is inside v against the budget.
func (r *reader) spend(v edn.Value) error {
	children, ok := childrenOf(v)
	if !ok {
		return nil
	}
	if err := r.budget.Enter(); err != nil {
		return err
	}
	defer r.budget.Leave()
	for child := range children {
		if err := r.budget.Count(); err != nil {
			return err
		}
		if err := r.spend(child); err != nil {
			return err
		}
	}
	return nil
}
