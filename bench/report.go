package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/verbose-go/hypermedia/internal/workload"
)

// printRatios prints each row that has a target, against its baseline or else its fastest peer.
func (b bench) printRatios() {
	t := table{columns: []string{"Work", ">Orders", ">Faster by", "Ours", "Peer", "Faster than the others by"}}
	defer t.end()
	for _, r := range b.rows {
		sizes := r.sizes
		if sizes == nil {
			sizes = workload.Sizes()
		}
		for i, orders := range sizes {
			if r.target[i] == 0 {
				continue
			}
			results := b.compare(r, orders)
			ours, peers := results[0], results[1:]
			slices.SortFunc(peers, func(a, b result) int { return cmp.Compare(a.ratio, b.ratio) })
			if named := slices.IndexFunc(peers, func(p result) bool { return p.name == r.baseline }); named > 0 {
				peers[0], peers[named] = peers[named], peers[0]
			}
			var others []string
			for _, peer := range peers[1:] {
				others = append(others, peer.name+" "+times(peer.ratio))
			}
			t.line(r.work, count(float64(orders)), "**"+times(peers[0].ratio)+"**",
				ours.String(), peers[0].name+": "+peers[0].String(), strings.Join(others, ", "))
			if peers[0].ratio < r.target[i] {
				t.remark("%s of %d orders is below its target of %g×", r.work, orders, r.target[i])
			}
		}
	}
}

// printRates prints each side of the rows that have no target.
func (b bench) printRates() {
	t := table{columns: []string{"Work", ">Orders", "By", ">A second", "Cost of one run"}}
	defer t.end()
	for _, r := range b.rows {
		for _, orders := range workload.Sizes() {
			if r.unit == "" {
				continue
			}
			for _, side := range b.compare(r, orders) {
				t.line(r.work, count(float64(orders)), side.name, figure(side.amount/side.seconds)+" "+r.unit, side.String())
			}
		}
	}
}

// table prints Markdown. A column whose name begins with ">" is aligned to the right.
type table struct {
	columns []string
	begun   bool
	remarks []string
}

// remark notes something for whoever runs the benchmark. It goes to standard error, after the table.
func (t *table) remark(format string, args ...any) {
	t.remarks = append(t.remarks, fmt.Sprintf(format, args...))
}

func (t *table) line(cells ...string) {
	if !t.begun {
		t.begun = true
		var names, rules []string
		for _, column := range t.columns {
			name, right := strings.CutPrefix(column, ">")
			rule := "---"
			if right {
				rule = "--:"
			}
			names, rules = append(names, name), append(rules, rule)
		}
		t.line(names...)
		t.line(rules...)
	}
	fmt.Println("| " + strings.Join(cells, " | ") + " |")
}

func (t *table) end() {
	if t.begun {
		fmt.Println()
	}
	for _, remark := range t.remarks {
		fmt.Fprintln(os.Stderr, remark)
	}
}

func (c cost) String() string {
	return fmt.Sprintf("%s, %s, %s alloc.", scaled(c.seconds*1e9, "ns", "µs", "ms", "s"), size(c.bytes), count(c.allocations))
}

func size(bytes float64) string { return scaled(bytes, "B", "kB", "MB", "GB") }

func scaled(x float64, units ...string) string {
	for ; x >= 999.5 && len(units) > 1; units = units[1:] {
		x /= 1000
	}
	return figure(x) + " " + units[0]
}

// figure rounds to three digits.
func figure(x float64) string {
	if rounded := must(strconv.ParseFloat(fmt.Sprintf("%.3g", x), 64)); rounded >= 100 {
		return count(rounded)
	}
	return fmt.Sprintf("%.3g", x)
}

func count(n float64) string {
	return message.NewPrinter(language.English).Sprintf("%d", int64(math.Round(n)))
}

func times(ratio float64) string { return fmt.Sprintf("%.2f×", ratio) }

// conditions says what the figures were measured on and against.
func (b bench) conditions() string {
	processor := "an unknown processor"
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if name := regexp.MustCompile(`model name\s*: (.*\S)`).FindSubmatch(info); name != nil {
		processor = string(name[1])
	}
	var peers []string
	if build, ok := debug.ReadBuildInfo(); ok {
		isPeer := regexp.MustCompile(`/(sonic|go-json|ojg|jsonpath|gjson|gojsonschema|jsonschema/v\d+|huma/v2|edn|DataDog/jsonapi)$`)
		for _, module := range build.Deps {
			if isPeer.MatchString(module.Path) {
				peers = append(peers, strings.TrimPrefix(module.Path, "github.com/")+" "+module.Version)
			}
		}
	}
	return fmt.Sprintf("Medians of %d turns, seed %d, on %s with %d cores, %s %s/%s. Peers: %s.",
		b.rounds, b.seed, processor, runtime.GOMAXPROCS(0), runtime.Version(), runtime.GOOS, runtime.GOARCH, strings.Join(peers, ", "))
}
