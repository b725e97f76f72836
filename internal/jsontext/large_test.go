package jsontext

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

// placed is a value that randomText has written.
type placed struct {
	pointer    string
	start, end int
	shadowed   bool
}

// randomText writes a value with wide and narrow containers, long strings and repeated keys, and lists what it wrote.
func randomText(r *rand.Rand, out *strings.Builder, pointer string, depth int) []placed {
	all := []placed{{pointer: pointer, start: out.Len()}}
	count := []int{0, 1, 3, 9, 17, 40}[r.IntN(6)]
	if depth == 0 {
		count = 900
	}
	switch kind := r.IntN(4); {
	case depth > 2 || depth > 0 && kind < 2:
		out.WriteString([]string{"1", `"]"`, `"` + strings.Repeat("x", 300) + `"`, "null"}[r.IntN(4)])
	case kind%2 == 0:
		out.WriteString("[ ")
		for i := range count {
			out.WriteString(strings.Repeat(", ", min(i, 1)))
			all = append(all, randomText(r, out, pointer+"/"+strconv.Itoa(i), depth+1)...)
		}
		out.WriteString("]")
	default:
		out.WriteString("{")
		earlier := map[string][2]int{}
		for i := range count {
			number := r.IntN(8 * count)
			name := fmt.Sprint("k", number)
			fmt.Fprintf(out, `%s"%s%d" : `, strings.Repeat(",", min(i, 1)), []string{"k", `\u006b`}[r.IntN(2)], number)
			for j := earlier[name][0]; j < earlier[name][1]; j++ {
				all[j].shadowed = true
			}
			first := len(all)
			all = append(all, randomText(r, out, pointer+"/"+name, depth+1)...)
			earlier[name] = [2]int{first, len(all)}
		}
		out.WriteString("}")
	}
	all[0].end = out.Len()
	return all
}

func TestTheLocatorFindsEveryValueWhereItWasWritten(t *testing.T) {
	for seed := range uint64(6) {
		var out strings.Builder
		all := randomText(rand.New(rand.NewPCG(seed, 1)), &out, "", 0)
		top, err := Parse(out.String(), 10)
		if err != nil {
			t.Fatal(err)
		}
		if seed == 0 {
			top.tree = nil
		}
		locator := NewLocator(top)
		for _, want := range all {
			at, pointer, shadowed := locator.At(want.start)
			if got := (placed{pointer, at.Value.start, at.Value.end, shadowed}); got != want {
				t.Fatalf("seed %d: At gives %v, want %v", seed, got, want)
			}
			if found, ok := locator.Find(want.pointer); !shadowed && (!ok || found != at) {
				t.Fatalf("seed %d: Find(%s) gives offset %d, want %d", seed, pointer, found.Value.start, want.start)
			}
			if _, ok := locator.Find(want.pointer + "/900"); ok {
				t.Fatalf("seed %d: found an entry past the end of %s", seed, pointer)
			}
		}
	}
}

func TestARepeatedKeyKeepsItsFirstPlaceAndLastValueAtAnySize(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{1, 12, 13, 17, 40, mostListed, 4 * mostListed, 50_000} {
		var members, order []string
		last := map[string]string{}
		for i := range count {
			name, value := fmt.Sprint("k", r.IntN(count)), fmt.Sprintf("[[%d]]", i)
			members = append(members, Quote(name)+":"+value)
			if last[name] == "" {
				order = append(order, name)
			}
			last[name] = value
		}
		object := Trust("{" + strings.Join(members, ",") + "}").Tree()
		byName := object.Map()
		var names Names
		for name, value := range object.All() {
			names.Add(name)
			if value.Raw() != last[name] || byName.Get(name) != value {
				t.Fatalf("%d members: %s is %s, want %s", count, name, value.Raw(), last[name])
			}
		}
		repeats := len(slices.Collect(Duplicates(object.Raw())))
		if !slices.Equal(names.List(), order) || repeats != count-len(order) || object.RepeatsKey() != (repeats > 0) {
			t.Errorf("%d members: got %d names and %d repeats, want %d names", count, len(names.List()), repeats, len(order))
		}
	}
}

func allocatedBy(work func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}

func TestALargeContainerCostsFewBytesForEachEntry(t *testing.T) {
	testkit.SkipUnderRace(t)
	const count = 90_000
	var keys strings.Builder
	for i := range count {
		fmt.Fprintf(&keys, `"%d":1,`, i)
	}
	object := Trust("{" + keys.String() + `"":1}`).Tree()
	array := Trust("[" + strings.Repeat("[1],", count) + "1]").Tree()
	for name, c := range map[string]struct {
		work func()
		most int
	}{
		"At in an object": {func() { NewLocator(object).At(object.end - 2) }, 48},
		"At in each element": {func() {
			locator := NewLocator(array)
			for i := range count {
				locator.At(4*i + 2)
			}
		}, 48},
		"Map":        {func() { object.Map() }, 96},
		"All":        {func() { object.All()(func(string, Node) bool { return true }) }, 32},
		"Duplicates": {func() { _ = slices.Collect(Duplicates(object.Raw())) }, 32},
	} {
		if each := allocatedBy(c.work) / count; each > c.most {
			t.Errorf("%s allocates %d bytes for each entry, want at most %d", name, each, c.most)
		}
	}
}
