package transition

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// Fields returns the transition's fields in the order in which they are sent, each with the first
// value that applies: value, currentValue, mapsTo, the target's property, defaultValue.
func (t *Transition) Fields(ctx context.Context) ([]Field, error) {
	return t.bind(ctx, func(string) bool { return true })
}

// bind gives the fields their values, following mapsTo only for the names that want it.
func (t *Transition) bind(ctx context.Context, wantsMapping func(name string) bool) ([]Field, error) {
	d, err := t.declaration()
	if err != nil {
		return nil, err
	}
	fields, property, size := slices.Clone(d.fields), t.properties(len(d.fields)), 0
	for i := range fields {
		f := &fields[i]
		f.offer(Current, f.Declared.CurrentValue)
		if len(f.Declared.MapsTo) > 0 && !t.On.view.detached && (f.Source == "" || f.Source == Current && t.patches(f)) &&
			(f.Constraints.ReadOnly || wantsMapping(f.Name)) {
			if err := t.follow(ctx, f); err != nil {
				return nil, err
			}
			f.offer(Mapped, f.mappedValue)
		}
		if f.Source == "" {
			f.offer(Property, property(f.Name))
			f.offer(Default, f.Declared.DefaultValue)
		}
		if size += max(len(f.Value.String()), len(f.mappedValue.String())); size > t.options().Limits.DocumentBytes {
			return nil, t.tooLarge("its fields' values")
		}
	}
	return fields, nil
}

func (f *Field) offer(source Source, value verbose.Value) {
	if f.Source == "" && value.Exists() {
		f.Value, f.Source = value, source
	}
}

// tooLarge is the error for a small document that multiplies into more than a document may hold.
func (t *Transition) tooLarge(what string) error {
	return t.fail(fmt.Errorf("%s together: %w", what, &limits.Error{Limit: limits.DocumentBytes, Max: int64(t.options().Limits.DocumentBytes)}))
}

// longValue is the size in bytes from which it pays to remember what was made of a value.
const longValue = 1024

// matchRun names matches that a resolver remembers, and so gives again for each resource that shares them.
type matchRun struct {
	first *vpath.Match
	count int
}

// follow finds the value that a field's mapsTo gives.
func (t *Transition) follow(ctx context.Context, f *Field) (err error) {
	view := t.On.view
	if f.mapped, err = view.paths.MapsTo(ctx, f.place, t.On.Place); err != nil {
		return err
	}
	matches := f.mapped.Matches
	if len(matches) == 0 {
		if f.mapped.List {
			f.mappedValue = literal("[]")
		}
		return nil
	}
	run := matchRun{&matches[0], len(matches)}
	if f.mappedValue, _ = view.mapped.Lookup(run); f.mappedValue.Exists() {
		return nil
	}
	if len(matches) == 1 && !f.mapped.List {
		f.mappedValue = matches[0].Value()
	} else {
		var list jsontext.ArrayWriter
		for i, size := 0, 0; i < len(matches); i++ {
			value := matches[i].Value()
			if size += len(value.String()); size > view.options.Limits.DocumentBytes {
				return t.tooLarge("its fields' values")
			}
			list.Add(jsontext.Text(value))
		}
		f.mappedValue = verbose.Value(list.Text())
	}
	size := int64(len(f.mappedValue.String()))
	if size >= longValue && len(f.Declared.MapsTo) == 1 && view.mappedBytes.Add(size) <= int64(view.options.Limits.DocumentBytes) {
		view.mapped.Get(run, func() verbose.Value { return f.mappedValue })
	}
	return nil
}

// edits reports whether the transition is a template that is filled from its target's properties.
func (t *Transition) edits() bool {
	return t.Kind() == verbose.KindTemplate && (t.Method == http.MethodPut || t.Method == http.MethodPatch)
}

// patches reports whether the field is one that is left out unless it is to change.
func (t *Transition) patches(f *Field) bool { return t.Method == http.MethodPatch && f.In == InBody }

// properties returns a way to look up so many of the target's properties.
func (t *Transition) properties(count int) func(name string) verbose.Value {
	var properties verbose.Value
	if contents := t.On.Contents(); contents != nil && t.edits() {
		properties = contents.Properties
	}
	index := func() map[string]verbose.Value { return maps.Collect(properties.Members()) }
	var byName map[string]verbose.Value
	switch {
	case len(properties.String()) >= longValue:
		byName = t.On.view.properties.Get(t.On.Item(), index)
	case count > 4 && properties.Exists():
		byName = index()
	default:
		return func(name string) verbose.Value { return properties.Get(name) }
	}
	return func(name string) verbose.Value { return byName[name] }
}
