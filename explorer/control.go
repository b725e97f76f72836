package explorer

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// control is a field, or a part of one, as it stands in a form. It is an input, a group or a list.
// A group has a control for each member of an object, and a list has a row for each element of an array.
type control struct {
	ID, Name, Label string
	Type            string   // an HTML input type, or else "select", "textarea", groupType or listType
	Values          []string // what it holds: several only in a select
	Choices         []choice
	Hints           []string
	Example         string
	Error           string

	Required, ReadOnly, Multiple, Code, Autofocus bool
	Min, Max, Step, Pattern, MinLength, MaxLength string
	// Confirm names a checkbox that sends a value which is shown but would be left out unless it were changed.
	Confirm   string
	Confirmed bool
	// Clear names a checkbox that sends null.
	Clear   string
	Cleared bool

	Parts     []*control // the members of a group, or the rows of a list
	Removable bool       // it is a row, and its list can do without it

	position
	field           transition.Field // its Value is what the control starts from, at any depth
	limits          limits.Config
	checks          *transition.Batch // bounds the work of drawing all the controls of a page
	whenBlank       verbose.Value     // what an empty input stands for, if the field must be present and may be empty
	initial         []string          // the Values of a form that nobody has touched
	requestPerValue bool              // each of the field's values makes a request of its own, so one must be chosen
	holdsPassword   bool              // it is a password, or JSON that may have one inside
	isMasked        bool              // its initial text has a mask in place of a credential
	source          int               // of a row: the index of the element that it shows, or newRow
	fingerprint     string            // of a list: a digest of the array that its rows come from
	notPosted       bool              // the browser's post says nothing about it, so it has its initial values
}

// The types of the controls that hold others.
const (
	groupType = "group"
	listType  = "list"
)

type choice struct {
	Label, Text string
	Selected    bool
	value       verbose.Value
}

// Value returns the one text of an input.
func (c *control) Value() string { return strings.Join(c.Values, "\n") }

// StartsWithBreak reports whether a textarea needs a line break ahead of its value, because HTML drops the first.
func (c *control) StartsWithBreak() bool { return strings.IndexAny(c.Value(), "\r\n") == 0 }

// BrowserRequires reports whether the browser is to hold the form back while the input is empty.
func (c *control) BrowserRequires() bool { return c.Required && !c.inOptional }

// HasParts reports whether the control is a group or a list.
func (c *control) HasParts() bool { return c.Type == groupType || c.Type == listType }

// hasValue reports whether the control starts from a value other than null.
func (c *control) hasValue() bool { return c.field.Value.Kind() > verbose.Null }

// everyControl yields some controls and all that is inside them, in the order of the page.
func everyControl(controls ...*control) iter.Seq[*control] {
	return func(yield func(*control) bool) {
		for _, c := range controls {
			if !yield(c) {
				return
			}
			for part := range everyControl(c.Parts...) {
				if !yield(part) {
					return
				}
			}
		}
	}
}

// newControl returns what inputs, groups and lists have in common.
func (v *visit) newControl(f transition.Field, at position) *control {
	c := &control{
		position:        at,
		field:           f,
		limits:          v.Limits,
		checks:          &v.checks,
		Name:            v.inputName(at.path),
		Label:           v.shorten(cmp.Or(f.Declared.Label, f.Declared.Title, f.Name, "Unnamed"), 200),
		requestPerValue: f.Fans(),
		ReadOnly:        at.inReadOnly || f.Source == transition.Fixed || f.Constraints.ReadOnly,
	}
	c.Required = f.Required() && !c.patch && !c.ReadOnly
	if description := f.Declared.Description; description != "" {
		c.Hints = append(c.Hints, v.shorten(description, 1000))
	}
	if f.Declared.Extend.Get("deprecated").Text() == "true" {
		c.Hints = append(c.Hints, "It is deprecated.")
	}
	return c
}

// newInput returns a control that takes the whole of a field's value.
func (v *visit) newInput(f transition.Field, at position) *control {
	c := v.newControl(f, at)
	c.chooseElement()
	c.allowBlank()
	c.constrain()
	c.offerClear()
	for i, initial := range c.initial {
		c.initial[i] = v.secrets.mask(lineFeeds(initial)) // as it will come back
		c.isMasked = c.isMasked || c.initial[i] != lineFeeds(initial)
	}
	for i := range c.Choices {
		c.Choices[i].Text = v.secrets.mask(lineFeeds(c.Choices[i].Text))
	}
	c.show(c.initial)
	return c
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

func (c *control) isInteger() bool { return c.field.Type.Name == "integer" }

// isList reports whether the field takes several values.
func (c *control) isList() bool {
	f := &c.field
	return !c.requestPerValue && (c.holds(verbose.Array) || f.Value.Kind() == verbose.Array && !f.Type.Collection)
}

// inputFormat returns the format that decides a field's input. One file input takes all of an array of files.
func inputFormat(f *transition.Field) string {
	if f.Element != nil && strings.EqualFold(f.Element.Declared.Format, "file") {
		return "file"
	}
	return strings.ToLower(f.Declared.Format)
}

func (c *control) chooseElement() {
	f := &c.field
	format := inputFormat(f)
	hasValue := c.hasValue()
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
				{Label: "Yes", Text: "true", value: jsontext.Literal[verbose.Value]("true")},
				{Label: "No", Text: "false", value: jsontext.Literal[verbose.Value]("false")},
			}
			break
		}
		c.Required = false // a required checkbox would refuse false
		if f.Value.Text() != "true" {
			c.initial = nil
		}
	case format == "textarea" || inputTypes[format] != nil:
		c.Type = format
	case c.holds(verbose.Number) || c.isInteger():
		c.Type = "number"
	case format == "datetime": // no input of a browser has a time zone
		c.Type = "text"
		c.Hints = append(c.Hints, "A date and time with its zone, such as 2030-01-31T09:00:00Z.")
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
	showsUnsentDefault := c.patch && f.Source == transition.Default && !c.ReadOnly && c.initial != nil
	if neverEmpty && !c.Required && !c.isNewRow || showsUnsentDefault {
		c.Confirm = inputConfirm + c.Name
	}
}

// plain returns a value as a person types it.
func (c *control) plain(value verbose.Value) string {
	if kind := c.field.Type; kind.Plain != nil && (kind.Collection || value.Kind() != verbose.Array) {
		if converted, refused := c.checks.CheckAll(&c.field, value); refused == nil && converted.Kind() > verbose.Null {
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
