package vpath

import (
	"fmt"
	"sync/atomic"

	"github.com/verbose-go/hypermedia/internal/pathsyntax"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// budget bounds the work that documents ask for by their own paths: many paths, each over many
// resources, are a product that no index removes. What is spent is remembered, so a resolver that
// lives long does not run out by being asked again. The caller's own paths spend nothing.
type budget struct {
	steps                               atomic.Int64 // against Elements
	targets, matches, typeLinks, passed atomic.Int64 // each against Results
	paths                               atomic.Int64 // the distinct ones, against Results
	loads                               atomic.Int64 // against Pages
}

// spend adds to a count, and fails once that is past a limit. The subject says what is counted.
func spend(count *atomic.Int64, n int, limit limits.Name, most int, subject string) error {
	if count.Add(int64(n)) > int64(most) {
		return fmt.Errorf("%s: %w", subject, &limits.Error{Limit: limit, Max: int64(most)})
	}
	return nil
}

func (r *Resolver) spendSteps(count *atomic.Int64, n int) error {
	return spend(count, n, limits.Elements, r.options.Limits.Elements, "in what the document's paths pass over together")
}

func (r *Resolver) spendResults(count *atomic.Int64, n int) error {
	return spend(count, n, limits.Results, r.options.Limits.Results, "in what the document's paths select together")
}

// spendPath counts a path that is about to be remembered.
func (r *Resolver) spendPath(expr string) error {
	most := pathsyntax.MostWeight(r.options.Limits)
	return spend(&r.shared.paths, pathsyntax.Weight(expr), limits.Results, most, "in the document's paths")
}

// runBudgeted is run for a path that a document holds. One walk is linear, so it is paid for afterwards.
func (r *Resolver) runBudgeted(p *Path, start *verbose.Place, o observer, yield func(Match) bool) error {
	if err := r.spendSteps(&r.shared.steps, 0); err != nil {
		return err
	}
	return r.spendSteps(&r.shared.steps, r.run(p, start, o, yield))
}
