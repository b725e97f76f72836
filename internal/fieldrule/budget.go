package fieldrule

import (
	"context"
	"math"

	"github.com/verbose-go/hypermedia/limits"
)

// Budget counts the steps of the checks whose work is a product, such as a pattern times a value.
// A step takes a few nanoseconds. The zero value is ready. It is not safe for concurrent use.
type Budget struct {
	spent, most int64
	automata    map[string]*automaton // by their patterns; nil for one that does not compile
	held        int                   // about how many bytes the automata take
}

// stepsPerElement turns the limit on elements into one on steps.
const stepsPerElement = 40

// leastElements keeps a limit that was lowered to bound wire values from refusing ordinary patterns.
const leastElements = 1_000_000

// Allow sets the number of steps by the limit on elements. It returns the value of that limit as it applies here.
func (b *Budget) Allow(lim limits.Config) (elements int) {
	elements = max(lim.Elements, leastElements)
	b.most = min(int64(elements), math.MaxInt64/2/stepsPerElement) * stepsPerElement
	return elements
}

// Spend counts steps that are about to be taken, and reports whether they are allowed.
func (b *Budget) Spend(steps int64) bool {
	if !b.Exceeded() {
		b.spent += steps
	}
	return !b.Exceeded()
}

// Exceeded reports whether some steps were not allowed. From then on, none are.
func (b *Budget) Exceeded() bool { return b.spent > b.most }

type budgetKey struct{}

// WithBudget returns a context whose requests share one budget. They must be made one at a time.
func WithBudget(ctx context.Context) context.Context {
	return context.WithValue(ctx, budgetKey{}, new(Budget))
}

// BudgetOf returns the budget that [WithBudget] has given a context, or nil.
func BudgetOf(ctx context.Context) *Budget {
	shared, _ := ctx.Value(budgetKey{}).(*Budget)
	return shared
}
