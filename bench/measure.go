package main

import (
	"fmt"
	"os"
	"runtime"
	"runtime/pprof"
	"slices"
	"time"
)

// bench is the rows to measure, and how.
type bench struct {
	rows   []row
	rounds int
	turn   time.Duration
	seed   uint64
}

// cost is that of doing the work once.
type cost struct{ seconds, bytes, allocations float64 }

// result is the median cost of a side.
type result struct {
	name   string
	amount float64
	cost
	// ratio is how many times as long as ours it took. It is the median of the rounds'
	// ratios, so that a slow spell of the machine, which hits both, cancels out.
	ratio float64
}

// compare checks that a row's sides agree, and measures them.
func (b bench) compare(r row, orders int) []result {
	sides := r.sides(input{orders, b.seed})
	defer closeAll(sides)
	if err := agree(sides); err != nil {
		check(fmt.Errorf("%s, %d orders: %w", r.work, orders, err))
	}
	return b.on(orders).measure(sides)
}

// on lengthens the turns for a large input, so that each holds many runs and its share of collections.
func (b bench) on(orders int) bench {
	b.turn *= time.Duration(max(1, orders/2000))
	return b
}

// measure gives the sides their turns, each round starting with another.
func (b bench) measure(sides []side) []result {
	turns := make([][]cost, len(sides))
	for round := range b.rounds {
		for k := range sides {
			i := (round + k) % len(sides)
			turns[i] = append(turns[i], b.takeTurn(sides[i]))
		}
	}
	results := make([]result, len(sides))
	for i, costs := range turns {
		results[i] = result{
			name: sides[i].name, amount: sides[i].amount,
			cost:  b.medianCost(costs),
			ratio: b.median(func(round int) float64 { return costs[round].seconds / turns[0][round].seconds }),
		}
	}
	return results
}

func (b bench) medianCost(costs []cost) cost {
	return cost{
		seconds:     b.median(func(round int) float64 { return costs[round].seconds }),
		bytes:       b.median(func(round int) float64 { return costs[round].bytes }),
		allocations: b.median(func(round int) float64 { return costs[round].allocations }),
	}
}

func (b bench) median(of func(round int) float64) float64 {
	values := make([]float64, b.rounds)
	for round := range values {
		values[round] = of(round)
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// takeTurn starts from a collected heap, so that no side pays for another's garbage. One run
// before the clock starts fills the pools that collecting has emptied, as they are in a busy program.
func (b bench) takeTurn(s side) cost {
	runtime.GC()
	check(s.run())
	return costOf(s, 1, b.turn)
}

// costOf runs a side some number of times, and again until some time has passed. It returns the cost of one run.
func costOf(s side, leastRuns int, leastTime time.Duration) cost {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	runs, start := 0.0, time.Now()
	for ; runs < float64(leastRuns) || time.Since(start) < leastTime; runs++ {
		check(s.run())
	}
	elapsed := time.Since(start)
	runtime.ReadMemStats(&after)
	return cost{elapsed.Seconds() / runs, float64(after.TotalAlloc-before.TotalAlloc) / runs, float64(after.Mallocs-before.Mallocs) / runs}
}

// profile writes a CPU profile of our side of the first row.
func (b bench) profile(file string, orders int) {
	sides := b.rows[0].sides(input{orders, b.seed})
	defer closeAll(sides)
	out := must(os.Create(file))
	check(pprof.StartCPUProfile(out))
	spent := b.measure(sides[:1])[0]
	pprof.StopCPUProfile()
	check(out.Close())
	fmt.Printf("%s: %v\n", b.rows[0].work, spent.cost)
}
