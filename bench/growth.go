package main

import (
	"runtime"
	"slices"

	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/verbose"
)

const (
	mostHeld        = 4    // times the size of the input
	mostAllocations = 0.25 // of encoding/json's
	mostGrowth      = 12   // for ten times the orders
	smaller, larger = 10_000, 100_000
)

// printMemory prints what a parsed document keeps alive, and how often parsing allocates.
func (b bench) printMemory() {
	t := table{columns: []string{">Orders", ">Input", ">A parsed document holds", ">At most", ">Allocations, of encoding/json's", ">At most"}}
	defer t.end()
	b.rounds = 1
	for _, orders := range workload.Sizes() {
		data := workload.Page(orders, b.seed)
		held := heldBy(data) / float64(len(data))
		results := b.measure(slices.DeleteFunc(parseSides(input{orders, b.seed}), func(s side) bool { return s.name != ours && s.name != standard }))
		share := results[0].allocations / results[1].allocations
		t.line(count(float64(orders)), size(float64(len(data))), times(held), verdict(mostHeld, held <= mostHeld),
			figure(share)+"×", verdict(mostAllocations, share <= mostAllocations))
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
	t := table{columns: []string{"Work", "At " + count(larger) + " orders", ">Time grew", ">Bytes grew", ">At most"}}
	defer t.end()
	for _, r := range b.rows {
		small, large := b.alone(r, smaller), b.alone(r, larger)
		time, bytes := large.seconds/small.seconds, large.bytes/small.bytes
		t.line(r.work, large.String(), times(time), times(bytes), verdict(mostGrowth, max(time, bytes) <= mostGrowth))
	}
}

// alone measures our side with no other input on the heap.
func (b bench) alone(r row, orders int) cost {
	sides := r.sides(input{orders, b.seed})
	defer closeAll(sides)
	return b.on(orders).measure(sides[:1])[0].cost
}
