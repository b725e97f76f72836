package edn

import (
	"encoding/json"
	"fmt"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

// These are the values whose content encoding/json would drop or disguise. It writes the others well by itself.

// MarshalJSON writes an object whose names are the plain forms of the keys. It fails if two keys
// have the same name, and for a key that is nil, tagged or a collection.
func (v Map) MarshalJSON() ([]byte, error) { return toJSON(v, limits.Config{}) }

// MarshalJSON writes an array.
func (v Set) MarshalJSON() ([]byte, error) { return toJSON(v, limits.Config{}) }

// MarshalJSON writes a number with every digit.
func (v BigInt) MarshalJSON() ([]byte, error) { return toJSON(v, limits.Config{}) }

// MarshalJSON writes a number with every digit.
func (v Decimal) MarshalJSON() ([]byte, error) { return toJSON(v, limits.Config{}) }

// MarshalJSON writes a string of one character.
func (v Char) MarshalJSON() ([]byte, error) { return toJSON(v, limits.Config{}) }

// MarshalJSON writes a string in the form of RFC 3339.
func (v Inst) MarshalJSON() ([]byte, error) { return toJSON(v, limits.Config{}) }

// MarshalJSON writes a string in the 8-4-4-4-12 form.
func (v UUID) MarshalJSON() ([]byte, error) { return toJSON(v, limits.Config{}) }

func (format) ToJSON(v Value, lim limits.Config) ([]byte, error) { return toJSON(v, lim) }

func toJSON(v Value, lim limits.Config) ([]byte, error) {
	w := jsonWriter{budget: fault.NewBudget(lim)}
	if err := w.value(v); err != nil {
		return nil, fault.Of(err)
	}
	return w.out, nil
}

// jsonWriter writes a whole value in one pass. encoding/json would scan the text again at each level of nesting.
type jsonWriter struct {
	out    []byte
	budget fault.Budget
}

func (w *jsonWriter) text(s string) { w.out = append(w.out, s...) }

func (w *jsonWriter) value(v Value) error {
	if err := w.budget.Count(); err != nil {
		return err
	}
	switch v := v.(type) {
	case nil:
		w.text("null")
		return nil
	case List, Vector, Set, Map, Tagged:
		return w.nested(v)
	case Float:
		if !scalar.IsFinite(float64(v)) {
			return fmt.Errorf("JSON cannot hold %s", v)
		}
		w.out = scalar.AppendNumber(w.out, float64(v))
		return nil
	}
	plain, err := jsonPlain(v)
	switch v.(type) {
	case Bool, Int, BigInt, Decimal:
		w.text(plain)
	default:
		w.out = jsontext.AppendString(w.out, plain)
	}
	return err
}

// jsonPlain is FormatPlain without the rules that only EDN has, on the spelling of names and the length of numbers.
func jsonPlain(v Value) (string, error) {
	if name, ok := nameOf(v); ok {
		return name, scalar.CheckText(name)
	}
	if n, _ := (format{}).Number(v); n.Digits != "" {
		return n.Digits, nil
	}
	return FormatPlain(v)
}

func (w *jsonWriter) nested(v Value) error {
	if err := w.budget.Enter(); err != nil {
		return err
	}
	defer w.budget.Leave()
	switch v := v.(type) {
	case Map:
		return w.object(v)
	case Tagged:
		return w.tagged(v)
	}
	_, _, items, _ := parts(v)
	w.text("[")
	for i, item := range items {
		if i > 0 {
			w.text(",")
		}
		if err := w.value(item); err != nil {
			return fault.Index(i, err)
		}
	}
	w.text("]")
	return nil
}

func (w *jsonWriter) object(m Map) error {
	var names jsontext.Names
	w.text("{")
	for key, value := range m.All() {
		if err := w.member(key, value, &names); err != nil {
			return fault.In(step(key), err)
		}
	}
	w.text("}")
	return nil
}

func (w *jsonWriter) member(key, value Value, names *jsontext.Names) error {
	switch key.(type) {
	case nil, List, Vector, Set, Map, Tagged:
		return fmt.Errorf("JSON cannot hold %s as a key", KindOf(key).noun())
	}
	name, err := jsonPlain(key)
	if err != nil {
		return err
	}
	i, repeated := names.Add(name)
	if repeated {
		return fmt.Errorf("in JSON this key and an earlier one would both be %s", text.Quote(name))
	}
	if i > 0 {
		w.text(",")
	}
	w.out = jsontext.AppendString(w.out, name)
	w.text(":")
	return w.value(value)
}

// tagged writes the struct as encoding/json does when it meets one outside a map or a set.
func (w *jsonWriter) tagged(t Tagged) error {
	w.text(`{"Tag":` + jsontext.Quote(string(t.Tag)) + `,"Value":`)
	if err := w.value(t.Value); err != nil {
		return err
	}
	result, err := json.Marshal(t.Result)
	w.text(`,"Result":` + string(result) + "}")
	return err
}
