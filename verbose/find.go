package verbose

import (
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
)

// Selector picks items by id, name or link relation. An item must match every
// member that is set, so the zero Selector picks all.
type Selector struct {
	ID   string
	Name string
	Rel  string
	// Any is tried as an id, then as a name, then as a rel. The first way that matches anything is the one used.
	Any string
}

// By selects by id, or failing that by name, or failing that by rel.
func By(idNameOrRel string) Selector { return Selector{Any: idNameOrRel} }

// ByID selects by id.
func ByID(id string) Selector { return Selector{ID: id} }

// ByName selects by name.
func ByName(name string) Selector { return Selector{Name: name} }

// ByRel selects by link relation, as [Place.HasRel] compares them.
func ByRel(rel string) Selector { return Selector{Rel: rel} }

// String words the selector for a message.
func (s Selector) String() string {
	var parts []string
	for _, part := range [][2]string{{"", s.Any}, {"id ", s.ID}, {"name ", s.Name}, {"rel ", s.Rel}} {
		if part[1] != "" {
			parts = append(parts, part[0]+text.Quote(part[1]))
		}
	}
	if parts == nil {
		return "anything"
	}
	return strings.Join(parts, " with ")
}

// Filter returns the places that the selector picks, in their order.
func (s Selector) Filter(places []*Place) []*Place {
	var picked []*Place
	best := 1
	for _, p := range places {
		rank := s.rank(p)
		if rank > best {
			best, picked = rank, picked[:0]
		}
		if rank == best {
			picked = append(picked, p)
		}
	}
	return picked
}

// rank is 0 for no match, and higher for a way of matching that is tried earlier.
func (s Selector) rank(p *Place) int {
	c := p.Common()
	switch {
	case s.ID != "" && c.ID != s.ID, s.Name != "" && c.Name != s.Name, s.Rel != "" && !p.HasRel(s.Rel):
		return 0
	case s.Any == "", c.ID == s.Any:
		return 3
	case c.Name == s.Any:
		return 2
	case p.HasRel(s.Any):
		return 1
	}
	return 0
}

// Links returns the links of this resource that the selector picks.
func (p *Place) Links(s Selector) []*Link {
	var all []*Place
	for link := range p.Children("links") {
		all = append(all, link)
	}
	var links []*Link
	for _, link := range s.Filter(all) {
		links = append(links, link.item.(*Link))
	}
	return links
}

// Link returns the first link of this resource that the selector picks, or nil.
func (p *Place) Link(s Selector) *Link {
	if links := p.Links(s); links != nil {
		return links[0]
	}
	return nil
}

// Links returns the links of the root resource that the selector picks.
func (d *Document) Links(s Selector) []*Link { return d.Top().Links(s) }

// Link returns the first link of the root resource that the selector picks, or nil.
func (d *Document) Link(s Selector) *Link { return d.Top().Link(s) }

// Address returns the URI reference of a resource, link or query: its href, or else
// that of its self link, with the prefix expanded. It reports false if there is neither.
func (p *Place) Address() (string, bool) {
	if href, ok := p.Href(); ok {
		return href, true
	}
	for link := range p.Children("links") {
		if href, ok := link.Href(); ok && link.HasRel("self") {
			return href, true
		}
	}
	return "", false
}
