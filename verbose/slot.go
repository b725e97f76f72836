package verbose

import (
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// A slot is where an item keeps one member. Each kind of slot is a single pointer,
// so that making one allocates nothing. Their read methods are in parse_member.go.
type slot interface {
	read(p *parser, owner Item, m member)
	filled() bool
	appendValue(e *encoder, dst []byte) []byte
	detach(c *cloner) // replaces what is shared with a copy
}

// sequence is a slot that holds an array.
type sequence interface {
	slot
	length() int
	element(i int) Node
	join(p *parser, owner Item, m member) // reads an array, and adds it to what is there
}

// itemPointer is *T, for a type T of item.
type itemPointer[T any] interface {
	*T
	Item
	storeIn(p *parser) *store[T]
}

type (
	textSlot                          struct{ text *string }
	textsSlot                         struct{ texts *[]string }
	objectSlot                        struct{ value *Value }
	scalarSlot                        struct{ value *Value }
	resourceSlot                      struct{ resource **Resource }
	listSlot[T any, P itemPointer[T]] struct{ items *[]*T }
)

func listOf[T any, P itemPointer[T]](items *[]*T) slot { return listSlot[T, P]{items} }

func (s textSlot) filled() bool       { return *s.text != "" }
func (s textsSlot) filled() bool      { return *s.texts != nil }
func (s objectSlot) filled() bool     { return s.value.Exists() }
func (s scalarSlot) filled() bool     { return s.value.Exists() }
func (s resourceSlot) filled() bool   { return *s.resource != nil }
func (s listSlot[T, P]) filled() bool { return *s.items != nil }

func (s textSlot) appendValue(_ *encoder, dst []byte) []byte {
	return jsontext.AppendString(dst, *s.text)
}
func (s textsSlot) appendValue(_ *encoder, dst []byte) []byte  { return appendTexts(dst, *s.texts) }
func (s objectSlot) appendValue(e *encoder, dst []byte) []byte { return e.appendObject(dst, *s.value) }
func (s scalarSlot) appendValue(_ *encoder, dst []byte) []byte {
	return append(dst, s.value.String()...)
}
func (s resourceSlot) appendValue(e *encoder, dst []byte) []byte { return e.item(dst, *s.resource) }
func (s listSlot[T, P]) appendValue(e *encoder, dst []byte) []byte {
	return appendItems[T, P](e, dst, *s.items)
}

func (textSlot) detach(*cloner)    {}
func (objectSlot) detach(*cloner)  {}
func (scalarSlot) detach(*cloner)  {}
func (s textsSlot) detach(*cloner) { *s.texts = slices.Clone(*s.texts) }

func (s resourceSlot) detach(c *cloner) {
	if s.filled() {
		*s.resource = c.item(*s.resource).(*Resource)
	}
}

func (s listSlot[T, P]) detach(c *cloner) {
	*s.items = slices.Clone(*s.items)
	for i, item := range *s.items {
		if item != nil {
			(*s.items)[i] = c.item(P(item)).(P)
		}
	}
}

func (s textsSlot) length() int        { return len(*s.texts) }
func (s textsSlot) element(i int) Node { return Node{slot: textSlot{&(*s.texts)[i]}} }
func (s listSlot[T, P]) length() int   { return len(*s.items) }

func (s listSlot[T, P]) element(i int) Node {
	if item := (*s.items)[i]; item != nil {
		return Node{item: P(item)}
	}
	return Node{}
}
