package conjure

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/jsonwire"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

// writer writes JSON, or the canonical format, which is JSON too.
type writer struct {
	out       []byte
	budget    fault.Budget
	canonical bool
	sets      distinct
}

func (o Options) write(v Value, canonical bool) ([]byte, error) {
	w := writer{budget: fault.NewBudget(o.Limits), canonical: canonical}
	if err := w.value(v); err != nil {
		return nil, fault.Of(err)
	}
	return w.out, nil
}

func (w *writer) text(s string)   { w.out = append(w.out, s...) }
func (w *writer) string(s string) { w.out = jsontext.AppendString(w.out, s) }

func (w *writer) value(v Value) error {
	if err := w.budget.Count(); err != nil {
		return err
	}
	switch v := v.(type) {
	case nil:
		w.text("null")
		return nil
	case Any:
		return w.anyValue(v)
	case List, Set, Map, Object, Union:
		if err := w.budget.Enter(); err != nil {
			return err
		}
		defer w.budget.Leave()
		return w.collection(v)
	case String, Boolean, Integer, SafeLong, Double, Binary, DateTime, UUID, RID, BearerToken, Enum:
		plain, err := formatPlain(v, w.canonical)
		if f, isNumber := numberOf(v); isNumber && scalar.IsFinite(f) || v.kind() == KindBoolean {
			w.text(plain)
		} else {
			w.string(plain)
		}
		return err
	}
	return fmt.Errorf("a Go %T is not a Conjure value", v)
}

func numberOf(v Value) (float64, bool) {
	switch v := v.(type) {
	case Integer:
		return float64(v), true
	case SafeLong:
		return float64(v), true
	case Double:
		return float64(v), true
	}
	return 0, false
}

// compareNumbers orders numbers by value, NaN first, and finds all other values alike.
func compareNumbers(a, b Value) int {
	x, isNumber := numberOf(a)
	y, alsoNumber := numberOf(b)
	switch {
	case isNumber == alsoNumber:
		return cmp.Compare(x, y)
	case isNumber:
		return 1
	}
	return -1
}

// member is an entry or a field on its way out.
type member struct {
	name  string
	key   Value // of a map
	value Value
}

func (w *writer) collection(v Value) (err error) {
	var members []member
	var names jsontext.Names
	switch v := v.(type) {
	case List:
		_, err = w.items(v, false)
		return err
	case Set:
		return w.set(v)
	case Union:
		if v.Variant == variantKey {
			return errVariantName
		}
		return w.members([]member{{name: variantKey, value: String(v.Variant)}, {name: v.Variant, value: v.Value}})
	case Map:
		for _, e := range v {
			name, err := addKey(&names, e.Key)
			if err == nil && !w.canonical {
				name, err = formatPlain(e.Key, false)
			}
			if err != nil {
				return fault.In(name, err)
			}
			if e.Value != nil {
				members = append(members, member{name, e.Key, e.Value})
			}
		}
	case Object:
		for _, f := range v {
			if _, repeated := names.Add(f.Name); repeated {
				return fmt.Errorf("there are two fields %s", text.Quote(f.Name))
			}
			members = append(members, member{name: f.Name, value: f.Value})
		}
	}
	if w.canonical {
		slices.SortFunc(members, func(a, b member) int { return cmp.Or(compareNumbers(a.key, b.key), cmp.Compare(a.name, b.name)) })
	}
	return w.members(members)
}

func (w *writer) members(members []member) error {
	w.text("{")
	start := len(w.out)
	for _, m := range members {
		if m.value == nil && !w.canonical {
			continue
		}
		w.comma(len(w.out) - start)
		w.string(m.name)
		w.text(":")
		if err := cmp.Or(scalar.CheckText(m.name), w.value(m.value)); err != nil {
			return fault.In(m.name, err)
		}
	}
	w.text("}")
	return nil
}

// span is where an element has been written.
type span struct {
	value      Value
	start, end int
}

// items returns the spans only if they are to be sorted.
func (w *writer) items(items []Value, toSort bool) (spans []span, err error) {
	if toSort {
		spans = make([]span, 0, len(items))
	}
	w.text("[")
	for i, item := range items {
		w.comma(i)
		start := len(w.out)
		if err := w.value(item); err != nil {
			return nil, fault.Index(i, err)
		}
		if toSort {
			spans = append(spans, span{item, start, len(w.out)})
		}
	}
	w.text("]")
	return spans, nil
}

func (w *writer) set(set Set) error {
	first := len(w.out) + len("[")
	spans, err := w.items(set, w.canonical)
	if err != nil {
		return err
	}
	if i := w.sets.repeated(set); i >= 0 {
		return fault.Index(i, errRepeatedElement)
	}
	compare := func(a, b span) int {
		return cmp.Or(compareNumbers(a.value, b.value), bytes.Compare(w.out[a.start:a.end], w.out[b.start:b.end]))
	}
	if slices.IsSortedFunc(spans, compare) {
		return nil
	}
	slices.SortFunc(spans, compare)
	sorted := make([]byte, 0, len(w.out)-first)
	for _, s := range spans {
		sorted = append(append(sorted, w.out[s.start:s.end]...), ',')
	}
	copy(w.out[first:], sorted[:len(sorted)-1])
	return nil
}

func (w *writer) anyValue(v Any) error {
	lim := w.budget.Limits
	lim.DocumentBytes = len(v) + 1
	root, err := jsonwire.Read([]byte(v), lim)
	if err != nil {
		return fmt.Errorf("in this value of type any, %w", err)
	}
	return w.json(root)
}

// json writes strings in one spelling and numbers as they are, and in the canonical format sorts the members.
func (w *writer) json(n jsontext.Node) error {
	switch n.Kind() {
	case jsontext.String:
		w.string(n.Text())
		return nil
	case jsontext.Null, jsontext.Bool, jsontext.Number:
		w.text(n.Raw())
		return nil
	}
	if err := w.budget.Enter(); err != nil {
		return err
	}
	defer w.budget.Leave()
	members, raw := n.Members(), n.Raw()
	if w.canonical {
		slices.SortFunc(members, func(a, b jsontext.Member) int { return cmp.Compare(a.Name, b.Name) })
	}
	w.text(raw[:1])
	var err error
	for i, m := range members {
		w.comma(i)
		w.string(m.Name)
		w.text(":")
		err = cmp.Or(err, w.json(m.Value))
	}
	for i, element := range n.Elements() {
		w.comma(i)
		err = cmp.Or(err, w.json(element))
	}
	w.text(raw[len(raw)-1:])
	return err
}

// comma separates what comes next from what has come before, if there is any.
func (w *writer) comma(before int) {
	if before > 0 {
		w.text(",")
	}
}
