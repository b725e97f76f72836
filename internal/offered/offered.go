// Package offered words what a resource offers, for the errors of transitions and of the client.
package offered

import (
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// Names returns all that some transitions can be picked by, once each: their names and rels, and then their ids.
func Names(places []*verbose.Place) []string {
	var names jsontext.Names
	names.Add("")
	for _, at := range places {
		names.Add(at.Common().Name)
		for _, rel := range at.Rels() {
			names.Add(rel)
		}
	}
	for _, at := range places {
		names.Add(at.Common().ID)
	}
	return names.List()[1:]
}
