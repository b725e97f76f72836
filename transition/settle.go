package transition

import (
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/verbose"
)

// Entry is the value of one field in a request: JSON, or else files.
type Entry struct {
	Name  string
	Value verbose.Value
	Files []File
	// Field is the field that an entry to be written belongs to. A reader leaves it nil.
	Field *Field
	// Err is set by a reader that refuses the value. It completes a sentence about the field, as in "must be a keyword".
	Err error
}

func (e Entry) exists() bool { return e.Value.Exists() || len(e.Files) > 0 }

// settle decides a field's value from what was given for it and what it falls back on, and checks it.
// It is the one rule for both sides of a request. textual says whether the body has only text.
func (t *Transition) settle(f *Field, given Entry, fallback verbose.Value, textual bool) (Entry, *FieldError) {
	entry := Entry{Name: f.Name, Value: given.Value, Files: given.Files, Field: f}
	switch {
	case given.Err != nil:
		return entry, f.refuse("type", given.Err.Error())
	case f.Source == Fixed && given.exists() && !f.equals(given):
		return entry, f.refuse("fixed", "is fixed and cannot be changed")
	case f.Source == Fixed:
		entry.Value = f.Value
	case f.Constraints.ReadOnly && given.exists() && !f.equals(given):
		return entry, f.refuse("readOnly", "is read-only and cannot be changed")
	case len(given.Files) > 0:
		return entry, f.checkFiles()
	case !given.exists():
		entry.Value = fallback
	}
	if !entry.exists() && t.patches(f) {
		return entry, nil // a required field that a PATCH leaves alone keeps its value
	}
	manyAllowed := f.Type.Name == "" || f.Type.Collection || f.In != InBody || textual || len(f.Declared.MapsTo) > 0 || f.Source == Fixed
	if entry.Value.Kind() == verbose.Array && !manyAllowed {
		return entry, f.refuse("type", "must be one "+text.Printable(f.Type.Name)+", not a list")
	}
	var refused *FieldError
	entry.Value, refused = f.Check(entry.Value)
	return entry, refused
}

// equals reports whether given says the same as the field's own value, as far as text can tell.
func (f *Field) equals(given Entry) bool {
	if len(given.Files) > 0 {
		return false
	}
	canonical := func(v verbose.Value) verbose.Value {
		if converted, refused := f.convert(v); refused == nil {
			v = converted
		}
		return v
	}
	asText := func(v verbose.Value) string {
		return mapEach(listOf(each(v)), func(v verbose.Value) verbose.Value { return verbose.StringValue(v.Text()) }).String()
	}
	own, other := canonical(f.Value), canonical(given.Value)
	return own.Equal(other) || asText(own) == asText(other) || own.Kind() <= verbose.Null && other.Text() == ""
}

func (f *Field) checkFiles() *FieldError {
	if f.In != InBody || len(f.Declared.Options) > 0 || f.Declared.Format != "file" && f.Type.Name != "" && !f.Type.Collection {
		return f.refuse("type", "cannot be a file")
	}
	return nil
}
