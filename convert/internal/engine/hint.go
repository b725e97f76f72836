package engine

import (
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// Hint is a note that a format's reader leaves for its writer, where the model alone would be written in another way.
// Its value is the key that it is stored under, and T is the type of what it says.
type Hint[T ~string] string

// Set leaves the hint with an item.
func (h Hint[T]) Set(r *Reader, item *verbose.Common, value T) {
	r.addNote(item, string(h), jsontext.Quote(string(value)))
}

// Of returns the hint that an item has, or "".
func (h Hint[T]) Of(at *Item) T {
	if !at.hasNotes {
		return ""
	}
	return T(at.note(string(h)).Text())
}

// SetAsIs tells the writer that an item is beyond what the format allows, and was so in its source.
func (r *Reader) SetAsIs(item *verbose.Common) {
	if !item.Extend.Get(r.format.Key, "asIs").Exists() {
		r.addNote(item, "asIs", "true")
	}
}

// AsIs reports whether [Reader.SetAsIs] has marked the item.
func (at *Item) AsIs() bool { return at.hasNotes && at.note("asIs").Text() == "true" }

func (at *Item) note(key string) verbose.Value { return at.Extend.Get(at.w.format.Key, key) }

// addNote adds a member to the notes of an item, unless its JSON is "".
func (r *Reader) addNote(item *verbose.Common, key, json string) {
	switch {
	case json == "":
	case item.Extend.Exists():
		notes := item.Extend.Get(r.format.Key).With(key, jsontext.Literal[verbose.Value](json))
		item.Extend = item.Extend.With(r.format.Key, notes)
	default:
		item.Extend = jsontext.Literal[verbose.Value](`{"` + r.format.Key + `":{"` + key + `":` + json + "}}")
	}
}
