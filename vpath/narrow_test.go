package vpath_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// shop is a page with two orders and a customer. Each item's property n is its name.
const shop = `"name":"page","properties":{"n":"page"},"meta":{"properties":{"n":"meta"}},"includes":[
	{"name":"A","id":"first","rels":["order","open"],"properties":{"n":"A"},"links":[{"href":"/A"}],"includes":[
		{"name":"A1","rels":["line"],"properties":{"n":"A1"},"includes":[{"name":"A1x"}]},
		{"name":"A2","id":"second","rels":["line"],"properties":{"n":"A2"}},
		{"name":"At","rels":["tax"],"properties":{"n":"At"}}]},
	{"name":"B","rels":["order"],"properties":{"n":"B"},"links":[{"href":"/B"}],"includes":[
		{"name":"B1","rels":["line"],"includes":[{"name":"B1x"}]},
		{"name":"Bt","rels":["tax"],"properties":{"n":"Bt"}}]},
	{"name":"C","rels":["customer"],"properties":{"n":"C"}}]`

// mapEach returns "target:values" for each target of the root's template, in document order.
// A list is shown in brackets.
func mapEach(t *testing.T, members string, forEach, mapsTo []string) string {
	t.Helper()
	doc := parse(t, members)
	doc.Root.Templates = []*verbose.Template{{ForEach: forEach, Fields: []*verbose.Field{{MapsTo: mapsTo}}}}
	r := vpath.NewResolver(doc, vpath.Options{})
	var all []string
	for target := range r.Top().Walk() {
		templates, err := r.Templates(t.Context(), target, verbose.Selector{})
		if err != nil {
			t.Fatal(err)
		}
		for _, template := range templates {
			mapped, err := r.MapsTo(t.Context(), template.Child("fields", 0), target)
			if err != nil {
				t.Fatal(err)
			}
			shown := strings.NewReplacer(`"`, "", " ", ",").Replace(values(mapped.Matches))
			if mapped.List {
				shown = "[" + shown + "]"
			}
			all = append(all, target.Common().Name+":"+shown)
		}
	}
	return strings.Join(all, " ")
}

func TestMapsToIsNarrowedToTheTarget(t *testing.T) {
	const (
		orders = "#/includes[rel=order]"
		lines  = "#/includes[].includes[rel=line]"
	)
	// forEach and mapsTo are lists of paths, with spaces between them.
	for name, c := range map[string]struct{ forEach, mapsTo, want string }{
		"through the targets":          {orders, "#/includes[].properties.n", "A:A B:B"},
		"through other targets only":   {orders, "#/includes[rel=open].properties.n", "A:A B:"},
		"into what the target holds":   {orders, "#/includes[].includes[rel=line].name", "A:A1,A2 B:B1"},
		"past the targets":             {orders, "#/includes[rel=customer].properties.n", "A:C B:C"},
		"the root serves all":          {"# " + orders, "#/properties.n", "page:page A:page B:page"},
		"by id":                        {orders, "#first/properties.n", "A:A B:A"},
		"by a filter on id":            {orders, "#/includes[id=first].properties.n", "A:A B:A"},
		"by index":                     {orders, "#/includes[1].properties.n", "A:B B:B"},
		"by index, then a list":        {orders, "#/includes[0].includes[rel=line].name", "A:A1,A2 B:A1,A2"},
		"a cousin by id":               {lines, "#second/properties.n", "A1:A2 A2:A2 B1:A2"},
		"an ancestor by index":         {lines, "#/includes[1].properties.n", "A1:B A2:B B1:B"},
		"the own parent":               {lines, "#/includes[].properties.n", "A1:A A2:A B1:B"},
		"the own parent, by a filter":  {lines, orders + ".properties.n", "A1:A A2:A B1:B"},
		"only the parents of others":   {lines, "#/includes[rel=open].properties.n", "A1:A A2:A B1:"},
		"past the parents":             {lines, "#/includes[rel=customer].properties.n", "A1:C A2:C B1:C"},
		"the own parent's links":       {lines, "#/includes[].links[].href", "A1:/A A2:/A B1:/B"},
		"a sibling that is no target":  {lines, "#/includes[].includes[rel=tax].properties.n", "A1:At A2:At B1:Bt"},
		"a sibling by index":           {lines, "#/includes[].includes[0].name", "A1:A1 A2:A1 B1:B1"},
		"a named parent's targets":     {lines, "#first/includes[].name", "A1:A1 A2:A2 B1:"},
		"the own grandparent":          {lines + ".includes[]", "#/includes[].properties.n", "A1x:A B1x:B"},
		"the own parent, a level down": {lines + ".includes[]", "#/includes[].includes[].name", "A1x:A1 B1x:B1"},

		"the root and its items": {
			"# " + orders, "#/properties.n " + orders + ".properties.n", "page:page A:A B:B"},
		"two levels, and no fallback for a missing value": {
			orders + " " + lines, lines + ".properties.n #/includes[].properties.n", "A:A A1:A1 A2:A2 B:B B1:"},
		"a path for each named target": {
			"#first #/includes[1]", "#first/properties.n #/includes[1].properties.n", "A:A B:B"},
		"every path that reads the target": {
			orders, "#/includes[].name #/properties.n #/includes[].links[].href", "A:A,/A B:B,/B"},
		"all paths where none reads the target": {
			orders, "#/includes[rel=open].name #/properties.n #/meta.properties.n", "A:A B:page,meta"},
		"the root holds no item today": {
			"# #/partials[]", "#/properties.n #/partials[].properties.n", "page:page"},
		"the root holds no such item today": {
			"# #/includes[rel=gift]", "#/properties.n #/includes[rel=gift].properties.n", "page:page"},
		"the root holds no such grandchild today": {
			"# #/includes[].partials[]", "#/properties.n #/includes[].partials[].name", "page:page"},
		"no fallback for a missing link": {
			"#/includes[] #/includes[].includes[0]", "#/includes[].links[].href #/properties.n", "A:/A A1:/A,page B:/B B1:/B,page C:[]"},
		"all of a lone target is its own": {
			"#", "#/properties.n #first/properties.n #/includes[rel=customer].name", "page:page,A,C"},
	} {
		t.Run(name, func(t *testing.T) {
			if got := mapEach(t, shop, strings.Fields(c.forEach), strings.Fields(c.mapsTo)); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestAnEmptyListOfTheOwnAncestorStaysAList(t *testing.T) {
	const page = `"includes":[
		{"properties":{"tags":["a"]},"includes":[{"name":"x"}]},
		{"properties":{"tags":[]},"includes":[{"name":"y"}]},
		{"includes":[{"name":"z"}]}]`
	got := mapEach(t, page, []string{"#/includes[].includes[]"}, []string{"#/includes[].properties.tags[]"})
	if want := "x:[a] y:[] z:"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// The limits count a resolver's steps and results. These allow for work in proportion to many, not to its square.
func TestNarrowingStaysLinear(t *testing.T) {
	orders := `"includes":[` + repeated(`{"id":"r@","properties":{"a":@},"includes":[{"id":"l@","properties":{"b":@}}]}`) + `]`
	const fields = `"fields":[
		{"mapsTo":"#/includes[].properties.a"},
		{"mapsTo":["#/includes[].properties.a","#r0/properties.a","#/includes[].includes[].properties.b"]},
		{"mapsTo":"#/includes[7].properties.a"}]`
	for name, templates := range map[string]string{
		"one template for all": `{"forEach":["#/includes[].includes[]"],` + fields + `}`,
		"a template for each":  repeated(`{"forEach":["#l@"],` + fields + `}`),
	} {
		lim := limits.Config{Elements: 40 * many, Results: 5 * many}
		r := vpath.NewResolver(parse(t, orders+`,"templates":[`+templates+`]`), vpath.Options{Limits: lim})
		for i := range many {
			line := r.Top().Child("includes", i).Child("includes", 0)
			found, err := r.Templates(t.Context(), line, verbose.Selector{})
			if err != nil || len(found) != 1 {
				t.Fatalf("%s: found %d, %v", name, len(found), err)
			}
			for field, want := range []string{strconv.Itoa(i), strconv.Itoa(i), "7"} {
				mapped, err := r.MapsTo(t.Context(), found[0].Child("fields", field), line)
				if got := values(mapped.Matches); err != nil || got != want {
					t.Fatalf("%s, line %d, field %d: got %s (%v), want %s", name, i, field, got, err, want)
				}
			}
		}
	}
}
