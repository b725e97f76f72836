package explorer

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// read returns the texts that were sent for an input, and whether the person changed them.
func (c *control) read(values url.Values) (texts []string, changed bool) {
	for _, text := range values[c.Name] {
		texts = append(texts, lineFeeds(text))
	}
	sent, initial := strings.Join(texts, "\n"), strings.Join(c.initial, "\n")
	switch {
	case c.ReadOnly || c.Type == "file":
		return nil, false
	case c.Type == "checkbox": // one that is not ticked sends nothing
		ticked := sent != "" && sent != "false"
		return []string{strconv.FormatBool(ticked)}, ticked != (initial != "") || c.confirmed(values)
	case c.Type == "select" && c.Multiple:
		changed := !slices.Equal(slices.Sorted(slices.Values(texts)), slices.Sorted(slices.Values(c.initial)))
		return texts, changed || c.confirmed(values)
	case texts == nil:
		return nil, false
	case c.requestPerValue, c.confirmed(values):
		return texts, true
	case c.Type == "color":
		return texts, !strings.EqualFold(sent, initial)
	case c.Type == "datetime-local" && sent+":00" == initial: // a browser drops seconds of zero
		return nil, false
	default:
		return texts, sent != initial
	}
}

// suppliesValue reports whether an untouched input stands for a value that its field lacks,
// as an unticked box stands for false. An object that exists gains no optional member in this way.
func (c *control) suppliesValue(texts []string) bool {
	f := &c.field
	switch {
	case c.hasValue() || isBlank(texts):
		return false
	case c.Type == "checkbox":
		return f.Required() || !f.Value.Exists() && !c.inExisting
	}
	return c.Required || c.isNewRow
}

func isBlank(texts []string) bool { return strings.Join(texts, "") == "" }

func (c *control) confirmed(values url.Values) bool { return c.Confirm != "" && values.Has(c.Confirm) }

// valueOf gives texts the JSON type that the field's own value has. A declared type is package transition's to apply.
func (c *control) valueOf(texts []string) verbose.Value {
	if len(texts) == 1 && c.isList() && c.Type != "select" {
		if list := c.parseAs(texts[0], verbose.Array); list.Exists() {
			return list
		} else if strings.HasPrefix(strings.TrimSpace(texts[0]), "[") && c.field.Type.Collection {
			return verbose.StringValue(texts[0]) // malformed, as the field's check will say
		}
		texts = strings.FieldsFunc(texts[0], func(r rune) bool { return r == '\n' })
	} else if len(texts) == 1 && !c.Multiple {
		return c.one(texts[0])
	}
	choices := make(map[string]verbose.Value, len(c.Choices))
	for _, choice := range c.Choices {
		choices[choice.Text] = choice.value
	}
	var list jsontext.ArrayWriter
	for _, text := range texts {
		list.Add(jsontext.Text(cmp.Or(choices[text], verbose.StringValue(text))))
	}
	return verbose.Value(list.Text())
}

func (c *control) one(text string) verbose.Value {
	if i := slices.IndexFunc(c.Choices, func(ch choice) bool { return ch.Text == text }); i >= 0 && text != "" {
		return c.Choices[i].value
	}
	kind := c.field.Value.Kind()
	if c.Type == "checkbox" && kind != verbose.String {
		kind = verbose.Boolean
	}
	if c.field.Type.Name == "" && kind > verbose.Null && kind != verbose.String {
		return cmp.Or(c.parseAs(text, kind), verbose.StringValue(text))
	}
	return verbose.StringValue(text)
}

// parseAs returns the JSON value of a text if that is of a kind. Otherwise it is absent.
func (c *control) parseAs(text string, kind verbose.ValueKind) verbose.Value {
	if value, _ := (verbose.Options{Limits: c.limits}).ParseValue([]byte(text)); value.Kind() == kind {
		return value
	}
	return verbose.Value{}
}
