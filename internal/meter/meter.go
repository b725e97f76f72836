// Package meter sizes up work on transitions before it starts, since
// templates repeat, with all their fields, on every resource that they apply to.
package meter

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// Requests refuses transitions whose templates have more fields together than lim.Elements.
func Requests(transitions []*transition.Transition, lim limits.Config) error {
	places := func(yield func(*verbose.Place) bool) {
		for i := 0; i < len(transitions) && yield(transitions[i].Place); {
			i++
		}
	}
	return count(places, lim.WithDefaults(), verbose.KindField)
}

// Document refuses a view whose templates apply more often than lim.Results, or then have more fields and options than lim.Elements.
func Document(ctx context.Context, view *transition.View, lim limits.Config) error {
	lim = lim.WithDefaults()
	paths := view.Paths()
	var resources, templates, parts int64
	for at := range paths.Top().Walk() {
		switch kind := at.Kind(); {
		case at.IsResource():
			resources++
		case kind == verbose.KindTemplate:
			templates++
		case kind == verbose.KindField, kind == verbose.KindOption:
			parts++
		}
	}
	if templates == 0 || resources*templates <= int64(lim.Results) && resources*parts <= int64(lim.Elements) {
		return nil // even if each applies to all
	}
	applied := func(yield func(*verbose.Place) bool) {
		for at := range paths.Top().Walk() {
			templates, _ := paths.Templates(ctx, at, verbose.Selector{}) // the work itself reports a path that fails
			for _, template := range templates {
				if !yield(template) {
					return
				}
			}
		}
	}
	return count(applied, lim, verbose.KindField, verbose.KindOption)
}

// count goes through the uses of templates, with the items of some kinds that they hold.
func count(uses iter.Seq[*verbose.Place], lim limits.Config, kinds ...verbose.Kind) error {
	sizes, times, parts := map[verbose.Item]int{}, 0, 0
	for template := range uses {
		if template.Kind() != verbose.KindTemplate {
			continue
		}
		size, known := sizes[template.Item()]
		if !known {
			for at := range template.Walk() {
				if slices.Contains(kinds, at.Kind()) {
					size++
				}
			}
			sizes[template.Item()] = size
		}
		if times++; times > lim.Results {
			return fmt.Errorf("in the templates on every resource: %w", &limits.Error{Limit: limits.Results, Max: int64(lim.Results)})
		}
		if parts += size; parts > lim.Elements {
			return fmt.Errorf("in the templates' fields on every resource: %w", &limits.Error{Limit: limits.Elements, Max: int64(lim.Elements)})
		}
	}
	return nil
}
