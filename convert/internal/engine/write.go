package engine

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/bounded"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// Writer is one document while it is being written. Once it is past a limit it writes and binds nothing.
type Writer struct {
	format   *Format
	base     string
	limits   limits.Config
	given    *verbose.Document
	doc      *verbose.Document // given, as verbose.Upgrade leaves it
	root     *Item
	viewed   *transition.View // see view
	resolver *vpath.Resolver  // see paths
	work     int              // see spend
	err      error

	index
	draft
	ledger
	bound      []*bound    // by the depth of the resource
	comparison *comparison // set while the draft is for taking notes, and not for output
}

// writers keeps the memory of finished writers, since for a small document allocating it would be most of the work.
var writers = sync.Pool{New: func() any { return new(Writer) }}

func newWriter(format *Format, doc *verbose.Document, options convert.Options) *Writer {
	w := writers.Get().(*Writer)
	w.format, w.given, w.base, w.limits = format, doc, options.Base, options.Limits.WithDefaults()
	return w
}

// hugeText is the size from which the memory of a conversion is not kept, and its draft is handed over without a copy.
const hugeText = 4 << 20

func (w *Writer) release() {
	if cap(w.out) >= hugeText || len(w.items) >= hugeText/64 {
		return
	}
	w.resetIndex()
	const fewBound = 64 // more would take long to clear after each small document
	w.bound = slices.DeleteFunc(w.bound, func(b *bound) bool { return cap(b.transitions)+cap(b.inputs) > fewBound })
	for _, b := range w.bound {
		clear(b.transitions[:cap(b.transitions)])
		clear(b.inputs[:cap(b.inputs)])
	}
	clear(w.parts)
	*w = Writer{index: w.index, bound: w.bound, draft: draft{out: w.out[:0], open: w.open[:0], parts: w.parts[:0]}}
	writers.Put(w)
}

// Write converts a document, and lists what the format cannot say of it. The error is a *verbose.ShapeError.
func Write(format *Format, doc *verbose.Document, options convert.Options) ([]byte, []convert.Loss, error) {
	w := newWriter(format, doc, options)
	defer w.release()
	w.indexDocument(doc)
	if w.err != nil {
		return nil, nil, w.err
	}
	w.upgrade()
	if len(w.templates) > 0 && len(w.items) > min(w.limits.Results, w.limits.Elements)/len(w.items) {
		// With fewer items no product is too large.
		w.err = private.Funcs[transition.View]().CheckSize(context.Background(), w.view())
	}
	w.writeDraft()
	output := w.output(private.Funcs[convert.Options]().BufferOf(options))
	var losses []convert.Loss
	if !options.SkipLosses {
		losses = w.losses()
	}
	if w.err != nil {
		return nil, nil, &verbose.ShapeError{Err: w.err}
	}
	return output, losses, nil
}

// view returns the document as package transition sees it, which only templates, paths and older members need.
func (w *Writer) view() *transition.View {
	if w.viewed == nil {
		w.viewed = transition.NewView(w.given, transition.Options{Limits: w.limits})
	}
	return w.viewed
}

// paths returns the resolver of the upgraded document. Making a view for that would search it for older members.
func (w *Writer) paths() *vpath.Resolver {
	switch {
	case w.resolver != nil:
	case w.viewed != nil:
		w.resolver = w.viewed.Paths()
	default:
		w.resolver = vpath.NewResolver(w.doc, vpath.Options{Limits: w.limits})
	}
	return w.resolver
}

// upgrade indexes the document again if it has members of earlier drafts.
func (w *Writer) upgrade() {
	if !w.mayBeOld || w.view().Root().Document() == w.given {
		return
	}
	w.resetIndex()
	w.checked = true
	w.indexDocument(w.view().Root().Document())
}

func (w *Writer) writeDraft() {
	if w.err != nil {
		return
	}
	if w.comparison == nil {
		w.reserve(min(w.bytes, w.limits.DocumentBytes))
	}
	w.recording = w.root.holdsNotes || w.comparison != nil
	if w.recording {
		w.parts = slices.Grow(w.parts, len(w.root.children())+64)
	}
	w.format.Write(w, w.root)
}

// output returns the draft with the notes applied, if that is within the limits. buffer may be nil.
func (w *Writer) output(buffer *[]byte) []byte {
	if w.err != nil {
		return nil
	}
	output, isShared := w.out[:len(w.out)-len(",")], true
	if w.root.holdsNotes {
		output, isShared = w.applyNotes()
	}
	switch {
	case !isShared, cap(w.out) >= hugeText:
	case buffer != nil:
		*buffer = append((*buffer)[:0], output...)
		output = *buffer
	default:
		output = bytes.Clone(output)
	}
	if len(output) > w.limits.DocumentBytes {
		w.exceed(limits.DocumentBytes, w.limits.DocumentBytes)
	} else if w.mayBeDeep && jsontext.Trust(string(output)).Depth() > w.limits.Depth {
		w.exceed(limits.Depth, w.limits.Depth)
	}
	return output
}

// spend counts work that may not show in the output, in the unit of its bytes.
// A small document can ask for a huge amount, with many templates for many resources.
func (w *Writer) spend(work int) {
	w.work += work
	if w.work > w.limits.DocumentBytes {
		w.exceed(limits.DocumentBytes, w.limits.DocumentBytes)
	}
}

func (w *Writer) exceed(limit limits.Name, most int) {
	w.stopOn(bounded.OutputError(limit, most))
}

// stopOn ends the work if an error is that of a limit on the whole, and not on one path or template.
func (w *Writer) stopOn(err error) {
	if err == nil || w.err != nil {
		return
	}
	if past, ok := errors.AsType[*limits.Error](err); ok && past.Limit != limits.ExpressionBytes {
		w.err = err
	}
}

// Absolute returns an address as a strict URI, resolved against the base. With no base it stays as it is.
func (w *Writer) Absolute(href string) string {
	if w.base == "" || w.err != nil {
		return href
	}
	return uri.Strict(uri.Resolve(w.base, href))
}
