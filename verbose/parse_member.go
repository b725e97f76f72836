package verbose

import (
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// Each read replaces what the slot held, so that the last of a repeated key wins.

// mismatch deals with a member whose value is not of its type. Null stands for absent.
func (p *parser) mismatch(want string) {
	if p.Peek() != jsontext.Null {
		p.refuse(want)
		return
	}
	p.tolerate(want)
	p.Skip()
}

func (s textSlot) read(p *parser, owner Item, m member) {
	if p.Peek() != jsontext.String {
		*s.text = ""
		owner.common().empty.remove(m)
		p.mismatch("a string")
		return
	}
	*s.text = p.Keep(p.String())
	if *s.text == "" {
		owner.common().empty.add(m)
	}
}

func (s textsSlot) read(p *parser, _ Item, m member) {
	if count := p.PlainStrings(p.texts.free()); count > 0 {
		*s.texts = p.texts.take(count)
	} else {
		*s.texts = p.anyTexts(m)
	}
}

func (p *parser) anyTexts(m member) []string {
	const want = "an array of strings"
	count := 0
	switch p.Peek() {
	case jsontext.Array:
		for more := p.FirstElement(); more; more = p.NextElement() {
			if count == longList {
				p.reserveTexts(count, p.CountRest(p.limits.Items))
			}
			element := ""
			if p.Peek() == jsontext.String {
				element = p.Keep(p.String())
			} else {
				p.refuse("a string")
			}
			p.addText(count, element)
			count++
		}
	case jsontext.String:
		if m != mMapsTo { // where the specification's own examples have a lone string
			p.tolerate(want)
		}
		p.addText(0, p.Keep(p.String()))
		count = 1
	default:
		p.mismatch(want)
		return nil
	}
	if count == 0 {
		return []string{}
	}
	return p.texts.take(count)
}

func (s objectSlot) read(p *parser, _ Item, _ member) {
	if p.Peek() == jsontext.Object {
		*s.value = Value(p.Value())
		return
	}
	*s.value = Value{}
	p.mismatch("an object")
}

func (s scalarSlot) read(p *parser, owner Item, _ member) {
	*s.value = Value{}
	kind, isOption := p.Peek(), owner.Kind() == KindOption
	switch {
	case kind >= jsontext.Array && isOption:
		p.refuse("a string, a number, a boolean or null")
	case kind >= jsontext.Array, kind == jsontext.Null && !isOption:
		p.mismatch("a string")
	default:
		if kind != jsontext.String && !isOption {
			p.tolerate("a string")
		}
		*s.value = Value(p.Value())
	}
}

func (s resourceSlot) read(p *parser, _ Item, _ member) {
	if p.Peek() == jsontext.Object {
		*s.resource = p.resources.newItem(p)
		p.item(*s.resource)
		return
	}
	*s.resource = nil
	p.mismatch("an object")
}

func (s listSlot[T, P]) read(p *parser, _ Item, _ member) {
	if p.Peek() != jsontext.Array {
		*s.items = nil
		p.mismatch("an array of objects")
		return
	}
	store := P(nil).storeIn(p)
	items := make([]*T, 0, 32) // on the stack, until the length of the list is known
	for more := p.FirstElement(); more; more = p.Comma() || p.NextElement() {
		item := store.newItem(p)
		items = append(items, item)
		p.item(P(item))
	}
	*s.items = store.newList(p, len(items))
	copy(*s.items, items)
}

func (s textsSlot) join(p *parser, owner Item, m member) {
	var added []string
	(textsSlot{&added}).read(p, owner, m)
	if !p.isValid() {
		return
	}
	var distinct jsontext.Names
	for _, element := range slices.Concat(*s.texts, added) {
		distinct.Add(element)
	}
	*s.texts = distinct.List()
}

func (s listSlot[T, P]) join(p *parser, owner Item, m member) {
	var added []*T
	(listSlot[T, P]{&added}).read(p, owner, m)
	if p.isValid() {
		*s.items = append(*s.items, added...)
	}
}

// isValid reports whether all of the input was read with no fault.
func (p *parser) isValid() bool {
	faults, err := p.finish()
	return len(faults) == 0 && err == nil
}
