package builder_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	b "github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/verbose"
)

func built(t *testing.T, r *b.Resource) string {
	t.Helper()
	doc, err := r.Build()
	if err != nil {
		t.Fatal(err)
	}
	data, err := verbose.Marshal(doc)
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimSuffix(strings.TrimPrefix(string(data), `{"verbose":{"version":"0.4",`), "}}")
}

func TestBuilds(t *testing.T) {
	inner, err := b.At("/in").Describe(b.Typed("a").MapsTo("#/properties.a", "#x")).Add(b.Template("t", "PUT").ForEach("#")).Build()
	if err != nil {
		t.Fatal(err)
	}
	for want, r := range map[string]*b.Resource{
		`"templatedActions":[{"name":"e","hreft":"/a","method":"PATCH"}]`:                                                             b.New().Add(b.Action("e", "PATCH", "/a")),
		`"queries":[{"rels":["search"],"queryParams":[{"name":"n","typesOf":["number"],"defaultValue":"5"}]}]`:                        b.New().Add(b.Query("search", "", b.Typed("n").Default(5))),
		`"actions":[{"name":"u","method":"POST","requestTypes":["multipart/form-data"],"bodyParams":[{"name":"f","format":"file"}]}]`: b.New().Add(b.Action("u", "POST", "", b.File("f"))),
		`"links":[{"rels":["up"],"href":"/","properties":{"n":9007199254740993}}]`:                                                    b.New().Add(b.Link("up", "/").Carrying(b.New().Property("n", int64(9007199254740993)))),
		`"includes":[{"includes":[{"rels":["item"],"href":"/in","semantics":[{"name":"a","mapsTo":["#/includes[0].includes[0].properties.a","#x"]}],` +
			`"templates":[{"name":"t","forEach":["#/includes[0].includes[0]"],"method":"PUT"}]}]}]`: b.New().Include("", b.New().Embed("item", inner)),
	} {
		if got := built(t, r); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
	if got := inner.Root.Templates[0].ForEach[0]; got != "#" {
		t.Errorf("embedding changed the source's path to %s", got)
	}
}

func TestADeclarationIsAValue(t *testing.T) {
	base := b.Action("a", "POST", "/a", b.Text("x").Min(1)).Rel("r")
	before := built(t, b.New().Add(base))
	built(t, b.New().Add(base.Rel("s").Title("t").Fields(b.Text("y")).At("/b")))
	item, _ := base.Build()
	item.(*verbose.Action).Rels[0] = "changed"
	if after := built(t, b.New().Add(base)); after != before {
		t.Errorf("got %s, was %s", after, before)
	}
}

func TestEveryMistakeHasItsPlace(t *testing.T) {
	r := b.New().ID("a").Properties([]int{1}).Add(
		b.Link("x", "/{a}").ForEach("#"),
		b.Action("a", "GET", "/a", b.Text("p").Pattern("("), b.Text("p")),
		b.TemplatedLink("x", "/{a"),
		b.Template("t", "PSOT").ForEach("#/includes["),
	)
	r.Include("", b.New().ID("a"), r)
	_, err := r.Build()
	all, _ := errors.AsType[*b.Error](err)
	if all == nil {
		t.Fatalf("got %v", err)
	}
	var got []string
	for _, m := range all.Mistakes {
		got = append(got, strings.TrimPrefix(m.Pointer, "/verbose/"))
	}
	for _, want := range []string{
		"properties", "links/0/forEach", "links/0/href", "actions/0/method", "actions/0/bodyParams/0/extend/pattern",
		"actions/0/bodyParams/1/name", "templatedLinks/0/hreft", "templates/0/forEach/0", "templates/0/method", "includes/0/id", "includes/1",
	} {
		if !slices.Contains(got, want) {
			t.Errorf("no mistake at %s in:\n%v", want, err)
		}
	}
}

func TestDepthLimit(t *testing.T) {
	for depth, fits := range map[int]bool{256: true, 257: false} {
		r := b.New()
		for range depth - 2 {
			r = b.New().Meta(r)
		}
		if _, err := r.Build(); fits && err != nil || !fits && !errors.As(err, new(*limits.Error)) {
			t.Errorf("at depth %d: %v", depth, err)
		}
	}
}

func anyResource(t *rapid.T, depth int) *b.Resource {
	text := func() string { return rapid.String().Draw(t, "text") }
	value := func() any {
		return rapid.SampledFrom([]any{"", "<é\n>", 1.5, true, nil, []int{1}, map[string]int{"a": 1}}).Draw(t, "value")
	}
	r := b.At("/r").Title(text()).Property(text(), value()).Extend(text(), value()).Prefix("p", "https://example.com/")
	for i := range rapid.IntRange(0, 4).Draw(t, "transitions") {
		f := b.Typed(fmt.Sprint("f", i)).Label(text()).Default(value()).Fixed(value()).Options(b.Option(text(), i))
		method := rapid.SampledFrom([]string{"POST", "PUT", "DELETE", "PATCH", "PURGE"}).Draw(t, "method")
		r.Describe(f).Add(rapid.SampledFrom([]b.Transition{
			b.Link("next", "/é").EmbedAs("image"), b.Query("search", "/s", f), b.Action(text(), method, "/a", f),
			b.TemplatedLink("item", "/{x}"), b.TemplatedAction("t", method, "/{x}", f), b.Template("t", method, f).ForEach("#"),
		}).Draw(t, "transition").Description(text()))
	}
	if depth > 0 && rapid.Bool().Draw(t, "nests") {
		r.Include("item", anyResource(t, depth-1)).Partial("", anyResource(t, depth-1)).Errors(anyResource(t, 0))
	}
	return r
}

func TestWhatIsBuiltIsValidAndSurvives(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		doc, err := anyResource(t, 2).Build()
		if err != nil {
			t.Fatal(err)
		}
		data, _ := verbose.Marshal(doc)
		if findings := validate.Schema(data); len(findings) > 0 {
			t.Fatalf("%v in %s", findings, data)
		}
		read, err := verbose.Parse(data)
		if again, _ := verbose.Marshal(read); err != nil || string(again) != string(data) {
			t.Fatalf("%s became %s (%v)", data, again, err)
		}
	})
}

func TestLinksKeepTheirOrderAndListsTheirs(t *testing.T) {
	r := b.New().Link("a", "/1").Add(b.Link("b", "/2").Rel("c", "b").Type("t").Type("u"), b.Link("c", "/3").Returns("a/b")).Link("d", "/4")
	want := `"links":[{"rels":["a"],"href":"/1"},{"rels":["c","b"],"typesOf":["t","u"],"href":"/2"},` +
		`{"rels":["c"],"href":"/3","responseTypes":["a/b"]},{"rels":["d"],"href":"/4"}]`
	if got := built(t, r); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestATakenIDNamesTheFirstHolder(t *testing.T) {
	_, err := b.New().Add(b.Link("a", "/").ID("x")).Include("", b.New().ID("x")).Build()
	if want := `at /verbose/includes/0/id: the id "x" is taken by /verbose/links/0`; err == nil || err.Error() != want {
		t.Errorf("got %v", err)
	}
}

func TestWhatNeverEndsMeetsALimit(t *testing.T) {
	loop := new(verbose.Document)
	loop.Root.Includes = []*verbose.Resource{&loop.Root, &loop.Root}
	doubling := b.New().Link("self", "/")
	for range 60 {
		doubling = b.New().Include("", doubling, doubling)
	}
	for _, r := range []*b.Resource{b.New().Embed("", loop), doubling} {
		for _, lim := range []limits.Config{{Items: 1000}, {Items: 1000, Depth: 5000}} {
			if _, err := (b.Options{Limits: lim}).Build(r); !errors.As(err, new(*limits.Error)) {
				t.Errorf("got %v", err)
			}
		}
	}
}

// Each order costs its builder, its links and its properties. The model comes in blocks.
func TestAllocationsForEachInclude(t *testing.T) {
	orders := workload.Orders(1000, 1)
	testkit.AllocatesAtMost(t, 3*len(orders)+100, func() {
		page := b.At("/orders")
		for i := range orders {
			page.Include("item", b.At("/orders/1").Rel("order").Type("Order").Properties(&orders[i]).
				Add(b.Link("customer", "/customers/1").Label("Customer"), b.Link("invoice", "/invoices/1").Returns("application/pdf")))
		}
		if _, err := page.Build(); err != nil {
			t.Error(err)
		}
	})
}
