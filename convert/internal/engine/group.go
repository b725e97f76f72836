package engine

import (
	"iter"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// Groups gathers values under names, as a format does that lists links by their rel. The zero value is ready.
type Groups[T any] struct {
	names  jsontext.Names
	values [][]T // by the number of the name; it may be longer, from before Reset
}

// Add appends a value to the group of a name.
func (g *Groups[T]) Add(name string, value T) {
	i, known := g.names.Add(name)
	if i == len(g.values) {
		g.values = append(g.values, nil)
	}
	if !known {
		g.values[i] = g.values[i][:0]
	}
	g.values[i] = append(g.values[i], value)
}

// Drain yields the groups in the order in which they were begun. Then it forgets them, and keeps the memory.
func (g *Groups[T]) Drain() iter.Seq2[string, []T] {
	return func(yield func(string, []T) bool) {
		for i, name := range g.names.List() {
			if !yield(name, g.values[i]) {
				break
			}
		}
		g.names.Reset()
	}
}
