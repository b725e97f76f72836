package verbose_test

import (
	"bytes"
	"encoding/json"
	"runtime"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/verbose"
)

// encoding/json allocates 21 times for each order, into plain structs with raw properties.
func TestParseAllocatesInBlocks(t *testing.T) {
	for orders, most := range map[int]int{20: 60, 2000: 250} {
		data := workload.Page(orders, 1)
		testkit.AllocatesAtMost(t, most, func() { _, _ = verbose.Parse(data) })
	}
}

func TestADocumentHoldsAtMostFourTimesItsInput(t *testing.T) {
	inUse := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // the second empties the pools
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	for _, orders := range []int{20, 2000} {
		src, docs := string(workload.Page(orders, 1)), make([]*verbose.Document, 10)
		before := inUse()
		for i := range docs {
			docs[i] = parse(t, src)
		}
		if held := (inUse() - before) / len(docs); held > 4*len(src) {
			t.Errorf("%d orders: %d bytes held for %d", orders, held, len(src))
		}
		runtime.KeepAlive(docs)
	}
}

func TestWritingAllocatesOnlyItsResult(t *testing.T) {
	data := workload.Page(2000, 1)
	doc, room := parse(t, string(data)), make([]byte, 0, len(data))
	testkit.AllocatesAtMost(t, 1, func() { _, _ = verbose.Marshal(doc) })
	testkit.AllocatesAtMost(t, 0, func() { _, _ = verbose.Append(room, doc) })
}

// The parser has shortcuts for compact and plain text, and works in blocks; the writer foretells its size.
func TestEverySpellingOfALongDocumentReadsAlike(t *testing.T) {
	data := workload.Page(500, 2)
	var indented bytes.Buffer
	if err := json.Indent(&indented, data, "", "\t  "); err != nil {
		t.Fatal(err)
	}
	var want any
	if err := json.Unmarshal(data, &want); err != nil {
		t.Fatal(err)
	}
	wantSorted, _ := json.Marshal(want)
	for name, src := range map[string]string{
		"compact":  string(data),
		"sorted":   string(wantSorted),
		"indented": indented.String(),
		"spaced":   strings.NewReplacer(`":`, `" : `, `,"`, ` , "`, `["`, `[ "`, `"]`, `" ]`).Replace(string(data)),
		"escaped":  strings.NewReplacer(`"rels"`, `"rel\u0073"`, "shop:", `shop\u003a`, "/", `\/`).Replace(string(data)),
	} {
		doc := parse(t, src)
		written, err := verbose.Marshal(doc)
		appended, _ := verbose.Append(nil, doc)
		var got any
		if err == nil {
			err = json.Unmarshal(written, &got)
		}
		if sorted, _ := json.Marshal(got); err != nil || !bytes.Equal(sorted, wantSorted) || !bytes.Equal(appended, written) {
			t.Errorf("%s: another document was written (%v)", name, err)
		}
	}
}

func TestListsFromOneBlockStayApart(t *testing.T) {
	link := `{"rels":["a","b"],"typesOf":[` + strings.Repeat(`"t",`, 700) + `"u"]}`
	doc := parse(t, wrap(`"includes":[`+strings.Repeat(`{"links":[`+link+`],"includes":[{"includes":[]}]},`, 30)+`{}]`))
	for _, r := range doc.Root.Includes[:30] {
		_, _ = append(r.Links[0].Rels, "added"), append(r.Links, nil)
	}
	for i, r := range doc.Root.Includes[:30] {
		if got, err := json.Marshal(r.Links); err != nil || string(got) != "["+link+"]" || r.Includes[0].Includes == nil {
			t.Fatalf("include %d has the links %.60s (%v)", i, got, err)
		}
	}
}

func TestAppendNeverKeepsTheCallersBuffer(t *testing.T) {
	doc := parse(t, string(workload.Page(300, 1)))
	for _, room := range []int{0, 40 << 10, 1 << 20} {
		got, _ := verbose.Append(append(make([]byte, 0, room), "kept"...), doc)
		marshalled, _ := verbose.Marshal(doc)
		other := parse(t, string(workload.Page(200, 2)))
		if _, err := verbose.Marshal(other); err != nil || string(got) != "kept"+string(marshalled) || string(marshalled) != marshal(t, doc) {
			t.Errorf("with room for %d bytes, a later Marshal changed an earlier result (%v)", room, err)
		}
	}
}
