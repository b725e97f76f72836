package transition

import "github.com/verbose-go/hypermedia/verbose"

// Entry is the value of one field in a request: JSON, or else files. Files inside a nested value have
// entries of their own, with names such as "photos[0].file". A textual encoding may read any member so.
type Entry struct {
	Name  string
	Value verbose.Value
	Files []File
	// Field is the field that an entry to be written belongs to. A reader leaves it nil.
	Field *Field
	// Err is set by a reader that refuses the value. It completes a sentence about the field, as in "must be a keyword".
	Err error
}

// plain returns a value of the field with each typed value in its plain form.
func (f *Field) plain(value verbose.Value) verbose.Value {
	kind := f.Type
	switch {
	case kind.Plain == nil || value.Kind() <= verbose.Null:
		return value
	case kind.Collection:
		return verbose.StringValue(kind.Plain(value))
	}
	return mapEach(value, func(v verbose.Value) verbose.Value { return verbose.StringValue(kind.Plain(v)) })
}
