package verbose

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
)

// Options changes how documents are read and written. Its zero value has the default limits.
type Options struct {
	Limits limits.Config
}

// Parse reads a document. The result does not share memory with data.
//
// Beyond what the schema allows, it takes a byte-order mark, UTF-16, null for an absent
// member, a lone string for an array of strings, and a number or boolean as a field's value.
// Of a repeated key the last wins. The error is a [*SyntaxError] or a [*ShapeError].
func Parse(data []byte) (*Document, error) { return Options{}.Parse(data) }

// Parse is like the function [Parse].
func (o Options) Parse(data []byte) (*Document, error) {
	p := parsers.Get().(*parser)
	defer p.release()
	doc, faults, err := p.read(data, o.Limits)
	if len(faults) > 0 {
		return nil, faults[0]
	}
	return doc, err
}

func (p *parser) read(data []byte, lim limits.Config) (*Document, []*ShapeError, error) {
	if err := p.load(data, lim); err != nil {
		return nil, nil, err
	}
	doc := p.document()
	faults, err := p.finish()
	if err != nil {
		return nil, nil, err
	}
	return doc, faults, nil
}

func parseItem(data []byte, item Item) error {
	p := parsers.Get().(*parser)
	defer p.release()
	if err := p.load(data, limits.Config{}); err != nil {
		return err
	}
	p.root = item
	p.item(item)
	faults, err := p.finish()
	if len(faults) > 0 {
		return faults[0]
	}
	return err
}

// parser goes from the scanner straight into the model. It reads on past a value of
// the wrong type, because a syntax error further on matters more, and a repeated key
// further on may override it.
type parser struct {
	jsontext.Scanner
	stores
	src       string
	encoding  text.Encoding
	limits    limits.Config
	root      Item                // the one item that may have a version
	recording *jsontext.Recording // set for Inspect only
	count     int                 // items and faults so far
	older     int                 // the objects in members of earlier drafts
	fullAt    int                 // where count passed the limit
	faults    []fault
	unknown   []byte // the unknown members of the objects that are open, as JSON, each followed by a comma
}

type fault struct {
	offset    int
	want      string // what belongs there, such as "a string"; empty when err says it all
	err       error
	tolerated bool
}

// leastReadInPlace is the size from which the parser scans the caller's bytes, and copies only the strings
// that the document keeps. For a smaller input, one copy of the whole is quicker. For a large one, that copy
// is mostly keys and white space, and needs so much memory in one piece that the system must supply it anew.
const leastReadInPlace = 128 << 10

// load gives the parser its input. Inspect returns the source text, and so always has a copy of it.
func (p *parser) load(data []byte, lim limits.Config) error {
	lim = lim.WithDefaults()
	isLarge := len(data) >= leastReadInPlace && len(data) <= lim.DocumentBytes
	if isLarge && p.recording == nil && text.IsPlainUTF8(data) {
		p.src, p.limits = jsontext.View(data), lim
		p.Scanner = jsontext.NewScanner(p.src, lim.Depth)
		p.CopyResults()
		return nil
	}
	src, encoding, err := jsontext.Decode(data, lim.DocumentBytes)
	if err != nil {
		return (*SyntaxError)(err)
	}
	p.Scanner, p.src, p.encoding, p.limits = jsontext.NewScanner(src, lim.Depth), src, encoding, lim
	if p.recording != nil {
		p.Record(p.recording)
	}
	return nil
}

func parserOf(src string, lim limits.Config) *parser {
	return &parser{Scanner: jsontext.NewScanner(src, lim.Depth), src: src, limits: lim}
}

var parsers = sync.Pool{New: func() any { return new(parser) }}

// release offers the parser for another use, with nothing in it that points into the document.
func (p *parser) release() {
	*p = parser{}
	parsers.Put(p)
}

const namespace = "verbose"

func (p *parser) document() *Document {
	doc := new(Document)
	p.root = &doc.Root
	if p.exceedsItemLimit() {
		return doc
	}
	if p.Peek() != jsontext.Object {
		p.refuse(`an object with a "verbose" member`)
		return doc
	}
	start, found := p.Offset(), false
	for name, ok := p.FirstKey(); ok; name, ok = p.NextKey() {
		if name == namespace {
			if found {
				p.KeyRepeated()
			}
			doc.Root, found = Resource{}, true
			p.item(&doc.Root)
		} else {
			p.keepUnknown(name)
		}
	}
	doc.Unknown = p.gatherUnknown(0)
	if !found {
		p.faults = append(p.faults, fault{offset: start, err: errNoNamespace})
	}
	return doc
}

var errNoNamespace = errors.New(`no "verbose" member`)

var vocabulary = jsontext.NewVocabulary(memberNames[:])

func (p *parser) item(item Item) {
	if p.Peek() != jsontext.Object {
		p.refuse("an object")
		return
	}
	p.countOne()
	start, seen := len(p.unknown), uint64(0)
	for more := p.FirstMember(); more; more = p.Comma() || p.NextMember() {
		number, text := p.KnownKey(vocabulary)
		m := member(number)
		if s := item.slot(m); s == nil || m == mVersion {
			m = p.rareMember(item, m)
		} else if to, ok := s.(textSlot); ok && text != "" {
			*to.text = p.Keep(text)
			p.Pass(text)
		} else {
			s.read(p, item, m)
		}
		if seen>>(m&63)&1 != 0 && m != mUnknown {
			p.KeyRepeated()
		}
		seen |= 1 << (m & 63)
	}
	if len(p.unknown) > start {
		item.common().Unknown = p.gatherUnknown(start)
	}
}

// rareMember reads a member that needs more than its slot.
// If m is unknown, its key is still unread, and may yet spell a member with escapes.
func (p *parser) rareMember(item Item, m member) member {
	name := memberNames[m]
	if m == mUnknown {
		name, _ = p.Key() // after a fault nothing more is read
		m = memberNamed(name)
	}
	s := item.slot(m)
	if s == nil && m.inContents() && item.Kind() <= KindQuery {
		giveContents(item)
		s = item.slot(m)
	}
	if s == nil || m == mVersion && item != p.root {
		p.countOlder(item, name, p.keepUnknown(name))
	} else {
		s.read(p, item, m)
	}
	return m
}

// countOne counts one item or fault against the limit.
func (p *parser) countOne() {
	p.count++
	if p.count-1 == p.limits.Items {
		p.fullAt = p.Offset()
		p.Stop()
	}
}

func (p *parser) keepUnknown(name string) (value string) {
	value = p.Value().String()
	size := len(name) + len(value) + len(`"":,`)
	if size > cap(p.unknown)-len(p.unknown) {
		p.unknown = slices.Grow(p.unknown, max(size, min(len(p.unknown), size+p.unread())))
	}
	if value != "" { // it is absent after a fault
		p.unknown = append(jsontext.AppendString(p.unknown, name), ':')
		p.unknown = append(append(p.unknown, value...), ',')
	}
	return value
}

// gatherUnknown makes an object of the unknown members from start on.
// A repeated key keeps its first place and its last value.
func (p *parser) gatherUnknown(start int) Value {
	if len(p.unknown) == start {
		return Value{}
	}
	all := jsontext.Trust("{" + jsontext.View(p.unknown[start:len(p.unknown)-1]) + "}")
	p.unknown = p.unknown[:start]
	if !all.Node().RepeatsKey() {
		return Value(all)
	}
	p.KeyRepeated()
	var object jsontext.ObjectWriter
	for name, value := range all.Node().All() {
		object.Add(name, jsontext.Trust(value.Raw()))
	}
	return Value(object.Text())
}

// refuse notes that the next value is not what belongs here, and passes over it.
func (p *parser) refuse(want string) {
	p.faults = append(p.faults, fault{offset: p.Offset(), want: want})
	p.countOne()
	p.Skip()
}

// tolerate notes, for Inspect, that the next value is not what the schema wants.
func (p *parser) tolerate(want string) {
	if p.recording != nil && len(p.faults) <= p.limits.Results { // one more than that is enough for finish to refuse
		p.faults = append(p.faults, fault{offset: p.Offset(), want: want, tolerated: true})
	}
}

// finish gives the faults their places and words, which costs nothing for a sound document.
func (p *parser) finish() ([]*ShapeError, error) {
	if p.count > p.limits.Items {
		at := text.PositionOf(p.src, p.fullAt)
		return nil, &ShapeError{
			Line: at.Line, Column: at.Column, Offset: int64(p.fullAt), Pointer: jsontext.PointerAt(p.src, p.fullAt),
			Err: &limits.Error{Limit: limits.Items, Max: int64(p.limits.Items)},
		}
	}
	if err := p.End(); err != nil {
		return nil, (*SyntaxError)(err)
	}
	if len(p.faults) == 0 {
		return nil, nil
	}
	top, locator := p.locate()
	lines := text.NewLines(p.src)
	var placed []*ShapeError
	room := p.limits.Results
	for _, f := range p.faults {
		entry, pointer, overridden := locator.At(f.offset)
		if p.recording != nil {
			room -= 1 + len(pointer)/256
			if room < 0 { // deep faults have long pointers
				at := lines.Position(f.offset)
				past := &limits.Error{Limit: limits.Results, Max: int64(p.limits.Results)}
				return nil, &ShapeError{at.Line, at.Column, int64(f.offset), pointer, false, past}
			}
		}
		if overridden {
			continue
		}
		if f.want != "" {
			f.err = wrongType(entry, f.want)
		} else if key := misspeltNamespace(top); key.Exists() {
			f.offset, pointer = key.Start(), "/"+jsontext.EscapeToken(key.Text())
			f.err = fmt.Errorf(`%w; found %s, did you mean "verbose"?`, f.err, text.Quote(key.Text()))
		}
		at := lines.Position(f.offset)
		placed = append(placed, &ShapeError{at.Line, at.Column, int64(f.offset), pointer, f.tolerated, f.err})
		if p.recording == nil {
			break
		}
	}
	return placed, nil
}

// locate returns the value of the input, which must have been read to its end with no syntax error.
func (p *parser) locate() (jsontext.Node, *jsontext.Locator) {
	if p.recording != nil {
		source := p.Source(p.encoding, nil)
		return source.Top(), source.Locator()
	}
	top, _ := jsontext.Parse(p.src, p.limits.Depth)
	return top, jsontext.NewLocator(top)
}

func wrongType(at jsontext.Entry, want string) error {
	subject := "this"
	if at.Key.Exists() {
		subject = text.Quote(at.Key.Text())
	}
	return fmt.Errorf("%s must be %s, not %s", subject, want, at.Value.Kind().Noun())
}

func misspeltNamespace(top jsontext.Node) jsontext.Node {
	for key := range top.Pairs() {
		if _, near := text.Nearest(key.Text(), []string{namespace}); near {
			return key
		}
	}
	return jsontext.Node{}
}
