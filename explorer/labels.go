package explorer

import (
	"cmp"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// labels holds the semantics of values, by their JSON Pointers.
type labels map[string]*verbose.Semantic

// of returns the semantic of a value or, for an array, of its elements.
func (l labels) of(pointer string) *verbose.Semantic { return cmp.Or(l[pointer], l[pointer+"/0"]) }

// labelsOf returns what describes a resource's values: its own semantics, those of its types, and those
// of the resources around it. For a resource with no properties, such as a profile, unused are those that describe nothing.
func (p *page) labelsOf(resource *client.Resource) (all labels, unused []*verbose.Semantic) {
	all = labels{}
	at := resource.Place().Place
	unused = p.addLabels(all, resource, at)
	if at.Contents() == nil || at.Contents().Properties.Exists() {
		unused = nil
	}
	for at = at.Parent(); at != nil; at = at.Parent() {
		p.addLabels(all, resource, at)
	}
	return all, unused
}

// addLabels adds the semantics of a place in a resource's document, and returns those that describe nothing.
func (p *page) addLabels(known labels, in *client.Resource, at *verbose.Place) (unused []*verbose.Semantic) {
	const missing = "Some labels are missing"
	if p.labelled > p.Limits.Results {
		return nil
	}
	meanings, err := in.View().Paths().Semantics(p.ctx, at)
	p.warn(missing, err)
	for _, meaning := range meanings {
		p.labelled += max(len(meaning.Matches), 1)
		if p.labelled > p.Limits.Results {
			p.warn(missing, &limits.Error{Limit: limits.Results, Max: int64(p.Limits.Results)})
			break
		} else if len(meaning.Matches) == 0 {
			unused = append(unused, meaning.Semantic)
		}
		for _, match := range meaning.Matches {
			if pointer := match.Pointer(); known[pointer] == nil {
				known[pointer] = meaning.Semantic
			}
		}
	}
	return unused
}

func (p *page) labelOf(s *verbose.Semantic) string {
	if s == nil {
		return ""
	}
	return p.shorten(cmp.Or(s.Label, s.Title), 200)
}
