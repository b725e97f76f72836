package transition

import (
	"context"
	"fmt"
	"net/http"
	"slices"

	"github.com/verbose-go/hypermedia/internal/bounded"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// Fields returns the transition's fields in the order in which they are sent, each with the first
// value that applies: value, currentValue, mapsTo, the target's property, defaultValue.
func (t *Transition) Fields(ctx context.Context) ([]Field, error) {
	if known := t.boundByOf(); known != nil {
		return slices.Clone(known.fields), nil
	}
	return t.bind(ctx, func(*Field) bool { return true })
}

// bind gives the fields their values, following mapsTo only for those that want it.
func (t *Transition) bind(ctx context.Context, wantsMapping func(*Field) bool) ([]Field, error) {
	d, err := t.declaration()
	if err != nil {
		return nil, err
	}
	fields := slices.Clone(d.fields)
	isEdit, isPrefilled := t.isEditTemplate(), t.isPrefilledAction()
	property := t.properties(len(fields), isEdit || isPrefilled)
	size := 0
	for i := range fields {
		f := &fields[i]
		if isPrefilled && isBlank(f.Declared.CurrentValue) { // in HAL-FORMS that is the same as no value
			f.propose(Property, property(f))
		}
		f.propose(Current, f.Declared.CurrentValue)
		isOpen := f.Source == "" || f.Source == Current && t.patches(f)
		if len(f.Declared.MapsTo) > 0 && !t.On.view.detached && isOpen && wantsMapping(f) {
			if err := t.follow(ctx, f); err != nil {
				return nil, err
			}
			f.propose(Mapped, f.mappedValue)
		}
		if f.Source == "" {
			f.propose(Property, property(f))
			f.propose(Default, f.Declared.DefaultValue)
		}
		size += max(len(f.Value.String()), len(f.mappedValue.String()))
		if size > t.options().Limits.DocumentBytes {
			return nil, t.tooLarge("its fields' values")
		}
	}
	return fields, nil
}

// propose gives the field a value, unless a stronger source has.
func (f *Field) propose(source Source, value verbose.Value) {
	if f.Source == "" && value.Exists() {
		f.Value, f.Source = value, source
	}
}

// tooLarge is the error for a small document that multiplies into more than a document may hold.
func (t *Transition) tooLarge(what string) error {
	past := bounded.OutputError(limits.DocumentBytes, t.options().Limits.DocumentBytes)
	return t.fail(fmt.Errorf("%s together: %w", what, past))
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
			f.mappedValue = jsontext.Literal[verbose.Value]("[]")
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

// patches reports whether the field is one that is left out unless it is to change.
func (t *Transition) patches(f *Field) bool { return t.Method == http.MethodPatch && f.In == InBody }
