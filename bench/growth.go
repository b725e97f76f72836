package main

import (
	"runtime"
	"runtime/debug"
	"slices"

	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/verbose"
)

const (
	mostHeld        = 4       // times the size of the input
	mostAllocations = 0.25    // of encoding/json's
	mostGrowth      = 12      // for ten times the orders
	mostUncollected = 4 << 30 // bytes, past which the collector runs after all
	smaller, larger = 10_000, 100_000
)

// printMemory prints what a parsed document keeps alive, and how often parsing allocates.
func (b bench) printMemory() {
	t := table{columns: []string{">Orders", ">Input", ">A parsed document holds", ">Allocations, of encoding/json's"}}
	defer t.end()
	b.rounds = 1
	for _, orders := range workload.Sizes() {
		data := workload.Page(orders, b.seed)
		held := heldBy(data) / float64(len(data))
		results := b.measure(slices.DeleteFunc(parseSides(input{orders, b.seed}), func(s side) bool { return s.name != ours && s.name != standard }))
		share := results[0].allocations / results[1].allocations
		t.line(count(float64(orders)), size(float64(len(data))), times(held), figure(share)+"×")
		if held > mostHeld || share > mostAllocations {
			t.remark("parsing %d orders should hold at most %d× and allocate at most %g×", orders, mostHeld, mostAllocations)
		}
	}
}

// heldBy returns the bytes that stay in use for one parsed document.
func heldBy(data []byte) float64 {
	inUse := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // the second empties the pools
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	docs := make([]*verbose.Document, 10)
	before := inUse()
	for i := range docs {
		docs[i] = must(verbose.Parse(data))
	}
	after := inUse()
	runtime.KeepAlive(docs)
	runtime.KeepAlive(data)
	return (after - before) / float64(len(docs))
}

// printGrowth prints how our side's cost grows with ten times the orders.
func (b bench) printGrowth() {
	t := table{columns: []string{"Work", "At " + count(larger) + " orders", ">Time grew", ">Bytes grew"}}
	defer t.end()
	for _, r := range b.rows {
		if r.oneSize {
			continue
		}
		large, time, bytes := b.growthOf(r)
		t.line(r.work, large.String(), times(time), times(bytes))
		if max(time, bytes) > mostGrowth {
			t.remark("%s grew more than %d×", r.work, mostGrowth)
		}
	}
}

// growthOf returns our side's cost at the larger size, and how many times the time and the bytes of the smaller that is.
//
// The sizes take turns of equal work, ten small runs and one large, so that a slow spell of the machine hits both.
// The collector runs between the turns and not during them. Left to itself, the runtime gives pages back to
// the system during a long run and has no time to during a short one, so that only the larger size would
// pay for touching them again. The cost of collecting follows the bytes, whose growth is returned too.
func (b bench) growthOf(r row) (large cost, time, bytes float64) {
	smallSides, largeSides := r.sides(input{smaller, b.seed}), r.sides(input{larger, b.seed})
	defer closeAll(smallSides)
	defer closeAll(largeSides)
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(mostUncollected))
	turn := func(s side, runs int) cost {
		runtime.GC()
		costOf(s, runs, 0) // untimed, to fill the pools; as many runs, so that both sizes use as much memory
		return costOf(s, runs, 0)
	}
	turn(largeSides[0], 1) // to touch the pages that the timed turns will reuse
	smalls, larges := make([]cost, b.rounds), make([]cost, b.rounds)
	for round := range b.rounds {
		smalls[round] = turn(smallSides[0], larger/smaller)
		larges[round] = turn(largeSides[0], 1)
	}
	time = b.median(func(round int) float64 { return larges[round].seconds / smalls[round].seconds })
	bytes = b.median(func(round int) float64 { return larges[round].bytes / smalls[round].bytes })
	return b.medianCost(larges), time, bytes
}
