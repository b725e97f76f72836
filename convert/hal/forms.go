package hal

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func (r *reader) template(key string, source jsontext.Node, to *verbose.Resource) {
	r.hasForms = true
	form := foreign.Form{Method: foreign.Text(source, "method"), RequestTypes: foreign.MediaTypes(source, "contentType")}
	form.Name, form.Title = key, foreign.Text(source, "title")
	form.Href, _ = r.Href(source, "target")
	if form.Templated = strings.Contains(form.Href, "{"); form.Templated {
		r.AsIs(&form.Common)
		r.Hint(&form.Common, "as", "template")
	}
	if method := strings.ToUpper(form.Method); form.Href == "" && !slices.Contains([]string{"", http.MethodGet, http.MethodPost, http.MethodPut}, method) {
		r.Hint(&form.Common, "at", "self") // it may take a templated action, which has to repeat the address
	}
	if strings.Contains(key, ":") {
		form.Rels = []string{key}
	}
	if form.RequestTypes != nil && !isKnown(form.RequestTypes[0]) { // a client that does not know the type is to send JSON
		form.RequestTypes = append(form.RequestTypes, transition.JSON)
	}
	for property := range r.Objects(source, "properties") {
		if field := r.Field(property, "prompt", foreign.Text(property, "type")); field != nil {
			r.property(property, field)
			form.Fields = append(form.Fields, field)
		}
	}
	r.AddForm(to, form, source)
}

func isKnown(mediaType string) bool {
	name, _, _ := terms.MediaType(mediaType)
	return name == transition.JSON || name == transition.Form || name == transition.Multipart || strings.HasSuffix(name, "+json")
}

func (r *reader) property(source jsontext.Node, field *verbose.Field) {
	var constraints jsontext.ObjectWriter
	for _, m := range source.Members() {
		switch kind := m.Value.Kind(); m.Name {
		case "required", "readOnly":
			if m.Value.Text() == "true" {
				constraints.Add(m.Name, jsontext.Trust("true"))
			}
		case "regex":
			if kind == jsontext.String && m.Value.Text() != "" {
				constraints.Add("pattern", m.Value.Compact())
			}
		case "min", "max", "minLength", "maxLength":
			if kind == jsontext.Number || kind == jsontext.String && m.Value.Text() != "" {
				constraints.Add(m.Name, m.Value.Compact())
			}
		}
	}
	options := source.Get("options")
	if least, _ := strconv.Atoi(options.Get("minItems").Text()); least > 0 && source.Get("required").Text() != "true" {
		constraints.Add("required", jsontext.Trust("true"))
	}
	if !constraints.Empty() {
		field.Extend = verbose.Value(constraints.Text())
	}
	readOnly, value := source.Get("readOnly").Text() == "true", foreign.ValueOf(source.Get("value"))
	if options.Kind() != jsontext.Object {
		foreign.SetValue(field, value, readOnly)
		return
	}
	r.options(options, field)
	var chosen []verbose.Value
	for selected := range r.Each(options.Get("selectedValues")) {
		chosen = append(chosen, foreign.ValueOf(selected))
	}
	if chosen == nil && value.Exists() {
		chosen = append(chosen, value)
	}
	most, _ := strconv.Atoi(options.Get("maxItems").Text()) // with none it stays open whether a list is wanted
	foreign.SetChosen(field, chosen, most > 1, readOnly)
	isText := func(o *verbose.Option) bool { return o.Value.Kind() == verbose.String }
	if most == 1 && field.TypesOf == nil && slices.ContainsFunc(field.Options, isText) {
		field.TypesOf = []string{"string"} // which refuses a list
	}
}

func (r *reader) options(source jsontext.Node, field *verbose.Field) {
	member := func(hint, standard string) string {
		name := cmp.Or(foreign.Text(source, hint), standard)
		if name != standard {
			r.Hint(&field.Common, hint, name)
		}
		return name
	}
	prompt, value := member("promptField", "prompt"), member("valueField", "value")
	for option := range r.Each(source.Get("inline")) {
		if option.Kind() == jsontext.Object {
			r.AddOption(field, foreign.Text(option, prompt), option.Get(value), option)
		} else {
			r.AddOption(field, "", option, option)
		}
	}
	if len(field.Options) == 0 { // they are behind a link
		r.Hint(&field.Common, "valueIn", "options")
	}
}

func (w *writer) template(o *foreign.Offer, p *parts) {
	if w.Hint(o.At, "as") == "template" && o.Template != "" {
		if w.Use(o); foreign.HAL.InQuery(o.Method) {
			o.Inputs = foreign.Declared(o.Variables)
		}
		o.Href = o.Template
	} else if !w.AsForm(o) {
		return
	}
	template := w.Object(o.At).Text("title", w.Title(o.At)).String("method", o.Method)
	template.Text("contentType", w.RequestType(o))
	_, own := o.At.Href()
	inherited := !own && (o.At.Kind() == verbose.KindQuery || o.At.Kind() == verbose.KindAction)
	if !inherited && (o.Href != p.href || w.Hint(o.At, "at") != "self") {
		template.Text("target", o.Href)
	}
	properties := w.List()
	for _, in := range o.Inputs {
		properties.Append(w.property(in))
	}
	p.templates.Keep(p.names.Name(w.FormName(o, "default")), template.Put("properties", properties))
}

func (w *writer) property(in foreign.Input) *foreign.JSON {
	inputTypes := []string{
		"hidden", "text", "textarea", "search", "tel", "url", "email", "password", "date", "month", "week", "time",
		"datetime-local", "number", "range", "color", "checkbox", "radio", "file",
	}
	c := in.Constraints
	hidden := in.Fixed && !c.ReadOnly && in.Format == ""
	inputType := w.InputType(in, hidden, inputTypes)
	property := w.Field(in, "prompt").Text("type", inputType)
	if in.At == nil {
		return property
	}
	w.Say(in.At, "extend/required", "extend/readOnly", "extend/pattern", "extend/min", "extend/max", "extend/minLength", "extend/maxLength")
	property.Flag("required", c.Required).Flag("readOnly", c.ReadOnly || in.Fixed && inputType != "hidden").Text("regex", c.Pattern).
		Value("min", c.Min).Value("max", c.Max).Int("minLength", c.MinLength).Int("maxLength", c.MaxLength)
	if len(in.Options) > 0 || w.Hint(in.At, "valueIn") == "options" {
		return property.Keep("options", w.options(in, inputType))
	}
	value := w.AsText(in)
	if !w.SayType(in, inputType, value, nil) && value.Exists() { // the format wants a string, but that would change what is sent
		value = w.Typed(in)
		w.SayType(in, inputType, value, nil)
	}
	return property.Value("value", value)
}

func (w *writer) options(in foreign.Input, inputType string) *foreign.JSON {
	promptField, valueField := w.Hint(in.At, "promptField"), w.Hint(in.At, "valueField")
	prompt, value := cmp.Or(promptField, "prompt"), cmp.Or(valueField, "value")
	inline := w.List()
	bare := !slices.ContainsFunc(in.Options, func(o *verbose.Option) bool { // the format wants all strings or all objects
		return o.Value.Kind() != verbose.String || o.Name+o.Label+o.Title != ""
	})
	for at := range w.Children(in.At, "options") {
		label, chosen := w.Option(at)
		option := w.Object(at)
		if prompt != value {
			option.Text(prompt, label)
		}
		inline.Append(option.Bare(value, chosen, bare))
	}
	options := w.Object(nil).Put("inline", inline).Text("promptField", promptField).Text("valueField", valueField)
	if chosen := w.Chosen(in); len(chosen) > 0 {
		options.Value("selectedValues", foreign.ListOf(chosen))
	}
	if in.Many() {
		w.SayType(in, inputType, foreign.ListOf(nil), nil)
		return options.Int("maxItems", max(2, len(in.Options)))
	}
	w.SayType(in, inputType, verbose.Value{}, in.Options)
	return options.Int("maxItems", 1)
}
