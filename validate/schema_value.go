package validate

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// decoder makes the Go values that gojsonschema works on. The library turns every number into
// a fraction, so the limit on digits holds for all of them, and the limit on elements for the whole.
type decoder struct {
	limits          limits.Config
	values, objects int
	// looksInto, if set, says by its key whether a value's content matters. Only its type does otherwise, and a number's never.
	looksInto func(key, value jsontext.Node) bool

	err   *limits.Error
	errAt jsontext.Node
}

func (d *decoder) decode(key, n jsontext.Node) any {
	kind := n.Kind()
	if d.values++; d.looksInto == nil && d.values > d.limits.Elements {
		d.fail(n, limits.Elements, d.limits.Elements)
	}
	deep := kind >= jsontext.Array && d.err == nil && (d.looksInto == nil || d.looksInto(key, n))
	switch kind {
	case jsontext.Object:
		d.objects++
		object := map[string]any{}
		for key, value := range n.Pairs() {
			if !deep || d.err != nil {
				break
			}
			object[key.Text()] = d.decode(key, value)
		}
		return object
	case jsontext.Array:
		array := []any{}
		for _, element := range n.Elements() {
			if !deep || d.err != nil {
				break
			}
			array = append(array, d.decode(key, element))
		}
		return array
	case jsontext.Number:
		if d.looksInto != nil {
			return json.Number("0")
		} else if !withinDigits(n.Raw(), d.limits.Digits) {
			d.fail(n, limits.Digits, d.limits.Digits)
		}
		return json.Number(n.Raw())
	case jsontext.String:
		return n.Text()
	case jsontext.Null:
		return nil
	}
	return n.Raw() == "true"
}

func (d *decoder) fail(at jsontext.Node, limit limits.Name, most int) {
	if d.err == nil {
		d.err, d.errAt = &limits.Error{Limit: limit, Max: int64(most)}, at
	}
}

// withinDigits counts the digits that a number has once its exponent is written out.
func withinDigits(number string, most int) bool {
	shift := 0
	if e := strings.IndexAny(number, "eE"); e >= 0 {
		var err error
		if shift, err = strconv.Atoi(strings.TrimLeft(number[e+1:], "+-")); err != nil {
			return false
		}
		number = number[:e]
	}
	return len(number)-strings.Count(number, "-")-strings.Count(number, ".") <= most-shift
}

// shapeOnly decodes just what the schema of Verbose looks at: no free-form JSON, and nothing inside a value of the wrong type.
func shapeOnly(faults []*verbose.ShapeError) *decoder {
	known, wrong := map[string]bool{"verbose": true}, map[int]bool{}
	for kind := verbose.KindResource; kind <= verbose.KindPrefix; kind++ {
		for _, member := range kind.Members() {
			known[member] = member != "properties" && member != "extend"
		}
	}
	for _, f := range faults {
		wrong[int(f.Offset)] = f.Pointer != ""
	}
	return &decoder{looksInto: func(key, value jsontext.Node) bool {
		return !key.Exists() || known[key.Text()] && !wrong[value.Start()]
	}}
}
