package builder

import (
	"hash/maphash"
	"slices"
	"strings"
	"sync"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Append appends a resource to dst as a document in compact Verbose. It gives the same bytes and errors as
// [Options.Build] and then [verbose.Options.Append], but mostly without building the document, and so more quickly.
func (moduleFuncs) Append(o Options, dst []byte, root *Resource) ([]byte, error) {
	if out, ok := o.write(dst, root); ok {
		return out, nil
	}
	return o.appendByModel(dst, root)
}

func (o Options) appendByModel(dst []byte, root *Resource) ([]byte, error) {
	err := moduleFuncs{}.BuildFor(o, root, func(doc *verbose.Document) (err error) {
		dst, err = verbose.Options{Limits: o.Limits}.Append(dst, doc)
		return err
	})
	return dst, err
}

// writer is a shortcut past the model, for the resources and links that most of a document is. It words no error:
// at a mistake, near a limit, and at anything rare or new it gives up, and the document is built after all.
//
// Its methods append members, each followed by a comma, in the order of verbose.Marshal.
type writer struct {
	limits    limits.Config
	items     int
	room      int // the levels by which JSON may yet nest, at the resource that is being written
	gaveUp    bool
	ids       jsontext.Names
	soundType string // the last media type that passed
	forms     forms  // kept from one document to the next
}

var writers = sync.Pool{New: func() any { return &writer{forms: forms{seed: maphash.MakeSeed()}} }}

const (
	// deepest is far below any depth that could exhaust the stack. It also stops a resource that includes itself.
	deepest = 128
	// linkLevels is how deep a link nests in its resource: the list, the link, and its rels.
	linkLevels = 3
)

// documentStart is how every document begins that the builder makes.
const documentStart = `{"verbose":{"version":"` + verbose.Version + `",`

func (o Options) write(dst []byte, root *Resource) ([]byte, bool) {
	w := writers.Get().(*writer)
	defer writers.Put(w)
	if lim := o.Limits.WithDefaults(); lim != w.limits {
		w.limits, w.forms.written = lim, nil
	}
	w.items, w.gaveUp = 0, false
	w.ids.Reset()
	w.room = min(w.limits.Depth, deepest)
	dst = w.resource(append(dst, documentStart...), embedding{resource: root})
	return jsontext.CloseWith(dst, '}'), !w.gaveUp && w.items <= w.limits.Items
}

// require gives up unless something holds.
func (w *writer) require(holds bool) {
	if !holds {
		w.gaveUp = true
	}
}

// resource appends the members of a resource whose object has been opened, and closes it.
func (w *writer) resource(dst []byte, from embedding) []byte {
	const levels = 2 // its object, and at most one list that holds it
	r := from.resource
	w.items++
	w.require(r != nil && w.items <= w.limits.Items && w.room >= levels+linkLevels)
	if w.gaveUp {
		return dst
	}
	w.room -= levels
	dst = w.head(dst, r, from.rel)
	extend := r.extended
	if r.more == nil {
		dst = w.object(dst, `"properties":`, r.properties)
		if r.links.count() > 0 {
			dst = closeList(w.plainLinks(append(dst, `"links":[`...), &r.links))
		}
	} else {
		dst = w.contents(dst, r)
		extend = w.extendWithLists(r)
	}
	dst = w.object(dst, `"extend":`, extend)
	w.room += levels
	return closeObject(dst)
}

func (w *writer) head(dst []byte, r *Resource, rel string) []byte {
	if r.id != "" {
		_, isTaken := w.ids.Add(r.id)
		w.require(!isTaken)
	}
	dst = appendText(dst, `"id":`, r.id)
	dst = appendText(dst, `"name":`, r.name)
	if r.rare != nil {
		w.require(r.rare.mistakes == nil)
		dst = appendText(dst, `"title":`, r.rare.title)
		dst = appendText(dst, `"description":`, r.rare.description)
	}
	dst = appendText(dst, `"label":`, r.label)
	dst = w.rels(dst, rel, r.rels)
	if !r.types.empty() {
		dst = closeList(appendWords(append(dst, `"typesOf":[`...), r.types))
	}
	w.require(uri.Check(r.href) == nil)
	return appendText(dst, `"href":`, r.href)
}

// rels writes what [assembly.list] gives.
func (w *writer) rels(dst []byte, lead string, rels words) []byte {
	if rels.empty() {
		return w.rel(dst, lead)
	}
	dst = append(dst, `"rels":[`...)
	if lead != "" && lead != rels.first && !slices.Contains(rels.others(), lead) {
		w.require(isRel(lead))
		dst = append(jsontext.AppendString(dst, lead), ',')
	}
	w.require(rels.first == "" || isRel(rels.first))
	for _, rel := range rels.others() {
		w.require(isRel(rel))
	}
	return closeList(appendWords(dst, rels))
}

// rel writes a list of one rel, unless that is "".
func (w *writer) rel(dst []byte, rel string) []byte {
	if rel == "" {
		return dst
	}
	w.require(isRel(rel))
	return append(jsontext.AppendString(append(dst, `"rels":[`...), rel), "],"...)
}

// object writes free-form JSON, unless it is absent. The key comes quoted, with its colon.
func (w *writer) object(dst []byte, key string, v verbose.Value) []byte {
	if !v.Exists() {
		return dst
	}
	w.require(fits(v, w.room-linkLevels))
	dst = append(dst, key...)
	return append(append(dst, v.String()...), ',')
}

func (w *writer) plainLinks(dst []byte, links *plainLinks) []byte {
	if links.firstHref != "" {
		dst = w.plainLink(dst, &plainLink{rel: links.firstRel, href: links.firstHref})
	}
	for i := range links.rest {
		dst = w.plainLink(dst, &links.rest[i])
	}
	return dst
}

func (w *writer) plainLink(dst []byte, l *plainLink) []byte {
	w.items++
	w.require(l.href != "" && uri.Check(l.href) == nil)
	dst = appendText(append(dst, '{'), `"label":`, l.label)
	dst = appendText(w.rel(dst, l.rel), `"href":`, l.href)
	if l.responseType != "" {
		w.checkMediaType(l.responseType)
		dst = append(jsontext.AppendString(append(dst, `"responseTypes":[`...), l.responseType), "],"...)
	}
	return closeObject(w.object(dst, `"extend":`, l.extend))
}

func (w *writer) checkMediaType(mediaType string) {
	if mediaType == w.soundType || terms.IsMediaType(mediaType) {
		w.soundType = mediaType
	} else {
		w.gaveUp = true
	}
}

// contents writes what a resource with a structure contains.
func (w *writer) contents(dst []byte, r *Resource) []byte {
	s := r.more
	w.require(len(s.semantics) == 0)
	if len(s.prefixes) > 0 {
		dst = w.prefixes(append(dst, `"prefixes":[`...), s.prefixes)
	}
	if s.meta != nil {
		dst = w.resource(append(dst, `"meta":{`...), embedding{resource: s.meta})
	}
	dst = w.object(dst, `"properties":`, r.properties)
	dst = w.transitions(dst, r)
	if len(s.includes) > 0 || s.isCollection {
		dst = w.resources(append(dst, `"includes":[`...), s.includes)
	}
	if len(s.partials) > 0 {
		dst = w.resources(append(dst, `"partials":[`...), s.partials)
	}
	if s.errors != nil {
		dst = w.resource(append(dst, `"errors":{`...), embedding{resource: s.errors})
	}
	return dst
}

// prefixes appends to a list that has been opened, and closes it.
func (w *writer) prefixes(dst []byte, list []Item[verbose.Prefix]) []byte {
	w.items += len(list)
	for i := range list {
		p := &list[i]
		w.require(p.common == common{} && p.prefix != "" && !strings.Contains(p.prefix, ":"))
		w.require(p.href != "" && uri.Check(p.href) == nil)
		dst = appendText(append(dst, '{'), `"prefix":`, p.prefix)
		dst = closeObject(appendText(dst, `"href":`, p.href))
	}
	return closeList(dst)
}

// resources appends to a list that has been opened, and closes it.
func (w *writer) resources(dst []byte, list []embedding) []byte {
	start, sample := len(dst), max(32, len(list)/32)
	for i := 0; i < len(list) && !w.gaveUp; i++ {
		if i == sample { // the first items foretell the size of the rest, which append alone would copy many times over
			rest := (len(dst) - start) / sample * (len(list) - sample)
			dst = slices.Grow(dst, rest+rest/16)
		}
		dst = w.resource(append(dst, '{'), list[i])
	}
	return closeList(dst)
}

// extendWithLists returns the extend of a resource as [declareLists] leaves it.
// Of the collections that embed something, it takes only those that begin with an item.
func (w *writer) extendWithLists(r *Resource) verbose.Value {
	s := r.more
	if s.isCollection && len(s.includes)+len(s.partials) > 0 {
		w.require(len(s.includes) > 0 && s.includes[0].rel == "item")
	}
	return declareLists(r.extended, s, nil, nil)
}

// appendText writes a string, unless it is empty. The key comes quoted, with its colon.
func appendText(dst []byte, key, text string) []byte {
	if text != "" {
		return append(jsontext.AppendString(append(dst, key...), text), ',')
	}
	return dst
}

func appendWords(dst []byte, list words) []byte {
	if list.first != "" {
		dst = append(jsontext.AppendString(dst, list.first), ',')
	}
	for _, word := range list.others() {
		dst = append(jsontext.AppendString(dst, word), ',')
	}
	return dst
}

func closeList(dst []byte) []byte { return append(jsontext.CloseWith(dst, ']'), ',') }

func closeObject(dst []byte) []byte { return append(jsontext.CloseWith(dst, '}'), ',') }
