package validate

import (
	"fmt"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/pathsyntax"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// index sorts a document's items once, so that each rule goes over only those that it speaks of.
// Every list is in the order of the walk.
type index struct {
	places []*verbose.Place // all
	// rare leaves out the resources, and the links with an href and no embedAs, which make up most of a large document.
	rare    []*verbose.Place
	unknown []*verbose.Place // those that have unknown members
	hrefs   []*verbose.Place // those whose href is more than a plain path, which no rule could fault
	// novel leaves out resources and links whose words earlier ones have had.
	novel []*verbose.Place
	ids   int
}

// indexOf takes the size of the text for a guess at the number of items.
func indexOf(doc *verbose.Document, size int) index {
	x := index{places: make([]*verbose.Place, 0, size/128), rare: make([]*verbose.Place, 0, 32), novel: make([]*verbose.Place, 0, 32)}
	var rels, types, mediaTypes recentWords
	for at := range doc.Walk() {
		var common *verbose.Common
		var href string
		rare, novel := false, true
		switch item := at.Item().(type) {
		case *verbose.Resource:
			common, href = &item.Common, item.Href
			novel = rels.add(item.Rels)+types.add(item.TypesOf) > 0
		case *verbose.Link:
			common, href, rare = &item.Common, item.Href, item.Href == "" || item.EmbedAs != ""
			novel = rels.add(item.Rels)+types.add(item.TypesOf)+mediaTypes.add(item.ResponseTypes) > 0
		default:
			common, href, rare = at.Common(), hrefOf(at), true
		}
		x.places = append(x.places, at)
		appendIf(&x.rare, at, rare)
		appendIf(&x.novel, at, novel)
		appendIf(&x.unknown, at, common.Unknown.Exists())
		appendIf(&x.hrefs, at, !isPlainPath(href))
		if common.ID != "" {
			x.ids++
		}
	}
	return x
}

func appendIf(list *[]*verbose.Place, at *verbose.Place, belongs bool) {
	if belongs {
		*list = append(*list, at)
	}
}

var inPlainPath = func() (table [256]bool) {
	for _, c := range []byte("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/") {
		table[c] = true
	}
	return table
}()

func isPlainPath(href string) bool {
	for i := range len(href) {
		if !inPlainPath[href[i]] {
			return false
		}
	}
	return true
}

// eachText visits the rare items that have a member whose value is a string.
func (x *index) eachText(member string, visit func(at *verbose.Place, value string)) {
	for _, at := range x.rare {
		if n := verbose.NodeOf(at.Item()).Member(member); n.Exists() {
			visit(at, n.Text())
		}
	}
}

// eachHref visits the items whose href is more than a plain path.
func (x *index) eachHref(visit func(at *verbose.Place, href string)) {
	for _, at := range x.hrefs {
		visit(at, hrefOf(at))
	}
}

// countPaths stops the checking if the document has more distinct paths than a resolver would remember.
func (p *Pass) countPaths() {
	var distinct jsontext.Names
	count := 0
	p.eachPath(func(at *verbose.Place, _ string, _ int, expr string) {
		if p.full {
			return
		}
		if _, repeated := distinct.Add(expr); !repeated {
			count += pathsyntax.Weight(expr)
		}
		if most := pathsyntax.MostWeight(p.limits); count > most {
			p.stopsAt(at, fmt.Errorf("in the document's paths: %w", &limits.Error{Limit: limits.Results, Max: int64(most)}))
		}
	})
}

func hrefOf(at *verbose.Place) string {
	switch item := at.Item().(type) {
	case *verbose.Resource:
		return item.Href
	case *verbose.Link:
		return item.Href
	case *verbose.Query:
		return item.Href
	case *verbose.Action:
		return item.Href
	case *verbose.Prefix:
		return item.Href
	}
	return ""
}
