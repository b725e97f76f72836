package foreign

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Reader is one source while it is being read. After its first fault its iterators yield nothing.
type Reader struct {
	family  Family
	limits  limits.Config
	sources map[verbose.Item]int
	copied  int // bytes, as Expands counts them
	err     error

	indexed       *verbose.Resource // the resource that propertyNames is for
	propertyNames jsontext.Names
}

// Read converts a source. The error is a *verbose.SyntaxError or a *verbose.ShapeError.
func Read(d Dialect, data []byte, options convert.Options) (*verbose.Document, error) {
	top, fault := jsontext.Read(data, options.Limits)
	if fault != nil {
		return nil, (*verbose.SyntaxError)(fault)
	}
	r := &Reader{family: d.Family, limits: options.Limits.WithDefaults(), sources: map[verbose.Item]int{}}
	doc := &verbose.Document{Root: verbose.Resource{Version: verbose.Version}}
	r.checkFamily(top)
	if r.checkCrowd(top); r.err == nil {
		r.From(&doc.Root, top)
		d.Read(r, top, &doc.Root)
	}
	if r.err == nil {
		r.takeNotes(d, doc, top)
	}
	if r.err != nil {
		return nil, r.err
	}
	return doc, nil
}

// checkFamily refuses a source that is plainly of another format, or of none.
func (r *Reader) checkFamily(top jsontext.Node) {
	m, looks, title := marksOf(top), Detect(top), r.family.Title()
	switch {
	case top.Kind() != jsontext.Object:
		r.fail(top, fmt.Errorf("a %s document must be an object, not %s", title, top.Kind().Noun()))
	case m.show(r.family):
	case looks != "":
		r.fail(top, fmt.Errorf("this is not %s: it looks like %s", title, looks.Title()))
	case r.family == HAL || m.of(r.family) > 0: // any object is a HAL resource
	case r.family == CollectionJSON || m.count > 0 || r.family == JSONAPI && len(top.Members()) == 0:
		r.fail(top, fmt.Errorf("this is not %s: it has none of the members %s", title, text.List(r.family.Members())))
	}
}

// takeNotes writes the model again, and keeps with each item how its source differs.
func (r *Reader) takeNotes(d Dialect, doc *verbose.Document, top jsontext.Node) {
	roomy := r.limits
	roomy.DocumentBytes = min(roomy.DocumentBytes, math.MaxInt/4) * 4 // we spell out what a source may leave to defaults
	w := newWriter(d.Family, doc, convert.Options{Limits: roomy})
	w.learning = true
	tree := d.Write(w, w.view.Root().Place)
	if w.err != nil {
		r.fail(top, w.err)
		return
	}
	var holder *verbose.Place
	var said []string
	flush := func() {
		if said != nil {
			r.extend(holder.Common(), (&notes{said: said}).addTo)
		}
	}
	for u := range w.unsaid() {
		if holder != u.at {
			flush()
			holder, said = u.at, nil
		}
		said = append(said, u.member)
	}
	flush()
	(&learner{Reader: r}).take(tree, top, nil, nil)
}

func (r *Reader) extend(item *verbose.Common, add func(*jsontext.ObjectWriter)) {
	var own jsontext.ObjectWriter
	if !item.Extend.Exists() {
		add(&own)
		item.Extend = Literal(`{"` + string(r.family) + `":` + own.Text().String() + "}")
		return
	}
	for name, value := range item.Extend.Get(string(r.family)).Members() {
		own.Add(name, jsontext.Text(value))
	}
	add(&own)
	item.Extend = item.Extend.With(string(r.family), verbose.Value(own.Text()))
}

// Hint leaves word for the writer with an item, where the model alone would be written in another way.
func (r *Reader) Hint(item *verbose.Common, name, value string) {
	r.extend(item, func(own *jsontext.ObjectWriter) { own.Add(name, jsontext.Text(verbose.StringValue(value))) })
}

// AsIs tells the writer that an item is beyond what the format allows, and was so in its source.
func (r *Reader) AsIs(item *verbose.Common) {
	if !item.Extend.Get(string(r.family), "asIs").Exists() {
		r.extend(item, func(own *jsontext.ObjectWriter) { own.Add("asIs", jsontext.Trust("true")) })
	}
}

// From says where an item was read from. Every item needs it, since it also counts them.
func (r *Reader) From(item verbose.Item, source jsontext.Node) {
	r.sources[item] = source.Start()
	r.count(len(r.sources), source)
}

// count reports whether so many items are within the limit, and fails at the last if not.
func (r *Reader) count(items int, last jsontext.Node) bool {
	if items > r.limits.Items && r.err == nil {
		r.fail(last, &limits.Error{Limit: limits.Items, Max: int64(r.limits.Items)})
	}
	return r.err == nil
}

// Expands reports whether a template may be copied into the model once more. A long one for many items could fill the memory.
func (r *Reader) Expands(template string) bool {
	r.copied += len(template)
	return r.copied <= r.limits.DocumentBytes
}

func (r *Reader) fail(at jsontext.Node, err error) {
	if r.err == nil {
		r.err = shapeError(at, err)
	}
}

// Is reports whether a value is of one of some kinds. Any other is a fault,
// unless it is absent or blank, as null is. what names the value, as in "a link".
func (r *Reader) Is(value jsontext.Node, what string, kinds ...jsontext.Kind) bool {
	if r.err != nil || slices.Contains(kinds, value.Kind()) {
		return r.err == nil
	}
	if value.Exists() && !isBlank(value.Compact().String()) {
		r.fail(value, errors.New("in "+r.family.Title()+", "+what+" must be "+kinds[0].Noun()+", not "+value.Kind().Noun()))
	}
	return false
}

// Members returns the members of the object that a parent has under a name.
func (r *Reader) Members(parent jsontext.Node, name string) []jsontext.Member {
	if object := parent.Get(name); object.Exists() && r.Is(object, `"`+name+`"`, jsontext.Object) {
		return object.Members()
	}
	return nil
}

// Objects yields the objects of the array that a parent has under a name.
func (r *Reader) Objects(parent jsontext.Node, name string) iter.Seq[jsontext.Node] {
	return func(yield func(jsontext.Node) bool) {
		list, what := parent.Get(name), `an element of "`+name+`"`
		if !list.Exists() || !r.Is(list, `"`+name+`"`, jsontext.Array) {
			return
		}
		for element := range r.Each(list) {
			if r.Is(element, what, jsontext.Object) && !yield(element) {
				return
			}
		}
	}
}

// Each yields the elements of an array, or any other value alone.
func (r *Reader) Each(value jsontext.Node) iter.Seq[jsontext.Node] {
	return func(yield func(jsontext.Node) bool) {
		for _, element := range each(value) {
			if r.err != nil || !yield(element) {
				return
			}
		}
	}
}

// Href returns the address that an object has under a name, and whether it has one.
func (r *Reader) Href(object jsontext.Node, name string) (string, bool) {
	if href := object.Get(name); r.Is(href, `"`+name+`"`, jsontext.String) {
		return href.Text(), true
	}
	return "", false
}

// Link returns a link that is written as an object with href, title and type, or as its address alone.
// It is nil if there is no address.
func (r *Reader) Link(source jsontext.Node, rels []string) *verbose.Link {
	if !r.Is(source, "a link", jsontext.Object, jsontext.String) {
		return nil
	}
	href, ok := r.Href(source, "href")
	if source.Kind() == jsontext.String {
		href, ok = source.Text(), source.Text() != ""
	}
	if !ok {
		return nil
	}
	link := &verbose.Link{Rels: rels, Href: href, ResponseTypes: MediaTypes(source, "type")}
	link.Title = Text(source, "title")
	link.KeepEmpty("href")
	return link
}

// AddLink gives a resource a link. The first self link becomes its href, and stays only if it has other rels.
// It reports whether the link stays.
func (r *Reader) AddLink(to *verbose.Resource, link *verbose.Link, source jsontext.Node) bool {
	if to.Href == "" && link.Href != "" && slices.Contains(link.Rels, "self") {
		if to.Href = link.Href; len(link.Rels) == 1 {
			return false
		}
	}
	r.From(link, source)
	to.Links = append(to.Links, link)
	return true
}

// Text returns a member of an object if it is a string, and otherwise "".
func Text(object jsontext.Node, name string) string {
	if value := object.Get(name); value.Kind() == jsontext.String {
		return value.Text()
	}
	return ""
}

// Strings returns the strings in an array, or a string alone.
func Strings(value jsontext.Node) []string {
	var texts []string
	for _, element := range each(value) {
		if element.Kind() == jsontext.String {
			texts = append(texts, element.Text())
		}
	}
	return texts
}

// MediaTypes returns a member of an object as a list of one, if it is a media type.
func MediaTypes(object jsontext.Node, name string) []string {
	if mediaType := Text(object, name); mediaType != "" {
		if _, _, ok := terms.MediaType(mediaType); ok {
			return []string{mediaType}
		}
	}
	return nil
}

// Properties returns the members of an object, less some, or nothing if none is left.
func Properties(object jsontext.Node, without ...string) verbose.Value {
	var properties jsontext.ObjectWriter
	for key, value := range object.Pairs() {
		if name := key.Text(); !slices.Contains(without, name) {
			properties.Add(name, value.Compact())
		}
	}
	if properties.Empty() {
		return verbose.Value{}
	}
	return verbose.Value(properties.Text().Distinct())
}
