package engine_test

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/convert/internal/engine"
	"github.com/verbose-go/hypermedia/convert/internal/enginetest"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func parse(t *testing.T, source string) *verbose.Document {
	t.Helper()
	doc, err := verbose.Parse([]byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func write(t *testing.T, format *engine.Format, doc *verbose.Document) (output string, lost []string) {
	t.Helper()
	data, losses, err := engine.Write(format, doc, convert.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, loss := range losses {
		lost = append(lost, loss.Pointer)
	}
	return string(data), lost
}

func equalJSON(a, b string) bool {
	x, _ := verbose.ParseValue([]byte(a))
	y, _ := verbose.ParseValue([]byte(b))
	return x.Exists() && x.Equal(y)
}

// The expected notes are those that docs/notes.md describes.
func TestNotesHoldWhatTheModelCannot(t *testing.T) {
	for source, want := range map[string]string{
		`{"at":"/1","see":[{"rel":"up","href":"/"}]}`:         ``,
		`{"at":"/1","colour":"red"}`:                          `{"cards":{"members":{"colour":"red"}}}`,
		`{"at":"/1","cards":[null,{}]}`:                       `{"cards":{"in":{"cards":{"strays":[[0,null]]}}}}`,
		`{"at":"/1","see":[{"rel":["up"],"href":"/"}]}`:       `{"cards":{"spelling":{"rel":["up",["up"]]}}}`,
		`{"at":"/1","see":[{"rel":["up","top"],"href":"/"}]}`: `{"cards":{"said":["rels/1"],"spelling":{"rel":["up",["up","top"]]}}}`,
	} {
		doc, err := engine.Read(cards(), []byte(source), convert.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for at := range doc.Walk() {
			got += at.Common().Extend.String()
		}
		if got != want {
			t.Errorf("%s has the notes %s, want %s", source, got, want)
		}
	}
}

func TestAFormatThatKnowsNothingOfNotesGivesItsSourceBack(t *testing.T) {
	r, read := rand.New(rand.NewPCG(5, 6)), 0
	original := testkit.ReadFile(t, "testdata/cards.json")
	for range 500 {
		source := testkit.Bend(r, original)
		doc, err := engine.Read(cards(), source, convert.Options{})
		if err != nil {
			continue
		}
		read++
		if back, lost := write(t, cards(), doc); !equalJSON(back, string(source)) || lost != nil {
			t.Fatalf("%s\ncomes back as %s\nwith the losses %v", source, back, lost)
		}
	}
	if read < 200 {
		t.Errorf("only %d of 500 were read", read)
	}
}

func TestShortcutsAgreeWithThePlainPath(t *testing.T) {
	enginetest.ShortcutsAgree(t, *cards(), "testdata/cards.json")
}

// keepsOnlyItems is a format that says of each item that it is written, and keeps none of its members.
func keepsOnlyItems(each func(w *engine.Writer, at *engine.Item)) *engine.Format {
	var visit func(w *engine.Writer, at *engine.Item)
	visit = func(w *engine.Writer, at *engine.Item) {
		at.Keep()
		each(w, at)
		for _, child := range at.Children() {
			visit(w, child)
		}
	}
	format := cards()
	format.Write = func(w *engine.Writer, root *engine.Item) {
		w.Open("", root)
		visit(w, root)
		w.Close()
	}
	return format
}

// fullItem returns the JSON of an item with every member that the model defines for its kind.
func fullItem(kind verbose.Kind, depth int) string {
	kinds := map[string]verbose.Kind{
		"options": verbose.KindOption, "prefixes": verbose.KindPrefix, "semantics": verbose.KindSemantic,
		"uriParams": verbose.KindField, "queryParams": verbose.KindField,
		"fields": verbose.KindField, "bodyParams": verbose.KindField,
		"links": verbose.KindLink, "queries": verbose.KindQuery, "actions": verbose.KindAction,
		"templatedLinks": verbose.KindTemplatedLink, "templatedActions": verbose.KindTemplatedAction,
		"templates": verbose.KindTemplate, "includes": verbose.KindResource, "partials": verbose.KindResource,
		"meta": verbose.KindResource, "errors": verbose.KindResource,
	}
	values := map[string]string{
		"rels": `["a"]`, "typesOf": `["b"]`, "requestTypes": `["c/d"]`, "responseTypes": `["e/f"]`, "method": `"PUT"`,
		"forEach": `["#"]`, "mapsTo": `["#/properties.a"]`, "properties": `{"a":1}`, "embedAs": `"text"`,
	}
	var members []string
	for _, name := range kind.Members() {
		inner, holdsItems := kinds[name]
		switch {
		case name == "version", name == "extend", holdsItems && depth == 0:
		case name == "meta", name == "errors":
			members = append(members, `"`+name+`":`+fullItem(inner, depth-1))
		case holdsItems:
			members = append(members, `"`+name+`":[`+fullItem(inner, depth-1)+"]")
		default:
			members = append(members, `"`+name+`":`+cmp.Or(values[name], `"x"`))
		}
	}
	return "{" + strings.Join(members, ",") + "}"
}

// The engine spells out the members of each kind for speed. The model's own list of them is the reference.
func TestEveryMemberThatIsNotKeptIsLost(t *testing.T) {
	doc := parse(t, `{"verbose":`+fullItem(verbose.KindResource, 3)+"}")
	var want []string
	for at := range doc.Walk() {
		for name, member := range verbose.NodeOf(at.Item()).Members() {
			if member.Item() == nil && member.Index(0).Item() == nil {
				want = append(want, at.Pointer()+"/"+name)
			}
		}
	}
	_, lost := write(t, keepsOnlyItems(func(*engine.Writer, *engine.Item) {}), doc)
	if !slices.Equal(lost, want) {
		missing := slices.DeleteFunc(slices.Clone(want), func(pointer string) bool { return slices.Contains(lost, pointer) })
		t.Errorf("%d losses, want %d; these are not among them: %v", len(lost), len(want), missing)
	}
}

func TestGettersChangeNoLoss(t *testing.T) {
	doc := parse(t, `{"verbose":`+fullItem(verbose.KindResource, 2)+"}")
	_, want := write(t, keepsOnlyItems(func(*engine.Writer, *engine.Item) {}), doc)
	_, lost := write(t, keepsOnlyItems(func(_ *engine.Writer, at *engine.Item) {
		_, _ = at.Address()
		_, _, _ = at.SelfLink(), at.IsReference(), at.AsIs()
		_, _, _ = at.Properties(), at.IsPartial(), at.Expand("x:y")
		_, _ = at.SplitItems(at.Embedded(), true)
		_, _, _ = at.Lists(), at.HasIdentity(), at.HasLinkage()
	}), doc)
	if !slices.Equal(lost, want) {
		t.Errorf("%d losses, want %d", len(lost), len(want))
	}
}

// An Item answers some questions without a verbose.Place, and a Transition some without package transition.
func TestItemsAndTransitionsAgreeWithTheModel(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	sample := testkit.ReadFile(t, "../../testdata/verbose.json")
	sources := []string{`{"verbose":` + fullItem(verbose.KindResource, 2) + "}"}
	for range 200 {
		sources = append(sources, string(testkit.Bend(r, sample)))
	}
	for _, source := range sources {
		doc, err := verbose.Parse([]byte(source))
		if err != nil || verbose.Upgrade(doc) != doc {
			continue
		}
		view := transition.NewView(doc, transition.Options{})
		places := map[verbose.Item]*verbose.Place{}
		for place := range view.Root().Walk() {
			places[place.Item()] = place
		}
		write(t, keepsOnlyItems(func(w *engine.Writer, at *engine.Item) {
			place := places[at.Model]
			if at.Pointer() != place.Pointer() || at.Expand("lib:x") != place.Expand("lib:x") {
				t.Fatalf("%s and %s differ in %s", at.Pointer(), place.Pointer(), source)
			}
			if at.Kind == verbose.KindResource {
				checkResource(t, w, at, view.At(place))
			}
		}), doc)
	}
}

func checkResource(t *testing.T, w *engine.Writer, at *engine.Item, resource *transition.Resource) {
	href, ok := at.Address()
	if wantHref, wantOK := resource.Address(); href != wantHref || ok != wantOK {
		t.Errorf("%s is at %q, want %q", at.Pointer(), href, wantHref)
	}
	all, _ := resource.Transitions(t.Context())
	for _, bound := range w.Bind(at, true) {
		for _, want := range all {
			same := bound.Method == want.Method && slices.Equal(bound.RequestTypes, want.RequestTypes)
			if want.Item() == bound.Item.Model && !same {
				t.Errorf("%s is bound as %+v, want %+v", want.Pointer(), bound, want)
			}
		}
	}
}

func TestAModelThatIsNoDocumentIsRefusedAtItsPlace(t *testing.T) {
	list, _ := verbose.ParseValue([]byte("[]"))
	loop := new(verbose.Resource)
	loop.Includes = []*verbose.Resource{loop}
	for pointer, contents := range map[string]verbose.Contents{
		"/verbose/links/1":          {Links: []*verbose.Link{{}, nil}},
		"/verbose/properties":       {Properties: list},
		"/verbose/meta/extend":      {Meta: &verbose.Resource{Common: verbose.Common{Extend: list}}},
		"/verbose/errors/includes/": {Errors: loop},
	} {
		_, _, err := engine.Write(cards(), &verbose.Document{Root: verbose.Resource{Contents: contents}}, convert.Options{})
		if shape, ok := errors.AsType[*verbose.ShapeError](err); !ok || !strings.HasPrefix(shape.Pointer, pointer) {
			t.Errorf("got %.200v, want an error at %s", err, pointer)
		}
	}
	if _, _, err := engine.Write(cards(), nil, convert.Options{}); err == nil {
		t.Error("a nil document was written")
	}
}

func TestTheLimitsOnTheOutputAreExact(t *testing.T) {
	for _, c := range []struct {
		source string
		depth  int
	}{
		{`{"data":{"a":[[[[1]]]]}}`, 6},
		{`{"cards":[{"cards":[{"at":"/"}]}]}`, 5},
		{`{"at":"/","noted":[[[[[[1]]]]]]}`, 7},
	} {
		doc, err := engine.Read(cards(), []byte(c.source), convert.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for want, lim := range map[limits.Name]limits.Config{
			"":                   {Depth: c.depth, DocumentBytes: len(c.source)},
			limits.Depth:         {Depth: c.depth - 1},
			limits.DocumentBytes: {DocumentBytes: len(c.source) - 1},
		} {
			_, _, err := engine.Write(cards(), doc, convert.Options{Limits: lim})
			past, _ := errors.AsType[*limits.Error](err)
			if want == "" && err != nil || want != "" && (past == nil || past.Limit != want) {
				t.Errorf("%s with %+v: %v", c.source, lim, err)
			}
		}
	}
}

func TestAnItemThatStandsTwiceIsLostAtEachPlace(t *testing.T) {
	link := &verbose.Link{Rels: []string{"up", "top"}, Href: "/"}
	doc := new(verbose.Document)
	doc.Root.Links = []*verbose.Link{link, link}
	_, lost := write(t, cards(), doc)
	if want := []string{"/verbose/links/0/rels/1", "/verbose/links/1/rels/1"}; !slices.Equal(lost, want) {
		t.Errorf("got %v, want %v", lost, want)
	}
}

// Notes are applied in the memory of the draft, which the result must never overtake.
func TestNotesOfAnySizeLeaveTheRestAlone(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for range 300 {
		var inner []string
		for i := range r.IntN(60) {
			noted := strings.Repeat("n", r.IntN(1<<r.IntN(12)))
			inner = append(inner, fmt.Sprintf(`{"at":"/%d","data":{"a":%d},"noted":%q}`, i, r.Int(), noted))
		}
		source := `{"at":"/","cards":[` + strings.Join(inner, ",") + `]}`
		doc, err := engine.Read(cards(), []byte(source), convert.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if back, _ := write(t, cards(), doc); back != source {
			t.Fatalf("%s\ncomes back as %s", source, back)
		}
	}
}
