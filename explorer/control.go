package explorer

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// control is a field as an element of a form.
type control struct {
	ID, Name, Label string
	Type            string   // an HTML input type, or else "select" or "textarea"
	Values          []string // what it holds: several only in a select
	Choices         []choice
	Hints           []string
	Error           string

	Required, ReadOnly, Multiple, Code, Autofocus bool
	Min, Max, Step, Pattern, MinLength, MaxLength string
	// Confirm names a checkbox that sends a value which is shown but would be left out unless it were changed.
	Confirm   string
	Confirmed bool

	field           transition.Field
	limits          limits.Config
	initial         []string // the Values of a form that nobody has touched
	patch           bool     // the field is left out unless it is to change
	requestPerValue bool     // each of the field's values makes a request of its own, so one must be chosen
}

type choice struct {
	Label, Text string
	Selected    bool
	value       verbose.Value
}

// Value returns the one text of an input.
func (c *control) Value() string { return strings.Join(c.Values, "\n") }

// StartsWithBreak reports whether a textarea needs a line break ahead of its value, because HTML drops the first.
func (c *control) StartsWithBreak() bool { return strings.IndexAny(c.Value(), "\r\n") == 0 }

// controlsOf returns a control for each name among a transition's fields.
func (v *visit) controlsOf(t *transition.Transition) ([]*control, error) {
	fields, err := t.Fields(v.ctx)
	var controls []*control
	var names jsontext.Names
	for _, f := range fields {
		if _, again := names.Add(f.Name); again {
			continue // one input fills both
		}
		c := &control{
			field:           f,
			limits:          v.Limits,
			Name:            v.inputName(f.Name),
			Label:           v.shorten(cmp.Or(f.Declared.Label, f.Declared.Title, f.Name, "Unnamed"), 200),
			patch:           t.Method == http.MethodPatch && f.In == transition.InBody,
			requestPerValue: f.Fans(),
			ReadOnly:        f.Source == transition.Fixed || f.Constraints.ReadOnly,
		}
		c.Required = f.Required() && !c.patch && !c.ReadOnly
		if description := f.Declared.Description; description != "" {
			c.Hints = append(c.Hints, v.shorten(description, 1000))
		}
		c.chooseElement()
		c.constrain()
		for i, initial := range c.initial {
			c.initial[i] = v.secrets.mask(lineFeeds(initial)) // as it will come back
		}
		for i := range c.Choices {
			c.Choices[i].Text = v.secrets.mask(lineFeeds(c.Choices[i].Text))
		}
		c.show(c.initial)
		controls = append(controls, c)
	}
	return controls, err
}

// inputName is the field's own, unless a browser would not get and send that faithfully, or the explorer uses it.
func (v *visit) inputName(name string) string {
	alteredByBrowser := name == "" || strings.EqualFold(name, "_charset_") || strings.ContainsAny(name, "\"\r\n\x00")
	if alteredByBrowser || v.secrets.mask(name) != name || strings.HasPrefix(name, ownInput) {
		return ownInput + ".field." + digest(name)
	}
	return name
}

// lineFeeds undoes what a browser does to line breaks and to NUL.
func lineFeeds(s string) string {
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x00", "\uFFFD").Replace(s)
}

// holds reports whether the field is of a JSON type: by its declaration or, if it has none, by its value.
func (c *control) holds(kind verbose.ValueKind) bool {
	return c.field.Type.Name == kind.String() || c.field.Type.Name == "" && c.field.Value.Kind() == kind
}

// isList reports whether the field takes several values.
func (c *control) isList() bool {
	f := &c.field
	return !c.requestPerValue && (c.holds(verbose.Array) || f.Value.Kind() == verbose.Array && !f.Type.Collection)
}

func (c *control) chooseElement() {
	f := &c.field
	format := strings.ToLower(f.Declared.Format)
	hasValue := f.Value.Kind() > verbose.Null
	if hasValue {
		c.initial = []string{c.plain(f.Value)}
	}
	switch {
	case format == "hidden" && (hasValue || !c.Required):
		c.Type = "hidden"
	case format == "password":
		c.Type, c.initial, c.Required = format, nil, c.Required && !hasValue
		if hasValue && !c.ReadOnly {
			c.Hints = append(c.Hints, "Leave it empty to keep its value.")
		}
	case c.ReadOnly:
		c.Type = "text"
	case format == "file":
		c.Type, c.initial, c.Multiple = format, nil, f.Type.Collection
	case len(f.Declared.Options) > 0 || c.requestPerValue && f.Value.String() != "[]":
		c.addChoices()
	case c.isList():
		c.Type, c.Code = "textarea", true
		c.Hints = append(c.Hints, "A JSON array, or one value on each line.")
	case c.holds(verbose.Object):
		c.Type, c.Code = "textarea", true
		c.Hints = append(c.Hints, "A JSON object.")
	case c.holds(verbose.Boolean) || format == "checkbox":
		c.Type = "checkbox"
		if !hasValue && (c.patch || f.In != transition.InBody && !c.Required) { // "not given" must differ from "no"
			c.Type = "select"
			c.Choices = []choice{
				{},
				{Label: "Yes", Text: "true", value: literal("true")},
				{Label: "No", Text: "false", value: literal("false")},
			}
			break
		}
		c.Required = false // a required checkbox would refuse false
		if f.Value.Text() != "true" {
			c.initial = nil
		}
	case format == "textarea" || inputTypes[format] != nil:
		c.Type = format
	case c.holds(verbose.Number):
		c.Type = "number"
	default:
		c.Type = "text"
	}
	if c.requestPerValue && c.Type != "select" {
		c.initial = nil
	}
	neverEmpty := (c.Type == "color" || c.Type == "range") && !hasValue
	if neverEmpty {
		c.initial = []string{"#000000"}
		if c.Type == "range" {
			c.initial = []string{cmp.Or(f.Constraints.Min.Text(), "0")}
		}
	}
	if neverEmpty && !c.Required || c.patch && f.Source == transition.Default && !c.ReadOnly && c.initial != nil {
		c.Confirm = ownInput + ".confirm." + c.Name
	}
}

// plain returns a value as a person types it.
func (c *control) plain(value verbose.Value) string {
	if kind := c.field.Type; kind.Plain != nil && (kind.Collection || value.Kind() != verbose.Array) {
		if converted, refused := c.field.Check(value); refused == nil && converted.Kind() > verbose.Null {
			return kind.Plain(converted)
		}
	}
	return value.Text()
}

func (c *control) addChoices() {
	f := &c.field
	c.Type, c.Multiple = "select", c.isList()
	held := []verbose.Value{f.Value}
	if f.Value.Kind() == verbose.Array {
		held = slices.Collect(f.Value.Elements())
	}
	var texts jsontext.Names
	add := func(label string, value verbose.Value) {
		if _, again := texts.Add(value.Text()); !again {
			c.Choices = append(c.Choices, choice{Label: cmp.Or(label, value.Text()), Text: value.Text(), value: value})
		}
	}
	for _, option := range f.Declared.Options {
		add(cmp.Or(option.Label, option.Title, option.Name), transition.OptionValue(option))
	}
	c.initial = nil
	for _, value := range held {
		if value.Kind() > verbose.Null { // one that is not an option must not quietly become another
			add("", value)
			c.initial = append(c.initial, value.Text())
		}
	}
	if c.requestPerValue {
		c.initial = c.initial[:min(len(c.initial), 1)]
	} else if _, hasBlank := texts.Find(""); !hasBlank && !c.Multiple && (!c.Required || c.initial == nil) {
		c.Choices = slices.Insert(c.Choices, 0, choice{})
	}
}

func literal(json string) verbose.Value { return verbose.Value(jsontext.Trust(json)) }
