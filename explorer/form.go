package explorer

import (
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/transition"
)

// form is a query, an action or a template, ready to be drawn.
type form struct {
	ID, Name, Label, Description string
	Method, Target               string // of the request to the API
	Rels                         []string
	Action, Preview              string // where the browser posts it; both are empty for a safe one
	Address                      string // for the hidden input of a safe one
	Multipart                    bool
	Controls                     []*control
	Types                        []string // to choose among, if there are several
	Type                         string
	Obstacle                     string   // why it cannot be sent, if that is known already
	Problems                     []string // those that stand beside no field
}

// newForm draws a transition of the resource at an address.
func (p *page) newForm(kt keyedTransition, self address) *form {
	at := self.with(keyForm, kt.key)
	f := &form{
		ID:          "form-" + kt.key,
		Name:        kt.Common().Name,
		Label:       p.shorten(kt.Label(), 200),
		Description: p.shorten(kt.Common().Description, 1000),
		Method:      p.shorten(kt.Method, 20),
		Target:      p.targetOf(kt.Transition),
		Rels:        p.rels(kt.Place),
	}
	f.Rels = slices.DeleteFunc(f.Rels, func(rel string) bool { return rel == f.Label })
	if kt.Safe() {
		f.Address = at.query()
	} else {
		f.Action, f.Preview = at.href(), at.with(keyPreview, "1").href()
	}
	f.Obstacle = p.obstacleTo(kt.Transition)
	var err error
	f.Controls, err = p.controlsOf(kt.Transition)
	if err != nil {
		f.Problems = append(f.Problems, p.shorten(err.Error(), 1000))
	}
	for i, c := range f.Controls {
		c.ID = f.ID + "-" + strconv.Itoa(i)
		f.Multipart = f.Multipart || c.Type == "file"
	}
	hasBody := slices.ContainsFunc(f.Controls, func(c *control) bool { return c.field.In == transition.InBody })
	if hasBody && len(kt.RequestTypes) > 1 {
		f.Types = slices.Clone(kt.RequestTypes[:min(len(kt.RequestTypes), 20)])
		f.Types = slices.DeleteFunc(f.Types, func(declared string) bool {
			name, _, ok := terms.MediaType(declared)
			return !ok || strings.HasSuffix(name, "/*")
		})
	}
	return f
}

func (p *page) targetOf(t *transition.Transition) string {
	if hreft, ok := t.URITemplate(); ok {
		return p.shorten(hreft, 200)
	}
	target, err := t.URL()
	if err != nil {
		return "(no address)"
	}
	return p.display(target)
}

func (p *page) obstacleTo(t *transition.Transition) string {
	target, err := t.URL()
	switch {
	case err != nil || p.mayFetch(target): // with a URI template, it depends on the input
		return ""
	case !uri.IsAbsolute(target):
		return "The document has no base URL, so this cannot be sent."
	}
	return "This leads outside the API, so the explorer will not send it."
}

// refill puts back what was typed, with each message beside its field.
func (f *form) refill(out outcome) {
	f.Type = out.Typed.Get(inputType)
	byName := map[string]*control{}
	for _, c := range f.Controls {
		byName[c.field.Name] = c
		switch texts, sent := out.Typed[c.Name]; {
		case c.ReadOnly:
		case c.Type == "file":
			c.Hints = append(c.Hints, "A browser does not keep a chosen file, so choose it again.")
		case c.Type == "password":
			c.Hints = append(c.Hints, "A password does not come back, so type it again.")
		case c.Type == "checkbox":
			texts, _ = c.read(out.Typed)
			c.show(texts)
		case sent || c.Multiple:
			c.show(texts)
		}
		c.Confirmed = c.confirmed(out.Typed)
	}
	for _, refused := range out.Refused {
		if c := byName[refused.Name]; c != nil && c.Type != "hidden" {
			c.Error = strings.TrimPrefix(c.Error+"; "+refused.Message, "; ")
		} else {
			f.Problems = append(f.Problems, refused.Name+": "+refused.Message)
		}
	}
	if i := slices.IndexFunc(f.Controls, func(c *control) bool { return c.Error != "" }); i >= 0 {
		f.Controls[i].Autofocus = true
	}
}
