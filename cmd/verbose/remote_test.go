package main

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"

	shop "github.com/verbose-go/hypermedia/examples/shop/api"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/verbose"
)

// mockAPI serves fixed answers on loopback, and logs each request with its X-Key, If-Match and body.
type mockAPI struct {
	*httptest.Server
	mu  sync.Mutex
	log []string
}

// mockAnswer is a response. By default it is a 200 with a Verbose document whose root has the members in body.
type mockAnswer struct {
	status                      int
	body, contentType, location string
}

func startMockAPI(t *testing.T, answers map[string]mockAnswer) *mockAPI {
	api := new(mockAPI)
	api.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		line := r.Method + " " + r.RequestURI
		api.mu.Lock()
		api.log = append(api.log, strings.Join(nonEmpty(line, r.Header.Get("X-Key"), r.Header.Get("If-Match"), string(body)), " "))
		api.mu.Unlock()
		answer, ok := answers[line]
		if !ok {
			http.NotFound(w, r)
			return
		}
		if answer.contentType == "" && answer.body != "" {
			answer.contentType, answer.body = verbose.MediaType, `{"verbose":{`+answer.body+`}}`
		}
		w.Header().Set("Content-Type", answer.contentType)
		w.Header().Set("Location", answer.location)
		w.Header().Set("ETag", `"v1"`)
		w.WriteHeader(max(answer.status, http.StatusOK))
		fmt.Fprint(w, answer.body)
	}))
	t.Cleanup(api.Close)
	return api
}

func (api *mockAPI) expect(t *testing.T, want ...string) {
	t.Helper()
	api.mu.Lock()
	defer api.mu.Unlock()
	if !slices.Equal(api.log, want) {
		t.Errorf("the server saw %q, want %q", api.log, want)
	}
	api.log = nil
}

func startOrdersAPI(t *testing.T, elsewhere string) *mockAPI {
	return startMockAPI(t, map[string]mockAnswer{
		"GET /": {body: `"links":[{"rels":["orders"],"href":"orders"},{"rels":["manual"],"href":"manual"},
			{"rels":["partner"],"href":"` + elsewhere + `/"},{"rels":["nothing"],"href":"nothing"},{"rels":["loop"],"href":"loop"}]`},
		"GET /manual":  {contentType: "text/plain", body: "read me"},
		"GET /nothing": {status: 204},
		"GET /loop":    {body: `"links":[{"rels":["next"],"href":"loop"}],"includes":[{"rels":["item"],"properties":{}}]`},
		"GET /orders": {body: `"links":[{"rels":["next"],"href":"?page=2"}],
			"actions":[{"name":"create","method":"POST","bodyParams":[{"name":"n","typesOf":["number"]}]},{"name":"bad","method":"POST","href":"bad"}],
			"templates":[{"name":"edit","method":"PUT","forEach":["#/includes[]"],"fields":[{"name":"n"},{"name":"note"}]}],
			"includes":[{"rels":["item"],"href":"/orders/1","properties":{"n":1}},{"rels":["item"],"href":"/orders/2","properties":{"n":2}}]`},
		"GET /orders?page=2": {body: `"includes":[{"rels":["item"],"properties":{"n":"3` + "\u009b" + `"}}]`},
		"GET /orders/1":      {body: `"properties":{"n":10}`},
		"PUT /orders/1":      {status: 204},
		"POST /orders":       {status: 201, location: "/orders/1"},
		"POST /bad": {status: 422, contentType: "application/problem+json",
			body: `{"title":"No\u001b[2J","errors":[{"field":"n","rule":"max","message":"is too large for sesame"}]}`},
	})
}

// expectResult checks the exit code, standard output without its white space, and a part of standard error.
func expectResult(t *testing.T, got result, code int, stdout, stderr string) {
	t.Helper()
	squeeze := func(s string) string { return strings.Join(strings.Fields(s), "") }
	if got.code != code || squeeze(got.stdout) != squeeze(stdout) || !strings.Contains(got.stderr, stderr) || stderr == "" && got.stderr != "" {
		t.Errorf("got %+v, want code %d, %q and %q", got, code, stdout, stderr)
	}
}

func TestGet(t *testing.T) {
	other := startMockAPI(t, map[string]mockAnswer{"GET /": {body: `"title":"Partner"`}})
	api := startOrdersAPI(t, other.URL)

	expectResult(t, execute("", "get", "-H", "X-Key: sesame", api.URL, "partner"), 0, `{"verbose":{"title":"Partner"}}`, "")
	api.expect(t, "GET / sesame")
	other.expect(t, "GET /")

	expectResult(t, execute("", "get", api.URL, "orders", "next", "item"), 0, `{"verbose":{"rels":["item"],"properties":{"n":"3\u009b"}}}`, "")
	api.expect(t, "GET /", "GET /orders", "GET /orders?page=2")
	expectResult(t, execute("", "get", "--fresh", api.URL, "orders", "item"), 0, `{"verbose":{"properties":{"n":10}}}`, "")

	all := execute("", "get", "--all", api.URL, "orders")
	if want := `{"rels":["item"],"href":"/orders/1","properties":{"n":1}}
{"rels":["item"],"href":"/orders/2","properties":{"n":2}}
{"rels":["item"],"properties":{"n":"3\u009b"}}
`; all != (result{stdout: want}) {
		t.Errorf("--all gave %+v", all)
	}
	expectResult(t, execute("", "get", "--all", "--fresh", api.URL, "orders"), 1, `{"properties":{"n":10}}`, "/orders/2: 404")
	expectResult(t, execute("", "get", "--all", "--rel", "order", api.URL, "orders"), 0, "", `give --rel "item"`)
	expectResult(t, execute("", "get", "--all", api.URL, "loop"), 1, `{"rels":["item"],"properties":{}}`, "loop")
	expectResult(t, execute("", "get", api.URL, "manual"), 1, "", "--raw prints it")
	expectResult(t, execute("", "get", "--raw", api.URL, "manual"), 0, "read me", "")
	expectResult(t, execute("", "get", api.URL, "nothing"), 0, "", "204 No Content")
	expectResult(t, execute("", "get", api.URL, "orders", "nxt"), 1, "", `hop 2 of 2`)
	expectResult(t, execute("", "get", api.URL, "orders", "create"), 1, "", `must be submitted`)
	expectResult(t, execute("", "get", api.URL+"/gone?key=sesame"), 1, "", "/gone?key=xxxxx: 404 Not Found")
	expectResult(t, execute("", "get", "--limit", "document-bytes=10", api.URL), 1, "", "--limit document-bytes=")
}

func TestWrongUsageWithURLs(t *testing.T) {
	api := startMockAPI(t, nil)
	for _, args := range [][]string{
		{"get"}, {"get", "page.json"}, {"get", "ftp://u:sesame@" + api.Listener.Addr().String()}, {"get", api.URL, ""},
		{"get", "-H", "Bearer sesame", api.URL}, {"get", "-H", "X Key: sesame", api.URL}, {"get", "-H", "X-Key: sesame\r\nA: b", api.URL},
		{"get", "--all", "--raw", api.URL}, {"get", "--rel", "x", api.URL}, {"submit", api.URL}, {"submit", api.URL, "create", "n"},
	} {
		if got := execute("", args...); got.code != exitUsage || got.stdout != "" || strings.Contains(got.stderr, "sesame") {
			t.Errorf("%q gave %+v", args, got)
		}
	}
	api.expect(t)
}

func TestSubmit(t *testing.T) {
	api := startOrdersAPI(t, "")
	orders := api.URL + "/orders"

	expectResult(t, execute("", "submit", "-H", "X-Key: k", orders, "create", "n=5"), 0, `{"verbose":{"properties":{"n":10}}}`, "")
	api.expect(t, "GET /orders k", `POST /orders k {"n":5}`, "GET /orders/1 k")

	expectResult(t, execute("", "submit", "--on", "#/includes[0]", orders, "edit", "note=x"), 0, "", "204")
	api.expect(t, "GET /orders", `PUT /orders/1 {"n":1,"note":"x"}`)
	expectResult(t, execute("", "submit", "--fresh", "--on", "#/includes[0]", orders, "edit", "note=x"), 0, "", "204")
	api.expect(t, "GET /orders", "GET /orders/1", `PUT /orders/1 "v1" {"n":10,"note":"x"}`)

	expectResult(t, execute("", "submit", "--on", "#/includes[]", orders, "edit"), 1, "", "matches 2 transitions")
	expectResult(t, execute("", "submit", orders, "create", "n=many"), 1, "", `field "n"`)
	expectResult(t, execute("", "submit", orders, "craete"), 1, "", `did you mean "create"`)
	api.expect(t, "GET /orders", "GET /orders", "GET /orders")

	expectResult(t, execute("", "submit", "-H", "X-Key: sesame", orders, "bad"), 1, "", `422 Unprocessable Content: No\x1b[2J: field "n" is too large for xxxxx`)
}

func TestTransitionsOfURL(t *testing.T) {
	api := startOrdersAPI(t, "")
	for base, want := range map[string]string{"": api.URL + "/orders", "https://api.example/v2/": "https://api.example/v2/orders"} {
		got := execute("", "transitions", "--json", "--base", base, api.URL)
		var listed []listedResource
		if err := json.Unmarshal([]byte(got.stdout), &listed); err != nil || got.code != 0 || listed[0].Transitions[0].URL != want {
			t.Errorf("with the base %q: %+v", base, got)
		}
	}
	expectResult(t, execute("", "transitions", api.URL+"/manual"), 1, "", "no hypermedia format")
}

func TestRemoteLoadsForFiles(t *testing.T) {
	profile := map[string]mockAnswer{"GET /p": {body: `"properties":{"n":7}`}}
	api, other := startMockAPI(t, profile), startMockAPI(t, profile)
	page := fmt.Sprintf(`{"verbose":{"queries":[{"name":"q","href":"/q","queryParams":[
		{"name":"a","mapsTo":["%s/p#/properties.n"]},{"name":"b","mapsTo":["%s/p#/properties.n"]}]}]}}`, api.URL, other.URL)

	expectResult(t, execute(page, "request", "-", "q"), 1, "", "--remote")
	expectResult(t, execute(page, "request", "--remote", "-H", "X-Key: k", "-", "q"), 2, "", "-H needs an origin")
	api.expect(t)

	expectResult(t, execute(page, "request", "--remote", "-H", "X-Key: k", "--base", api.URL, "-", "q"), 0, "GET "+api.URL+"/q?a=7&b=7", "")
	api.expect(t, "GET /p k")
	other.expect(t, "GET /p")

	expectResult(t, execute(page, "path", "--remote", "-H", "X-Key: k", other.URL+"/p#/properties.n"), 0, "[7]", "")
	other.expect(t, "GET /p k")
}

func TestTheShopInEveryFormat(t *testing.T) {
	for _, format := range media.Default().Formats {
		t.Run(format.Name, func(t *testing.T) {
			api := httptest.NewServer(shop.New(server.Options{}))
			defer api.Close()
			run := func(command string, args ...string) result {
				return execute("", append([]string{command, "-H", "Accept: " + format.MediaType}, args...)...)
			}
			if got := run("get", "--all", api.URL, "https://shop.example/rels/orders"); got.code != 0 || strings.Count(got.stdout, "\n") != 24 {
				t.Errorf("get --all: %+v", got)
			}
			if format.Name == "hal" || format.Name == "jsonapi" { // they have no forms
				expectResult(t, run("submit", api.URL+"/orders", "create"), 1, "", `nothing matches "create"`)
				return
			}
			run("submit", api.URL+"/orders", "create", "sku=assam", "email=a@b", "giftWrap=true")
			got := run("submit", api.URL+"/orders/25", "edit", "quantity=3")
			if doc, err := verbose.Parse([]byte(got.stdout)); err != nil || doc.Root.Property("total").String()+doc.Root.Property("giftWrap").String() != "19.50true" {
				t.Errorf("submit: %+v", got)
			}
			expectResult(t, run("submit", "--on", "#/includes[properties.number=25]", api.URL+"/orders?page=3", "edit"), 1, "", "--fresh fetches it first")
		})
	}
}

func TestAnItemMayHaveAVersionOfItsOwn(t *testing.T) {
	const item = `{"rels":["item"],"properties":{},"version":3}`
	api := startMockAPI(t, map[string]mockAnswer{"GET /": {body: `"includes":[` + item + `]`}})
	if got := execute("", "get", "--all", api.URL); got.code != 0 || got.stdout != item+"\n" {
		t.Errorf("got %+v", got)
	}
}
