package engine

import (
	"context"
	"net/http"
	"slices"

	"github.com/verbose-go/hypermedia/internal/member"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// Transition is one thing that can be done from one resource, with all that the document gives filled in.
// It is a link, a templated link or a form, whichever kind of item declared it.
type Transition struct {
	Item   *Item
	Rels   []string // as they were written; without self if Self is set
	Self   bool     // it is a link to its own resource
	Name   string   // set by FitName
	Method string
	// Href is the address, with the variables of Template left out. It is "" for that of the document.
	Href string
	// Template is set while variables are open, and Variables has an input for each.
	Template  string
	Variables []Input
	// NeedsVariables says that Href will not do, because a variable is more than an optional part of the query.
	NeedsVariables bool
	// Inputs are the query of a GET, and the body of any other method.
	Inputs       []Input
	RequestTypes []string

	on *Item // the resource that it is done from
}

// IsLink reports whether there is nothing to fill in or to send.
func (t *Transition) IsLink() bool {
	return t.Item.Kind == verbose.KindLink || t.Item.Kind == verbose.KindTemplatedLink && t.Template == ""
}

// bound holds the transitions of one resource. Its memory serves each resource of one depth in turn.
type bound struct {
	transitions []Transition
	inputs      []Input
	noForms     bool // any method but GET will be lost, so its fields need no values
}

func (w *Writer) boundFor(at *Item) *bound {
	for len(w.bound) <= int(at.depth) {
		w.bound = append(w.bound, new(bound))
	}
	b := w.bound[at.depth]
	b.transitions, b.inputs, b.noForms = b.transitions[:0], b.inputs[:0], false
	return b
}

// Bind works out what can be done from a resource, but for going to its includes and partials. The templates that
// apply to its links are among the result, since in no other format can a link hold a form.
//
// It loses a transition that gives no request. It keeps, and leaves out, a self link with no other rel:
// a format writes that from [Item.Address]. The result is valid until another resource of the same depth is bound.
//
// A writer that has no forms must lose each transition whose method is not GET. It gets such a template only once.
func (w *Writer) Bind(at *Item, hasForms bool) []Transition {
	b := w.boundFor(at)
	b.noForms = !hasForms
	own := at.between(member.Links, member.TemplatedActions)
	b.transitions = slices.Grow(b.transitions, len(own))
	for _, declared := range own {
		w.bind(b, declared, at)
		if len(w.templates) > 0 && declared.Kind <= verbose.KindQuery { // it can stand for a resource
			w.bindTemplates(b, declared)
		}
	}
	w.bindTemplates(b, at)
	return b.transitions
}

// PlainLinks is a shortcut past [Writer.Bind], after which finished JSON may stand for the objects of the links.
// It returns those of a resource that holds nothing else, has no notes, and to which no template applies,
// if each has an href, only signals in extend, and one rel, which is not self. Otherwise it reports false.
func (w *Writer) PlainLinks(at *Item, hasForms bool) (links []*Item, ok bool) {
	if w.format.NoShortcuts || w.comparison != nil || at.holdsNotes || w.templatesHoldNotes {
		return nil, false
	}
	links = at.children()
	for _, link := range links {
		isPlain := link.holder == member.Links && link.unkept.has(member.Href) && !link.hasOtherExtend
		if !isPlain || link.Extend == prefill || len(link.Rels) != 1 || link.isSelf() {
			return nil, false
		}
	}
	return links, w.templatesAreDone(hasForms)
}

// BindLinks is like [Writer.Bind], but gives only the transitions that are links.
func (w *Writer) BindLinks(at *Item) []Transition {
	b := w.boundFor(at)
	for _, in := range [...]member.Key{member.Links, member.TemplatedLinks} {
		for _, declared := range at.between(in, in) {
			w.bind(b, declared, at)
		}
	}
	return slices.DeleteFunc(b.transitions, func(t Transition) bool { return t.Template != "" })
}

// BindShared binds each template that applies to any of some resources once, and with no resource's values.
func (w *Writer) BindShared(resources []*Item) (shared []Transition) {
	seen := map[*Item]bool{}
	isSeen := func(t Transition) bool { return seen[t.Item] }
	isNew := func(template *verbose.Place) bool { return !seen[w.itemAt(template)] }
	for _, at := range resources {
		templates := w.templatesFor(at)
		w.spend(len(templates))
		if !slices.ContainsFunc(templates, isNew) {
			continue
		}
		var b bound
		w.bindTemplates(&b, at)
		shared = append(shared, slices.DeleteFunc(b.transitions, isSeen)...)
		for _, template := range templates {
			seen[w.itemAt(template)] = true
		}
	}
	for _, t := range shared {
		for i, in := range t.Inputs {
			if !in.Fixed && !in.field.CurrentValue.Exists() {
				t.Inputs[i].Value = in.field.DefaultValue
			}
		}
	}
	return shared
}

// templatesFor returns the templates that apply to a resource.
func (w *Writer) templatesFor(at *Item) []*verbose.Place {
	if len(w.templates) == 0 || w.err != nil {
		return nil
	}
	templates, err := w.paths().Templates(context.Background(), at.place(), verbose.Selector{})
	w.stopOn(err) // any other fault of a forEach is reported with its template
	return templates
}

// isDone reports whether binding a template again could change nothing, because a writer with no forms has lost it.
func isDone(template *Item, hasForms bool) bool {
	method, _, _ := private.Funcs[transition.View]().Declared(template.Model)
	return !hasForms && method != http.MethodGet && template.isLost("")
}

func (w *Writer) templatesAreDone(hasForms bool) bool {
	for w.doneTemplates < len(w.templates) && isDone(w.templates[w.doneTemplates], hasForms) {
		w.doneTemplates++
	}
	return w.doneTemplates == len(w.templates)
}

func (w *Writer) bindTemplates(b *bound, at *Item) {
	if w.templatesAreDone(!b.noForms) {
		return
	}
	for _, place := range w.templatesFor(at) {
		if template := w.itemAt(place); !isDone(template, !b.noForms) {
			w.bind(b, template, at)
		}
	}
}

// full returns the transition as package transition has it, which knows where values come from.
func (t *Transition) full() *transition.Transition {
	on := t.Item.w.view().At(t.on.place())
	return &transition.Transition{Place: t.Item.place(), On: on, Method: t.Method, RequestTypes: t.RequestTypes}
}

// bind adds one transition, or one for each value that a templated link maps to, or none if it is lost.
func (w *Writer) bind(b *bound, item, on *Item) {
	w.spend(1 + len(item.Extend.String())/64) // so that templates which end up lost are bounded too
	if w.err != nil {
		return
	}
	t := extend(&b.transitions)
	t.Item, t.Rels, t.on = item, item.Rels, on
	t.Method, t.RequestTypes, _ = private.Funcs[transition.View]().Declared(item.Model)
	template, templated, reason := t.locate()
	switch {
	case reason != "":
		item.Lose("", reason)
	case t.Method == "":
		item.Lose("", "it has no method")
	case item.Kind == verbose.KindLink:
		if !item.isSelf() || t.takeOutSelf() {
			return
		}
	default:
		inURL := w.bindInputs(b, t)
		if !templated && len(inURL) == 0 {
			t.preferProperties()
			return
		}
		if !templated {
			template, _ = uritemplate.AddQuery(uritemplate.Literal(t.Href), namesOf(inURL)) // every input has a name
		}
		first := len(b.transitions) - 1
		b.transitions = t.fill(b.transitions[:first], template, inURL)
		for i := first; i < len(b.transitions); i++ {
			b.transitions[i].preferProperties()
		}
		return
	}
	b.transitions = b.transitions[:len(b.transitions)-1]
}

// locate sets the address of a transition, or else returns its URI template or the reason why it has neither.
func (t *Transition) locate() (template string, templated bool, reason string) {
	var ok bool
	t.Href, ok = t.Item.ownHref()
	if ok {
		return "", false, ""
	}
	if hreft := verbose.NodeOf(t.Item.Model).Member("hreft"); hreft.Exists() {
		return t.Item.Expand(hreft.Text()), true, ""
	}
	if t.Item.Kind == verbose.KindLink || t.Item.Kind == verbose.KindTemplatedLink {
		return "", false, "it has no address"
	}
	t.Href, ok = t.on.Address()
	if !ok && t.on.Parent != nil {
		return "", false, "a resource that it applies to has no address"
	}
	return "", false, ""
}

// takeOutSelf takes self from the rels of a link, unless it is all that a link to another address has.
// It reports whether any is left.
func (t *Transition) takeOutSelf() bool {
	others := slices.DeleteFunc(slices.Clone(t.Rels), func(rel string) bool { return text.EqualFold(rel, "self") })
	address, _ := t.on.Address()
	t.Self = t.Href == address
	if t.Self || len(others) > 0 {
		t.Rels = others
	}
	if len(t.Rels) == 0 {
		t.Item.Keep(member.Rels, member.Href)
	}
	return len(t.Rels) > 0
}
