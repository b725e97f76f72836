package siren

import (
	"cmp"
	"net/http"
	"regexp"
	"slices"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

type writer struct{ *foreign.Writer }

// linkType is the part of all media types that Siren's schema allows on a link.
var linkType = regexp.MustCompile(`^(?:application|audio|image|message|model|multipart|text|video)/[\w!#$&.+^-]{1,127}` +
	`(?:; ?[\w!#$%&'*+.^|~-]+=(?:[\w!#$%&'*+.^|~-]+|"[\w!#$%&()*+,./:;<=>?@^{|}~-]+"))*$`)

func isMethod(method string) bool {
	return slices.Contains([]string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete}, method)
}

// described returns an object with what entities, links and actions all have.
func (w writer) described(at *verbose.Place) *foreign.JSON {
	w.Say(at, "typesOf")
	var class []string
	for _, name := range at.Common().TypesOf {
		class = append(class, at.Expand(name))
	}
	return w.Object(at).Texts("class", class).Text("title", w.Title(at))
}

func (w writer) rels(at *verbose.Place, rels []string, fallback string) []string {
	rels = w.Rels(at, rels, fallback)
	for i, rel := range rels {
		rels[i] = writeRel(rel)
	}
	return rels
}

func (w writer) entity(at *verbose.Place) *foreign.JSON {
	entity := w.described(at)
	if at.Parent() != nil || len(at.Rels()) > 0 {
		entity.Texts("rel", w.rels(at, at.Rels(), "item"))
	}
	href, hasHref := w.Address(at)
	if w.IsReference(at) {
		return entity.String("href", w.Absolute(href))
	}
	w.Embed(at)
	w.Say(at, "properties")
	entities, actions, links := w.List(), w.List(), w.List().KeyedBy(selfKey)
	for child := range w.Children(at, "includes", "partials") {
		entities.Append(w.entity(child))
	}
	offers := w.Offers(at)
	if hasHref && w.Hint(at, "at") == "href" {
		entity.String("href", w.Absolute(href))
	} else if hasHref && !slices.ContainsFunc(offers, func(o foreign.Offer) bool { return o.Self }) {
		links.Keep("self", w.self(at, href))
	}
	var names foreign.Unique
	for i := range offers {
		if o := &offers[i]; o.IsLink() {
			links.Append(w.link(o))
		} else if action := w.action(o, &names); action != nil {
			actions.Append(action)
		}
	}
	return entity.Value("properties", at.Contents().Properties).Put("entities", entities).Put("actions", actions).Put("links", links)
}

func selfKey(link jsontext.Node) string {
	if slices.Equal(readRels(link), []string{"self"}) && foreign.Text(link, "href") != "" {
		return "self"
	}
	return ""
}

func (w writer) self(at *verbose.Place, href string) *foreign.JSON {
	self := w.Object(nil).Texts("rel", []string{"self"}).String("href", w.Absolute(href))
	if link := w.SelfLink(at); link != nil {
		w.linkType(self.Text("title", w.Title(link)), link, link.Item().(*verbose.Link).ResponseTypes)
	}
	return self
}

func (w writer) link(o *foreign.Offer) *foreign.JSON {
	if w.Use(o); o.Self {
		o.Rels = o.At.Rels()
	} else if len(o.Rels) == 0 {
		o.Rels = []string{w.FormName(o, "related")}
	}
	link := w.described(o.At).Texts("rel", w.rels(o.At, o.Rels, "")).String("href", w.Absolute(o.Href))
	return w.linkType(link, o.At, o.ResponseTypes)
}

func (w writer) linkType(link *foreign.JSON, at *verbose.Place, responseTypes []string) *foreign.JSON {
	if i := slices.IndexFunc(responseTypes, linkType.MatchString); i >= 0 {
		w.Only(at, "responseTypes", len(responseTypes), i)
		link.String("type", responseTypes[i])
	}
	return link
}

func (w writer) action(o *foreign.Offer, names *foreign.Unique) *foreign.JSON {
	if !isMethod(o.Method) && !w.AsIs(o.At) {
		w.Lose(o.At, "", "Siren allows only GET, POST, PUT, PATCH and DELETE")
		return nil
	}
	if !w.AsForm(o) {
		return nil
	}
	action := w.described(o.At).String("name", names.Name(w.FormName(o, "action")))
	action.String("method", o.Method).String("href", w.Absolute(o.Href))
	requestType := w.RequestType(o)
	if o.Method != http.MethodGet && len(o.Inputs) > 0 {
		requestType = cmp.Or(requestType, transition.JSON) // Verbose's default, which is not Siren's
	}
	fields := w.List()
	for _, in := range o.Inputs {
		fields.Append(w.field(in))
	}
	return action.Text("type", requestType).Put("fields", fields)
}

func (w writer) field(in foreign.Input) *foreign.JSON {
	inputTypes := []string{
		"hidden", "text", "search", "tel", "url", "email", "password", "datetime", "date", "month", "week", "time",
		"datetime-local", "number", "range", "color", "checkbox", "radio", "file",
	}
	fixed := in.Fixed || in.Constraints.ReadOnly && in.Value.Exists()
	inputType := w.InputType(in, fixed, inputTypes)
	field := w.Field(in, "title")
	if fixed {
		w.Say(in.At, "extend/readOnly")
	}
	if len(in.Options) > 0 && (!fixed || in.Format == "hidden") {
		inputType = cmp.Or(inputType, map[bool]string{false: "radio", true: "checkbox"}[in.Many()])
		if in.Many() && inputType == "checkbox" {
			w.Say(in.At, "typesOf")
		}
		w.SayType(in, inputType, verbose.Value{}, in.Options)
		return field.String("type", inputType).Keep("value", w.choices(in))
	}
	value := w.Typed(in)
	if value.Kind() != verbose.Number {
		value = w.AsText(in)
	}
	if !w.SayType(in, inputType, value, nil) && len(in.At.Common().TypesOf) == 0 {
		w.Lose(in.At, "", "Siren can give this "+in.Type.Name+" only as a string")
	}
	return field.Text("type", inputType).Value("value", value)
}

func (w writer) choices(in foreign.Input) *foreign.JSON {
	chosen := map[string]bool{}
	for _, value := range w.Chosen(in) {
		chosen[value.Text()] = true
	}
	choices := w.List()
	for at := range w.Children(in.At, "options") {
		label, value := w.Option(at)
		if value.Kind() != verbose.Number {
			value = verbose.StringValue(value.Text())
		}
		choices.Append(w.Object(at).Text("title", label).Value("value", value).Flag("selected", chosen[value.Text()]))
		delete(chosen, value.Text())
	}
	if delete(chosen, ""); len(chosen) > 0 {
		w.Lose(in.At, "", "Siren has no place for a value that is not among the options")
	}
	return choices
}
