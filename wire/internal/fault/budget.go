package fault

import "github.com/verbose-go/hypermedia/limits"

// Budget holds one walk to the limits on depth and elements.
type Budget struct {
	Limits          limits.Config // with its defaults
	Depth, Elements int           // used so far
}

// NewBudget returns an unused budget.
func NewBudget(lim limits.Config) Budget { return Budget{Limits: lim.WithDefaults()} }

// Count spends one element.
func (b *Budget) Count() error {
	if b.Elements++; b.Elements > b.Limits.Elements {
		return &limits.Error{Limit: limits.Elements, Max: int64(b.Limits.Elements)}
	}
	return nil
}

// Enter goes down one level.
func (b *Budget) Enter() error {
	if b.Depth++; b.Depth > b.Limits.Depth {
		return &limits.Error{Limit: limits.Depth, Max: int64(b.Limits.Depth)}
	}
	return nil
}

// Leave comes up one level.
func (b *Budget) Leave() { b.Depth-- }
