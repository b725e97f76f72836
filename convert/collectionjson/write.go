package collectionjson

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/convert/internal/engine"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/member"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

type writer struct {
	*engine.Writer
	labelOf   func(resource *engine.Item, property string) string
	datumKeys func(int, jsontext.Node) string
}

func write(shared *engine.Writer, root *engine.Item) {
	w := &writer{shared, shared.BindLabels(), datumKeys()}
	root.Keep(member.Href)
	transitions := w.Bind(root, true)
	isPage := !root.HasIdentity() && engine.IsPage(root.Model.(*verbose.Resource))
	isList := !root.Properties().Exists() || isPage || root.IsCollection()
	items, others := root.SplitItems(root.Embedded(), isList)
	forms := formsFor(root, transitions, w.BindShared(items), len(items) > 0)
	w.Open("", root)
	defer w.Close()
	if writtenAs.Of(root) == asTemplate {
		w.template(forms)
		return
	}
	w.Open("collection", nil)
	w.String("version", "1.0")
	href, hasHref := root.Address()
	href = w.Absolute(href)
	if hasHref || href != "" {
		w.String("href", href)
	}
	w.links(root, transitions, others)
	w.items(root, items, href)
	w.queries(transitions)
	w.template(forms)
	if errors := root.Child(member.Errors); errors != nil {
		w.errors(errors)
	}
	w.Close()
}

func (w *writer) items(root *engine.Item, items []*engine.Item, href string) {
	includes := root.Model.(*verbose.Resource).Includes
	isEmptyPage := includes != nil && len(includes) == 0 || root.IsCollection()
	if len(items) == 0 && !isEmptyPage && !root.Properties().Exists() {
		return
	}
	w.OpenList("items", ownKey)
	if len(items) == 0 && !isEmptyPage {
		w.ownItem(root, href)
	}
	for _, at := range items {
		w.item(at)
	}
	w.Close()
}

func ownKey(_ int, item jsontext.Node) string {
	if isOwnItem(item) {
		return "self"
	}
	return ""
}

// ownItem holds the properties of the root, since a collection has none. Its link tells a reader so.
func (w *writer) ownItem(root *engine.Item, href string) {
	w.Open("self", nil)
	w.Text("href", href)
	w.data(root)
	if href != "" {
		w.OpenList("links", func(int, jsontext.Node) string { return "self" })
		w.Open("self", nil)
		w.String("rel", "self")
		w.String("href", href)
		w.Close()
		w.Close()
	}
	w.Close()
}

func (w *writer) item(at *engine.Item) {
	at.KeepAsItem()
	at.Keep(member.Href)
	w.Open("", at)
	if href, ok := at.Address(); ok {
		w.String("href", w.Absolute(href))
	}
	if at.Properties().Exists() {
		w.data(at)
	}
	w.links(at, w.BindLinks(at), at.Embedded())
	w.Close()
}

func (w *writer) data(at *engine.Item) {
	at.Keep(member.Properties)
	asIs, repeated := at.AsIs(), writtenAs.Of(at) == asRepeated
	w.OpenList("data", w.datumKeys)
	for name, property := range jsontext.Text(at.Properties()).Node().All() {
		values := []verbose.Value{verbose.Value(jsontext.Trust(property.Raw()))}
		if repeated {
			values = scatter(values[0])
		}
		for i, value := range values {
			w.Open(datumKey(name, i), nil)
			w.String("name", name)
			if asIs || value.Kind() < verbose.Array {
				w.Value("value", value)
			} else {
				w.value(value, at, name)
			}
			w.Text("prompt", w.labelOf(at, name))
			w.Close()
		}
	}
	w.Close()
}

// value writes that of a datum, which stands for a property of an item or else for a field.
func (w *writer) value(value verbose.Value, of *engine.Item, name string) {
	key := memberFor(value)
	if key != "value" && !wasRead(of) {
		const reason = "Collection+JSON has only scalar values, so %s is written under %s, which is an extension"
		of.Alter("", reason, name, key)
	}
	w.Value(key, value)
}

// wasRead reports whether an item or a field has the marks of one that was read from Collection+JSON:
// a prompt kept as a bare semantic, or a form that takes only this format. The first release left no note there.
func wasRead(at *engine.Item) bool {
	if at.Kind == verbose.KindField {
		_, types, _ := private.Funcs[transition.View]().Declared(at.Parent.Model)
		return len(types) == 1 && types[0] == MediaType
	}
	prompt := at.Child(member.Semantics)
	return at.Parent != nil && prompt != nil && prompt.Label != "" && len(prompt.TypesOf) == 0
}

// links writes the links of a resource, and one to each embedded resource that is not an item.
func (w *writer) links(at *engine.Item, transitions []engine.Transition, embedded []*engine.Item) {
	w.OpenList("links", nil)
	if self := at.SelfLink(); self != nil {
		href, _ := at.Address()
		w.link(self, self.Rels, href)
	}
	for i := range transitions {
		if t := &transitions[i]; t.IsLink() {
			t.Keep()
			if t.Self {
				t.Rels = t.Item.Rels
			}
			w.link(t.Item, t.Rels, t.Href)
		}
	}
	for _, child := range embedded {
		if href, ok := child.Address(); ok {
			child.Keep(member.Href)
			w.link(child, child.Rels, href)
		}
	}
	w.CloseOrOmit()
}

func (w *writer) link(at *engine.Item, rels []string, href string) {
	w.open(at, rels, "related", href)
	if link, ok := at.Model.(*verbose.Link); ok && link.EmbedAs == "image" {
		at.Keep(member.EmbedAs)
		w.String("render", "image")
	}
	w.Close()
}

// open begins an object with what links and queries both have.
func (w *writer) open(at *engine.Item, rels []string, fallback, href string) {
	at.Keep(member.Rels, member.Name)
	expanded := make([]string, 0, 4)
	for _, rel := range rels {
		expanded = append(expanded, at.Expand(rel))
	}
	if len(rels) == 0 {
		expanded = append(expanded, cmp.Or(at.Name, fallback))
	}
	for i, rel := range expanded {
		expanded[i] = strings.ReplaceAll(rel, " ", "%20") // spaces stand between rels
	}
	w.Open("", at)
	w.String("rel", strings.Join(expanded, " "))
	w.String("href", w.Absolute(href))
	w.Text("name", at.Name)
	w.Label("prompt", at)
}

func (w *writer) queries(transitions []engine.Transition) {
	w.OpenList("queries", nil)
	for i := range transitions {
		if t := &transitions[i]; t.Method == http.MethodGet && !t.IsLink() && t.FitForm() {
			w.open(t.Item, t.Rels, "search", t.Href)
			w.OpenList("data", nil)
			w.fields(t.Inputs)
			w.CloseOrOmit()
			w.Close()
		}
	}
	w.CloseOrOmit()
}

func (w *writer) errors(at *engine.Item) {
	at.Keep()
	list := at.Children(member.Includes)
	// Few clients know the extension for a list of errors, so only what came in it goes out in it.
	cameInList := slices.ContainsFunc(list, (*engine.Item).AsIs)
	if at.Properties().Exists() || len(list) == 0 {
		w.error("error", at)
	} else if !cameInList {
		list[0].KeepAsItem()
		w.error("error", list[0])
	}
	w.OpenList("errors", nil)
	for _, e := range list {
		if e.AsIs() {
			e.KeepAsItem()
			w.error("", e)
		}
	}
	w.CloseOrOmit()
}

// error writes the three strings that an error has, from the properties that have their names or those of a problem.
func (w *writer) error(key string, at *engine.Item) {
	at.Keep(member.Properties)
	texts := map[string]string{}
	for name, value := range at.Properties().Members() {
		as := cmp.Or(map[string]string{"status": "code", "detail": "message"}[name], name)
		isFree := (as == "title" || as == "code" || as == "message") && (as == name || !at.Properties().Get(as).Exists())
		if isFree && value.Kind() > verbose.Null && value.Kind() < verbose.Array {
			texts[as] = value.Text()
		} else {
			const reason = "an error of Collection+JSON has only a title, a code and a message"
			at.Lose("properties/"+jsontext.EscapeToken(name), reason)
		}
	}
	w.Open(key, at)
	w.Text("title", texts["title"])
	if texts["title"] == "" {
		w.Title("title", at)
	}
	w.Text("code", texts["code"])
	w.Text("message", texts["message"])
	w.Close()
}
