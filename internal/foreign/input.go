package foreign

import (
	"context"
	"net/http"
	"slices"

	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// Input is a field, with the value that it has on one resource.
type Input struct {
	// At is nil for a variable that only a URI template names.
	At          *verbose.Place
	Name        string
	Format      string
	Type        transition.Type
	Options     []*verbose.Option
	Constraints transition.Constraints
	Value       verbose.Value // never null
	Fixed       bool

	mapped bool
}

// inputs returns the fields of a transition: those that go into a URI template, and those that a form sends.
// They are the declared ones, repeated names too, and package transition says where a value comes from.
func (w *Writer) inputs(t *transition.Transition) (inURL, sent []Input) {
	var bound map[string]transition.Field
	valueOf := func(field *verbose.Field) transition.Field {
		if bound == nil {
			fields, err := t.Fields(context.Background())
			w.stopOn(err)
			bound = map[string]transition.Field{}
			for _, f := range slices.Backward(fields) {
				bound[f.Name] = f
			}
		}
		return bound[field.Name]
	}
	for at := range w.Children(t.Place, "uriParams", "queryParams", "fields", "bodyParams") {
		field := at.Item().(*verbose.Field)
		in := Input{At: at, Name: field.Name, Format: field.Format, Options: field.Options, Constraints: transition.ConstraintsOf(field)}
		in.Type = transition.TypeOf(at, field.TypesOf, nil)
		switch {
		case field.Value.Exists():
			in.Value, in.Fixed = field.Value, true
		case field.CurrentValue.Exists():
			in.Value = field.CurrentValue
		case len(field.MapsTo) > 0 || t.Kind() == verbose.KindTemplate:
			f := valueOf(field)
			in.Value, in.mapped = f.Value, f.Source == transition.Mapped
			if f.Name == "" && len(field.MapsTo) > 0 {
				w.Lose(at, "mapsTo", "it cannot be resolved within the document")
			}
		default:
			in.Value = field.DefaultValue
		}
		if in.Value.Kind() == verbose.Null {
			in.Value = verbose.Value{}
		} else if kind := in.Value.Kind(); len(field.TypesOf) == 0 && (kind == verbose.Number || kind == verbose.Boolean) {
			in.Type = transition.TypeOf(at, []string{kind.String()}, nil) // an untyped field keeps the type that its value came with
		}
		w.spend(1 + len(in.Options) + len(field.Extend.String())/64) // what is read for each resource, whether or not it is written
		switch member, _ := at.Member(); {
		case in.Name == "", member == "uriParams" && t.Kind() == verbose.KindTemplate, member == "bodyParams" && t.Method == http.MethodGet:
		case member == "uriParams", member == "queryParams" && t.Method != http.MethodGet:
			inURL = append(inURL, in)
		default:
			sent = append(sent, in)
		}
	}
	return inURL, sent
}

func (in Input) isNeeded() bool { return in.Constraints.Required }

// IsFile reports whether the input takes an upload.
func (in Input) IsFile() bool { return in.Format == "file" }

// Many reports whether the input takes a list.
func (in Input) Many() bool { return in.Type.Name == "array" || in.Value.Kind() == verbose.Array }

// Typed returns the value in the JSON type of its field, if it can have that.
func (w *Writer) Typed(in Input) verbose.Value {
	if in.Type.Convert != nil && in.Value.Exists() {
		if typed, err := in.Type.Convert(in.Value, w.limits); err == nil {
			return typed
		}
	}
	return in.Value
}

// AsText returns the value of an input with no options as a string, or nothing.
func (w *Writer) AsText(in Input) verbose.Value {
	switch {
	case in.Value.Kind() >= verbose.Array:
		w.Lose(in.At, "", w.family.Title()+" cannot fill in a field with a list or an object")
		fallthrough
	case !in.Value.Exists():
		return verbose.Value{}
	}
	return verbose.StringValue(in.Value.Text())
}

// Chosen returns the values of an input with options.
func (w *Writer) Chosen(in Input) []verbose.Value {
	switch value := w.Typed(in); value.Kind() {
	case verbose.Absent:
		return nil
	case verbose.Array:
		return slices.Collect(value.Elements())
	default:
		return []verbose.Value{value}
	}
}

// Field says an input's name and value, and returns an object with its name, and its label under the format's word for it.
func (w *Writer) Field(in Input, label string) *JSON {
	o := w.Object(in.At).String("name", in.Name)
	if in.At != nil {
		w.Say(in.At, "name", "value", "currentValue", "defaultValue", "mapsTo")
		o.Text(label, w.Label(in.At))
	}
	return o
}

// InputType says and returns the HTML type of an input: its format, if allowed has that, or else what its JSON type calls for.
func (w *Writer) InputType(in Input, hidden bool, allowed []string) string {
	var inputType string
	switch {
	case hidden:
		inputType = "hidden"
	case slices.Contains(allowed, in.Format):
		inputType = in.Format
	case len(in.Options) > 0:
	case in.Type.Name == "number", in.Type.Name == "integer":
		inputType = "number"
	case in.Type.Name == "boolean":
		inputType = "checkbox"
	}
	if in.At != nil && inputType == in.Format {
		w.Say(in.At, "format")
	}
	return inputType
}

// SayType says an input's type if a reader will get it back from the input type and the value that are written, and reports whether.
func (w *Writer) SayType(in Input, inputType string, value verbose.Value, options []*verbose.Option) bool {
	kept := in.Type.Name == "string" || in.Type.Name == typeOf(inputType, value, options)
	if kept && in.Type.Name != "" && len(in.At.Common().TypesOf) == 1 {
		w.Say(in.At, "typesOf")
	}
	return kept || in.Type.Name == ""
}

// Option says an option, and returns its label and its value.
func (w *Writer) Option(at *verbose.Place) (label string, value verbose.Value) {
	w.Say(at, "value")
	return w.either(at, "label", "title", "name"), transition.OptionValue(at.Item().(*verbose.Option))
}
