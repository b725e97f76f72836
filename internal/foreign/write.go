package foreign

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// Writer is one document while it is being written. Once it is past a limit its iterators yield nothing.
type Writer struct {
	family Family
	base   string
	limits limits.Config
	view   *transition.View
	ledger ledger
	notes  map[verbose.Item]*notes
	last   struct { // what addressOf was last asked
		item verbose.Item
		href string
		ok   bool
	}
	learning bool // the tree is for taking notes from, not for output
	scratch  []byte
	size     int
	err      error
}

func newWriter(family Family, doc *verbose.Document, options convert.Options) *Writer {
	lim := options.Limits.WithDefaults()
	return &Writer{
		family: family, base: options.Base, limits: lim,
		view:   transition.NewView(doc, transition.Options{Limits: lim}),
		ledger: newLedger(), notes: map[verbose.Item]*notes{},
	}
}

// Write converts a document, and lists what the format cannot say of it.
func Write(d Dialect, doc *verbose.Document, options convert.Options) ([]byte, []convert.Loss, error) {
	if err := check(doc, options.Limits); err != nil {
		return nil, nil, err
	}
	w := newWriter(d.Family, doc, options)
	if err := w.view.CheckSize(context.Background()); err != nil {
		return nil, nil, &verbose.ShapeError{Err: err}
	}
	em := emitter{most: w.limits.DocumentBytes, notesOf: w.notesOf, absolute: w.Absolute}
	if tree := d.Write(w, w.view.Root().Place); w.err == nil {
		em.value(entry{tree: tree}, nil)
	}
	w.size = 0
	w.spend(len(em.out))
	if w.err == nil && jsontext.Trust(string(em.out)).Depth() > w.limits.Depth {
		w.err = &limits.Error{Limit: limits.Depth, Max: int64(w.limits.Depth)}
	}
	losses := w.losses(doc)
	if w.err != nil {
		return nil, nil, &verbose.ShapeError{Err: w.err}
	}
	return em.out, losses, nil
}

// check refuses a model that is no document: one that holds nil or itself, or has too many items.
// The limits on size and depth are for the output, which may well be smaller than the same in Verbose.
func check(doc *verbose.Document, lim limits.Config) error {
	lim = lim.WithDefaults()
	lim.DocumentBytes, lim.Depth = math.MaxInt, max(lim.Depth, 10_000)
	_, err := verbose.Options{Limits: lim}.Marshal(doc)
	return err
}

// spend counts bytes of output. A small document can ask for a huge one, with many templates for many resources.
func (w *Writer) spend(bytes int) {
	if w.size += bytes; w.size > w.limits.DocumentBytes && w.err == nil {
		w.err = &limits.Error{Limit: limits.DocumentBytes, Max: int64(w.limits.DocumentBytes)}
	}
}

// stopOn ends the work if an error is that of a limit on the whole, and not on one path or template.
func (w *Writer) stopOn(err error) {
	if past, ok := errors.AsType[*limits.Error](err); ok && past.Limit != limits.ExpressionBytes {
		w.err = cmp.Or(w.err, err)
	}
}

func (w *Writer) notesOf(item verbose.Item) *notes {
	n, known := w.notes[item]
	if !known {
		if extend := verbose.NodeOf(item).Member("extend"); extend.Exists() {
			n = notesIn(extend.Value(), w.family)
			w.notes[item] = n
		}
	}
	return n
}

// Hint returns what [Reader.Hint] left with an item, or "".
func (w *Writer) Hint(at *verbose.Place, name string) string {
	return at.Common().Extend.Get(string(w.family), name).Text()
}

// AsIs reports whether [Reader.AsIs] has marked an item.
func (w *Writer) AsIs(at *verbose.Place) bool { return w.Hint(at, "asIs") == "true" }

// Children yields the items that a place holds in some members.
func (w *Writer) Children(at *verbose.Place, members ...string) iter.Seq[*verbose.Place] {
	return func(yield func(*verbose.Place) bool) {
		for child := range at.Children(members...) {
			if w.err != nil || !yield(child) {
				return
			}
		}
	}
}

// Absolute returns an address as a strict URI, resolved against the base. With no base it stays as it is.
func (w *Writer) Absolute(href string) string {
	if w.base == "" {
		return href
	}
	return Strict(uri.Resolve(w.base, href))
}

// Strict percent-encodes whatever RFC 3986 does not allow where it stands.
func Strict(ref string) string {
	p := uri.Split(uri.Clean(ref))
	for _, part := range []*string{&p.Path, &p.Query, &p.Fragment} {
		if len(*part) > 0 && strings.ContainsAny(*part, "[]#") {
			*part = strings.NewReplacer("[", "%5B", "]", "%5D").Replace((*part)[:1] + strings.ReplaceAll((*part)[1:], "#", "%23"))
		}
	}
	return p.String()
}

// Title says and returns the one text that a format has for an item: its title, or else its label.
func (w *Writer) Title(at *verbose.Place) string { return w.either(at, "title", "label") }

// Label is like Title, but prefers the label.
func (w *Writer) Label(at *verbose.Place) string { return w.either(at, "label", "title") }

// either returns the first of some members that has text, and says each that has that text.
func (w *Writer) either(at *verbose.Place, members ...string) (chosen string) {
	for _, member := range members {
		text := verbose.NodeOf(at.Item()).Member(member)
		if text.Exists() && (chosen == "" || chosen == text.Text()) {
			chosen = text.Text()
			w.Say(at, member)
		}
	}
	return chosen
}

// Name says and returns an item's name.
func (w *Writer) Name(at *verbose.Place) string { return w.either(at, "name") }

// Rels says and returns an item's rels with their prefixes expanded, or else the fallback.
func (w *Writer) Rels(at *verbose.Place, rels []string, fallback string) []string {
	if w.Say(at, "rels"); len(rels) == 0 {
		return []string{fallback}
	}
	expanded := make([]string, len(rels))
	for i, rel := range rels {
		expanded[i] = at.Expand(rel)
	}
	return expanded
}

// First returns the first entry of a list that a format has room for one of, and loses the others.
func (w *Writer) First(at *verbose.Place, member string, list []string) string {
	if len(list) == 0 {
		return ""
	}
	w.Only(at, member, len(list), 0)
	return list[0]
}

// Only says one entry of a list with so many, and loses the others.
func (w *Writer) Only(at *verbose.Place, member string, count, kept int) {
	w.Say(at, member)
	for i := range count {
		if i != kept {
			w.Lose(at, member+"/"+strconv.Itoa(i), w.family.Title()+" has room for only one of the "+member)
		}
	}
}

// Labels returns the label that the semantics of a document give each property of each resource.
// A semantic that gives one is said, but for what else it holds.
func (w *Writer) Labels(root *verbose.Place) map[verbose.Item]map[string]string {
	labels := map[verbose.Item]map[string]string{}
	for at := range root.Walk() {
		if at.Kind() != verbose.KindSemantic || w.err != nil {
			continue
		}
		give := func(resource *verbose.Place, name string) {
			if labels[resource.Item()] == nil {
				labels[resource.Item()] = map[string]string{}
			}
			w.spend(1)
			labels[resource.Item()][name] = cmp.Or(labels[resource.Item()][name], w.Label(at))
			w.Say(at, "name", "mapsTo")
		}
		if len(at.Item().(*verbose.Semantic).MapsTo) == 0 {
			give(at.Parent(), at.Common().Name)
			continue
		}
		mapped, err := w.view.Paths().MapsTo(context.Background(), at, nil)
		w.stopOn(err)
		for _, m := range mapped.Matches {
			if name, ok := strings.CutPrefix(m.Pointer(), m.Place().Pointer()+"/properties/"); ok && !strings.Contains(name, "/") {
				give(m.Place(), jsontext.UnescapeToken(name))
			}
		}
	}
	return labels
}

// Unique makes names distinct by numbering the later ones. Its zero value is ready.
type Unique struct {
	given   jsontext.Names
	repeats map[string]int
}

// Name returns the name, or if that was given before, the name with the next number that was not.
func (u *Unique) Name(name string) string {
	for next := name; ; next = name + "-" + strconv.Itoa(u.repeats[name]+1) {
		if _, repeated := u.given.Add(next); !repeated {
			return next
		} else if u.repeats == nil {
			u.repeats = map[string]int{}
		}
		u.repeats[name]++
	}
}

// Has reports whether a name has been given.
func (u *Unique) Has(name string) bool {
	_, given := u.given.Find(name)
	return given
}
