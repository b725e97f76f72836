package schemacheck

import (
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
)

// applyInPlace applies the subschemas that are for the value itself.
//
// One that must hold adds to evaluated even if it fails. That changes no answer,
// and it keeps a member with a wrong value from being reported as unevaluated too.
func (w *walker) applyInPlace(s *node, value jsontext.Node, evaluated *bitSet) bool {
	ok := s.ref == nil || w.apply(s.ref, value, evaluated)
	for _, r := range s.dynamicRefs {
		w.spend(int64(len(w.scope)))
		ok = w.goesOn(ok) && w.apply(r.resolve(w.scope), value, evaluated) && ok
	}
	for _, part := range s.allOf {
		if !w.goesOn(ok) {
			return false
		}
		ok = w.apply(part, value, evaluated) && ok
	}
	if len(s.anyOf) > 0 && w.goesOn(ok) {
		ok = w.checkAnyOf(s.anyOf, value, evaluated) && ok
	}
	if len(s.oneOf) > 0 && w.goesOn(ok) {
		ok = w.checkOneOf(s.oneOf, value, evaluated) && ok
	}
	if s.not != nil && w.goesOn(ok) && w.passes(s.not, value, nil) {
		ok = w.failNot(s.not, value)
	}
	if s.condition != nil && w.goesOn(ok) {
		branch := s.orElse
		if w.passes(s.condition, value, evaluated) {
			branch = s.then
		}
		ok = (branch == nil || w.apply(branch, value, evaluated)) && ok
	}
	return ok
}

func (w *walker) checkAnyOf(alternatives []*node, value jsontext.Node, evaluated *bitSet) bool {
	matched := false
	for _, alternative := range alternatives {
		matched = w.passes(alternative, value, evaluated) || matched
		if matched && evaluated == nil || w.err != nil {
			break
		}
	}
	return matched || w.failAlternatives("anyOf", alternatives, value, evaluated)
}

func (w *walker) checkOneOf(alternatives []*node, value jsontext.Node, evaluated *bitSet) bool {
	first := -1
	for i, alternative := range alternatives {
		if w.err != nil || !w.passes(alternative, value, evaluated) {
			continue
		}
		if first >= 0 {
			return w.fail(value, func(subject string) string {
				both := strconv.Itoa(first) + " and " + strconv.Itoa(i)
				return subject + ` must match only one of the schemas in "oneOf", but matches those at ` + both
			})
		}
		first = i
	}
	return first >= 0 || w.failAlternatives("oneOf", alternatives, value, evaluated)
}

// trial is the first faults that a value has against one alternative of anyOf or oneOf.
type trial struct {
	alternative *node
	faults      faultList
	depth       int  // the length of the value's path
	otherType   bool // the value is not of the alternative's type
	otherKind   bool // a member such as "type" lacks the one value that would select the alternative
}

const faultsOfATrial = 16

func (w *walker) noteWrongType() {
	if w.trial != nil && w.faults != nil && len(w.path) == w.trial.depth {
		w.trial.otherType = true
	}
}

func (w *walker) noteWrongConstant(allowed *valueSet) {
	if w.trial != nil && w.faults != nil && len(w.path) == w.trial.depth+1 && len(allowed.byHash) == 1 {
		w.trial.otherKind = true
	}
}

// failAlternatives reports a value that matches no alternative, and returns false.
// If the value was plainly meant for one of them, its faults against that one are reported. If not, one fault is.
func (w *walker) failAlternatives(keyword string, alternatives []*node, value jsontext.Node, evaluated *bitSet) bool {
	if !w.wantsFaults() {
		return false
	}
	if types := w.typesInstead(alternatives, value); types != nil {
		w.noteWrongType()
		return w.failType(types, value)
	}
	summary := ` must match one of the schemas in "` + keyword + `"`
	if w.trial != nil { // trials within trials would double the work at each level
		return w.fail(value, func(subject string) string { return subject + summary })
	}
	var all, ofItsType, ofItsKind []*trial
	var evaluatedByAny bitSet
	for _, alternative := range alternatives {
		t := w.try(alternative, value, &evaluatedByAny)
		all = append(all, t)
		if t.otherType {
			continue
		}
		ofItsType = append(ofItsType, t)
		if !t.otherKind {
			ofItsKind = append(ofItsKind, t)
		}
	}
	closest := ofItsKind
	if len(closest) == 0 {
		closest = ofItsType
	}
	if len(closest) == 0 {
		closest = all
	}
	if len(closest) == 1 {
		w.apply(closest[0].alternative, value, evaluated)
		return false
	}
	evaluated.addAll(&evaluatedByAny)
	return w.fail(value, func(subject string) string { return subject + summary + reasons(closest) })
}

// typesInstead returns the types that the alternatives allow, or nil if one of them may allow the value's own.
func (w *walker) typesInstead(alternatives []*node, value jsontext.Node) (types []string) {
	for _, s := range alternatives {
		for len(s.types) == 0 && s.ref != nil {
			s = s.ref
		}
		wanted := s.types
		if len(wanted) == 0 {
			wanted = w.typesInstead(slices.Concat(s.anyOf, s.oneOf), value)
		} else if s.allowsType(value, value.Kind()) {
			return nil
		}
		if wanted == nil || !w.spend(4) {
			return nil
		}
		for _, name := range wanted {
			if !slices.Contains(types, name) {
				types = append(types, name)
			}
		}
	}
	return types
}

func (w *walker) try(alternative *node, value jsontext.Node, evaluated *bitSet) *trial {
	t := &trial{alternative: alternative, faults: faultList{room: faultsOfATrial}, depth: len(w.path)}
	faults := w.faults
	w.faults, w.trial = &t.faults, t
	w.apply(alternative, value, evaluated)
	w.faults, w.trial = faults, nil
	return t
}

// reasons lists the first fault of the first few trials.
func reasons(trials []*trial) string {
	const most = 3
	var list []string
	for _, t := range trials {
		if len(t.faults.list) == 0 {
			continue
		}
		reason := text.Shorten(t.faults.list[0].Message, 120)
		if slices.Contains(list, reason) {
			continue
		}
		if len(list) == most {
			list = append(list, "…")
			break
		}
		list = append(list, reason)
	}
	if len(list) == 0 {
		return ""
	}
	return ": " + strings.Join(list, "; or ")
}
