// Bench runs this library and its peers in turns, in one process, checks that they
// all give the same result, and prints the medians and their ratios as Markdown.
//
//	go -C bench run .            the tables of docs/performance.md
//	go -C bench run . -growth    memory held, and growth from 10,000 to 100,000 orders
//	go -C bench run . -size      what the client, the server and api add to a binary
package main

import (
	"flag"
	"fmt"
	"log"
	"regexp"
	"slices"
	"time"
)

// input says which workload a row runs on.
type input struct {
	orders int
	seed   uint64
}

// row is one piece of work.
type row struct {
	work string
	// sides sets the work up. The first side is ours. What only a peer needs is made when
	// that peer first runs, so that our side can be measured alone on a large input.
	sides func(input) []side
	// target is the ratio to reach on a page and on an export. A row below it gets a remark.
	// With none, the row is reported as a rate.
	target [2]float64
	// baseline names the peer that target is for. With none, it is for the fastest.
	baseline string
	// sizes are the numbers of orders on the page and in the export, if they are not the usual ones.
	sizes []int
	// unit names what a side's amount counts, for a row that is reported as a rate.
	unit string
	// oneSize marks work that does not depend on the number of orders, and so cannot grow.
	oneSize bool
}

func rows() []row {
	return slices.Concat([]row{
		{work: "Parse", sides: parseSides, target: [2]float64{2, 2}},
		{work: "Marshal", sides: marshalSides, target: [2]float64{1.5, 1.5}},
		{work: "Build and marshal", sides: buildSides, target: [2]float64{1, 1}},
		{work: "Path", sides: pathSides, target: [2]float64{1, 2}},
		{work: "Lint", sides: lintSides, target: [2]float64{5, 5}},
		{work: "EDN into structs", sides: ednStructSides, target: [2]float64{3, 3}},
		{work: "EDN into values", sides: ednValueSides, target: [2]float64{3, 3}},
		{work: "Parse indented", sides: indentedSides, unit: "MB"},
		{work: "Scan", sides: scanSides, unit: "MB"},
		{work: "Bind a template", sides: bindSides, unit: "requests"},
		{work: "Serve", sides: serveSides, unit: "requests"},
	}, formatLintRows(), handlerRows(), apiRows(), converterRows())
}

func main() {
	log.SetFlags(0)
	var b bench
	flag.IntVar(&b.rounds, "rounds", 11, "turns for each side")
	flag.DurationVar(&b.turn, "turn", 40*time.Millisecond, "least length of one turn on a page; an export gets five times as long")
	flag.Uint64Var(&b.seed, "seed", 1, "seed of the workload")
	only := flag.String("only", "", "run only the rows whose work matches this regular expression")
	growth := flag.Bool("growth", false, "print memory and growth in place of the comparison")
	size := flag.Bool("size", false, "print the sizes of binaries in place of the comparison")
	profile := flag.String("cpuprofile", "", "run only our side, on -orders orders, and write a CPU profile to this file")
	orders := flag.Int("orders", 10_000, "size of the page for -cpuprofile")
	flag.Parse()
	chosen := must(regexp.Compile("(?i)" + *only))
	b.rows = slices.DeleteFunc(rows(), func(r row) bool { return !chosen.MatchString(r.work) })
	if len(b.rows) == 0 || b.rounds < 1 || flag.NArg() > 0 {
		log.Fatal("-only must match a row, -rounds must be at least 1, and there are no arguments")
	}
	switch {
	case *size:
		printSizes()
		return
	case *profile != "":
		b.profile(*profile, *orders)
		return
	case *growth:
		b.rounds = min(b.rounds, 7)
		b.printMemory()
		b.printGrowth()
	default:
		b.printRatios()
		b.printRates()
	}
	fmt.Println(b.conditions())
}

// must ends the run if work fails that has no reason to.
func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
