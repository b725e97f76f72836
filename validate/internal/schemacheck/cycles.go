package schemacheck

import (
	"fmt"

	"github.com/verbose-go/hypermedia/limits"
)

// referenceCheck looks for references that would overflow the stack, or never end, on a single value.
type referenceCheck struct {
	limits limits.Config
	costs  map[*node]schemaCost // zero while a schema is being measured
}

// schemaCost is the schemas that one value is checked against, and the longest chain of them.
type schemaCost struct{ checks, chain int64 }

// referenceError is a fault in the references that lead to or from the schema at a location.
type referenceError struct {
	location string
	cause    error // nil for a cycle
}

// checkReferences measures each schema that has a location, as all have that a reference names.
// Without references, a schema is a tree no larger than its text.
func checkReferences(nodes []*node, lim limits.Config) *referenceError {
	c := referenceCheck{lim, map[*node]schemaCost{}}
	for _, n := range nodes {
		if n.location == "" {
			continue
		}
		if _, bad := c.measure(n, n.location); bad != nil {
			return bad
		}
	}
	return nil
}

// measure takes the location of the nearest schema on the way that has one.
func (c referenceCheck) measure(n *node, location string) (schemaCost, *referenceError) {
	if n.location != "" {
		location = n.location
	}
	cost, seen := c.costs[n]
	if seen && cost.checks == 0 {
		return cost, &referenceError{location: location}
	} else if seen {
		return cost, nil
	}
	c.costs[n] = schemaCost{}
	cost = schemaCost{1, 1}
	for _, next := range n.sameValue(nil) {
		part, bad := c.measure(next, location)
		cost = schemaCost{cost.checks + part.checks, max(cost.chain, part.chain+1)}
		switch {
		case bad != nil:
			return cost, bad
		case cost.chain > int64(c.limits.Depth):
			return cost, &referenceError{location, chainTooLong(c.limits)}
		case cost.checks > int64(c.limits.Results):
			past := &limits.Error{Limit: limits.Results, Max: int64(c.limits.Results)}
			return cost, &referenceError{location, fmt.Errorf("the schema's $refs multiply: %w", past)}
		}
	}
	c.costs[n] = cost
	return cost, nil
}

func chainTooLong(lim limits.Config) error {
	return fmt.Errorf("through the schema's $refs, %w", &limits.Error{Limit: limits.Depth, Max: int64(lim.Depth)})
}
