package server

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/internal/uri"
)

// Page is the part of a collection that a request asks for.
type Page struct {
	// Number counts from 1. Count is the number of pages, which is 1 for an empty collection.
	Number, Count int
	// Start and End bound the page's items, as in items[Start:End]. Past the last page there are none.
	Start, End int
	// Href is the page's own address.
	Href string
	// Links lead to the first, prev, next and last pages, as far as there are such. They keep the rest of the query.
	Links []builder.Transition
}

const pageParameter = "page"

// Paginate reads the query parameter "page", for a collection of total items with size on each page.
// A value that is not a whole number from 1 up is a 422 [*Error].
func Paginate(r *http.Request, total, size int) (Page, error) {
	if total < 0 || size < 1 {
		return Page{}, fmt.Errorf("cannot make pages of %d out of %d items", size, total)
	}
	asked := struct {
		Page int `json:"page"`
	}{1}
	if r.URL.RawQuery != "" {
		if err := settingsOf(r).pages.decode(r, &asked); err != nil {
			return Page{}, err
		}
	}
	p := Page{Number: asked.Page, Count: max(total-1, 0)/size + 1, Start: total, End: total}
	if p.Number <= p.Count {
		p.Start = (p.Number - 1) * size
		p.End = p.Start + min(size, total-p.Start)
	}
	href := func(number int) string {
		if number == 1 {
			return HrefWith(r, pageParameter, "")
		}
		return HrefWith(r, pageParameter, strconv.Itoa(number))
	}
	link := func(rel, label string, number int) {
		p.Links = append(p.Links, builder.Link(rel, href(number)).Label(label))
	}
	if p.Href = href(p.Number); p.Number > 1 {
		link("first", "First", 1)
		link("prev", "Previous", min(p.Number-1, p.Count))
	}
	if p.Number < p.Count {
		link("next", "Next", p.Number+1)
		link("last", "Last", p.Count)
	}
	return p, nil
}

func pageQuery() builder.Transition {
	return builder.Query("", "", builder.Number(pageParameter).Min(1))
}

// HrefWith returns a link to the request's own address with one query parameter set, or removed if value is "".
// It serves for paging by cursor, and for links that sort or filter.
func HrefWith(r *http.Request, name, value string) string {
	path, query := settingsOf(r).target(r)
	if strings.HasPrefix(path, "//") {
		path = "/." + path // or it would name another host
	}
	pairs := slices.DeleteFunc(strings.Split(query, "&"), func(pair string) bool {
		return pair == "" || uri.ParameterName(pair) == name
	})
	if value != "" {
		pairs = append(pairs, uri.Escape(name)+"="+uri.Escape(value))
	}
	if len(pairs) == 0 {
		return path
	}
	return path + "?" + strings.Join(pairs, "&")
}
