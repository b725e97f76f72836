package foreign

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// Offer is one transition from one resource, with all that the document gives filled in.
// It is a link, a templated link or a form, whichever kind of item declared it.
type Offer struct {
	At     *verbose.Place
	Rels   []string // as they were written; without self if Self is set
	Self   bool     // it is a link to its own resource
	Method string
	// Href is the address, with the variables of Template left out. Without HasHref it is that of the document.
	Href    string
	HasHref bool
	// Template is set while variables are open, and Variables has a field for each.
	Template  string
	Variables []Input
	// Needy says that Href will not do, because a variable is not just an optional part of the query.
	Needy bool
	// Inputs are the query of a GET, and the body of any other method.
	Inputs        []Input
	RequestTypes  []string
	ResponseTypes []string

	transition *transition.Transition
}

// IsLink reports whether there is nothing to fill in or to send.
func (o *Offer) IsLink() bool {
	kind := o.At.Kind()
	return kind == verbose.KindLink || kind == verbose.KindTemplatedLink && o.Template == ""
}

// Address says and returns where a resource is: its href, or else its self link.
func (w *Writer) Address(at *verbose.Place) (string, bool) {
	w.Say(at, "href")
	return at.Address()
}

// addressOf is Place.Address, which may search all links, for a resource that is asked again for each of its forms.
func (w *Writer) addressOf(at *verbose.Place) (string, bool) {
	if w.last.item != at.Item() {
		w.last.item = at.Item()
		w.last.href, w.last.ok = at.Address()
	}
	return w.last.href, w.last.ok
}

// Offers returns what can be done from a resource, but for going to its includes and partials.
// The templates that apply to its links are among them, since in no other format can a link hold a form.
// The self link, which a format writes from [Writer.Address], is left out unless it has other rels.
func (w *Writer) Offers(at *verbose.Place) []Offer {
	transitions, err := w.view.At(at).Transitions(context.Background())
	w.stopOn(err) // any other fault of a forEach is reported with its template
	var offers []Offer
	address, _ := at.Address()
	for _, t := range transitions {
		if t.Kind() == verbose.KindResource || w.err != nil {
			break
		}
		if offers = w.appendOffers(offers, t, address); t.IsResource() {
			offers = append(offers, w.templatesOn(t.Place)...)
		}
	}
	return offers
}

// Links is like [Writer.Offers] where there is no room for forms, so it does not apply any template.
func (w *Writer) Links(at *verbose.Place) []Offer {
	if contents := at.Contents(); len(contents.Links)+len(contents.TemplatedLinks) == 0 {
		return nil
	}
	var offers []Offer
	address, _ := at.Address()
	for link := range w.Children(at, "links", "templatedLinks") {
		offers = w.appendOffers(offers, &transition.Transition{Place: link, On: w.view.At(at), Method: http.MethodGet, ResponseTypes: responseTypes(link)}, address)
	}
	return slices.DeleteFunc(offers, func(o Offer) bool { return !o.IsLink() })
}

func responseTypes(link *verbose.Place) []string {
	if templated, ok := link.Item().(*verbose.TemplatedLink); ok {
		return templated.ResponseTypes
	}
	return link.Item().(*verbose.Link).ResponseTypes
}

func (w *Writer) appendOffers(offers []Offer, t *transition.Transition, address string) []Offer {
	var one [1]Offer
	for _, o := range w.offersOf(one[:0], t) {
		if t.Kind() == verbose.KindLink && t.HasRel("self") {
			others := slices.DeleteFunc(slices.Clone(o.Rels), func(rel string) bool { return text.EqualFold(rel, "self") })
			if o.Self = o.Href == address; o.Self || len(others) > 0 {
				o.Rels = others
			}
		}
		if o.Self && len(o.Rels) == 0 {
			w.Say(o.At, "rels", "href")
		} else {
			offers = append(offers, o)
		}
	}
	return offers
}

// SelfLink returns the link that [Writer.Offers] leaves out, or nil.
func (w *Writer) SelfLink(at *verbose.Place) *verbose.Place {
	if len(at.Contents().Links) == 0 {
		return nil
	}
	address, _ := at.Address()
	for link := range at.Children("links") {
		if href, ok := link.Href(); ok && href == address && len(link.Rels()) == 1 && link.HasRel("self") {
			return link
		}
	}
	return nil
}

// HasTemplates reports whether any template applies to a resource.
func (w *Writer) HasTemplates(at *verbose.Place) bool {
	templates, _ := w.view.Paths().Templates(context.Background(), at, verbose.Selector{}) // Offers reports the error
	return len(templates) > 0
}

// IsReference reports whether an embedded resource says no more than a link could.
func (w *Writer) IsReference(at *verbose.Place) bool {
	if member, _ := at.Member(); member != "partials" || at.Contents().Properties.Exists() || w.HasTemplates(at) {
		return false
	}
	self := cmp.Or(w.SelfLink(at), at).Item()
	for child := range at.Children() {
		if child.Item() != self {
			return false
		}
	}
	_, ok := at.Address()
	return ok
}

// Embed records that a resource is written inside another, where a partial one cannot be told from a whole one.
func (w *Writer) Embed(at *verbose.Place) {
	if member, _ := at.Member(); member == "partials" && at.Contents().Properties.Exists() {
		w.Lose(at, "", w.family.Title()+" cannot say that an embedded resource is only a part")
	}
}

func (w *Writer) templatesOn(link *verbose.Place) (offers []Offer) {
	if !w.HasTemplates(link) {
		return nil
	}
	transitions, _ := w.view.At(link).Transitions(context.Background()) // Offers has seen the error
	for _, t := range transitions {
		if t.Kind() == verbose.KindTemplate && w.err == nil {
			offers = w.offersOf(offers, t)
		}
	}
	return offers
}

// offersOf appends one offer, or one for each value that a templated link maps to, or none if it is lost.
func (w *Writer) offersOf(to []Offer, t *transition.Transition) []Offer {
	w.spend(1) // so that templates which end up lost are bounded too
	o := Offer{At: t.Place, Rels: t.Rels(), Method: t.Method, RequestTypes: t.RequestTypes, ResponseTypes: t.ResponseTypes, transition: t}
	template, templated := t.URITemplate()
	if o.Href, o.HasHref = t.Href(); !o.HasHref && !templated {
		if t.Kind() == verbose.KindLink || t.Kind() == verbose.KindTemplatedLink {
			w.Lose(t.Place, "", "it has no address")
			return to
		}
		if o.Href, o.HasHref = w.addressOf(t.On.Place); !o.HasHref && t.On.Parent() != nil {
			w.Lose(t.Place, "", "a resource that it applies to has no address")
			return to
		}
	}
	if t.Method == "" {
		w.Lose(t.Place, "", "it has no method")
		return to
	}
	if t.Kind() == verbose.KindLink {
		return append(to, o)
	}
	inURL, sent := w.inputs(t)
	o.Inputs = sent
	if !templated {
		if len(inURL) == 0 {
			return append(to, o)
		}
		template, _ = uritemplate.AddQuery(uritemplate.Literal(o.Href), namesOf(inURL))
	}
	o.HasHref = true
	return append(to, w.fill(o, template, inURL)...)
}

func (w *Writer) drop(t *transition.Transition, reason string) []Offer {
	w.Lose(t.Place, "", reason)
	return nil
}

func namesOf(inputs []Input) []string {
	names := make([]string, len(inputs))
	for i, in := range inputs {
		names[i] = in.Name
	}
	return names
}

// fill puts into a URI template the values that the document decides.
func (w *Writer) fill(o Offer, source string, fields []Input) []Offer {
	t := o.transition
	if !strings.ContainsAny(source, "{}") {
		o.Href = source
		return []Offer{o}
	}
	template, err := uritemplate.Parse(source, w.limits)
	if err != nil {
		o.Template, o.Needy = source, true
		return []Offer{o}
	}
	declared := map[string]Input{}
	for _, in := range slices.Backward(fields) {
		declared[in.Name], declared[uritemplate.VariableName(in.Name)] = in, in
	}
	asIs := w.AsIs(t.Place)
	decided := func(in Input) bool { return !asIs && (in.Fixed || in.mapped || !w.family.InQuery(t.Method)) }
	values, several := map[string]jsontext.Text{}, false
	for _, name := range template.Names() {
		in := declared[name]
		if in.Name = cmp.Or(in.Name, name); in.Value.Exists() && decided(in) {
			values[name], several = jsontext.Text(in.Value), several || in.mapped && in.Value.Kind() == verbose.Array
			w.SayAll(in.At)
		} else {
			o.Variables = append(o.Variables, in)
		}
	}
	if several {
		return w.fanOut(o)
	}
	if len(values) > 0 {
		if source, err = template.Partial(func(name string) jsontext.Text { return values[name] }); err == nil {
			template, err = uritemplate.Parse(source, w.limits)
		}
	}
	if err == nil {
		o.Href, err = template.Expand(func(string) jsontext.Text { return jsontext.Text{} })
	}
	if err != nil {
		return w.drop(t, err.Error())
	}
	if len(o.Variables) > 0 {
		o.Template = source
		o.Needy = slices.ContainsFunc(template.Variables(), isNeeded) ||
			!w.family.InQuery(t.Method) && slices.ContainsFunc(o.Variables, Input.isNeeded)
	}
	return []Offer{o}
}

// isNeeded reports whether a variable is more than an optional part of the query.
func isNeeded(v uritemplate.Variable) bool { return v.Operator != '?' && v.Operator != '&' }

// fanOut gives a link for each request of a templated link whose parameter maps to several values.
func (w *Writer) fanOut(o Offer) []Offer {
	t := o.transition
	if t.Method != http.MethodGet || len(o.Variables) > 0 {
		return w.drop(t, "a parameter maps to several values, and a form has one address")
	}
	requests, err := t.Requests(context.Background(), nil)
	if w.stopOn(err); err != nil {
		return w.drop(t, err.Error())
	}
	if len(requests) == 0 {
		w.SayAll(t.Place)
	}
	offers := make([]Offer, len(requests))
	for i, request := range requests {
		offers[i] = o
		offers[i].Href = request.URL.String()
	}
	return offers
}
