package schemacheck

import (
	"hash/maphash"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
)

// Document is a JSON text that is ready to be checked, and the faults that have been found in it.
// It is not safe for concurrent use.
type Document struct {
	top    jsontext.Node
	limits limits.Config
	seed   maphash.Seed
	// overridden has the offset of each key that its object repeats further on. Only the last value counts.
	overridden bitSet
	table      offsetTable
	values     int
	oversize   *Stop
	faults     faultList
}

// Stop is a limit that was passed, and the offset at which it was.
type Stop struct {
	Offset int
	Err    error
}

// NewDocument takes a value that [jsontext.Read] returned, and limits that have their defaults.
func NewDocument(top jsontext.Node, lim limits.Config) *Document {
	d := &Document{top: top, limits: lim, seed: maphash.MakeSeed(), faults: faultList{room: lim.Results}}
	d.survey(top)
	d.table = nil
	return d
}

// Oversize returns the first value that is past the limit on elements or on digits, or nil.
// A schema that computes on numbers must not be applied to such a document.
func (d *Document) Oversize() *Stop { return d.oversize }

func (d *Document) survey(value jsontext.Node) {
	d.values++
	if d.values > d.limits.Elements {
		d.noteOversize(value, limits.Elements, d.limits.Elements)
	}
	switch value.Kind() {
	case jsontext.Number:
		if d.oversize == nil && digitsOf(value.Raw()) > d.limits.Digits {
			d.noteOversize(value, limits.Digits, d.limits.Digits)
		}
	case jsontext.Array:
		for _, element := range value.Elements() {
			d.survey(element)
		}
	case jsontext.Object:
		members := 0
		for _, member := range value.Pairs() {
			members++
			d.survey(member)
		}
		if members > 1 {
			d.findOverridden(value, members)
		}
	default:
	}
}

func (d *Document) noteOversize(at jsontext.Node, limit limits.Name, most int) {
	if d.oversize == nil {
		d.oversize = &Stop{at.Start(), &limits.Error{Limit: limit, Max: int64(most)}}
	}
}

func (d *Document) findOverridden(object jsontext.Node, members int) {
	d.table = tableFor(members, d.table)
	for key := range object.Pairs() {
		name := key.Text()
		isSame := func(offset int) bool { return jsontext.Unquote(d.rawAt(offset)) == name }
		earlier, repeated := d.table.put(maphash.String(d.seed, name), key.Start(), isSame)
		if repeated {
			d.overridden.add(earlier)
		}
	}
}

// rawAt returns the text of the key or value that starts at an offset.
func (d *Document) rawAt(offset int) string {
	source := d.top.Source()
	return source[offset:jsontext.TrustedEnd(source, offset)]
}
