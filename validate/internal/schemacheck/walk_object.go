package schemacheck

import (
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
)

func (w *walker) checkObject(s *node, object jsontext.Node, evaluated *bitSet) bool {
	hasSubschemas := len(s.properties)+len(s.patternProperties) > 0 || s.additionalProperties != nil
	if !hasSubschemas && s.propertyNames == nil && s.watched == nil && s.memberCount.allowsAny() {
		return true
	}
	var present bitSet // by the numbers in s.watched
	ok, count := true, 0
	w.children(object, func(step pathStep, member jsontext.Node) bool {
		count++
		name := step.key.Text()
		if number, isWatched := s.watched[name]; isWatched {
			present.add(number)
		}
		if s.propertyNames != nil {
			w.inName = true
			ok = w.applyToChild(s.propertyNames, step, step.key) && ok
			w.inName = false
		}
		ok = w.checkMember(s, name, step, member, evaluated) && ok
		return w.goesOn(ok)
	})
	if !w.goesOn(ok) {
		return false
	}
	ok = w.checkCount(object, count, s.memberCount, "Must have", " properties") && ok
	return w.checkPresence(s, object, &present, evaluated) && ok
}

func (w *walker) checkMember(s *node, name string, step pathStep, member jsontext.Node, evaluated *bitSet) bool {
	ok := true
	property, described := s.properties[name]
	if described {
		ok = w.applyToChild(property, step, member)
	}
	for _, p := range s.patternProperties {
		if w.goesOn(ok) && w.matches(p.pattern, name) {
			described = true
			ok = w.applyToChild(p.schema, step, member) && ok
		}
	}
	if !described && s.additionalProperties != nil {
		described = true
		ok = w.applyToChild(s.additionalProperties, step, member)
	}
	if described && evaluated != nil {
		evaluated.add(step.index)
	}
	return ok
}

// checkPresence checks required, and what depends on the members that are present.
func (w *walker) checkPresence(s *node, object jsontext.Node, present, evaluated *bitSet) bool {
	has := func(name string) bool { return w.spend(int64(1+len(name)/64)) && present.has(s.watched[name]) }
	missing := func(name string) string { return "the member " + text.Quote(name) + " is missing" }
	ok := true
	for _, name := range s.required {
		if w.goesOn(ok) && !has(name) {
			ok = w.fail(object, func(string) string { return missing(name) })
		}
	}
	for _, d := range s.dependencies {
		if !w.goesOn(ok) || !has(d.name) {
			continue
		}
		for _, name := range d.required {
			if !has(name) {
				ok = w.fail(object, func(string) string {
					return missing(name) + ", and " + text.Quote(d.name) + " needs it"
				})
			}
		}
		if d.schema != nil {
			ok = w.apply(d.schema, object, evaluated) && ok
		}
	}
	return ok
}
