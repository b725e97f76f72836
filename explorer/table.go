package explorer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// table is the includes, or the partials, of one kind.
type table struct {
	ID, Title  string
	Tags       []string
	Count      int
	Heading    string // of the column of titles
	Columns    []column
	MoreFields int // how many properties have no column
	Rows       []row
	Pager      *pager
	HasLinks   bool
}

type column struct {
	Name, Label string
	Numeric     bool
}

type row struct {
	link
	Picture *player
	Cells   []*value // nil where the include lacks the property
	Links   []link
	Forms   []formLink
	Copy    string // the page of the embedded copy
}

const (
	tablesPerPage = 10
	rowsPerPage   = 50
	mostColumns   = 16
)

// groupIncludes groups includes by their rels and types, and by their name unless that is one of a kind.
func groupIncludes(all []*transition.Transition) (groups [][]*transition.Transition) {
	includes := ofKind(all, verbose.KindResource)
	named := map[string]int{}
	for _, t := range includes {
		named[t.Common().Name]++
	}
	var keys jsontext.Names
	for _, t := range includes {
		member, _ := t.Member()
		parts := []string{member, strings.Join(t.Rels(), " "), strings.Join(t.Common().TypesOf, " "), ""}
		if name := t.Common().Name; named[name] > 1 {
			parts[3] = name
		}
		i, again := keys.Add(strings.Join(parts, "\n"))
		if !again {
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], t)
	}
	return groups
}

func (p *page) tablesOf(
	loc *locatedResource, resource *client.Resource, all []*transition.Transition, known labels, id string,
) (tables []*table, more *pager) {
	groups, more := paged(p, id+"includes", groupIncludes(all), tablesPerPage)
	for i, group := range groups {
		tables = append(tables, p.newTable(loc, resource, group, known, id+"table-"+strconv.Itoa(more.skipped()+i+1)))
	}
	return tables, more
}

func (p *page) newTable(
	loc *locatedResource, resource *client.Resource, group []*transition.Transition, known labels, id string,
) *table {
	first := group[0]
	member, _ := first.Member()
	t := &table{ID: id, Count: len(group), Tags: slices.Concat(p.rels(first.Place), p.shortList(first.Common().TypesOf))}
	if name := first.Common().Name; name == group[len(group)-1].Common().Name {
		t.Title = p.shorten(name, 200)
	}
	if t.Title == "" && len(t.Tags) > 0 {
		t.Title, t.Tags = t.Tags[0], t.Tags[1:]
	}
	t.Title = cmp.Or(t.Title, member)
	if member == "partials" {
		t.Tags = append(t.Tags, "partial")
	}
	group, t.Pager = paged(p, id, group, rowsPerPage)

	var names jsontext.Names
	for n, include := range group {
		r := p.newRow(loc, resource.At(resource.View().At(include.Place)), t.Pager.skipped()+n+1)
		p.addLabels(known, resource, include.Place)
		for name, v := range include.Contents().Properties.Members() {
			i, again := names.Add(name)
			if i >= mostColumns {
				continue
			} else if !again {
				t.Columns = append(t.Columns, column{Name: p.shorten(name, 200), Numeric: true})
			}
			pointer := include.Pointer() + "/properties/" + jsontext.EscapeToken(name)
			c := &t.Columns[i]
			c.Label = cmp.Or(c.Label, p.labelOf(known.of(pointer)))
			c.Numeric = c.Numeric && v.Kind() == verbose.Number
			r.Cells = append(r.Cells, make([]*value, max(i+1-len(r.Cells), 0))...)
			r.Cells[i] = p.cellOf(v)
		}
		t.Rows = append(t.Rows, r)
		t.HasLinks = t.HasLinks || r.Links != nil
	}
	for i := range t.Rows {
		r := &t.Rows[i]
		r.Cells = append(r.Cells, make([]*value, len(t.Columns)-len(r.Cells))...)
	}
	t.MoreFields = len(names.List()) - len(t.Columns)
	t.mergeTitleColumn()
	return t
}

// mergeTitleColumn drops a column that only repeats the titles of the rows, and gives its heading to those.
func (t *table) mergeTitleColumn() {
	t.Heading = "Resource"
	for i, c := range t.Columns {
		if !slices.ContainsFunc(t.Rows, func(r row) bool { return r.Cells[i] == nil || r.Cells[i].Text != r.Text }) {
			t.Heading, t.Columns = cmp.Or(c.Label, c.Name), slices.Delete(t.Columns, i, i+1)
			for n := range t.Rows {
				t.Rows[n].Cells = slices.Delete(t.Rows[n].Cells, i, i+1)
			}
			return
		}
	}
}

func (p *page) newRow(loc *locatedResource, resource *client.Resource, number int) row {
	at := resource.Place().Place
	opened, own := p.addressOfEmbedded(loc, resource), resource.URL()
	idOrName := p.shorten(cmp.Or(at.Common().ID, at.Common().Name), 200)
	title := cmp.Or(p.titleOf(at), p.display(own), idOrName, "#"+strconv.Itoa(number))
	r := row{link: link{Text: title, Href: opened.href()}}
	all, _ := resource.Transitions(p.ctx) // as for the resource, which reports the error
	forms := p.formsAmong(all)
	if opened[keyItem] != "" {
		r.Copy = opened.with(keyItem, "").href()
		// Only a template from outside makes the page matter to the item.
		if !slices.ContainsFunc(forms, func(kt keyedTransition) bool { return !kt.isOwn() }) {
			r.Href = p.linkTo("", own, "").Href
		}
	}
	r.Forms = p.formLinks(opened, forms, mostInCell)
	for _, t := range all {
		if picture, ok := p.playerOf(t); ok && picture.Kind == "image" && r.Picture == nil {
			r.Picture = &picture
			continue
		}
		leadsElsewhere := t.Kind() == verbose.KindLink && !t.HasRel("self") && !t.HasRel("collection")
		if leadsElsewhere && len(r.Links) < mostInCell {
			r.Links = append(r.Links, p.linkOf(resource, t))
		}
	}
	return r
}
