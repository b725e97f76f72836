package client_test

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/verbose-go/hypermedia/client"
	shop "github.com/verbose-go/hypermedia/examples/shop/api"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/transition"
)

const shopRels = "https://shop.example/rels/"

// inEveryFormat runs a test on the root of a new shop, for each format and each form of its links.
func inEveryFormat(t *testing.T, test func(t *testing.T, c *client.Client, root *client.Resource)) {
	for _, format := range media.Default().Formats {
		for links, absolute := range map[string]bool{"relative": false, "absolute": true} {
			t.Run(format.Name+" "+links, func(t *testing.T) {
				api := httptest.NewServer(shop.New(server.Options{Absolute: absolute, OnError: func(_ *http.Request, err error) { t.Error(err) }}))
				defer api.Close()
				c := client.New(client.Options{Headers: map[string]http.Header{api.URL: {"Accept": {format.MediaType}}}})
				root := must(c.Get(t.Context(), api.URL))(t)
				equal(t, root.Response.Format, format.Name)
				test(t, c, root)
			})
		}
	}
}

func TestReadingInEveryFormat(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, c *client.Client, root *client.Resource) {
		orders, count := must(root.Follow(t.Context(), shopRels+"orders"))(t), 0
		for item, err := range orders.Items(t.Context(), "item") {
			var order struct{ Number int }
			is(t, must(item, err)(t).Decode(&order), nil)
			count++
			equal(t, order.Number, count)
		}
		equal(t, count, 24) // the sample data

		item := must(orders.Follow(t.Context(), "item"))(t)
		equal(t, must(item.Follow(t.Context(), shopRels+"product"))(t).Property("sku"), item.Property("sku"))
		fetched := must(item.Reload(t.Context()))(t)
		equal(t, []any{fetched.URL(), fetched.Property().Equal(item.Property())}, []any{item.URL(), true})
		equal(t, must(fetched.Reload(t.Context()))(t).Response.Cached, true)

		missing := as[*client.StatusError](t, errOf(c.Get(t.Context(), orders.URL()+"/999")))
		equal(t, []any{missing.Status, missing.Title, missing.Detail}, []any{404, "Not Found", "There is no such order."})
		equal(t, must(missing.Follow(t.Context(), "collection"))(t).URL(), orders.URL())

		refused := as[*transition.InputError](t, errOf(send(t, c, "POST", orders.URL(), `{"sku":"assam","quantity":99}`, "Content-Type", "application/json")))
		equal(t, []string{refused.Fields[0].Field, refused.Fields[0].Rule, refused.Fields[1].Field}, []string{"quantity", "max", "email"})
	})
}

func TestWritingInEveryFormatWithForms(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, _ *client.Client, root *client.Resource) {
		orders := must(root.Follow(t.Context(), shopRels+"orders"))(t)
		if name := root.Response.Format; name == "hal" || name == "jsonapi" {
			equal(t, orders.Has(t.Context(), "create"), false)
			return
		}
		created := must(orders.Submit(t.Context(), "create", map[string]any{"sku": "assam", "email": "a@b", "giftWrap": true}))(t)
		saved := created
		for _, quantity := range []int{2, 3} {
			saved = must(saved.Submit(t.Context(), "edit", map[string]int{"quantity": quantity}))(t)
		}
		equal(t, []string{saved.URL(), saved.Property("quantity").String(), saved.Property("giftWrap").String()}, []string{created.URL(), "3", "true"})
		is(t, errOf(created.Submit(t.Context(), "edit", nil)), client.ErrModified)

		// The command line has only text to give.
		saved = must(saved.Submit(t.Context(), "edit", map[string]string{"quantity": "4", "giftWrap": "false"}))(t)
		equal(t, saved.Property("quantity").String()+saved.Property("giftWrap").String(), "4false")
		must(orders.Submit(t.Context(), "create", map[string]string{"sku": "assam", "email": "a@b", "quantity": "2", "giftWrap": "true"}))(t)

		pending := must(orders.Walk(t.Context(), client.Step{To: "filter", Input: map[string]string{"status": "pending"}}, client.Step{Rel: "item"}))(t)
		edited := must(pending.Do(t.Context(), client.Step{To: "edit", Fresh: true, Input: map[string]string{"note": "é & <b>"}}))(t)
		equal(t, []string{edited.Property("note").Text(), edited.Property("email").Text()}, []string{"é & <b>", pending.Property("email").Text()})
	})
}

func TestFormatIsDetectedUnderPlainJSON(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, _ *client.Client, root *client.Resource) {
		orders := must(root.Follow(t.Context(), shopRels+"orders"))(t).Response
		equal(t, serve(t, routes{"/": reply(200, "application/json", string(orders.Body))}).enter(t, "/").Response.Format, orders.Format)
	})
}
