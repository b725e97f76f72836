package explorer

import (
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/verbose"
)

// value is free-form JSON, ready to be drawn.
type value struct {
	link
	Class    string // its JSON type, or "json" for a container that is shown as text
	Members  []member
	Elements []*value
	More     int // how many members or elements are left out
}

type member struct {
	Name, Label, Description string
	Value                    *value
}

const (
	propertiesPerPage = 200
	mostInContainer   = 100
	deepestValue      = 5
	longestValue      = 5000
	longestCell       = 120
)

func (p *page) propertiesOf(object verbose.Value, pointer string, known labels, id string) (members []member, more *pager) {
	type property struct {
		name  string
		value verbose.Value
	}
	var all []property
	for name, v := range object.Members() {
		all = append(all, property{name, v})
	}
	all, more = paged(p, id, all, propertiesPerPage)
	for _, one := range all {
		members = append(members, p.memberOf(one.name, one.value, pointer, known, 0))
	}
	return members, more
}

func (p *page) memberOf(name string, v verbose.Value, parent string, known labels, depth int) member {
	pointer := parent + "/" + jsontext.EscapeToken(name)
	if len(pointer) > p.Limits.ExpressionBytes { // no path reaches it, and each value below would copy it
		pointer, known = "", nil
	}
	m := member{Name: p.shorten(name, 200), Value: p.valueOf(v, pointer, known, depth)}
	if semantic := known.of(pointer); semantic != nil {
		m.Label, m.Description = p.labelOf(semantic), p.shorten(semantic.Description, 1000)
	}
	return m
}

func (p *page) valueOf(v verbose.Value, pointer string, known labels, depth int) *value {
	p.budget--
	if p.budget < 0 {
		return p.cellOf(v)
	} else if v.Kind() < verbose.Array || depth == deepestValue || len(v.String()) == len("[]") {
		drawn := p.textOf(v, longestValue)
		p.budget -= len(drawn.Text) / longestCell
		return drawn
	}
	drawn := &value{Class: v.Kind().String()}
	for name, inner := range v.Members() {
		if len(drawn.Members) == mostInContainer || p.budget < 0 {
			drawn.More++
		} else {
			drawn.Members = append(drawn.Members, p.memberOf(name, inner, pointer, known, depth+1))
		}
	}
	for inner := range v.Elements() {
		if i := len(drawn.Elements); i == mostInContainer || p.budget < 0 {
			drawn.More++
		} else {
			drawn.Elements = append(drawn.Elements, p.valueOf(inner, pointer+"/"+strconv.Itoa(i), known, depth+1))
		}
	}
	return drawn
}

func (p *page) cellOf(v verbose.Value) *value { return p.textOf(v, longestCell) }

// textOf draws a value on one line. A string that is an http or https URL, and nothing else, is a link.
func (p *page) textOf(v verbose.Value, most int) *value {
	whole := v.Text()
	drawn := &value{link: link{Text: p.shorten(whole, most)}, Class: v.Kind().String()}
	switch {
	case v.Kind() >= verbose.Array:
		drawn.Class = "json"
	case v.Kind() != verbose.String || len(whole) > longestValue:
	case !strings.ContainsAny(whole, " \t\r\n") && origin.Of(whole) != "":
		drawn.link = p.linkTo(drawn.Text, whole, "")
	}
	return drawn
}
