package validate

import (
	"cmp"
	"fmt"
	"reflect"

	"github.com/xeipuuv/gojsonschema"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
)

// schemaGraph looks for references that would overflow gojsonschema's stack, or keep it busy
// for ever, on a single value. It reads the library's compiled form by reflection, since only
// that says how each $ref and $id was resolved. The tests hold it to the library's version.
type schemaGraph struct {
	limits limits.Config
	costs  map[uintptr]schemaCost // zero while a schema is being measured
	refs   map[uintptr]string
}

// schemaCost is the schemas that one value is checked against, and the longest chain of them.
type schemaCost struct{ checks, chain int64 }

// checkReferences measures each schema that a $ref names: without one, a schema is a tree no larger than its text.
func checkReferences(compiled *gojsonschema.Schema, lim limits.Config) error {
	g := schemaGraph{lim, map[uintptr]schemaCost{}, map[uintptr]string{}}
	named := reflect.ValueOf(compiled).Elem().FieldByName("referencePool").Elem().FieldByName("documents")
	for ref, schema := range named.Seq2() {
		g.refs[schema.Pointer()] = ref.String()
	}
	for _, schema := range named.Seq2() {
		if _, err := g.measure(schema); err != nil {
			return err
		}
	}
	return nil
}

func (g schemaGraph) measure(schema reflect.Value) (schemaCost, error) {
	cost, seen := g.costs[schema.Pointer()]
	if seen && cost.checks == 0 {
		return cost, fmt.Errorf("the $ref to %s leads back to itself", text.Quote(cmp.Or(g.refs[schema.Pointer()], "a schema")))
	} else if seen {
		return cost, nil
	}
	g.costs[schema.Pointer()], cost = cost, schemaCost{1, 1}
	for _, next := range sameValue(schema) {
		part, err := g.measure(next)
		switch cost = (schemaCost{cost.checks + part.checks, max(cost.chain, part.chain+1)}); {
		case err != nil:
			return cost, err
		case cost.chain > int64(g.limits.Depth):
			return cost, fmt.Errorf("through the schema's $refs, %w", &limits.Error{Limit: limits.Depth, Max: int64(g.limits.Depth)})
		case cost.checks > int64(g.limits.Results):
			return cost, fmt.Errorf("the schema's $refs multiply: %w", &limits.Error{Limit: limits.Results, Max: int64(g.limits.Results)})
		}
	}
	g.costs[schema.Pointer()] = cost
	return cost, nil
}

// sameValue returns the schemas that one applies to the very value that it is given.
func sameValue(schema reflect.Value) (next []reflect.Value) {
	field := schema.Elem().FieldByName
	if ref := field("refSchema"); !ref.IsNil() {
		return []reflect.Value{ref} // its neighbours are ignored
	}
	for _, name := range []string{"not", "_if", "_then", "_else"} {
		if !field(name).IsNil() {
			next = append(next, field(name))
		}
	}
	for _, name := range []string{"allOf", "anyOf", "oneOf", "dependencies"} {
		for _, part := range field(name).Seq2() {
			if part.Kind() == reflect.Interface {
				part = part.Elem()
			}
			if part.Type() == schema.Type() {
				next = append(next, part)
			}
		}
	}
	return next
}
