package api

import (
	"bytes"
	"errors"
	"image"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/server/servertest"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

type input = map[string]any

// visit is a client at a resource. A step that fails ends the test.
type visit struct {
	*client.Resource
	t      *testing.T
	client *client.Client
}

// open starts a shop and fetches its root, the only URL that these tests know.
func open(t *testing.T, handler http.Handler, options client.Options) visit {
	s := httptest.NewServer(servertest.Options{AsServed: true}.Lint(t, servertest.Options{Strict: true}.Lint(t, handler)))
	t.Cleanup(s.Close)
	v := visit{t: t, client: client.New(options)}
	return v.then(v.client.Get(t.Context(), s.URL))
}

func (v visit) then(r *client.Resource, err error) visit {
	v.t.Helper()
	if err != nil {
		v.t.Fatal(err)
	}
	v.Resource = r
	return v
}

func (v visit) follow(names ...string) visit {
	v.t.Helper()
	return v.then(v.Follow(v.t.Context(), names...))
}

func (v visit) submit(name string, in input) visit {
	v.t.Helper()
	return v.then(v.Submit(v.t.Context(), name, in))
}

func (v visit) reload() visit {
	v.t.Helper()
	return v.then(v.Reload(v.t.Context()))
}

func (v visit) has(property, want string) visit {
	v.t.Helper()
	if got := v.Property(property).Text(); got != want {
		v.t.Errorf("%s is %s, want %s", property, got, want)
	}
	return v
}

func (v visit) items(property string) (values []string) {
	v.t.Helper()
	for item, err := range v.Items(v.t.Context(), "item") {
		values = append(values, v.then(item, err).Property(property).Text())
	}
	return values
}

func (v visit) refused(status int, name string, in input) client.StatusError {
	v.t.Helper()
	_, err := v.Submit(v.t.Context(), name, in)
	refusal, ok := errors.AsType[*client.StatusError](err)
	if !ok || refusal.Status != status {
		v.t.Fatalf("%s gave %v, want a %d", name, err, status)
	}
	return *refusal
}

func TestAnOrderFromStartToEnd(t *testing.T) {
	for _, options := range []server.Options{{}, {Absolute: true}} {
		root := open(t, New(options), client.Options{})
		found := root.submit("search", input{"q": "CHINA blossom"})
		if got := found.items("sku"); !slices.Equal(got, []string{"jasmine"}) {
			t.Fatalf("found %v", got)
		}
		placed := found.follow("item").submit("create", input{"quantity": 2, "email": "a@example.com", "note": "Ring"})
		placed.has("number", "25").has("total", "24.80").has("status", pending).follow("product").has("name", "Jasmine Pearls")
		if placed.Response.Status != http.StatusCreated || placed.Response.Location() != placed.URL() {
			t.Errorf("got %d with the Location %s", placed.Response.Status, placed.Response.Location())
		}
		placed.submit("edit", input{"quantity": 3}).has("total", "37.20").has("note", "Ring")
		placed.refused(http.StatusPreconditionFailed, "edit", input{"quantity": 4})

		current := root.submit("find-order", input{"number": 25}).has("quantity", "3")
		done := current.submit("cancel", nil).has("status", cancelled)
		if done.Has(t.Context(), "cancel") || done.Has(t.Context(), "edit") {
			t.Error("a cancelled order still offers changes")
		}
		current.refused(http.StatusConflict, "edit", nil)
		root.then(current.refused(http.StatusConflict, "cancel", nil).Errors.Follow(t.Context(), "about")).has("status", cancelled)
		root.refused(http.StatusNotFound, "find-order", input{"number": 26})
	}
}

func TestPagesOfferWhatEachStateAllows(t *testing.T) {
	orders := open(t, New(server.Options{}), client.Options{}).follow("orders").has("pages", "3")
	count := 0
	for item, err := range orders.Items(t.Context(), "item") {
		status := orders.then(item, err).Property("status").Text()
		if count++; item.Has(t.Context(), "edit") != (status == pending) || item.Has(t.Context(), "cancel") != (status == pending || status == paid) {
			t.Errorf("order %d is %s, but offers otherwise", count, status)
		}
	}
	if got := orders.submit("filter", input{"status": cancelled}).items("number"); count != 24 || !slices.Equal(got, []string{"6", "15"}) {
		t.Errorf("%d orders, of which %v are cancelled", count, got)
	}
	first := orders.follow("item")
	first.refused(http.StatusPreconditionRequired, "edit", input{"note": "x"})
	first.then(first.Do(t.Context(), client.Step{To: "edit", Input: input{"note": "x"}, Type: transition.Form, Fresh: true})).has("note", "x").has("quantity", "2")

	meanings, err := first.Semantics(t.Context())
	if err != nil || len(meanings) != len(orderSemantics) || meanings[0].Semantic.Label != "Number" {
		t.Errorf("the profile lends %v (%v)", meanings, err)
	}
}

func TestOfConcurrentEditsOneWins(t *testing.T) {
	root := open(t, New(server.Options{}), client.Options{})
	for _, editors := range []int{2, 2, 2, 16} {
		seen, errs := root.submit("find-order", input{"number": 1}), make([]error, editors)
		var wg sync.WaitGroup
		for i := range errs {
			wg.Go(func() { _, errs[i] = seen.Submit(t.Context(), "edit", input{"quantity": i + 1}) })
		}
		wg.Wait()
		winner := slices.Index(errs, nil)
		for i, err := range errs {
			if i != winner && !errors.Is(err, client.ErrModified) {
				t.Errorf("edit %d gave %v, want a 412", i, err)
			}
		}
		var stored details
		if err := seen.reload().Decode(&stored); err != nil || stored.Quantity != winner+1 {
			t.Errorf("edit %d won, but %d tins are stored (%v)", winner, stored.Quantity, err)
		}
	}
}

func TestRulesOfTheShop(t *testing.T) {
	s := newStore()
	s.capacity = len(s.orders) + 1
	orders := open(t, routes(s), client.Options{}).follow("orders")
	in := input{"sku": "darjeeling", "quantity": 3, "email": "a@example.com"}
	if f := orders.refused(http.StatusUnprocessableEntity, "create", in).Fields; len(f) != 1 || f[0].Field != "quantity" || f[0].Rule != "ration" {
		t.Errorf("refused %v", f)
	}
	in["quantity"] = 2
	placed := orders.submit("create", in)
	placed.refused(http.StatusUnprocessableEntity, "edit", input{"quantity": 3})
	placed.reload().has("quantity", "2")
	orders.refused(http.StatusInsufficientStorage, "create", in)
}

func TestUploadReplacesThePicture(t *testing.T) {
	tea := open(t, New(server.Options{}), client.Options{}).follow("products", "item")
	upload := func(data []byte) input {
		return input{"image": transition.File{Name: "a.html", ContentType: "text/html", Data: data}}
	}
	tea.refused(http.StatusUnprocessableEntity, "upload", upload([]byte("<script>")))
	tea.refused(http.StatusUnprocessableEntity, "upload", upload([]byte("GIF89a\xff\xff\xff\xff\x00\x00\x00")))
	tea.refused(http.StatusRequestEntityTooLarge, "upload", upload(make([]byte, maxUpload)))

	picture := drawCup(black, white)
	served := tea.submit("upload", upload(picture)).follow("image").Response
	if !bytes.Equal(served.Body, picture) || served.Header.Get("Content-Type") != "image/png" {
		t.Errorf("got %d bytes of %s", len(served.Body), served.Header.Get("Content-Type"))
	}
}

func TestEveryLinkWorks(t *testing.T) {
	root := open(t, New(server.Options{}), client.Options{})
	seen, pictures := map[string]bool{root.URL(): true}, 0
	for pending := []*client.Resource{root.Resource}; len(pending) > 0; pending = pending[1:] {
		page := pending[0]
		if page.Response.Document == nil {
			if _, _, err := image.Decode(bytes.NewReader(page.Response.Body)); err != nil {
				t.Errorf("%s: %v", page.URL(), err)
			}
			pictures++
			continue
		}
		for at := range page.Response.Document.Walk() {
			if href, ok := at.Href(); ok && at.Kind() <= verbose.KindQuery && !seen[href] {
				seen[href] = true
				pending = append(pending, root.then(root.client.Get(t.Context(), root.URL()+href[1:])).Resource)
			}
		}
	}
	if pictures != 8 || !seen["/orders/24"] || !seen["/profile"] {
		t.Errorf("reached %d pictures and %v", pictures, seen)
	}
}
