package collectionjson

import (
	"slices"
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// valueOf returns the value of a datum, which a registered extension puts under "array" or "object" if it is no scalar.
func valueOf(datum *jsontext.Map) jsontext.Node {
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
	values  []verbose.Value         // the first of each name
	repeats map[int][]verbose.Value // the others, by the number of the name
}

// add reports whether the name is new.
func (g *gathered) add(name string, value verbose.Value) bool {
	i, repeated := g.names.Add(name)
	if !repeated {
		g.values = append(g.values, value)
		return true
	}
	if g.repeats == nil {
		g.repeats = map[int][]verbose.Value{}
	}
	g.repeats[i] = append(g.repeats[i], value)
	return false
}

// reset forgets the values and keeps the memory.
func (g *gathered) reset() {
	g.names.Reset()
	g.values, g.repeats = g.values[:0], nil
}

func (g *gathered) each(yield func(name string, value verbose.Value) bool) {
	for i, name := range g.names.List() {
		value := g.values[i]
		if others := g.repeats[i]; others != nil {
			value = jsontext.ListOf(slices.Insert(others, 0, value)...)
		}
		if !yield(name, value) {
			return
		}
	}
}

// scatter is the reverse of gathering: the elements of a list of several scalars, or else the value alone.
func scatter(value verbose.Value) []verbose.Value {
	elements := slices.Collect(value.Elements())
	isContainer := func(v verbose.Value) bool { return v.Kind() >= verbose.Array }
	if len(elements) < 2 || slices.ContainsFunc(elements, isContainer) {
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

// datumKeys returns a function that gives the keys of the data of one item after another.
func datumKeys() func(index int, datum jsontext.Node) string {
	var names jsontext.Names
	var counts []int // by the number of the name
	return func(index int, datum jsontext.Node) string {
		if index == 0 {
			names.Reset()
			counts = counts[:0]
		}
		name := datum.Get("name").AsString()
		i, repeated := names.Add(name)
		if !repeated {
			counts = append(counts, 0)
		}
		counts[i]++
		return datumKey(name, counts[i]-1)
	}
}
