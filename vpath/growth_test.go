package vpath_test

import (
	"errors"
	"strconv"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

const many = 1000

// repeated joins many copies of s, with each one's number in place of @ and the next one's in place of +.
func repeated(s string) string {
	all := make([]string, many)
	for i := range all {
		all[i] = strings.NewReplacer("@", strconv.Itoa(i), "+", strconv.Itoa((i+1)%many)).Replace(s)
	}
	return strings.Join(all, ",")
}

// frugal returns a resolver that can afford work in proportion to many, but not to its square.
func frugal(t *testing.T, members string) *vpath.Resolver {
	doc := parse(t, `"includes":[`+repeated(`{"id":"r@","name":"n@","properties":{"a":@}}`)+`],`+members)
	return vpath.NewResolver(doc, vpath.Options{Limits: limits.Config{Elements: 30 * many, Results: 5 * many}})
}

func TestManyTemplatesOnManyResourcesStayLinear(t *testing.T) {
	const field = `"fields":[{"name":"a","mapsTo":"#/includes[].properties.a"}]`
	for _, forEach := range []string{"#/includes[]", "#/includes[name=n@]", "#/includes[@]", "#r@"} {
		r := frugal(t, `"templates":[`+repeated(`{"name":"t@","forEach":["`+forEach+`"],`+field+`}`)+`]`)
		for i := range many {
			resource := r.Top().Child("includes", i)
			found, err := r.Templates(t.Context(), resource, verbose.By("t"+strconv.Itoa(i)))
			if err != nil || len(found) != 1 {
				t.Fatalf("%s: found %d, %v", forEach, len(found), err)
			}
			if mapped, err := r.MapsTo(t.Context(), found[0].Child("fields", 0), resource); values(mapped.Matches) != strconv.Itoa(i) {
				t.Fatalf("%s: got %s, %v", forEach, values(mapped.Matches), err)
			}
		}
	}
}

func TestASelectorRanksTemplatesAcrossPaths(t *testing.T) {
	r := vpath.NewResolver(parse(t, `"id":"top","templates":[{"name":"x"},{"id":"x","forEach":["#","#top"]},{"name":"x","forEach":["#top"]}]`), vpath.Options{})
	if found, _ := r.Templates(t.Context(), r.Top(), verbose.By("x")); len(found) != 1 || found[0].Common().ID != "x" {
		t.Errorf("by id first: got %d", len(found))
	}
	if all, _ := r.Templates(t.Context(), r.Top(), verbose.Selector{}); len(all) != 3 || all[1].Common().ID != "x" {
		t.Errorf("each once, in order: got %d", len(all))
	}
}

func TestProductsThatNoIndexRemovesAreRefused(t *testing.T) {
	for members, want := range map[string]limits.Name{
		`"templates":[` + repeated(`{"forEach":["#/includes[k@=1]"]}`) + `]`:          limits.Elements,
		`"semantics":[` + repeated(`{"mapsTo":"#/includes[].properties.x@"}`) + `]`:   limits.Elements,
		`"semantics":[{"mapsTo":[` + repeated(`"#/includes[]"`) + `]}]`:               limits.Results,
		`"semantics":[` + repeated(`{"id":"s@","name":"s@","typesOf":["#s+"]}`) + `]`: limits.Results,
	} {
		r := frugal(t, members)
		_, templates := r.Templates(t.Context(), r.Top(), verbose.Selector{})
		_, semantics := r.Semantics(t.Context(), r.Top())
		if past, ok := errors.AsType[*limits.Error](errors.Join(templates, semantics)); !ok || past.Limit != want {
			t.Errorf("%.60s: got %v, %v", members, templates, semantics)
		}
	}
}

func TestAskingAgainSpendsNothing(t *testing.T) {
	r := frugal(t, `"typesOf":["#r1"],"semantics":[{"mapsTo":"#/includes[].properties.a"}]`)
	each := vpath.MustParse("#/includes[]")
	for range 10 * many {
		if _, err := r.Semantics(t.Context(), r.Top()); errors.Join(err, r.Check(each)) != nil {
			t.Fatal(err, r.Check(each))
		}
	}
}
