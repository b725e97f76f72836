package hayson

import (
	"errors"
	"fmt"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/jsonwire"
)

// GridOf makes a grid from a slice of structs, maps or dicts. It has a column for each
// tag that a row has, in the order in which they first appear.
func GridOf(rows any) (Grid, error) { return Options{}.GridOf(rows) }

// GridOf is the function [GridOf] with these options.
func (o Options) GridOf(rows any) (Grid, error) {
	v, err := o.ValueOf(rows)
	if err != nil {
		return Grid{}, err
	}
	g, err := gridOf(v)
	return g, fault.Wrap(err)
}

func gridOf(rows Value) (Grid, error) {
	list, ok := rows.(List)
	if !ok && rows != nil {
		return Grid{}, fmt.Errorf("the rows of a grid must be a slice, not %s", KindOf(rows).noun())
	}
	g := Grid{Rows: make([]Dict, len(list))}
	var columns jsontext.Names
	for i, v := range list {
		if g.Rows[i], ok = v.(Dict); !ok {
			return Grid{}, fault.Index(i, fmt.Errorf("a row must be a dict, not %s", KindOf(v).noun()))
		}
		for _, tag := range g.Rows[i] {
			if _, known := columns.Add(tag.Name); !known {
				g.Cols = append(g.Cols, Col{Name: tag.Name})
			}
		}
	}
	return g, nil
}

func addColumn(name string, columns *jsontext.Names) error {
	if _, repeated := columns.Add(name); repeated {
		return fmt.Errorf("there is already a column %s", text.Quote(name))
	}
	return checkTagName(name)
}

func (r *reader) grid(n jsontext.Node) (g Grid, err error) {
	if err := r.enter(n); err != nil {
		return g, err
	}
	defer r.budget.Leave()
	meta, cols, rows := n.Get("meta"), n.Get("cols"), n.Get("rows")
	if ver := meta.Get("ver"); !isAbsent(ver) && (ver.Kind() != jsontext.String || ver.Text() != "3.0" && ver.Text() != "2.0") {
		return g, jsonwire.Errorf(ver, `ver must be the string "3.0" or "2.0"`)
	}
	if g.Meta, err = r.meta(meta); err != nil {
		return g, err
	}
	g.Meta = slices.DeleteFunc(g.Meta, isVersion)
	for _, array := range [...]jsontext.Node{cols, rows} {
		if !isAbsent(array) && array.Kind() != jsontext.Array {
			return g, jsonwire.Want(array, jsontext.Array, "each of cols and rows")
		}
	}
	var columns jsontext.Names
	for _, element := range cols.Elements() {
		col, err := r.column(element, &columns)
		if err != nil {
			return g, err
		}
		g.Cols = append(g.Cols, col)
	}
	g.Rows = make([]Dict, jsonwire.Len(rows))
	for i, row := range rows.Elements() {
		if err := jsonwire.Want(row, jsontext.Object, "a row"); err != nil {
			return g, err
		}
		if g.Rows[i], err = r.tags(row, &columns); err != nil {
			return g, err
		}
	}
	return g, nil
}

func isVersion(tag Tag) bool { return tag.Name == "ver" }

func (r *reader) meta(n jsontext.Node) (Dict, error) {
	if isAbsent(n) {
		return nil, nil
	}
	if err := jsonwire.Want(n, jsontext.Object, "meta"); err != nil {
		return nil, err
	}
	return r.tags(n, nil)
}

func (r *reader) column(n jsontext.Node, columns *jsontext.Names) (col Col, err error) {
	o := object{Node: n, kind: "column", err: jsonwire.Want(n, jsontext.Object, "a column")}
	if col.Name = o.text("name"); o.err != nil {
		return col, o.err
	}
	if err := addColumn(col.Name, columns); err != nil {
		return col, jsonwire.At(n.Get("name"), err)
	}
	col.Meta, err = r.meta(n.Get("meta"))
	return col, err
}

func (w *writer) grid(g Grid) error {
	if slices.ContainsFunc(g.Meta, isVersion) {
		return fault.In("meta", fault.In("ver", errors.New("ver belongs to the encoding: leave it out")))
	}
	w.text(`{"_kind":"grid","meta":`)
	if err := w.dict(append(Dict{{"ver", Str("3.0")}}, g.Meta...), nil); err != nil {
		return fault.In("meta", err)
	}
	var columns jsontext.Names
	w.text(`,"cols":`)
	if err := w.array(len(g.Cols), func(i int) error { return w.column(g.Cols[i], &columns) }); err != nil {
		return fault.In("cols", err)
	}
	w.text(`,"rows":`)
	if err := w.array(len(g.Rows), func(i int) error { return w.dict(g.Rows[i], &columns) }); err != nil {
		return fault.In("rows", err)
	}
	w.text("}")
	return nil
}

func (w *writer) column(col Col, columns *jsontext.Names) error {
	if err := addColumn(col.Name, columns); err != nil {
		return fault.In("name", err)
	}
	w.text(`{"name":"` + col.Name + `"`)
	if slices.ContainsFunc(col.Meta, func(tag Tag) bool { return tag.Value != nil }) {
		w.text(`,"meta":`)
		if err := w.dict(col.Meta, nil); err != nil {
			return fault.In("meta", err)
		}
	}
	w.text("}")
	return nil
}

// isLevel leaves out what may be a grid's own structure.
func isLevel(o jsonwire.Opening) bool {
	return o.OuterKey != "cols" && (!o.IsArray || o.Key != "rows" && o.Key != "cols")
}
