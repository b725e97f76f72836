package transition

import (
	"github.com/verbose-go/hypermedia/internal/fieldpath"
	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/verbose"
)

// Batch checks many values within the limits of one request. Use it for the fields of a document that you do not
// trust: [Field.Check] bounds the work on each value, but many values can each stay just under that bound.
// The zero value is ready. It is not safe for concurrent use.
type Batch struct {
	budget      fieldrule.Budget
	steps, size int
}

// CheckAll is like [Field.CheckAll]. A value that takes the batch past a limit is refused,
// with a [FieldError] whose Err names the limit. So is each later value that needs the same kind of work.
func (b *Batch) CheckAll(f *Field, value verbose.Value) (verbose.Value, []*FieldError) {
	if past := f.rules.pastLimit; past != nil {
		return verbose.Value{}, []*FieldError{f.pastLimit("type", past)}
	}
	c := checker{limits: f.rules.limits, path: fieldpath.Path{fieldpath.Member(f.Name)}}
	c.ownBudget, c.steps, c.size = b.budget, b.steps, b.size
	checked := c.value(f, fromDocument(value), situation{mayBeList: true})
	b.budget, b.steps, b.size = c.ownBudget, c.steps, c.size
	if c.refused.count() > 0 {
		return verbose.Value{}, c.refused.all.Fields
	}
	return checked, nil
}
