package engine

import (
	"cmp"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/member"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func (w *Writer) raw(name, json string, kind partKind) {
	if json == "" {
		return
	}
	w.mayBeDeep = w.mayBeDeep || mayNest(json, w.limits.Depth/2)
	if out := w.begin(name, kind); out != nil {
		w.end(append(out, json...))
	}
}

// Value writes a value, unless it is absent.
func (w *Writer) Value(name string, value verbose.Value) { w.raw(name, value.String(), textPart) }

// Spread writes the members of an object, which must have none of the format's own.
// In a source they stand for all the members but those.
func (w *Writer) Spread(object verbose.Value) {
	if json := object.String(); json != "" {
		w.raw("", json[1:len(json)-1], spreadPart)
	}
}

// Flag writes true, if it is.
func (w *Writer) Flag(name string, set bool) {
	if set {
		w.raw(name, "true", textPart)
	}
}

// String writes a string, even an empty one.
func (w *Writer) String(name, text string) {
	if out := w.begin(name, textPart); out != nil {
		w.end(jsontext.AppendString(out, text))
	}
}

// Text writes a string, unless it is empty.
func (w *Writer) Text(name, text string) {
	if text != "" {
		w.String(name, text)
	}
}

// Texts writes an array of strings, unless it is empty. Unless convert is nil, each goes through that.
func (w *Writer) Texts(name string, texts []string, convert func(string) string) {
	if len(texts) == 0 {
		return
	}
	out := w.begin(name, textPart)
	if out == nil {
		return
	}
	out = append(out, '[')
	for i := 0; i < len(texts) && len(out)/2 <= w.limits.DocumentBytes; i++ {
		text := texts[i]
		if convert != nil {
			text = convert(text)
		}
		out = append(jsontext.AppendString(out, text), ',')
	}
	w.end(jsontext.CloseWith(out, ']'))
}

// Title writes and keeps the one text that a format has for an item: its title, or else its label.
func (w *Writer) Title(name string, at *Item) {
	if at.Title != "" || at.Label != "" {
		w.caption(name, at, cmp.Or(at.Title, at.Label))
	}
}

// Label is like [Writer.Title], but prefers the label.
func (w *Writer) Label(name string, at *Item) {
	if at.Title != "" || at.Label != "" {
		w.caption(name, at, cmp.Or(at.Label, at.Title))
	}
}

func (w *Writer) caption(name string, at *Item, text string) {
	w.String(name, text)
	at.keepCaption(text)
}

// ResponseType writes and keeps the first response type of an item that the format allows, and loses the others.
// If isAllowed is nil, all are allowed.
func (w *Writer) ResponseType(name string, at *Item, isAllowed func(mediaType string) bool) {
	if !at.hasResponseTypes {
		return
	}
	_, _, types := private.Funcs[transition.View]().Declared(at.Model)
	for i, mediaType := range types {
		if isAllowed == nil || isAllowed(mediaType) {
			w.Text(name, mediaType)
			at.KeepOne(member.ResponseTypes, len(types), i)
			return
		}
	}
}
