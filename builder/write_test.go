package builder_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	b "github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// maker makes random resources, of which about a third have a mistake.
type maker struct {
	*rand.Rand
	shared  []b.Transition // used again and again, as a server's forms are
	carried *b.Resource
}

func (m *maker) pick(from ...string) string { return from[m.IntN(len(from))] }

// rarely returns one of some faulty texts now and then, and otherwise the sound one.
func (m *maker) rarely(sound string, faulty ...string) string {
	if m.IntN(40) == 0 {
		return m.pick(faulty...)
	}
	return sound
}

func (m *maker) text() string { return m.pick("", "a", "Größe", `"href":"/"`, "x\n\xff", "[", "/") }

func (m *maker) rel() string { return m.rarely(m.pick("item", "next", "self", "p:é"), "", "a b") }

func (m *maker) href() string {
	return m.rarely(m.pick("/", "/a/1", "https://example.com/é?x=%20#y"), "", "a b", "/{x}", "%z", "//[")
}

func (m *maker) mediaType() string { return m.rarely(m.pick("text/html", "image/png"), "", "html") }

func (m *maker) id() string { return "id" + strconv.Itoa(m.IntN(8)) }

func (m *maker) value() any {
	depth := m.IntN(6)
	nested := strings.Repeat("[", depth) + "1" + strings.Repeat("]", depth)
	return json.RawMessage(m.rarely(m.pick(`{}`, `null`, `{"a":1,"a":`+nested+`}`), `7`, `{`))
}

func (m *maker) field() b.Field {
	f := b.Typed(m.rarely("f"+strconv.Itoa(m.IntN(30)), ""))
	switch m.IntN(12) {
	case 0:
		return f.OneOf("a", "b").Required()
	case 1:
		return f.Pattern(m.rarely("a+", "("))
	case 2:
		return f.Members(b.Text("inner").OneOf("x"))
	case 3:
		return f.ID(m.id())
	case 4:
		return f.Default(m.value())
	case 5:
		return f.Format("file")
	}
	return f
}

func (m *maker) transition() b.Transition {
	if len(m.shared) > 0 && m.IntN(2) == 0 {
		t := m.shared[m.IntN(len(m.shared))]
		if m.IntN(2) == 0 {
			return t.At(m.pick(m.href(), m.href(), m.href(), ""))
		}
		return t
	}
	method := m.rarely(m.pick("POST", "PUT", "PATCH"), "", "GET")
	t := [...]b.Transition{
		b.Link(m.rel(), m.href()),
		b.Link(m.rel(), m.href()).Linkage(m.rarely("orders", ""), "7"),
		b.Link(m.rel(), m.href()).Returns(m.mediaType()),
		b.Query(m.rel(), m.href(), m.field()),
		b.Action(m.text(), method, m.href(), m.field(), m.field()),
		b.TemplatedLink(m.rel(), m.rarely("/a{?x}", "/{")),
		b.TemplatedAction(m.text(), method, "/a/{x}", m.field()),
		b.Template(m.text(), method, m.field()).ForEach(m.rarely("#/includes", "#/[")),
	}[m.IntN(8)]
	switch m.IntN(24) {
	case 0:
		t = t.ID(m.id())
	case 1, 2:
		t = t.Label(m.text())
	case 3, 4:
		t = t.Title(m.text()).Name(m.text())
	case 5:
		t = t.Rel(m.rel()).Type(m.text())
	case 6:
		t = t.Extend("x", m.value())
	case 7:
		t = t.Carrying(m.carried)
	case 8:
		t = t.Returns(m.mediaType())
	}
	m.shared = append(m.shared[max(0, len(m.shared)-20):], t)
	return t
}

func (m *maker) resource(depth int) *b.Resource {
	r := b.At(m.pick(m.href(), m.href(), ""))
	changes := []func(){
		func() { r.ID(m.id()) },
		func() { r.Name(m.text()).Label(m.text()) },
		func() { r.Title(m.text()).Description(m.text()) },
		func() { r.Rel(m.rel()) },
		func() { r.Rel(m.rel(), m.rel()) },
		func() { r.Type(m.text()) },
		func() { r.Extend("x", m.value()) },
		func() { r.Properties(m.value()) },
		func() { r.Identity("orders", m.rarely("1", "")) },
		func() { r.Link(m.rel(), m.href()) },
		func() { r.Link(m.rel(), m.href()) },
		func() { r.Add(m.transition()) },
		func() { r.Add(m.transition(), m.transition()) },
		func() { r.Prefix(m.rarely("p", "p:"), m.href()) },
		func() { r.Prefixes(b.Prefix(m.rarely("q", ""), m.href()).Label(m.text())) },
		func() { r.Describe(m.field()) },
		func() { r.Collection() },
		func() { r.List(m.rel()) },
	}
	if depth > 0 {
		changes = append(changes,
			func() { r.Include("item", m.resource(depth-1), m.resource(depth-1)) },
			func() { r.Include(m.rel(), m.resource(depth-1)) },
			func() { r.IncludeList(m.rel(), m.resource(depth-1)) },
			func() { r.Partial(m.rel(), m.resource(depth-1)) },
			func() { r.Meta(m.resource(depth - 1)) },
			func() { r.Errors(m.resource(depth - 1)) },
		)
	}
	for range m.IntN(8) {
		changes[m.IntN(len(changes))]()
	}
	switch m.IntN(400) {
	case 0:
		r.Include("item", nil)
	case 1:
		r.Include("item", r, r)
	case 2:
		r.Embed("item", new(verbose.Document))
	case 3:
		r.Add(b.Transition{})
	}
	return r
}

func TestAppendGivesWhatBuildingAndMarshallingDo(t *testing.T) {
	m := maker{Rand: rand.New(rand.NewPCG(1, 2)), carried: b.New()}
	direct, refused := 0, 0
	for i := range 10_000 {
		var options b.Options
		if i%100 >= 70 {
			options.Limits = limits.Config{Depth: 5 + i/100%12, Items: 1 + i/100%19}
		}
		m.carried.Properties(map[string]int{"n": i})
		root := m.resource(2)
		want := []byte("before")
		doc, wantErr := options.Build(root)
		if wantErr == nil {
			want, wantErr = verbose.Options{Limits: options.Limits}.Append(want, doc)
		} else {
			refused++
		}
		for range 4 { // each time one more of its forms is known
			got, err := private.Funcs[b.Resource]().Append(options, []byte("before"), root)
			if string(got) != string(want) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
				t.Fatalf("resource %d:\n got %s, %v\nwant %s, %v", i, got, err, want, wantErr)
			}
		}
		if _, ok := options.WriteDirectly(root); ok {
			direct++
		}
	}
	if direct < 2000 || refused < 1500 {
		t.Errorf("%d resources were written directly, and %d refused", direct, refused)
	}
}

func TestTargetAgreesWithTheBuiltLink(t *testing.T) {
	m := maker{Rand: rand.New(rand.NewPCG(3, 4)), carried: b.New()}
	everyday := 0
	for range 5000 {
		transition := m.transition()
		rel, href, ok := private.Funcs[b.Resource]().Target(&transition)
		if !ok {
			continue
		}
		everyday++
		item, err := transition.Build()
		if link, isLink := item.(*verbose.Link); !isLink || fmt.Sprint(link.Rels) != "["+rel+"]" || link.Href != href {
			t.Fatalf("the target is %q, %q, but building gives %+v, %v", rel, href, item, err)
		}
	}
	if everyday < 500 {
		t.Errorf("only %d links had a target", everyday)
	}
}

func TestAppendWritesAPageWithAFormInNoNewMemory(t *testing.T) {
	cancel := b.Action("cancel", "POST", "", b.Text("reason").Required())
	page := b.At("/orders").Collection()
	for i := range 50 {
		href := "/orders/" + strconv.Itoa(i)
		page.Include("item", b.At(href).Link("customer", "/customers/1").Add(cancel.At(href+"/cancel")))
	}
	buffer := make([]byte, 0, 32<<10)
	write := func() {
		if _, err := private.Funcs[b.Resource]().Append(b.Options{}, buffer, page); err != nil {
			t.Error(err)
		}
	}
	testkit.Allocations(t, write) // so that the form is known
	testkit.AllocatesAtMost(t, 0, write)
}

func TestAppendWritesALongList(t *testing.T) {
	page := b.At("/orders")
	for _, order := range workload.Orders(1000, 1) {
		page.Include("item", b.New().Properties(order))
	}
	doc, err := page.Build()
	if err != nil {
		t.Fatal(err)
	}
	want, err := verbose.Marshal(doc)
	if got, ok := (b.Options{}).WriteDirectly(page); err != nil || !ok || string(got) != string(want) {
		t.Errorf("got %d bytes, %v; want %d bytes, %v", len(got), ok, len(want), err)
	}
}
