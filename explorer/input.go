package explorer

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/verbose"
)

// collectInput turns what a browser sent into a transition's input, and lists the secrets among its fields.
//
// A control that nobody changed gives no input. Package transition then fills the field as it
// does for any client: a value keeps its JSON type and its digits, and a PATCH leaves it out.
func collectInput(controls []*control, form posted) (input map[string]any, hidden []hiddenValue) {
	input = map[string]any{}
	for _, c := range controls {
		name, value := c.field.Name, c.field.Value
		if files := form.files[c.Name]; len(files) > 0 && !c.ReadOnly {
			input[name] = files
		} else if texts, given := c.read(form.values); given && slices.ContainsFunc(texts, isNotText) {
			input[name] = strings.Join(texts, "") // for the field's check to refuse
		} else if given {
			value = c.valueOf(texts)
			input[name] = value
		}
		if (c.Type == "password" || origin.IsSecret(name)) && value.Kind() != verbose.Boolean && value.Text() != "" {
			hidden = append(hidden, hiddenValue{name, value.Text()})
		}
	}
	return input, hidden
}

func isNotText(s string) bool { return !utf8.ValidString(s) }

// read returns the texts that were sent for the control, and whether they count as input.
func (c *control) read(values url.Values) (texts []string, given bool) {
	for _, text := range values[c.Name] {
		texts = append(texts, lineFeeds(text))
	}
	f := &c.field
	switch sent, initial := strings.Join(texts, "\n"), strings.Join(c.initial, "\n"); {
	case c.ReadOnly || c.Type == "file":
		return nil, false
	case c.Type == "checkbox": // one that is not ticked sends nothing
		ticked := sent != "" && sent != "false"
		changed := ticked != (initial != "")
		needsValue := !f.Value.Exists() || f.Required() && f.Value.Kind() == verbose.Null
		return []string{strconv.FormatBool(ticked)}, changed || needsValue || c.confirmed(values)
	case c.Type == "select" && c.Multiple:
		changed := !slices.Equal(slices.Sorted(slices.Values(texts)), slices.Sorted(slices.Values(c.initial)))
		return texts, changed || c.confirmed(values)
	case texts == nil:
		return nil, false
	case c.requestPerValue, c.confirmed(values), c.Required && sent != "" && f.Value.Kind() <= verbose.Null:
		return texts, true
	case c.Type == "color":
		return texts, !strings.EqualFold(sent, initial)
	case c.Type == "datetime-local" && sent+":00" == initial: // a browser drops seconds of zero
		return nil, false
	default:
		return texts, sent != initial
	}
}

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

// withoutPasswords returns what may come back in a form.
func withoutPasswords(controls []*control, values url.Values) url.Values {
	kept := maps.Clone(values)
	for _, c := range controls {
		if c.Type == "password" {
			delete(kept, c.Name)
		}
	}
	return kept
}
