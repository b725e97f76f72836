package schemacheck

import (
	"math/big"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// node is one compiled schema or subschema, in the same terms for every draft. It never changes once it is compiled.
type node struct {
	location string // its URL, where the library tells it
	never    bool   // it is the schema false

	types    []string
	enum     *valueSet
	constant *valueSet

	ref                     *node
	dynamicRefs             []dynamicRef
	resource                *resource // nil unless the resource that holds the schema has dynamic anchors
	allOf, anyOf, oneOf     []*node
	not                     *node
	condition, then, orElse *node

	properties            map[string]*node
	patternProperties     []patternProperty
	additionalProperties  *node
	unevaluatedProperties *node
	propertyNames         *node
	required              []string
	dependencies          []dependency
	watched               map[string]int // numbers the names in required and dependencies
	memberCount           countRange

	prefixItems       []*node
	items             *node // for the elements after those of prefixItems
	unevaluatedItems  *node
	contains          *node
	containsCount     countRange
	containsEvaluates bool // unevaluatedItems passes over the elements that match contains
	uniqueItems       bool
	elementCount      countRange

	length   countRange
	pattern  *pattern
	format   string
	isFormat func(string) bool

	bounds     []bound
	multipleOf *divisor
}

type patternProperty struct {
	pattern *pattern
	schema  *node
}

// dependency is what an object must satisfy if it has the named member.
type dependency struct {
	name     string
	required []string
	schema   *node
}

// countRange is a pair such as minItems and maxItems. Its zero value allows any count.
type countRange struct {
	min, max int
	hasMax   bool
}

func rangeOf(least, most *int) countRange {
	var r countRange
	if least != nil {
		r.min = *least
	}
	if most != nil {
		r.max, r.hasMax = *most, true
	}
	return r
}

func (r countRange) allowsAny() bool { return r.min == 0 && !r.hasMax }

// resource holds the dynamic anchors of a schema that has its own $id, or is a whole file.
type resource struct{ anchors map[string]*node }

// recursiveAnchor stands for the $recursiveAnchor of 2019-09, which is a dynamic anchor without a name.
const recursiveAnchor = "$recursiveAnchor"

// dynamicRef is a $dynamicRef or a $recursiveRef. With no anchor, it acts as a $ref.
type dynamicRef struct {
	target *node
	anchor string
}

// resolve returns the schema with the anchor in the outermost of the resources that have been entered.
func (r dynamicRef) resolve(scope []*resource) *node {
	for _, entered := range scope {
		if found := entered.anchors[r.anchor]; found != nil {
			return found
		}
	}
	return r.target
}

// finish puts what came from maps in a fixed order, and numbers the watched names.
func (n *node) finish() {
	slices.SortFunc(n.patternProperties, func(a, b patternProperty) int {
		return strings.Compare(a.pattern.source, b.pattern.source)
	})
	slices.SortStableFunc(n.dependencies, func(a, b dependency) int { return strings.Compare(a.name, b.name) })
	names := slices.Clone(n.required)
	for _, d := range n.dependencies {
		names = append(append(names, d.name), d.required...)
	}
	if len(names) > 0 {
		n.watched = map[string]int{}
	}
	for _, name := range names {
		if _, numbered := n.watched[name]; !numbered {
			n.watched[name] = len(n.watched)
		}
	}
}

// setBounds takes the four bounds on a number, each of which may be nil.
func (n *node) setBounds(minimum, exclusiveMinimum, maximum, exclusiveMaximum *big.Rat) {
	add := func(limit *big.Rat, side int, exclusive bool, words string) {
		if limit != nil {
			n.bounds = append(n.bounds, bound{decimal(limit), side, exclusive, words})
		}
	}
	add(minimum, 1, false, "greater than or equal to")
	add(exclusiveMinimum, 1, true, "greater than")
	add(maximum, -1, false, "less than or equal to")
	add(exclusiveMaximum, -1, true, "less than")
}

// sameValue returns the schemas that n may apply to the very value that it is given.
func (n *node) sameValue(scope []*resource) []*node {
	next := slices.Concat([]*node{n.ref, n.not, n.condition, n.then, n.orElse}, n.allOf, n.anyOf, n.oneOf)
	for _, r := range n.dynamicRefs {
		next = append(next, r.resolve(scope))
	}
	for _, d := range n.dependencies {
		next = append(next, d.schema)
	}
	return slices.DeleteFunc(next, func(s *node) bool { return s == nil })
}

// itemSchema returns the schema for the element at an index, or nil.
func (n *node) itemSchema(index int) *node {
	if index < len(n.prefixItems) {
		return n.prefixItems[index]
	}
	return n.items
}

func (n *node) allowsType(value jsontext.Node, kind jsontext.Kind) bool {
	if len(n.types) == 0 || slices.Contains(n.types, typeName(kind)) {
		return true
	}
	return kind == jsontext.Number && slices.Contains(n.types, "integer") && isInteger(value.Raw())
}

func typeName(kind jsontext.Kind) string {
	switch kind {
	case jsontext.Object:
		return "object"
	case jsontext.Array:
		return "array"
	case jsontext.String:
		return "string"
	case jsontext.Number:
		return "number"
	case jsontext.Null:
		return "null"
	}
	return "boolean"
}
