package schemacheck

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
)

// stepsPerElement is how many steps count as one element against the limit.
// A step is about the work of checking the type of one value.
const stepsPerElement = 16

// budget counts the steps of a walk. Once err is set, the walk unwinds and its answers mean nothing.
type budget struct {
	left     int64
	elements int
	err      error
}

func budgetFor(elements int) budget {
	return budget{left: min(int64(elements), math.MaxInt64/stepsPerElement) * stepsPerElement, elements: elements}
}

func (b *budget) spend(steps int64) bool {
	b.left -= steps
	if b.left < 0 && b.err == nil {
		b.err = tooMuchWork("the schema multiplies the work on this document", b.elements)
	}
	return b.err == nil
}

// tooMuchWork is the error for work that is counted against the limit on elements.
func tooMuchWork(cause string, elements int) error {
	return fmt.Errorf("%s, so that %w", cause, &limits.Error{Limit: limits.Elements, Max: int64(elements)})
}

// walker applies a schema to a document's text.
type walker struct {
	budget
	doc      *Document
	patterns fieldrule.Budget
	faults   *faultList // nil while only the answer matters, so that the first failure ends the walk
	path     []pathStep
	scope    []*resource // those that have been entered, outermost first
	chain    int         // the schemas that are being applied to the current value
	offset   int         // of the last value that a schema was applied to
	inName   bool        // the current value is a key, under propertyNames
	trial    *trial      // set while an alternative is being tried for its faults
	wordNot  func(member string) string
	scratch  []byte
}

// apply reports whether a value satisfies a schema. If evaluated is not nil, it receives the numbers of the
// members or elements that the schema has looked at, for unevaluatedProperties and unevaluatedItems.
func (w *walker) apply(s *node, value jsontext.Node, evaluated *bitSet) bool {
	if !w.spend(1) {
		return false
	}
	w.offset = value.Start()
	kind := value.Kind()
	if s.never {
		return w.failForbidden(value)
	}
	if kind == jsontext.Number && len(s.types) > 0 {
		w.spend(int64(len(value.Raw()) / 4))
	}
	if !s.allowsType(value, kind) {
		w.noteWrongType()
		return w.failType(s.types, value)
	}
	if s.constant != nil && !w.isAmong(s.constant, value) {
		w.noteWrongConstant(s.constant)
		return w.failValue(value, " must be ", s.constant)
	}
	if s.enum != nil && !w.isAmong(s.enum, value) {
		w.noteWrongConstant(s.enum)
		return w.failValue(value, " must be one of ", s.enum)
	}
	if w.chain > w.doc.limits.Depth { // only a dynamic reference gets here, as the others were measured in compiling
		w.err = chainTooLong(w.doc.limits)
		return false
	}
	entered := len(w.scope)
	if s.resource != nil {
		w.spend(int64(entered / 8))
		if !slices.Contains(w.scope, s.resource) {
			w.scope = append(w.scope, s.resource)
		}
	}
	w.chain++
	ok := w.applyKeywords(s, value, kind, evaluated)
	w.chain--
	w.scope = w.scope[:entered]
	return ok
}

func (w *walker) applyKeywords(s *node, value jsontext.Node, kind jsontext.Kind, evaluated *bitSet) bool {
	var unevaluated *node
	switch kind {
	case jsontext.Object:
		unevaluated = s.unevaluatedProperties
	case jsontext.Array:
		unevaluated = s.unevaluatedItems
	default:
	}
	own := evaluated
	if unevaluated != nil {
		own = new(bitSet) // what the schemas beside this one have evaluated does not count
	}
	ok := true
	switch kind {
	case jsontext.Object:
		ok = w.checkObject(s, value, own)
	case jsontext.Array:
		ok = w.checkArray(s, value, own)
	case jsontext.String:
		ok = w.checkString(s, value)
	case jsontext.Number:
		ok = w.checkNumber(s, value)
	default:
	}
	if w.goesOn(ok) {
		ok = w.applyInPlace(s, value, own) && ok
	}
	if unevaluated != nil && w.goesOn(ok) {
		ok = w.checkUnevaluated(unevaluated, value, own) && ok
		evaluated.addAll(own)
	}
	return ok
}

// goesOn reports whether there is any point in further checks, given the answer so far.
func (w *walker) goesOn(ok bool) bool { return ok && w.err == nil || w.wantsFaults() }

// applyToChild applies a schema to a member or an element of the current value.
func (w *walker) applyToChild(s *node, step pathStep, child jsontext.Node) bool {
	chain := w.chain
	w.path, w.chain = append(w.path, step), 0
	ok := w.apply(s, child, nil)
	w.path, w.chain = w.path[:len(w.path)-1], chain
	return ok
}

// passes is apply with no faults reported. A schema that fails has evaluated nothing.
func (w *walker) passes(s *node, value jsontext.Node, evaluated *bitSet) bool {
	var own *bitSet
	if evaluated != nil {
		own = new(bitSet)
	}
	faults := w.faults
	w.faults = nil
	ok := w.apply(s, value, own)
	w.faults = faults
	if ok {
		evaluated.addAll(own)
	}
	return ok
}

// children yields the members of an object that count, or the elements of an array, and pays for passing over them.
func (w *walker) children(container jsontext.Node, yield func(pathStep, jsontext.Node) bool) {
	passed := container.Start()
	pay := func(child jsontext.Node, bytesPerStep int) bool {
		scanned := child.End() - passed
		if child.Kind() >= jsontext.Array {
			scanned = child.Start() - passed // its end is known without reading it
		}
		passed = child.End()
		return w.spend(int64(1 + scanned/bytesPerStep))
	}
	for i, element := range container.Elements() {
		if !pay(element, 32) || !yield(pathStep{index: i}, element) {
			return
		}
	}
	number := 0
	for key, member := range container.Pairs() {
		if !pay(member, 16) || !w.spend(1) {
			return
		}
		if w.doc.overridden.has(key.Start()) {
			continue
		}
		if !yield(pathStep{key, number}, member) {
			return
		}
		number++
	}
	w.spend(int64((container.End() - passed) / 32))
}

func (w *walker) checkUnevaluated(s *node, container jsontext.Node, evaluated *bitSet) bool {
	ok := true
	w.children(container, func(step pathStep, child jsontext.Node) bool {
		if !evaluated.has(step.index) {
			evaluated.add(step.index)
			ok = w.applyToChild(s, step, child) && ok
		}
		return w.goesOn(ok)
	})
	return ok
}

func (w *walker) checkString(s *node, value jsontext.Node) bool {
	if s.length.allowsAny() && s.pattern == nil && s.isFormat == nil {
		return true
	}
	w.spend(int64(1 + len(value.Raw())/16))
	content, ok := value.Text(), true
	if length := utf8.RuneCountInString(content); length < s.length.min {
		ok = w.failThat(value, "String length must be greater than or equal to ", strconv.Itoa(s.length.min))
	} else if s.length.hasMax && length > s.length.max {
		ok = w.failThat(value, "String length must be less than or equal to ", strconv.Itoa(s.length.max))
	}
	if s.pattern != nil && w.goesOn(ok) && !w.matches(s.pattern, content) {
		ok = w.wantsFaults() && w.failThat(value, "Does not match pattern '", text.Shorten(s.pattern.source, 200), "'")
	}
	if s.isFormat != nil && w.goesOn(ok) && !w.hasFormat(s, content) {
		ok = w.failThat(value, "Does not match format '", s.format, "'")
	}
	return ok
}

func (w *walker) hasFormat(s *node, content string) bool {
	if s.format == "regex" && !w.canCompile(content) {
		return false
	}
	return w.spend(int64(10+len(content)/2)) && s.isFormat(content)
}

func (w *walker) checkNumber(s *node, value jsontext.Node) bool {
	number, ok := value.Raw(), true
	for _, b := range s.bounds {
		if w.spend(int64(3+(len(number)+len(b.limit))/8)) && !b.allows(number) {
			ok = w.failThat(value, "Must be ", b.words, " ", b.limit)
		}
	}
	if s.multipleOf == nil || !w.spend(4) {
		return ok
	}
	divides, sure := s.multipleOf.dividesShort(number)
	if !sure && w.spend(arithmeticSteps(digitsOf(number))+arithmeticSteps(len(s.multipleOf.text))) {
		divides = s.multipleOf.divides(number)
	}
	if !divides {
		return w.failThat(value, "Must be a multiple of ", s.multipleOf.text)
	}
	return ok
}
