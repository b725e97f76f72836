package schemacheck

import (
	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// mostLibraryCost is what a library may be given. A unit is at worst one of its errors, so that
// this is about a second and 200 MiB. A sound document of that cost takes a small part of either.
const mostLibraryCost = 200_000

// estimate bounds a library's work from above: it takes every branch, and every check to fail.
type estimate struct {
	left  int64
	scope []*resource
}

// suitsLibrary reports whether the library can be given a document.
func suitsLibrary(s *node, doc *Document) bool {
	e := estimate{left: min(mostLibraryCost, int64(doc.limits.Results))}
	return doc.oversize == nil && e.spend(doc.values+len(doc.top.Raw())/64) && e.fits(s, doc.top, 0)
}

func (e *estimate) spend(cost int) bool {
	e.left -= int64(cost)
	return e.left >= 0
}

// spendProduct pays for a times b operations, of which perUnit make a unit.
func (e *estimate) spendProduct(a, b, perUnit int) bool {
	e.left -= int64(a) * int64(b) / int64(perUnit)
	return e.left >= 0
}

// fits adds the cost of one schema on one value. Each error repeats the value's path, which costs pathBytes.
func (e *estimate) fits(s *node, value jsontext.Node, pathBytes int) bool {
	if s == nil {
		return true
	}
	if !e.spendProduct(1+len(s.watched), 256+pathBytes, 256) || !e.fitsOwnKeywords(s, value) {
		return false
	}
	if s.resource != nil {
		e.scope = append(e.scope, s.resource)
		defer func() { e.scope = e.scope[:len(e.scope)-1] }()
	}
	const levelBytes = 16
	for _, next := range s.sameValue(e.scope) {
		if !e.fits(next, value, pathBytes+levelBytes) {
			return false
		}
	}
	for i, element := range value.Elements() {
		for _, next := range []*node{s.itemSchema(i), s.contains, s.unevaluatedItems} {
			if !e.fits(next, element, pathBytes+levelBytes) {
				return false
			}
		}
		if !e.spend(1) {
			return false
		}
	}
	for key, member := range value.Pairs() {
		if !e.fitsMember(s, key, member, pathBytes+levelBytes+len(key.Raw())) {
			return false
		}
	}
	return true
}

func (e *estimate) fitsOwnKeywords(s *node, value jsontext.Node) bool {
	size := len(value.Raw())
	for _, set := range []*valueSet{s.enum, s.constant} {
		if set != nil {
			e.spend(set.bytes / 32)
			e.spendProduct(len(set.byHash)+1, size, 16)
		}
	}
	for _, d := range s.dependencies {
		e.spend(len(d.required))
	}
	switch value.Kind() {
	case jsontext.Object:
		e.spend(len(s.properties) / 64)
	case jsontext.Array:
		if s.uniqueItems {
			e.spend(size)
		}
	case jsontext.String:
		e.spend(size / 256)
		if s.pattern != nil {
			e.spendProduct(s.pattern.instructions, size, 256)
		}
		if s.isFormat != nil {
			// To check the format "regex" is to compile the string, which only the walker can bound.
			return s.format != "regex" && e.spend(1+size/64)
		}
	case jsontext.Number:
		if s.isFormat != nil {
			return false // a format is for strings alone, but gojsonschema refuses every number that has one
		}
		e.left -= arithmeticSteps(digitsOf(value.Raw())) / 32
		for _, b := range s.bounds {
			e.left -= arithmeticSteps(len(b.limit)) / 32
		}
		if s.multipleOf != nil {
			e.left -= arithmeticSteps(len(s.multipleOf.text)) / 32
		}
	default:
	}
	return e.left >= 0
}

func (e *estimate) fitsMember(s *node, key, member jsontext.Node, pathBytes int) bool {
	// Even a member that no schema describes is compared with each name in properties.
	if !e.spend(1+(len(s.properties)+len(key.Raw()))/256) || !e.fits(s.propertyNames, key, pathBytes) {
		return false
	}
	for _, p := range s.patternProperties { // gojsonschema compiles the pattern anew for each key
		if !e.spendProduct(p.pattern.compileCost, 256+len(key.Raw()), 256) || !e.fits(p.schema, member, pathBytes) {
			return false
		}
	}
	if property, described := s.properties[key.Text()]; described {
		return e.fits(property, member, pathBytes)
	}
	return e.fits(s.additionalProperties, member, pathBytes) && e.fits(s.unevaluatedProperties, member, pathBytes)
}
