package pathsyntax

import (
	"strings"

	"github.com/verbose-go/hypermedia/limits"
)

// Weight returns how many results a path counts as once it is parsed and remembered. A long one counts as several.
func Weight(expr string) int {
	const stepsPerResult = 12
	return 1 + (strings.Count(expr, ".")+strings.Count(expr, "["))/stepsPerResult
}

// MostWeight returns the weight that the distinct paths of a document may have together. That is the limit
// on results, but a lowered one does not count: it is meant for what paths select, and paths are only input.
func MostWeight(lim limits.Config) int {
	return max(lim.Results, limits.Config{}.WithDefaults().Results)
}
