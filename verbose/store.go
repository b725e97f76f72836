package verbose

import "slices"

// The parser takes items and slices from slabs, which cuts allocations to a few for a hundred items.

// slab hands out parts of a block. Blocks double in size up to a bound, so a small document wastes little.
type slab[T any] struct {
	block  []T
	used   int // of the block. Counting, unlike slicing the block, stores no pointer, which the collector would have to see
	made   int // the size of all blocks so far
	origin int // how much input was unread at the first block
	wanted int // the least size of the first block: what the last use took
}

// free returns the part of the block that has not been handed out.
func (s *slab[T]) free() []T { return s.block[s.used:] }

// take returns n zero values, with no room to append over their neighbours. They must be free.
func (s *slab[T]) take(n int) []T {
	s.used += n
	return s.block[s.used-n : s.used : s.used]
}

// renew starts a block of at least n values. Near the end of the input it is as large
// as the rest would fill at the rate so far, so that the last one ends about full.
func (s *slab[T]) renew(n, largest, unread int) {
	if s.origin == 0 {
		s.origin = unread
	}
	expected := int64(s.made) * int64(unread) / int64(max(s.origin-unread, 1))
	if expected > 8*int64(s.made) {
		expected = int64(s.made) // too far to foresee
	} else {
		expected -= expected / 8 // the allocator rounds up by as much
	}
	s.allocate(max(n, 1, int(min(expected, int64(largest)))))
}

func (s *slab[T]) allocate(n int) {
	if s.made == 0 {
		n = max(n, s.wanted)
	}
	block := slices.Grow([]T(nil), n)
	s.block = block[:cap(block)] // with what the allocator adds to fill its size class
	s.used = 0
	s.made += cap(block)
}

// recycle takes back all that was handed out. If that took several blocks, the next use gets one for all.
func (s *slab[T]) recycle() {
	if s.made > len(s.block) {
		*s = slab[T]{wanted: s.made}
		return
	}
	clear(s.block[:s.used])
	s.used, s.origin = 0, 0
}

// The largest blocks, in values.
const (
	itemBlock = 64
	listBlock = 512
)

// store is the memory for one type of item.
type store[T any] struct {
	items slab[T]
	lists slab[*T]
}

func (s *store[T]) newItem(p *parser) *T {
	if s.items.used == len(s.items.block) {
		s.items.renew(1, itemBlock, p.unread())
	}
	s.items.used++
	return &s.items.block[s.items.used-1]
}

func (s *store[T]) recycle() {
	s.items.recycle()
	s.lists.recycle()
}

// newList never returns nil.
func (s *store[T]) newList(p *parser, n int) []*T {
	if s.lists.block == nil || n > len(s.lists.free()) {
		s.lists.renew(max(n, min(4*s.lists.made, 32)), listBlock, p.unread())
	}
	return s.lists.take(n)
}

// addText puts the n'th string of a list in place. Such lists never nest, so one grows in the free part of its block.
func (p *parser) addText(n int, text string) {
	if begun := p.texts.free(); n == len(begun) {
		p.texts.renew(max(2*n, min(p.unread()/64+1, 32)), listBlock, p.unread())
		copy(p.texts.block, begun)
	}
	p.texts.free()[n] = text
}

// longList is the length at which the rest of a list of strings is counted, so that its block is made only once.
const longList = 4096

// reserveTexts makes room for the rest of a list that has n strings so far.
func (p *parser) reserveTexts(n, rest int) {
	if begun := p.texts.free(); len(begun) < n+rest {
		p.texts.allocate(n + rest)
		copy(p.texts.block, begun[:n])
	}
}

func (p *parser) unread() int { return len(p.src) - p.Offset() }

type stores struct {
	texts            slab[string]
	resources        store[Resource]
	links            store[Link]
	queries          store[Query]
	actions          store[Action]
	templatedLinks   store[TemplatedLink]
	templatedActions store[TemplatedAction]
	templates        store[Template]
	fields           store[Field]
	options          store[Option]
	semantics        store[Semantic]
	prefixes         store[Prefix]
}

func (s *stores) recycle() {
	for _, each := range [...]interface{ recycle() }{
		&s.texts, &s.resources, &s.links, &s.queries, &s.actions, &s.templatedLinks,
		&s.templatedActions, &s.templates, &s.fields, &s.options, &s.semantics, &s.prefixes,
	} {
		each.recycle()
	}
}

func (*Resource) storeIn(p *parser) *store[Resource]               { return &p.resources }
func (*Link) storeIn(p *parser) *store[Link]                       { return &p.links }
func (*Query) storeIn(p *parser) *store[Query]                     { return &p.queries }
func (*Action) storeIn(p *parser) *store[Action]                   { return &p.actions }
func (*TemplatedLink) storeIn(p *parser) *store[TemplatedLink]     { return &p.templatedLinks }
func (*TemplatedAction) storeIn(p *parser) *store[TemplatedAction] { return &p.templatedActions }
func (*Template) storeIn(p *parser) *store[Template]               { return &p.templates }
func (*Field) storeIn(p *parser) *store[Field]                     { return &p.fields }
func (*Option) storeIn(p *parser) *store[Option]                   { return &p.options }
func (*Semantic) storeIn(p *parser) *store[Semantic]               { return &p.semantics }
func (*Prefix) storeIn(p *parser) *store[Prefix]                   { return &p.prefixes }
