package wireconv

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/hayson"
)

// warnOfHayson reports what the input has and its value v lacks, and an input in Haystack's older JSON.
func (c *converter) warnOfHayson(v hayson.Value) {
	if c.Warn == nil {
		return
	}
	root := c.inputJSON()
	if sign := signOfVersion3(root); sign.Exists() {
		c.warn(func() string {
			return placeOf(sign) + `: this looks like Haystack JSON version 3, but is read as Hayson (version 4), ` +
				`in which "m:" and "n:5 kW" are plain strings and a grid needs "_kind"`
		})
	}
	c.warnOfSkipped(root, v)
}

// warnOfSkipped walks JSON beside the value that it was read as.
func (c *converter) warnOfSkipped(n jsontext.Node, v hayson.Value) {
	switch v := v.(type) {
	case hayson.List:
		for i, element := range n.Elements() {
			c.warnOfSkipped(element, v[i])
		}
	case hayson.Dict:
		c.warnOfTags(n, v, "_kind")
	case hayson.Grid:
		c.warnOfMembers(n, string(hayson.KindGrid), "_kind", "meta", "cols", "rows")
		c.warnOfTags(n.Get("meta"), v.Meta, "_kind", "ver")
		for i, column := range n.Get("cols").Elements() {
			c.warnOfMembers(column, "column", "name", "meta")
			c.warnOfTags(column.Get("meta"), v.Cols[i].Meta, "_kind")
		}
		for i, row := range n.Get("rows").Elements() {
			c.warnOfTags(row, v.Rows[i], "_kind")
		}
	default:
		if n.Kind() == jsontext.Object {
			kind := hayson.KindOf(v)
			c.warnOfMembers(n, string(kind), scalarMembers(kind)...)
		}
	}
}

// warnOfTags reports the members of an object that are not in its dict, which has them in the same order.
// Those that belong to the encoding are no loss, and neither is null, which is the same as absent.
func (c *converter) warnOfTags(n jsontext.Node, dict hayson.Dict, encoding ...string) {
	for key, member := range n.Pairs() {
		switch name := key.Text(); {
		case len(dict) > 0 && dict[0].Name == name:
			c.warnOfSkipped(member, dict[0].Value)
			dict = dict[1:]
		case member.Kind() != jsontext.Null && !slices.Contains(encoding, name):
			c.warn(func() string {
				const rule = "a tag name is a small letter, then letters, digits and underscores"
				return fmt.Sprintf("%s: skipped the tag %s: %s", placeOf(member), text.Quote(name), rule)
			})
		}
	}
}

// warnOfMembers reports the members of an object other than the known ones.
func (c *converter) warnOfMembers(n jsontext.Node, subject string, known ...string) {
	for key, member := range n.Pairs() {
		if name := key.Text(); member.Kind() != jsontext.Null && !slices.Contains(known, name) {
			c.warn(func() string {
				return fmt.Sprintf("%s: skipped the member %s, which no %s has%s",
					placeOf(member), text.Quote(name), subject, text.Suggest(name, known))
			})
		}
	}
}

// scalarMembers lists the members of the object in which a kind of scalar is written.
func scalarMembers(kind hayson.Kind) []string {
	switch kind {
	case hayson.KindMarker, hayson.KindRemove, hayson.KindNA:
		return []string{"_kind"}
	case hayson.KindNumber:
		return []string{"_kind", "val", "unit"}
	case hayson.KindRef:
		return []string{"_kind", "val", "dis"}
	case hayson.KindDateTime:
		return []string{"_kind", "val", "tz"}
	case hayson.KindCoord:
		return []string{"_kind", "lat", "lng"}
	case hayson.KindXStr:
		return []string{"_kind", "type", "val"}
	}
	return []string{"_kind", "val"}
}

// version3Scalar matches the start of a string in which version 3 writes a typed value: a marker, remove,
// NA, number, ref, symbol, date, dateTime, time, coord, xstr, URI or string, each after a letter and a colon.
var version3Scalar = regexp.MustCompile(`^(?:[mz-]:$|n:(?:-?\d|-?INF$|NaN$)|[ry]:[\w:.~-]+(?: |$)|` +
	`[dt]:\d{4}-\d\d-\d\d|h:\d\d:\d\d|c:-?[\d.]+,-?\d|x:[A-Z]\w*:|u:[^\\\s]\S*$|s:[^\\])`)

// signOfVersion3 returns a value that shows a document to be Haystack JSON version 3, if there is one.
// That encoding never has _kind. Its grids have meta.ver and cols, and its scalars are strings with a prefix.
func signOfVersion3(root jsontext.Node) jsontext.Node {
	if hasKind(root) {
		return jsontext.Node{}
	}
	return findVersion3(root)
}

// hasKind reports whether any object in a value has the member _kind.
func hasKind(n jsontext.Node) bool {
	for _, element := range n.Elements() {
		if hasKind(element) {
			return true
		}
	}
	for key, member := range n.Pairs() {
		if key.Text() == "_kind" || hasKind(member) {
			return true
		}
	}
	return false
}

func findVersion3(n jsontext.Node) jsontext.Node {
	switch n.Kind() {
	case jsontext.String:
		if s := n.Text(); len(s) > 1 && s[1] == ':' && version3Scalar.MatchString(s) {
			return n
		}
	case jsontext.Array:
		for _, element := range n.Elements() {
			if sign := findVersion3(element); sign.Exists() {
				return sign
			}
		}
	case jsontext.Object:
		if n.Get("cols").Kind() == jsontext.Array && n.Get("meta").Get("ver").Exists() {
			return n
		}
		for _, member := range n.Pairs() {
			if sign := findVersion3(member); sign.Exists() {
				return sign
			}
		}
	}
	return jsontext.Node{}
}
