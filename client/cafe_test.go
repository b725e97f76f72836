package client_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/verbose"
)

// cafe is the API of the examples: three orders, two to a page, edited by a template that only the pages declare.
type cafe struct {
	sync.Mutex
	orders   [3]cafeOrder
	versions [3]int
}

type cafeOrder struct {
	Drink string `json:"drink"`
	Cups  int    `json:"cups"`
}

func startCafe() *httptest.Server {
	c := &cafe{orders: [3]cafeOrder{{"tea", 1}, {"coffee", 2}, {"cocoa", 1}}, versions: [3]int{1, 1, 1}}
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", doc(`"links":[{"rels":["orders"],"href":"/orders"}],
		"queries":[{"rels":["search"],"href":"/orders","queryParams":[{"name":"drink"}]}]`))
	mux.HandleFunc("GET /orders", c.list)
	mux.HandleFunc("/orders/{n}", c.order)
	return httptest.NewServer(mux)
}

func enterCafe() (context.Context, *client.Resource, func()) {
	api, ctx := startCafe(), context.Background()
	root, err := client.New(client.Options{}).Get(ctx, api.URL)
	if err != nil {
		log.Fatal(err)
	}
	return ctx, root, api.Close
}

func (c *cafe) members(n int) string {
	return fmt.Sprintf(`"href":"/orders/%d","properties":{"drink":%q,"cups":%d}`, n, c.orders[n].Drink, c.orders[n].Cups)
}

func (c *cafe) list(w http.ResponseWriter, r *http.Request) {
	c.Lock()
	defer c.Unlock()
	var items []string
	for n, order := range c.orders {
		if drink := r.FormValue("drink"); drink == order.Drink || drink == "" && (n == 2) == r.Form.Has("page") {
			items = append(items, `{"rels":["item"],`+c.members(n)+`}`)
		}
	}
	if len(r.Form) == 0 {
		w.Header().Set("Link", `<?page=2>; rel=next`)
	}
	doc(`"includes":[`+strings.Join(items, ",")+`],"templates":[{"name":"edit","method":"PUT","forEach":["#/includes[]"],
		"fields":[{"name":"drink"},{"name":"cups","typesOf":["number"]}]}]`)(w, r)
}

func (c *cafe) order(w http.ResponseWriter, r *http.Request) {
	c.Lock()
	defer c.Unlock()
	n, _ := strconv.Atoi(r.PathValue("n"))
	tag := func() string { return fmt.Sprintf(`"%d"`, c.versions[n]) }
	if r.Method == http.MethodPut {
		var edited cafeOrder
		switch match := r.Header.Get("If-Match"); {
		case match != "" && match != tag():
			w.WriteHeader(http.StatusPreconditionFailed)
			return
		case json.NewDecoder(r.Body).Decode(&edited) != nil || edited.Cups > 12:
			reply(422, verbose.MediaType, `{"verbose":{"errors":{"properties":{"status":422,"title":"We cannot make that"},
				"includes":[{"properties":{"field":"cups","rule":"max","message":"must be at most 12"}}]}}}`)(w, r)
			return
		}
		c.orders[n] = edited
		c.versions[n]++
	}
	doc(c.members(n), "ETag", tag())(w, r)
}
