package wireconv

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/conjure"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/hayson"
)

// The functions here say what Lossy writes in place of a value that the target cannot hold.

// nearest returns a plainer value: for a set a vector, for a tagged value what is inside, and for a scalar its text.
func nearest(v edn.Value) edn.Value {
	switch v := v.(type) {
	case edn.Set:
		return edn.Vector(slices.AppendSeq(make([]edn.Value, 0, v.Len()), v.All()))
	case edn.Tagged:
		return v.Value
	}
	return edn.String(scalarText(v))
}

// scalarText returns a scalar with no colon, backslash, tag or suffix. The infinities are spelled as in JavaScript.
func scalarText(v edn.Value) string {
	switch v := v.(type) {
	case nil:
		return "null"
	case edn.String:
		return string(v)
	case edn.Keyword:
		return string(v)
	case edn.Symbol:
		return string(v)
	case edn.Float:
		plain, _ := conjure.FormatPlain(conjure.Double(v)) // every double has a plain form
		return plain
	}
	if digits, isNumber := digitsOf(v); isNumber {
		return digits
	}
	plain, _ := edn.FormatPlain(v) // it fails only for a value that no reader gives
	return plain
}

// keyText returns the text that stands for a key of any kind. For a collection that is its EDN.
func (c *converter) keyText(key edn.Value) (string, error) {
	switch key := key.(type) {
	case edn.Tagged:
		return c.keyText(key.Value)
	case edn.List, edn.Vector, edn.Set, edn.Map:
		written, err := c.edn().Marshal(key)
		return string(written), err
	}
	return scalarText(key), nil
}

// claim adds the name of a key to those of its object, and refuses one that is taken.
func (c *converter) claim(name string, taken *jsontext.Names) error {
	if _, repeated := taken.Add(name); repeated {
		return fmt.Errorf("keys collide: in %s this key and an earlier one would both be %s", c.To, text.Quote(name))
	}
	return nil
}

// legalTagName makes a Haystack tag name of any text, and leaves a legal one as it is.
func legalTagName(name string) string {
	name = strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, name)
	switch {
	case name != "" && 'a' <= name[0] && name[0] <= 'z':
		return name
	case name != "" && 'A' <= name[0] && name[0] <= 'Z':
		return text.Lower(name[:1]) + name[1:]
	}
	return "v" + name
}

// nearestToHayson converts the kinds of Haystack value that no other format has.
func (c *converter) nearestToHayson(v hayson.Value) (edn.Value, error) {
	switch v := v.(type) {
	case hayson.Marker:
		return edn.Bool(true), nil
	case hayson.NA, hayson.Remove:
		return nil, nil
	case hayson.Ref:
		return edn.String(v.ID), nil
	case hayson.Symbol:
		return edn.String(v), nil
	case hayson.URI:
		return edn.String(v), nil
	case hayson.Date:
		return edn.String(v.String()), nil
	case hayson.Time:
		return edn.String(v.String()), nil
	case hayson.XStr:
		return edn.String(v.Val), nil
	case hayson.Coord:
		return edn.NewMap(edn.String("lat"), edn.Float(v.Lat), edn.String("lng"), edn.Float(v.Lng))
	case hayson.Grid:
		return c.rowsOf(v)
	}
	return nil, c.cannotHoldHayson(v)
}

// rowsOf converts a grid to its rows. It removes each flat row from the grid, so that a large one is not
// in memory twice. The others stay, since pointerInHayson looks for grids inside them.
func (c *converter) rowsOf(grid hayson.Grid) (edn.Value, error) {
	rows := make(edn.Vector, len(grid.Rows))
	for i, row := range grid.Rows {
		var err error
		if rows[i], err = c.fromHayson(row); err != nil {
			return nil, in("rows", in(strconv.Itoa(i), err))
		}
		if !slices.ContainsFunc(row, holdsCollection) {
			grid.Rows[i] = nil
		}
	}
	return rows, nil
}

func holdsCollection(tag hayson.Tag) bool {
	kind := hayson.KindOf(tag.Value)
	return kind == hayson.KindList || kind == hayson.KindDict || kind == hayson.KindGrid
}
