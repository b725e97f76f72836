package builder

import (
	"sync"

	"github.com/verbose-go/hypermedia/verbose"
)

// block is memory for many values, which takes one allocation.
type block[T any] struct {
	all   []T
	used  int
	asked int // the values taken since it was last emptied, wherever they came from
}

// take returns n zero values, with no room to append over their neighbours. It allocates if the block has too few.
func (b *block[T]) take(n int) []T {
	b.asked += n
	if b.free() < n {
		return make([]T, n)
	}
	b.used += n
	return b.all[b.used-n : b.used : b.used]
}

func (b *block[T]) free() int { return len(b.all) - b.used }

// reserve gives the block new memory for size values, unless it has room for n.
func (b *block[T]) reserve(n, size int) {
	if b.free() < n {
		b.all, b.used = make([]T, max(n, size)), 0
	}
}

// mostRecycled bounds the values that a block keeps for the next document, so that one export does not stay in memory.
const mostRecycled = 2048

// recycle empties the block, with room for as many values as were taken. Those must not be in use any more.
func (b *block[T]) recycle() {
	switch {
	case b.asked == 0:
	case b.asked > mostRecycled:
		b.all = nil
	case b.asked > len(b.all):
		b.all = make([]T, b.asked+b.asked/4)
	default:
		clear(b.all[:b.used])
	}
	b.used, b.asked = 0, 0
}

// itemBlock is memory for items of one kind, and for the lists that point to them.
type itemBlock[T any] struct {
	items block[T]
	lists block[*T]
}

// take returns a list of n zero items, or nil for none.
func (b *itemBlock[T]) take(n int) []*T {
	if n == 0 {
		return nil
	}
	items, list := b.items.take(n), b.lists.take(n)
	for i := range list {
		list[i] = &items[i]
	}
	return list
}

func (b *itemBlock[T]) reserve(n int) {
	b.items.reserve(n, n)
	b.lists.reserve(n, n)
}

func (b *itemBlock[T]) recycle() {
	b.items.recycle()
	b.lists.recycle()
}

// memory is what the bulk of a document is made in.
type memory struct {
	documents block[verbose.Document]
	texts     block[string]
	resources itemBlock[verbose.Resource]
	links     itemBlock[verbose.Link]
	fields    itemBlock[verbose.Field]
	options   itemBlock[verbose.Option]
	prefixes  itemBlock[verbose.Prefix]
	semantics itemBlock[verbose.Semantic]
}

var memories = sync.Pool{New: func() any { return new(memory) }}

func (m *memory) recycle() {
	m.documents.recycle()
	m.texts.recycle()
	m.resources.recycle()
	m.links.recycle()
	m.fields.recycle()
	m.options.recycle()
	m.prefixes.recycle()
	m.semantics.recycle()
	memories.Put(m)
}
