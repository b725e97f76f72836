package client

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// ErrNoEdit means that a resource offers the caller forms, but no PATCH or PUT of itself.
var ErrNoEdit = errors.New("the resource has no form to edit it")

// editForm is a form that edits a resource, with the fields of its body.
type editForm struct {
	*transition.Transition
	fields []*transition.Field
}

// formFor returns the form for some changed members, or nil if the resource has no forms that write.
func (r *Resource) formFor(ctx context.Context, changed, wanted verbose.Value) (*editForm, error) {
	all, err := r.Transitions(ctx)
	if item := r.unwrapped(); item != r && err == nil {
		var own []*transition.Transition
		own, err = item.Transitions(ctx)
		all = append(own, all...)
	}
	writes := only(all, isUnsafeForm)
	if err != nil || len(writes) == 0 {
		return nil, err
	}
	var best *editForm
	for _, t := range writes {
		if !isEditMethod(t.Method) || !r.isTargetOf(ctx, t) {
			continue
		}
		form, err := newEditForm(ctx, t)
		if err != nil {
			return nil, err
		}
		if !form.changesMore(wanted) && (best == nil || form.rank(changed) > best.rank(changed)) {
			best = form
		}
	}
	if best == nil {
		names := private.Funcs[transition.View]().Names(writes)
		return nil, fmt.Errorf("%w; its forms are %s", ErrNoEdit, text.List(names))
	}
	return best, nil
}

func newEditForm(ctx context.Context, t *transition.Transition) (*editForm, error) {
	form := &editForm{Transition: t}
	fields, err := t.Fields(ctx)
	for i := range fields {
		if fields[i].In == transition.InBody {
			form.fields = append(form.fields, &fields[i])
		}
	}
	return form, err
}

// changesMore reports whether the form has a fixed value that would change a member, as a form to close an issue has.
func (f *editForm) changesMore(wanted verbose.Value) bool {
	members := maps.Collect(wanted.Members())
	return slices.ContainsFunc(f.fields, func(field *transition.Field) bool {
		member := members[field.Name]
		return field.Source == transition.Fixed && member.Exists() && member.Text() != field.Value.Text()
	})
}

// rank is higher for a form that has all the changed members, then for one named edit, and then for a PATCH.
func (f *editForm) rank(changed verbose.Value) int {
	rank := 0
	if f.writable(changed, nil).Equal(changed) {
		rank += 4
	}
	if f.Common().Name == "edit" || f.HasRel("edit") {
		rank += 2
	}
	if f.Method == http.MethodPatch {
		rank++
	}
	return rank
}

// writable returns those members of an object that the form takes. It keeps
// those that are named in changed too, so that the form refuses what it cannot send.
func (f *editForm) writable(object verbose.Value, changed map[string]bool) verbose.Value {
	takes := map[string]bool{}
	for _, field := range f.fields {
		takes[field.Name] = field.Source != transition.Fixed && !field.Constraints.ReadOnly
	}
	var kept jsontext.ObjectWriter
	for name, value := range object.Members() {
		if takes[name] || changed[strings.ToLower(name)] {
			kept.Add(name, jsontext.Text(value))
		}
	}
	return verbose.Value(kept.Text())
}

// wholeBody returns the value of each field: the wanted one, or the form's own if that cannot be changed.
func (f *editForm) wholeBody(wanted verbose.Value) verbose.Value {
	members := maps.Collect(wanted.Members())
	var body jsontext.ObjectWriter
	for _, field := range f.fields {
		value := members[field.Name]
		if field.Source == transition.Fixed || field.Constraints.ReadOnly {
			value = field.Value
		}
		body.Add(field.Name, jsontext.Text(value))
	}
	return verbose.Value(body.Text())
}

func (f *editForm) firstRequestType() string {
	if len(f.RequestTypes) == 0 {
		return transition.JSON
	}
	return f.RequestTypes[0]
}
