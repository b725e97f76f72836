package loadtest

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

const (
	goroutines = 64
	rounds     = 5 // after each, the heap is measured
	seed       = 1
	// heapSlack is what the heap may gain after the first round: the cache filling up, the new orders and
	// the test's own records. A leak of 200 bytes in each of 20,000 requests would pass it.
	heapSlack = 3 << 20
)

type order struct {
	SKU   string `json:"sku,omitempty"`
	Email string `json:"email"`
	Note  string `json:"note"` // the number of edits so far, and a name that no other write has
}

func (o order) count() int {
	number, _, _ := strings.Cut(o.Note, " ")
	count, _ := strconv.Atoi(number)
	return count
}

// outcome is what the client said of a write.
type outcome string

const (
	done       outcome = "done"
	resultLost outcome = "done, with its result lost"
	refused    outcome = "refused"
	uncertain  outcome = "uncertain"
)

// scenario is a shop, and what the load must know of it.
type scenario struct {
	newShop func(server.Options) http.Handler
	// requests is how many reach the shop. Then each goroutine finishes what it is doing.
	requests int
	// list is the address of a list of orders that can be edited.
	list string
	// templates is the number of templates that each order of the list inherits.
	templates int
	// findOrder returns the steps from that list to an order.
	findOrder func(number int) []client.Step
}

// load is what the goroutines share.
type load struct {
	t *testing.T
	scenario
	page  *client.Resource   // the pending orders
	items []*client.Resource // embedded in it
	sku   string

	mu          sync.Mutex
	told        map[string]outcome // by note
	failedReads int
}

func (s scenario) run(t *testing.T) {
	if testing.Short() {
		t.Skipf("it sends %d requests", s.requests)
	}
	defer goleak.VerifyNone(t)
	ctx, stop := context.WithTimeout(t.Context(), 5*time.Minute)
	defer stop()
	report := func(_ *http.Request, err error) { t.Errorf("in the shop: %v", err) }
	books := &ledger{
		shop:    s.newShop(server.Options{OnError: report}),
		applied: map[string]int{}, edits: map[string][]int{},
	}
	api := httptest.NewServer(books)
	defer api.Close()
	faulty := startProxy(t, api.Listener.Addr().String())
	defer faulty.close(t)
	transport := &http.Transport{MaxIdleConnsPerHost: goroutines}
	defer transport.CloseIdleConnections()

	c := client.New(client.Options{HTTP: &http.Client{Transport: transport}, Backoff: time.Millisecond, Cache: client.NewCache(512 << 10)})
	l, began := s.newLoad(ctx, t, c, faulty.url()), time.Now()
	var heap []int64
	for round := range rounds {
		goal := int64(s.requests / rounds * (round + 1))
		var workers sync.WaitGroup
		for worker := range goroutines {
			workers.Go(func() {
				random := rand.New(rand.NewPCG(seed, uint64(round*goroutines+worker)))
				for i := 0; books.requests.Load() < goal && ctx.Err() == nil && !t.Failed(); i++ {
					l.act(ctx, random, fmt.Sprint(round, "-", worker, "-", i))
				}
			})
		}
		workers.Wait()
		transport.CloseIdleConnections() // how many there are is chance
		heap = append(heap, liveHeap()>>10)
	}
	t.Logf("%d requests in %v; responses dropped %d, cut %d, delayed %d; reads that failed %d; heap in KiB %v", books.requests.Load(),
		time.Since(began).Round(time.Second/10), faulty.dropped.Load(), faulty.cut.Load(), faulty.delayed.Load(), l.failedReads, heap)
	if ctx.Err() != nil {
		t.Fatal("the load did not end in time")
	}
	if gained := heap[rounds-1] - heap[0]; gained > heapSlack>>10 {
		t.Errorf("the heap does not level off: it gained %d KiB", gained)
	}
	l.audit(books)
	l.auditStore(ctx, books, api)
}

func liveHeap() int64 {
	time.Sleep(100 * time.Millisecond) // for the other ends of the connections to close
	runtime.GC()
	runtime.GC() // the second empties the pools
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func (s scenario) newLoad(ctx context.Context, t *testing.T, c *client.Client, url string) *load {
	l := &load{t: t, scenario: s, told: map[string]outcome{}}
	var err error
	for range 5 {
		if l.page, err = c.Get(ctx, url+s.list); err == nil {
			break
		}
	}
	if err == nil {
		l.items, err = l.page.Select(ctx, everyItem)
	}
	if err != nil || len(l.items) == 0 {
		t.Fatalf("no pending orders: %v", err)
	}
	l.sku = l.items[0].Property("sku").Text()
	return l
}

var everyItem = vpath.MustParse("#/includes[rel=item]")

// act does one thing that a user of the shop does.
func (l *load) act(ctx context.Context, random *rand.Rand, name string) {
	item := l.items[random.IntN(len(l.items))]
	switch dice := random.IntN(100); {
	case dice < 10:
		sent := order{SKU: l.sku, Email: "load@shop.example", Note: "0 " + name}
		_, err := l.page.Submit(ctx, "create", sent)
		l.wrote(sent, err)
	case dice < 15:
		l.editAsStruct(ctx, item, name)
	case dice < 35:
		current, err := item.Reload(ctx)
		l.read(err)
		for i := 0; i < 2 && err == nil; i++ { // the second edit is made from the answer to the first
			seen := order{Note: current.Property("note").Text()}
			sent := order{Email: "load@shop.example", Note: fmt.Sprint(seen.count()+1, " ", name, "-", i)}
			current, err = current.Submit(ctx, "edit", sent)
			l.wrote(sent, err)
		}
	case dice < 36:
		l.useDocument(ctx, item)
	case dice < 70:
		product, err := item.Follow(ctx, "product")
		if l.read(err) && product.Property("sku") != item.Property("sku") {
			l.t.Errorf("asked for %s and got %s", item.Property("sku"), product.Property("sku"))
		}
	default:
		number := 1 + random.IntN(500) // there are more of these than the cache holds
		found, err := l.page.Walk(ctx, l.findOrder(number)...)
		if refusal, ok := errors.AsType[*client.StatusError](err); ok && refusal.Status == http.StatusNotFound {
			return
		}
		if l.read(err) && found.Property("number").Text() != strconv.Itoa(number) {
			l.t.Errorf("asked for order %d and got %s", number, found.Property("number"))
		}
	}
}

// editAsStruct edits an order with client.Edit, which begins again whenever someone else was first.
func (l *load) editAsStruct(ctx context.Context, item *client.Resource, name string) {
	var attempts []order
	_, err := client.Edit(ctx, item, func(o *order) error {
		o.Note = fmt.Sprint(o.count()+1, " ", name, "-", len(attempts))
		attempts = append(attempts, *o)
		return nil
	})
	if len(attempts) == 0 {
		l.read(err)
		return
	}
	last := len(attempts) - 1
	for _, overtaken := range attempts[:last] {
		l.wrote(overtaken, client.ErrModified)
	}
	l.wrote(attempts[last], err)
}

// useDocument reads the shared document in each way that remembers something.
func (l *load) useDocument(ctx context.Context, item *client.Resource) {
	doc := l.page.Response.Document
	_, err := verbose.Marshal(doc)
	items := slices.Collect(everyItem.Select(doc))
	if err != nil || len(items) != len(l.items) || len(item.Document().Root.Templates) != l.templates {
		l.t.Errorf("the shared document has changed (%v)", err)
	}
	_, err = item.Semantics(ctx)
	l.read(err)
}

// read reports whether a read succeeded. It may fail only for a fault of the connection, in all its attempts.
func (l *load) read(err error) bool {
	if err == nil {
		return true
	}
	if failure, ok := errors.AsType[*client.Error](err); !ok || failure.Response != nil && failure.Response.Body != nil {
		l.t.Errorf("a read: %v", err)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.failedReads++
	return false
}

func (l *load) wrote(sent order, err error) {
	result := refused
	switch {
	case err == nil:
		result = done
	case errors.Is(err, client.ErrResultLost):
		result = resultLost
	case errors.Is(err, client.ErrUncertain):
		result = uncertain
	case !errors.Is(err, client.ErrModified):
		l.read(err) // of the ETag, so the write was not sent
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.told[sent.Note] = result
}

// audit holds what the client said of each write against what the shop did.
func (l *load) audit(books *ledger) {
	books.mu.Lock()
	defer books.mu.Unlock()
	counts := map[outcome]int{}
	for note, told := range l.told {
		counts[told]++
		if times := books.applied[note]; times > 1 || told != uncertain && (times == 0) != (told == refused) {
			l.t.Errorf("the write %q was said to be %s, and was carried out %d times", note, told, times)
		}
	}
	l.t.Logf("%d writes, of which %d were carried out; the client said %v", len(l.told), len(books.applied), counts)
	if len(counts) < 4 {
		l.t.Error("not every outcome of a write came about")
	}
	for path, stored := range books.edits {
		slices.Sort(stored)
		for i, count := range stored {
			if count != i+1 {
				l.t.Errorf("an update of %s is lost: edit %d stored the count %d", path, i+1, count)
				break
			}
		}
	}
}

// auditStore reads every order, past the proxy, and finds there the writes of the ledger.
func (l *load) auditStore(ctx context.Context, books *ledger, api *httptest.Server) {
	orders, err := client.New(client.Options{HTTP: api.Client()}).Get(ctx, api.URL+"/orders")
	if err != nil {
		l.t.Fatal(err)
	}
	books.mu.Lock()
	defer books.mu.Unlock()
	writes := 0
	for item, err := range orders.Items(ctx, "item") {
		if err != nil {
			l.t.Fatal(err)
		}
		stored, edits := order{Note: item.Property("note").Text()}, len(books.edits[strings.TrimPrefix(item.URL(), api.URL)])
		if stored.count() != edits {
			l.t.Errorf("%s has the note %q after %d edits", item.URL(), stored.Note, edits)
		}
		if books.applied[stored.Note] > 0 {
			writes += max(edits, 1)
		}
	}
	if writes != len(books.applied) {
		l.t.Errorf("the orders show %d writes, and the shop said that it carried out %d", writes, len(books.applied))
	}
}
