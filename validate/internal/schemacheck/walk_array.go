package schemacheck

import (
	"math"
	"slices"
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

func (w *walker) checkArray(s *node, array jsontext.Node, evaluated *bitSet) bool {
	hasSubschemas := len(s.prefixItems) > 0 || s.items != nil || s.contains != nil
	if !hasSubschemas && !s.uniqueItems && s.elementCount.allowsAny() {
		return true
	}
	ok, count := true, 0
	w.children(array, func(step pathStep, element jsontext.Node) bool {
		count++
		item := s.itemSchema(step.index)
		if item == nil {
			return true
		}
		if evaluated != nil {
			evaluated.add(step.index)
		}
		// An array that is too long is one mistake, which is reported at the first element too many.
		if !item.never || step.index <= len(s.prefixItems) {
			ok = w.applyToChild(item, step, element) && ok
		}
		return w.goesOn(ok)
	})
	if !w.goesOn(ok) {
		return false
	}
	ok = w.checkCount(array, count, s.elementCount, "Array must have", " items") && ok
	if s.contains != nil && w.goesOn(ok) {
		ok = w.checkContains(s, array, evaluated) && ok
	}
	if s.uniqueItems && count > 1 && w.goesOn(ok) {
		ok = w.checkUnique(array, count) && ok
	}
	return ok
}

func (w *walker) checkContains(s *node, array jsontext.Node, evaluated *bitSet) bool {
	if !s.containsEvaluates {
		evaluated = nil
	}
	matches, faults := 0, w.faults
	w.faults = nil
	w.children(array, func(step pathStep, element jsontext.Node) bool {
		if w.applyToChild(s.contains, step, element) {
			matches++
			if evaluated != nil {
				evaluated.add(step.index)
			}
		}
		return matches < s.containsCount.min || s.containsCount.hasMax || evaluated != nil
	})
	w.faults = faults
	if matches == 0 && s.containsCount.min == 1 {
		return w.failThat(array, `At least one of the items must match the schema in "contains"`)
	}
	const noun = ` items that match the schema in "contains"`
	return w.checkCount(array, matches, s.containsCount, "Array must have", noun)
}

func (w *walker) checkUnique(array jsontext.Node, count int) bool {
	if !w.spend(comparingSteps(array) + 4*int64(count)) {
		return false
	}
	w.doc.table = tableFor(count, w.doc.table)
	var offsets []int // of all the elements, listed only for a message
	ok := true
	for i, element := range array.Elements() {
		isSame := func(offset int) bool {
			raw := w.doc.rawAt(offset)
			if raw == element.Raw() {
				return true
			}
			other, _ := jsontext.Parse(raw, math.MaxInt)
			return w.equal(other, element)
		}
		earlier, repeated := w.doc.table.put(w.doc.hash(w.doc.seed, element), element.Start(), isSame)
		if !repeated {
			continue
		}
		if !w.wantsFaults() {
			return false
		}
		if offsets == nil {
			offsets = elementOffsets(array, count)
		}
		first, _ := slices.BinarySearch(offsets, earlier)
		ok = w.failThat(array, "array items[", strconv.Itoa(first), ",", strconv.Itoa(i), "] must be unique")
	}
	return ok
}

func elementOffsets(array jsontext.Node, count int) []int {
	offsets := make([]int, 0, count)
	for _, element := range array.Elements() {
		offsets = append(offsets, element.Start())
	}
	return offsets
}
