package hayson

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

type writer struct {
	out    []byte
	budget fault.Budget
	strict bool
}

func (w *writer) text(s string) { w.out = append(w.out, s...) }

func (w *writer) value(v Value) error {
	if err := cmp.Or(w.budget.Count(), checkScalar(v, w.strict)); err != nil {
		return err
	}
	switch v := v.(type) {
	case nil:
		w.text("null")
	case Bool:
		w.out = strconv.AppendBool(w.out, bool(v))
	case Str:
		w.out = jsontext.AppendString(w.out, string(v))
	case Dict:
		return w.dict(v, nil)
	case List:
		return w.nested(func() error { return w.array(len(v), func(i int) error { return w.value(v[i]) }) })
	case Grid:
		return w.nested(func() error { return w.grid(v) })
	case Number:
		if v.Unit != "" || !scalar.IsFinite(v.Val) {
			return w.object(v)
		}
		w.out = v.appendFinite(w.out)
	case Marker, Remove, NA, Ref, Symbol, Date, Time, DateTime, URI, Coord, XStr:
		return w.object(v)
	default:
		return fmt.Errorf("a Go %T is not a Haystack value", v)
	}
	return nil
}

func (w *writer) nested(write func() error) error {
	if err := w.budget.Enter(); err != nil {
		return err
	}
	defer w.budget.Leave()
	return write()
}

func (w *writer) array(n int, element func(i int) error) error {
	w.text("[")
	for i := range n {
		if i > 0 {
			w.text(",")
		}
		if err := element(i); err != nil {
			return fault.Index(i, err)
		}
	}
	w.text("]")
	return nil
}

// dict is given the names of the columns if it writes a row.
func (w *writer) dict(d Dict, columns *jsontext.Names) error {
	return w.nested(func() error {
		w.text("{")
		var names jsontext.Names
		for _, tag := range d {
			if tag.Value == nil {
				if err := checkTagName(tag.Name); err != nil {
					return fault.In(tag.Name, err)
				}
			} else if err := w.tag(tag, &names, columns); err != nil {
				return fault.In(tag.Name, err)
			}
		}
		w.text("}")
		return nil
	})
}

func (w *writer) tag(tag Tag, written, columns *jsontext.Names) error {
	if err := cmp.Or(checkTagName(tag.Name), checkColumn(tag.Name, columns)); err != nil {
		return err
	}
	i, repeated := written.Add(tag.Name)
	if repeated {
		return fmt.Errorf("there is already a tag %s", text.Quote(tag.Name))
	}
	if i > 0 {
		w.text(",")
	}
	w.text(`"` + tag.Name + `":`)
	return w.value(tag.Value)
}

func (w *writer) member(name, s string) {
	w.text(`,"` + name + `":`)
	w.out = jsontext.AppendString(w.out, s)
}

func (w *writer) optional(name, s string) {
	if s != "" {
		w.member(name, s)
	}
}

// object writes a scalar that has a _kind.
func (w *writer) object(v Value) (err error) {
	w.text(`{"_kind":"` + string(v.kind()) + `"`)
	switch v := v.(type) {
	case Number:
		if scalar.IsFinite(v.Val) {
			w.text(`,"val":`)
			w.out = v.appendFinite(w.out)
		} else {
			w.member("val", v.Digits())
		}
		w.optional("unit", v.Unit)
	case Ref:
		w.member("val", v.ID)
		w.optional("dis", v.Dis)
	case Symbol:
		w.member("val", string(v))
	case URI:
		w.member("val", string(v))
	case Date:
		w.member("val", v.String())
	case Time:
		w.member("val", v.String())
	case DateTime:
		var val string
		val, err = scalar.FormatDateTime(v.Time)
		w.member("val", val)
		w.optional("tz", v.writtenZone())
	case Coord:
		w.out = scalar.AppendNumber(append(w.out, `,"lat":`...), v.Lat)
		w.out = scalar.AppendNumber(append(w.out, `,"lng":`...), v.Lng)
	case XStr:
		w.member("type", v.Type)
		w.member("val", v.Val)
	}
	w.text("}")
	return err
}

// writtenZone leaves UTC out, unless the offset would then give another name.
func (t DateTime) writtenZone() string {
	if _, offset := t.Time.Zone(); offset == 0 && t.Zone() == "UTC" {
		return ""
	}
	return t.Zone()
}
