package eva

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"unicode/utf16"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

// writer writes values that EDN's writer has accepted, so it cannot fail.
type writer struct {
	out       []byte
	verbosity Verbosity
	reshape   bool
}

func (w *writer) text(s string)   { w.out = append(w.out, s...) }
func (w *writer) string(s string) { w.out = jsontext.AppendString(w.out, s) }

func (w *writer) comma(i int) {
	if i > 0 {
		w.text(",")
	}
}

// plain returns the text of a name, an instant or a UUID.
func plain(v edn.Value) string {
	switch v := v.(type) {
	case edn.String:
		return string(v)
	case edn.Symbol:
		return string(v)
	case edn.Keyword:
		return string(v)
	}
	s, _ := edn.FormatPlain(v)
	return s
}

// childrenOf yields what is directly inside a value: a map's keys and values in turn.
func childrenOf(v edn.Value) (iter.Seq[edn.Value], bool) {
	switch v := v.(type) {
	case edn.Vector:
		return slices.Values(v), true
	case edn.List:
		return slices.Values(v), true
	case edn.Set:
		return v.All(), true
	case edn.Tagged:
		return slices.Values([]edn.Value{v.Value}), true
	case edn.Map:
		return func(yield func(edn.Value) bool) {
			for key, value := range v.All() {
				if !yield(key) || !yield(value) {
					return
				}
			}
		}, true
	}
	return nil, false
}

// typeOf returns a value's type, and whether it has an implied and a short form.
func typeOf(v edn.Value) (typ string, optional bool) {
	switch v := v.(type) {
	case nil:
		return "nl", true
	case edn.Bool:
		return "bl", true
	case edn.String:
		return "st", true
	case edn.Vector:
		return "v", true
	case edn.Float:
		if scalar.IsFinite(float64(v)) {
			return "fl", true
		}
	case edn.Char:
		return "c", false
	case edn.Symbol:
		return "sy", false
	case edn.Keyword:
		return "kw", false
	case edn.Int:
		return "in", false
	case edn.List:
		return "l", false
	case edn.Map:
		return "m", false
	case edn.Set:
		return "s", false
	case edn.Tagged, edn.Inst, edn.UUID:
		return nested, false
	}
	return "edn", false // N, M, the infinities and NaN, for which Eva has no type
}

func (w *writer) value(v edn.Value) {
	var tag edn.Symbol
	switch t := v.(type) {
	case edn.Inst, edn.UUID:
		tag, v = edn.Symbol(edn.KindOf(v)), edn.String(plain(v))
	case edn.Tagged:
		if tag, v = t.Tag, t.Value; w.reshape {
			v = reshape(t, w.verbosity == Long)
		}
	}
	typ, optional := typeOf(v)
	optional = optional && tag == "" && w.verbosity != Long
	if optional && w.verbosity != Short {
		w.content(typ, v)
		return
	}
	w.text("{")
	if tag != "" {
		w.text(`"tag":`)
		w.string(string(tag))
		w.text(",")
	}
	if !optional && typ != nested {
		w.text(`"type":"` + typ + `",`)
	}
	w.text(`"value":`)
	w.content(typ, v)
	w.text("}")
}

func (w *writer) content(typ string, v edn.Value) {
	switch typ {
	case nested:
		w.value(v)
	case "nl":
		w.text("null")
	case "bl":
		w.out = strconv.AppendBool(w.out, bool(v.(edn.Bool)))
	case "in":
		w.out = strconv.AppendInt(w.out, int64(v.(edn.Int)), 10)
	case "fl":
		w.out = scalar.AppendFloat(w.out, float64(v.(edn.Float)))
	case "st", "sy", "kw":
		w.string(plain(v))
	case "c":
		w.char(rune(v.(edn.Char)))
	case "edn":
		w.string(v.String())
	case "m":
		w.entries(v.(edn.Map))
	default:
		children, _ := childrenOf(v)
		w.text("[")
		i := 0
		for child := range children {
			w.comma(i)
			w.value(child)
			i++
		}
		w.text("]")
	}
}

func (w *writer) entries(m edn.Map) {
	before, between, after := "[", ",", "]"
	if w.verbosity == Long {
		before, between, after = `{"key":`, `,"value":`, "}"
	}
	w.text("[")
	i := 0
	for key, value := range m.All() {
		w.comma(i)
		w.text(before)
		w.value(key)
		w.text(between)
		w.value(value)
		w.text(after)
		i++
	}
	w.text("]")
}

// char escapes what is not ASCII, as the specification asks.
func (w *writer) char(r rune) {
	if r < 0x7F {
		w.string(string(r))
		return
	}
	w.text(`"`)
	for _, unit := range utf16.AppendRune(nil, r) {
		w.out = fmt.Appendf(w.out, `\u%04x`, unit)
	}
	w.text(`"`)
}
