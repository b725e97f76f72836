package loadtest

import (
	"context"
	"net/http"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/verbose-go/hypermedia/api"
	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/server"
)

func TestLoadThroughAPI(t *testing.T) {
	scenario{
		newShop:   func(options server.Options) http.Handler { return newTypedShop(t, options) },
		requests:  6_000,
		list:      "/orders",
		templates: 1,
		findOrder: func(number int) []client.Step {
			return []client.Step{{To: "search", Input: map[string]int{"number": number}}, {To: "item"}}
		},
	}.run(t)
}

type storedOrder struct {
	Number  int    `json:"number" readOnly:"true"`
	SKU     string `json:"sku"`
	Product string `json:"product" readOnly:"true"`
	Email   string `json:"email" format:"email"`
	Note    string `json:"note"`
}

type product struct {
	SKU string `json:"sku"`
}

type orderQuery struct {
	Number int `query:"number"`
}

// orderStore guards its memory, and no more: it is up to package api that no edit overwrites another.
type orderStore struct {
	mu     sync.Mutex
	orders []storedOrder
}

func (s *orderStore) load(_ context.Context, number int) (storedOrder, error) {
	defer runtime.Gosched() // so that another write comes between this and the update, if it can
	s.mu.Lock()
	defer s.mu.Unlock()
	if number < 1 || number > len(s.orders) {
		return storedOrder{}, api.ErrNotFound
	}
	return s.orders[number-1], nil
}

func (s *orderStore) page(ctx context.Context, query orderQuery, page api.Page[storedOrder]) ([]storedOrder, error) {
	if query.Number != 0 {
		found, err := s.load(ctx, query.Number)
		return []storedOrder{found}, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(page.Of(s.orders)), nil
}

func (s *orderStore) add(_ context.Context, o storedOrder) (storedOrder, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	o.Number, o.Product = len(s.orders)+1, o.SKU
	s.orders = append(s.orders, o)
	return o, nil
}

func (s *orderStore) update(_ context.Context, o storedOrder) (storedOrder, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.orders[o.Number-1] = o
	return o, nil
}

func newTypedShop(t *testing.T, options server.Options) http.Handler {
	store := new(orderStore)
	for i := range 20 {
		_, _ = store.add(t.Context(), storedOrder{SKU: "tea-" + strconv.Itoa(i), Email: "ada@shop.example"})
	}
	a := api.New(api.Options{Server: options})
	products := api.Resource(a, "/products/{sku}", func(_ context.Context, sku string) (product, error) {
		return product{sku}, nil
	})
	orders := api.Resource(a, "/orders/{number}", store.load)
	api.Relate(orders, "product", products)
	api.Query(orders, store.page)
	orders.Create(store.add)
	orders.Edit(store.update)
	handler, err := a.Handler()
	if err != nil {
		t.Fatal(err)
	}
	return handler
}
