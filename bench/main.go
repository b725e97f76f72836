// Bench runs this library and its peers in turns, in one process, checks that they
// all give the same result, and prints the median of each with the ratios.
package main

import (
	"flag"
	"fmt"
	"log"
	"runtime"
	"slices"
	"time"

	"github.com/verbose-go/hypermedia/internal/workload"
)

// row is one piece of work. Its first side is ours.
type row struct {
	work  string
	sides []side
}

// side does the work. Its result is a function that gives the outcome as JSON, which is called outside the timing.
type side struct {
	name string
	run  func() (outcome func() ([]byte, error), err error)
}

func main() {
	rounds := flag.Int("rounds", 9, "turns for each side")
	turn := flag.Duration("turn", 150*time.Millisecond, "length of one turn")
	seed := flag.Uint64("seed", 1, "seed of the workload")
	flag.Parse()
	fmt.Println("| Work | Orders | Side | Time | Bytes | Allocations | We are faster by |")
	fmt.Println("|---|--:|---|--:|--:|--:|--:|")
	for _, size := range workload.Sizes() {
		for _, makeRow := range rows() {
			r, err := makeRow(size, *seed)
			if err == nil {
				err = r.agree()
			}
			if err != nil {
				log.Fatalf("%s: %v", r.work, err)
			}
			r.measure(size, max(*rounds, 1), *turn)
		}
	}
}

func (r row) measure(size, rounds int, turn time.Duration) {
	samples := make([][]sample, len(r.sides))
	for range rounds {
		for i, s := range r.sides {
			samples[i] = append(samples[i], s.sample(turn))
		}
	}
	var ours time.Duration
	for i, s := range r.sides {
		slices.SortFunc(samples[i], func(a, b sample) int { return int(min(max(a.time-b.time, -1), 1)) })
		median, ratio := samples[i][rounds/2], ""
		if i == 0 {
			ours = median.time
		} else {
			ratio = fmt.Sprintf("%.2f×", float64(median.time)/float64(ours))
		}
		fmt.Printf("| %s | %d | %s | %v | %d | %d | %s |\n", r.work, size, s.name, median.time.Round(100*time.Nanosecond), median.bytes, median.allocations, ratio)
	}
}

// sample is the cost of doing the work once, averaged over a turn.
type sample struct {
	time               time.Duration
	bytes, allocations uint64
}

func (s side) sample(turn time.Duration) sample {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	count, start := uint64(0), time.Now()
	for ; count == 0 || time.Since(start) < turn; count++ {
		if _, err := s.run(); err != nil {
			log.Fatalf("%s: %v", s.name, err)
		}
	}
	elapsed := time.Since(start)
	runtime.ReadMemStats(&after)
	return sample{elapsed / time.Duration(count), (after.TotalAlloc - before.TotalAlloc) / count, (after.Mallocs - before.Mallocs) / count}
}
