package conjure

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
)

// Definitions holds the types that a Conjure YAML file defines. It is safe for concurrent use.
type Definitions struct {
	types   map[string]*Type
	imports map[string]*Definitions // by namespace
	limits  limits.Config
}

// ParseDefinitions reads the aliases, enums, objects, unions, errors and external types of a
// Conjure YAML file, and passes over its services. For conjure-imports, set [Options].Import.
func ParseDefinitions(data []byte) (*Definitions, error) { return Options{}.ParseDefinitions(data) }

// ParseDefinitions is the function [ParseDefinitions] with these options.
func (o Options) ParseDefinitions(data []byte) (*Definitions, error) {
	l := loader{options: o, budget: fault.NewBudget(o.Limits), files: map[string]*Definitions{}, aliases: map[*Type]written{}}
	d, err := l.load("", data)
	if err == nil {
		err = l.finish()
	}
	if err != nil {
		return nil, err
	}
	return d, nil
}

// Names lists the types that the file itself defines, sorted.
func (d *Definitions) Names() []string { return slices.Sorted(maps.Keys(d.types)) }

// Type reads a type that may use the defined names, such as Order, list<Order> or common.Money.
func (d *Definitions) Type(expr string) (*Type, error) {
	t, made, err := parseTypeExpr(expr, d.limits, d.named)
	for i := 0; err == nil && i < len(made); i++ {
		err = made[i].check()
	}
	if err != nil {
		return nil, fault.Of(err)
	}
	return t, nil
}

func (d *Definitions) named(name string) (*Type, error) {
	if t := d.types[name]; t != nil {
		return t, nil
	}
	if namespace, rest, ok := strings.Cut(name, "."); ok && d.imports[namespace] != nil {
		if t := d.imports[namespace].types[rest]; t != nil {
			return t, nil
		}
	}
	known := d.Names()
	for _, kind := range Primitives() {
		known = append(known, string(kind))
	}
	return nil, fmt.Errorf("the type %s is not defined%s", text.Quote(name), text.Suggest(name, known))
}
