package transition

import (
	"context"
	"fmt"

	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// CheckSize sizes up work on every transition of the document before it starts, since a template repeats
// on each resource that it applies to. The error wraps a *limits.Error if templates apply more often
// than Limits.Results, or then have more fields and options together than Limits.Elements.
func (moduleFuncs) CheckSize(ctx context.Context, v *View) error {
	lim := v.options.Limits
	uses := templateUses{view: v, countsOptions: true}
	var resources, templates, parts int64
	for at := range v.paths.Top().Walk() {
		if at.IsResource() {
			resources++
		} else if at.Kind() == verbose.KindTemplate {
			templates++
			parts += int64(uses.sizeOf(at))
		}
	}
	if resources*templates <= int64(lim.Results) && resources*parts <= int64(lim.Elements) {
		return nil // even if each applies to all
	}
	for at := range v.paths.Top().Walk() {
		applied, _ := v.paths.Templates(ctx, at, verbose.Selector{}) // the work itself reports a path that fails
		for _, template := range applied {
			if err := uses.add(template); err != nil {
				return err
			}
		}
	}
	return nil
}

// CheckRequests is like CheckSize for making the requests of some of the view's transitions.
// Options do not count, since a request does not go through them.
func (moduleFuncs) CheckRequests(v *View, transitions []*Transition) error {
	uses := templateUses{view: v}
	for _, t := range transitions {
		if t.Kind() != verbose.KindTemplate {
			continue
		}
		if err := uses.add(t.Place); err != nil {
			return err
		}
	}
	return nil
}

// templateUses counts how often templates are applied, and the items that they hold each time.
type templateUses struct {
	view          *View
	countsOptions bool
	sizes         map[verbose.Item]int
	times, items  int
}

func (u *templateUses) add(template *verbose.Place) error {
	lim := u.view.options.Limits
	u.times++
	u.items += u.sizeOf(template)
	switch {
	case u.times > lim.Results:
		return fmt.Errorf("in the templates on every resource: %w", &limits.Error{Limit: limits.Results, Max: int64(lim.Results)})
	case u.items > lim.Elements:
		return fmt.Errorf("in the templates' fields on every resource: %w", &limits.Error{Limit: limits.Elements, Max: int64(lim.Elements)})
	}
	return nil
}

// pathsPerItem is how many of a field's paths count as one item more. Each is narrowed for each resource.
const pathsPerItem = 4

func (u *templateUses) sizeOf(template *verbose.Place) int {
	if size, known := u.sizes[template.Item()]; known {
		return size
	}
	size := 0
	nested := newFieldReader(u.view.options)
	for at := range template.Children() {
		field, isField := at.Item().(*verbose.Field)
		if !isField {
			continue
		}
		size += 1 + len(field.MapsTo)/pathsPerItem
		if u.countsOptions {
			size += len(field.Options)
		}
		if fieldrule.MayNest(jsontext.Text(field.Extend)) {
			nested.field(field, at, "")
		}
	}
	if u.sizes == nil {
		u.sizes = map[verbose.Item]int{}
	}
	u.sizes[template.Item()] = size + nested.items
	return size + nested.items
}
