package verbose

// The parser takes items and slices from slabs, which cuts allocations to a few for a hundred items.

// slab hands out parts of a block. Blocks double in size up to a bound, so a small document wastes little.
type slab[T any] struct {
	free []T
	size int
}

// take returns n zero values, with no room to append over their neighbours.
func (s *slab[T]) take(n, largestBlock int) []T {
	if n > len(s.free) {
		s.size = min(max(1, 2*s.size), largestBlock)
		if n >= s.size {
			return make([]T, n)
		}
		s.free = make([]T, s.size)
	}
	part := s.free[:n:n]
	s.free = s.free[n:]
	return part
}

// gatherer builds slices whose length is not known at their start, and which may nest.
type gatherer[T any] struct {
	open []T
	slab slab[T]
}

// finish returns what was added to open since it had the length start. The result is never nil.
func (g *gatherer[T]) finish(start int) []T {
	if start == len(g.open) {
		return []T{}
	}
	done := g.slab.take(len(g.open)-start, 512)
	copy(done, g.open[start:])
	g.open = g.open[:start]
	return done
}

// store is the memory for one type of item.
type store[T any] struct {
	items slab[T]
	lists gatherer[*T]
}

func (s *store[T]) newItem() *T { return &s.items.take(1, 64)[0] }

type stores struct {
	texts            gatherer[string]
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
