package verbose

import "slices"

// Clone returns a copy of the document that shares nothing changeable with it.
func (d *Document) Clone() *Document {
	return &Document{Root: *Clone(&d.Root), Unknown: d.Unknown}
}

// Clone returns a copy of an item that shares nothing changeable with it.
// If the item contains itself, which no document can, the copy is left unfinished.
func Clone[T Item](item T) T {
	c := cloner{}
	return c.item(item).(T)
}

type cloner struct {
	open   []Item
	cyclic bool
}

func (c *cloner) item(item Item) Item {
	c.cyclic = c.cyclic || len(c.open)%cycleCheckEvery == 0 && slices.Contains(c.open, item)
	if c.cyclic {
		return item
	}
	c.open = append(c.open, item)
	clone := item.shallowCopy()
	if item.Kind() != KindResource && contentsOf(item) != nil {
		giveContents(clone)
	}
	for _, m := range clone.Kind().info().members {
		if s := clone.slot(m); s != nil {
			s.detach(c)
		}
	}
	c.open = c.open[:len(c.open)-1]
	return clone
}

func (r *Resource) shallowCopy() Item        { return new(*r) }
func (l *Link) shallowCopy() Item            { return new(*l) }
func (q *Query) shallowCopy() Item           { return new(*q) }
func (a *Action) shallowCopy() Item          { return new(*a) }
func (l *TemplatedLink) shallowCopy() Item   { return new(*l) }
func (a *TemplatedAction) shallowCopy() Item { return new(*a) }
func (t *Template) shallowCopy() Item        { return new(*t) }
func (f *Field) shallowCopy() Item           { return new(*f) }
func (o *Option) shallowCopy() Item          { return new(*o) }
func (s *Semantic) shallowCopy() Item        { return new(*s) }
func (p *Prefix) shallowCopy() Item          { return new(*p) }
