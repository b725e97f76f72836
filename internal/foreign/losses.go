package foreign

import (
	"context"
	"iter"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// ledger records what has been written of each item, and what could not be.
type ledger struct {
	said map[verbose.Item]memberSet
	bits map[string]memberSet // a bit for each name that Say has been given, which are few
	lost map[verbose.Item][]unsaid
	once map[lossKey]bool // a template is written many times, and lost once

	selected map[string]selection
}

type memberSet uint64

const everything = ^memberSet(0)

type lossKey struct {
	item   verbose.Item
	member string
}

// unsaid is a part of an item that is not in the output.
type unsaid struct {
	at     *verbose.Place
	member string // a JSON Pointer from the item without its first slash, or "" for all of it
	reason string
}

func newLedger() ledger {
	return ledger{map[verbose.Item]memberSet{}, map[string]memberSet{}, map[verbose.Item][]unsaid{}, map[lossKey]bool{}, map[string]selection{}}
}

// Say records that an item is in the output, with some of its members, such as "href" or "extend/required".
func (w *Writer) Say(at *verbose.Place, members ...string) {
	set := w.ledger.said[at.Item()]
	for _, member := range members {
		if w.ledger.bits[member] == 0 {
			w.ledger.bits[member] = 1 << len(w.ledger.bits)
		}
		set |= w.ledger.bits[member]
	}
	w.ledger.said[at.Item()] = set
}

// SayAll records that nothing of an item, or of what it holds, is missing from the output.
func (w *Writer) SayAll(at *verbose.Place) { w.ledger.said[at.Item()] = everything }

// Lose records why a part of an item is not in the output, where there is more to tell than that the format has no place for it.
func (w *Writer) Lose(at *verbose.Place, member, reason string) {
	if key := (lossKey{at.Item(), member}); !w.ledger.once[key] {
		w.ledger.once[key] = true
		w.ledger.lost[key.item] = append(w.ledger.lost[key.item], unsaid{at, member, reason})
	}
}

// losses lists what is unsaid, less what notes have put back.
func (w *Writer) losses(written *verbose.Document) []convert.Loss {
	var losses []convert.Loss
	asWritten := w.pointersInto(written)
	for name := range w.view.Root().Document().Unknown.Members() {
		losses = append(losses, convert.Loss{Pointer: "/" + jsontext.EscapeToken(name), Reason: w.noPlaceFor("an unknown member")})
	}
	var said jsontext.Names
	var last verbose.Item
	for u := range w.unsaid() {
		if item := u.at.Item(); item != last {
			last = item
			said.Reset()
			if n := w.notesOf(item); n != nil {
				for _, member := range n.said {
					said.Add(member)
				}
			}
		}
		if _, ok := said.Find(u.member); !ok {
			losses = append(losses, convert.Loss{Pointer: asWritten(strings.TrimSuffix(u.at.SourcePointer()+"/"+u.member, "/")), Reason: u.reason})
		}
		if len(losses) > w.limits.Results {
			w.stopOn(&limits.Error{Limit: limits.Results, Max: int64(w.limits.Results)})
		}
		if w.err != nil {
			break
		}
	}
	return losses
}

// pointersInto returns a way to make a pointer name something that a document has, where its upgrade has renamed a member.
func (w *Writer) pointersInto(written *verbose.Document) func(pointer string) string {
	if written == w.view.Root().Document() {
		return func(pointer string) string { return pointer }
	}
	locator := jsontext.NewLocator(jsontext.Trust(`{"verbose":` + verbose.NodeOf(&written.Root).Value().String() + "}").Tree())
	return func(pointer string) string {
		for {
			holder, member := path.Split(pointer)
			candidates := []string{member}
			if member == "typesOf" {
				candidates = append(candidates, "type", "typeOf")
			}
			for _, name := range candidates {
				if _, found := locator.Find(holder + name); found {
					return holder + name
				}
			}
			pointer = strings.TrimSuffix(holder, "/")
		}
	}
}

func (w *Writer) noPlaceFor(what string) string {
	return w.family.Title() + " has no place for " + what
}

// unsaid yields, in the order of the document, each item that was not written and each missing member of the others.
func (w *Writer) unsaid() iter.Seq[unsaid] {
	return func(yield func(unsaid) bool) {
		var visit func(at *verbose.Place) bool
		visit = func(at *verbose.Place) bool {
			set, written := w.ledger.said[at.Item()]
			if set == everything || at.Kind() == verbose.KindPrefix && !written { // a prefix is expanded where it is used
				return true
			}
			for _, u := range w.unsaidOf(at, set, written) {
				if !yield(u) {
					return false
				}
			}
			if written {
				for child := range at.Children() {
					if !visit(child) {
						return false
					}
				}
			}
			return true
		}
		visit(w.view.Root().Place)
	}
}

func (w *Writer) unsaidOf(at *verbose.Place, set memberSet, written bool) []unsaid {
	all := slices.Clip(w.ledger.lost[at.Item()])
	if template, ok := at.Item().(*verbose.Template); ok && template.ForEach != nil {
		applies := false
		for i, expr := range template.ForEach {
			s := w.selection(expr)
			if applies = applies || s.found; s.err != nil {
				all = append(all, unsaid{at, "forEach/" + strconv.Itoa(i), "it cannot be applied: " + s.err.Error()})
			}
		}
		if !applies { // a template for an empty collection says nothing
			return all
		}
	}
	if !written {
		if i := slices.IndexFunc(all, func(u unsaid) bool { return u.member == "" }); i >= 0 {
			return all[i : i+1]
		}
		what := "this " + at.Kind().String()
		if member, index := at.Member(); index < 0 {
			what = text.Quote(member) + " here"
		}
		return []unsaid{{at, "", w.noPlaceFor(what)}}
	}
	add := func(member, what string) {
		if set&w.ledger.bits[member] == 0 && !w.ledger.once[lossKey{at.Item(), member}] {
			all = append(all, unsaid{at, member, w.noPlaceFor(what)})
		}
	}
	for name, node := range verbose.NodeOf(at.Item()).Members() {
		if name != "version" && name != "extend" && set&w.ledger.bits[name] == 0 && holdsText(node) {
			add(name, "the "+text.Quote(name)+" of this "+at.Kind().String())
		}
	}
	for name, value := range at.Common().Extend.Members() {
		switch family := Family(name); {
		case family == w.family || value.String() == "false":
		case family.Title() == "" || family == Verbose:
			add("extend/"+jsontext.EscapeToken(name), text.Quote(name))
		case readNotes(jsontext.Text(value).Tree()).hasContent():
			add("extend/"+name, "what only "+family.Title()+" has")
		}
	}
	for name := range at.Common().Unknown.Members() {
		all = append(all, unsaid{at, jsontext.EscapeToken(name), w.noPlaceFor("an unknown member")})
	}
	return all
}

// selection is what became of a forEach.
type selection struct {
	found bool
	err   error
}

func (w *Writer) selection(expr string) selection {
	s, known := w.ledger.selected[expr]
	if !known {
		var parsed *vpath.Path
		if parsed, s.err = (vpath.Options{Limits: w.limits}).Parse(expr); s.err == nil {
			var resources []*transition.Resource
			resources, s.err = w.view.Select(context.Background(), parsed)
			s.found = len(resources) > 0
		}
		w.ledger.selected[expr] = s
	}
	return s
}

// holdsText reports whether a member has something in it other than items, which speak for themselves.
func holdsText(member verbose.Node) bool {
	switch {
	case member.FreeForm():
		return member.Value().String() != "{}"
	case member.Kind() == verbose.String:
		return member.Text() != ""
	}
	return member.Len() > 0 && member.Index(0).Item() == nil
}
