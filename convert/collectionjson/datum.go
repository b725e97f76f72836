package collectionjson

import (
	"slices"
	"strconv"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// valueOf returns the value of a datum, which a registered extension puts under "array" or "object" if it is no scalar.
func valueOf(datum jsontext.Node) jsontext.Node {
	for _, name := range []string{"value", "array", "object"} {
		if value := datum.Get(name); value.Exists() {
			return value
		}
	}
	return jsontext.Node{}
}

// memberFor returns the member of a datum that can hold a value.
func memberFor(value verbose.Value) string {
	if value.Kind() >= verbose.Array {
		return value.Kind().String()
	}
	return "value"
}

// gathered is the values of some data. As in an HTML form, a repeated name is a list.
type gathered struct {
	names   jsontext.Names
	values  [][]verbose.Value
	repeats bool
}

// add reports whether the name is new.
func (g *gathered) add(name string, value verbose.Value) bool {
	i, repeated := g.names.Add(name)
	if g.repeats = g.repeats || repeated; !repeated {
		g.values = append(g.values, nil)
	}
	g.values[i] = append(g.values[i], value)
	return !repeated
}

func (g *gathered) each(yield func(name string, value verbose.Value) bool) {
	for i, name := range g.names.List() {
		value := g.values[i][0]
		if len(g.values[i]) > 1 {
			value = foreign.ListOf(g.values[i])
		}
		if !yield(name, value) {
			return
		}
	}
}

// scatter is the reverse of gathering: the elements of a list of several scalars, or else the value alone.
func scatter(value verbose.Value) []verbose.Value {
	elements := slices.Collect(value.Elements())
	if len(elements) < 2 || slices.ContainsFunc(elements, func(v verbose.Value) bool { return v.Kind() >= verbose.Array }) {
		return []verbose.Value{value}
	}
	return elements
}

// datumKey tells a datum from the others of its item, by its name and by how many before it have that.
func datumKey(name string, before int) string {
	if before == 0 {
		return name
	}
	return name + "\n" + strconv.Itoa(before)
}

// datumKeys gives the keys of the data of a source, in turn.
func datumKeys() func(datum jsontext.Node) string {
	before := map[string]int{}
	return func(datum jsontext.Node) string {
		name := foreign.Text(datum, "name")
		before[name]++
		return datumKey(name, before[name]-1)
	}
}
