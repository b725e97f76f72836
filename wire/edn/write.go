package edn

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

// writer writes values on one line.
type writer struct {
	out     []byte
	budget  fault.Budget
	strict  bool
	lenient bool // a malformed scalar is written as well as it can be
	stop    int  // writing gives up with errFull once out is longer
}

var errFull = errors.New("no room")

func newWriter(dst []byte, o Options) *writer {
	return &writer{out: dst, budget: fault.NewBudget(o.Limits), strict: o.Strict, stop: math.MaxInt}
}

// show writes a value for people. Past the default limits it ends in an ellipsis.
func show(v Value) string {
	w := writer{budget: fault.NewBudget(limits.Config{}), lenient: true, stop: math.MaxInt}
	if w.value(v) != nil {
		w.text("…")
	}
	return string(w.out)
}

func (w *writer) text(s string) { w.out = append(w.out, s...) }

// parts returns the brackets and the items of a collection.
func parts(v Value) (opener, closer string, items []Value, ok bool) {
	switch v := v.(type) {
	case Vector:
		return "[", "]", v, true
	case List:
		return "(", ")", v, true
	case Map:
		return "{", "}", v.table.all(), true
	case Set:
		return "#{", "}", v.table.all(), true
	}
	return "", "", nil, false
}

func (w *writer) value(v Value) error {
	if len(w.out) > w.stop {
		return errFull
	}
	if err := w.budget.Count(); err != nil {
		return err
	}
	if t, ok := v.(Tagged); ok {
		return w.tagged(t)
	}
	if opener, closer, items, ok := parts(v); ok {
		return w.collection(opener, closer, items)
	}
	if err := w.scalar(v); !w.lenient {
		return err
	}
	return nil
}

func (w *writer) collection(opener, closer string, items []Value) error {
	if err := w.budget.Enter(); err != nil {
		return err
	}
	w.text(opener)
	isMap := opener == "{"
	for i, item := range items {
		if isMap && i > 0 && i%2 == 0 {
			w.text(",")
		}
		if i > 0 {
			w.text(" ")
		}
		switch err := w.value(item); {
		case err == nil:
		case w.lenient:
			return err // nobody asks for the place
		case isMap && i%2 == 0:
			return fault.Of(err).Err
		case isMap:
			return fault.In(step(items[i-1]), err)
		default:
			return fault.Index(i, err)
		}
	}
	w.text(closer)
	w.budget.Leave()
	return nil
}

func (w *writer) tagged(t Tagged) error {
	if !w.lenient {
		// A handler may give a built-in tag another meaning. Without one, it must read back.
		if _, err := (Options{}).ApplyTag(t.Tag, t.Value); err != nil && (t.Result == nil || !isBuiltIn(t.Tag)) {
			return err
		}
	}
	if err := w.budget.Enter(); err != nil {
		return err
	}
	defer w.budget.Leave()
	w.text("#" + string(t.Tag) + " ")
	return w.value(t.Value)
}

func (w *writer) scalar(v Value) error {
	switch v := v.(type) {
	case nil:
		w.text("nil")
	case Bool:
		w.out = strconv.AppendBool(w.out, bool(v))
	case Int:
		w.out = strconv.AppendInt(w.out, int64(v), 10)
	case Float:
		return w.float(float64(v))
	case BigInt:
		w.text(v.String())
		return scalar.CheckDigits(v.Digits(), w.budget.Limits.Digits)
	case Decimal:
		w.text(v.String())
		return scalar.CheckDigits(v.Digits(), w.budget.Limits.Digits)
	case String:
		w.string(string(v))
		return scalar.CheckText(string(v))
	case Char:
		return w.char(rune(v))
	case Symbol:
		w.text(string(v))
		return v.check()
	case Keyword:
		w.text(":")
		w.text(string(v))
		return v.check()
	case Inst:
		s, err := scalar.FormatDateTime(v.Time)
		w.text(`#inst "` + s + `"`)
		return err
	case UUID:
		w.text(`#uuid "` + scalar.FormatUUID(v) + `"`)
	default:
		return fmt.Errorf("a Go %T is not an EDN value", v)
	}
	return nil
}

func (w *writer) float(f float64) error {
	if scalar.IsFinite(f) {
		w.out = scalar.AppendFloat(w.out, f)
		return nil
	}
	if w.text(specials.Word(f)); w.strict {
		return notStrict(specials.Word(f))
	}
	return nil
}

func (w *writer) string(s string) {
	w.text(`"`)
	written := 0
	for i, r := range s {
		if i > w.stop {
			s = s[:i]
			break
		}
		if r >= ' ' && r < 0x7F && r != '"' && r != '\\' || r > 0x7F && !text.IsControl(r) {
			continue
		}
		w.text(s[written:i])
		if written = i + utf8.RuneLen(r); r < 0x7F && strings.ContainsRune("\t\r\n\\\"", r) {
			w.out = append(w.out, '\\', `trn\"`[strings.IndexRune("\t\r\n\\\"", r)])
		} else {
			w.out = fmt.Appendf(w.out, `\u%04x`, r)
		}
	}
	w.text(s[written:])
	w.text(`"`)
}

// char names only the four characters that the specification names.
func (w *writer) char(r rune) error {
	w.text(`\`)
	switch named := strings.IndexRune(namedChars[:4], r); {
	case !utf8.ValidRune(r):
		w.out = fmt.Appendf(w.out, "u%04x", r)
		return fmt.Errorf("%U is no character", r)
	case named >= 0:
		w.text(charNames[named])
	case r == ',', r <= 0xFFFF && !unicode.IsPrint(r):
		w.out = fmt.Appendf(w.out, "u%04x", r)
	default:
		w.out = utf8.AppendRune(w.out, r)
	}
	return nil
}
