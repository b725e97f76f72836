package transition

import (
	"net/http"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// Field is one input of a transition, with the value that it has before the caller gives any.
type Field struct {
	Name string
	In   Location
	// Declared is the field in the document. For a variable that only the hreft names, it has just the name.
	Declared *verbose.Field
	// Type is the first of typesOf that is known. Its Name is "" for an untyped field.
	Type        Type
	Constraints Constraints
	// Value is what a form is pre-filled with, and Source says where it came from.
	Value  verbose.Value
	Source Source

	place       *verbose.Place
	rules       *rules
	uses        []uritemplate.Variable // of a field in the URI
	needed      bool                   // the URI template cannot do without it
	mapped      vpath.Mapped
	mappedValue verbose.Value
}

// Location is the part of a request that a field goes into.
type Location string

// The locations.
const (
	InURI   Location = "uri" // a variable of the URI template
	InQuery Location = "query"
	InBody  Location = "body"
)

// Source is where a field's value came from. The caller's input ranks below Fixed and above the rest.
type Source string

// The sources, strongest first. A field with no value has the source "".
const (
	Fixed    Source = "value"
	Current  Source = "currentValue"
	Mapped   Source = "mapsTo"
	Property Source = "property" // of the same name, on the target of a PUT or PATCH template
	Default  Source = "defaultValue"
)

// NewField reads the field at a place on its own, with no transition and no value.
// It returns nil if the item there is not a field.
func NewField(at *verbose.Place, options Options) *Field {
	declared, ok := at.Item().(*verbose.Field)
	if !ok {
		return nil
	}
	return newField(declared, at, options)
}

func newField(declared *verbose.Field, at *verbose.Place, options Options) *Field {
	f := &Field{Name: declared.Name, Declared: declared, Constraints: ConstraintsOf(declared), place: at}
	f.Type = TypeOf(at, declared.TypesOf, options.Types)
	f.rules = newRules(f, options.Limits)
	return f
}

// declaration is what can be worked out about a transition once, whatever resource it is on.
type declaration struct {
	template *uritemplate.Template // or nil
	fields   []Field
}

func (t *Transition) declaration() (*declaration, error) {
	if kind := t.Kind(); kind == verbose.KindLink || kind == verbose.KindResource {
		return &declaration{}, nil
	}
	return t.On.view.declared.Try(t.Item(), func() (*declaration, error) {
		d := new(declaration)
		if hreft, ok := t.URITemplate(); ok {
			parsed, err := t.options().ParseURITemplate(hreft)
			if err != nil {
				return nil, t.fail(err)
			}
			d.template = parsed.template
		}
		if t.Kind() != verbose.KindTemplate {
			d.add(t, InURI, "uriParams")
			d.addVariables(t)
		}
		if t.Method == http.MethodGet || t.Method == http.MethodHead {
			d.add(t, InQuery, "queryParams", "fields")
			d.add(t, InBody, "bodyParams")
		} else {
			d.add(t, InQuery, "queryParams")
			d.add(t, InBody, "fields", "bodyParams")
		}
		return d, nil
	})
}

// add reads the fields of some members. Of two with one name the first counts,
// except that fixed ones join in a list, as hidden inputs of a form do.
func (d *declaration) add(t *Transition, in Location, members ...string) {
	start := len(d.fields)
	var names jsontext.Names
	var fixed [][]verbose.Value
	for at := range t.Children(members...) {
		i, repeated := names.Add(at.Common().Name)
		if !repeated {
			f := NewField(at, *t.options())
			f.In = in
			d.fields, fixed = append(d.fields, *f), append(fixed, nil)
		}
		if value := at.Item().(*verbose.Field).Value; value.Exists() && d.fields[start+i].Declared.Value.Exists() {
			fixed[i] = append(fixed[i], value)
		}
	}
	for i, values := range fixed {
		if f := &d.fields[start+i]; len(values) == 1 {
			f.Value, f.Source = values[0], Fixed
		} else if len(values) > 1 {
			f.Value, f.Source = listOf(slices.Values(values)), Fixed
		}
	}
}

// addVariables ties each variable of the template to its field, which it makes if none is declared.
func (d *declaration) addVariables(t *Transition) {
	if d.template == nil {
		return
	}
	var names jsontext.Names
	for _, f := range d.fields {
		names.Add(f.Name)
	}
	for _, v := range d.template.Variables() {
		i, found := names.Find(v.Name)
		if !found {
			i, found = names.Find(uri.Unescape(v.Name)) // a variable can say "dry-run" only as "dry%2Drun"
		}
		if !found {
			i, _ = names.Add(v.Name)
			d.fields = append(d.fields, *newField(&verbose.Field{Common: verbose.Common{Name: v.Name}}, t.Place, *t.options()))
		}
		f := &d.fields[i]
		f.In, f.uses = InURI, append(f.uses, v)
		f.needed = f.needed || v.Operator == 0 || v.Operator == '+' || v.InPath && !t.Safe()
	}
}

// Required reports whether a request needs a value for the field: by its constraints,
// or because without it the URI template would lead to some other resource.
func (f *Field) Required() bool { return f.Constraints.Required || f.needed }
