package validate

import "github.com/verbose-go/hypermedia/verbose"

// index sorts a document's items once, so that each rule goes over only those that it speaks of.
// Every list is in the order of the walk.
type index struct {
	places []*verbose.Place // all
	// rare leaves out the resources, and the links with an href and no embedAs, which make up most of a large document.
	rare    []*verbose.Place
	unknown []*verbose.Place // those that have unknown members
	ids     int
}

// indexOf takes the size of the text for a guess at the number of items.
func indexOf(doc *verbose.Document, size int) index {
	x := index{places: make([]*verbose.Place, 0, size/128), rare: make([]*verbose.Place, 0, 32)}
	for at := range doc.Walk() {
		x.places = append(x.places, at)
		switch item := at.Item().(type) {
		case *verbose.Resource:
		case *verbose.Link:
			if item.Href == "" || item.EmbedAs != "" {
				x.rare = append(x.rare, at)
			}
		default:
			x.rare = append(x.rare, at)
		}
		common := at.Common()
		if common.Unknown.Exists() {
			x.unknown = append(x.unknown, at)
		}
		if common.ID != "" {
			x.ids++
		}
	}
	return x
}

// eachText visits the rare items that have a member whose value is a string.
func (x *index) eachText(member string, visit func(at *verbose.Place, value string)) {
	for _, at := range x.rare {
		if n := verbose.NodeOf(at.Item()).Member(member); n.Exists() {
			visit(at, n.Text())
		}
	}
}

// eachHref visits the items whose href is not empty.
func (x *index) eachHref(visit func(at *verbose.Place, href string)) {
	for _, at := range x.places {
		var href string
		switch item := at.Item().(type) {
		case *verbose.Resource:
			href = item.Href
		case *verbose.Link:
			href = item.Href
		case *verbose.Query:
			href = item.Href
		case *verbose.Action:
			href = item.Href
		case *verbose.Prefix:
			href = item.Href
		}
		if href != "" {
			visit(at, href)
		}
	}
}

// eachWord visits each string of one list of every item, and remembers the last few of which visit
// said that they are sound wherever they stand. Documents repeat their rels and types without end.
func (x *index) eachWord(list func(*verbose.Place) []string, visit func(at *verbose.Place, i int, word string) (sound bool)) {
	var known [16]string
	for _, at := range x.places {
		for i, word := range list(at) {
			cell := &known[0]
			if word != "" {
				cell = &known[(len(word)+int(word[len(word)-1]))%len(known)]
			}
			if (word == "" || word != *cell) && visit(at, i, word) {
				*cell = word
			}
		}
	}
}

func typesOf(at *verbose.Place) []string { return at.Common().TypesOf }

func requestTypesOf(at *verbose.Place) []string {
	switch item := at.Item().(type) {
	case *verbose.Action:
		return item.RequestTypes
	case *verbose.TemplatedAction:
		return item.RequestTypes
	case *verbose.Template:
		return item.RequestTypes
	}
	return nil
}

func responseTypesOf(at *verbose.Place) []string {
	switch item := at.Item().(type) {
	case *verbose.Link:
		return item.ResponseTypes
	case *verbose.Query:
		return item.ResponseTypes
	case *verbose.Action:
		return item.ResponseTypes
	case *verbose.TemplatedLink:
		return item.ResponseTypes
	case *verbose.TemplatedAction:
		return item.ResponseTypes
	case *verbose.Template:
		return item.ResponseTypes
	}
	return nil
}
