package main

import (
	"os"
	"runtime/debug"

	"github.com/verbose-go/hypermedia/limits"
)

// holdMemory makes the collector work harder as the heap nears 1 GiB, where it would otherwise let it double,
// so that input within the default limits fits in 2 GiB. A raised limit turns that off. Where the address space
// is capped, the heap is also held to what is left of that. GOMEMLIMIT overrides both.
func holdMemory(lim limits.Config) {
	if os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	most := debug.SetMemoryLimit(-1)
	if !raisesSizes(lim.WithDefaults()) {
		most = 1 << 30
	}
	if left, capped := addressSpaceLeft(); capped {
		most = min(most, left/3*2) // the rest is for the gaps between large blocks
	}
	debug.SetMemoryLimit(most)
}

// fitFindings lowers the default limit on results if the address space has no room for so many findings
// beside a large document. Lint then ends with a finding that names the limit, and does not run out of memory.
func fitFindings(lim limits.Config, addressSpace int64) limits.Config {
	const roomForAll, fewer = 3 << 29, 200_000
	if lim.Results == 0 && addressSpace < roomForAll {
		lim.Results = fewer
	}
	return lim
}

func raisesSizes(lim limits.Config) bool {
	standard := limits.Config{}.WithDefaults()
	return lim.DocumentBytes > standard.DocumentBytes || lim.Items > standard.Items ||
		lim.Elements > standard.Elements || lim.Results > standard.Results
}
