package client_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/http"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/transition"
)

func Example() {
	api := startCafe()
	defer api.Close()
	ctx := context.Background()

	root, err := client.New(client.Options{}).Get(ctx, api.URL)
	if err != nil {
		log.Panic(err)
	}
	order, err := root.Follow(ctx, "orders", "item")
	if err != nil {
		log.Panic(err)
	}
	order, err = order.Submit(ctx, "edit", map[string]any{"cups": 3})
	if err != nil {
		log.Panic(err)
	}
	var state struct {
		Drink string
		Cups  int
	}
	if err := order.Decode(&state); err != nil {
		log.Panic(err)
	}
	fmt.Println(state.Cups, state.Drink) // 3 tea
	// Output: 3 tea
}

func ExampleNew() {
	api := startCafe()
	defer api.Close()

	c := client.New(client.Options{
		Headers: map[string]http.Header{api.URL: {"Authorization": {"Bearer open-sesame"}}},
		Origins: []string{api.URL},
	})

	_, err := c.Get(context.Background(), "https://elsewhere.example/?key=secret")
	fmt.Println(err)
	// Output: GET https://elsewhere.example/?key=xxxxx: the origin is not allowed
}

func ExampleResource_Walk() {
	ctx, root, done := enterCafe()
	defer done()

	order, err := root.Walk(ctx,
		client.Step{To: "search", Input: map[string]string{"drink": "cocoa"}},
		client.Step{Rel: "item", Fresh: true},
	)
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(order.Property("drink").Text(), order.ETag())
	// Output: cocoa "1"
}

func ExampleResource_Items() {
	ctx, root, done := enterCafe()
	defer done()
	orders, err := root.Follow(ctx, "orders")
	if err != nil {
		log.Panic(err)
	}

	for order, err := range orders.Items(ctx, "item") {
		if err != nil {
			log.Panic(err)
		}
		fmt.Println(order.Property("drink").Text())
	}
	// Output:
	// tea
	// coffee
	// cocoa
}

func ExampleResource_Do() {
	ctx, root, done := enterCafe()
	defer done()
	order, err := root.Walk(ctx, client.Step{To: "orders"}, client.Step{To: "item", Fresh: true})
	if err != nil {
		log.Panic(err)
	}
	if _, err := order.Submit(ctx, "edit", map[string]any{"drink": "mate"}); err != nil { // someone else is first
		log.Panic(err)
	}

	edit := client.Step{To: "edit", Input: map[string]any{"cups": 2}}
	saved, err := order.Do(ctx, edit)
	if errors.Is(err, client.ErrModified) {
		if order, err = order.Reload(ctx); err == nil {
			saved, err = order.Do(ctx, edit)
		}
	}
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(saved.Property())
	// Output: {"drink":"mate","cups":2}
}

func ExampleResource_Request() {
	ctx, root, done := enterCafe()
	defer done()

	req, err := root.Request(ctx, client.Step{To: "search", Input: map[string]string{"drink": "green tea"}})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(req.Method, req.URL.RequestURI())
	// Output: GET /orders?drink=green%20tea
}

func ExampleStatusError() {
	ctx, root, done := enterCafe()
	defer done()
	order, err := root.Follow(ctx, "orders", "item")
	if err != nil {
		log.Panic(err)
	}

	_, err = order.Submit(ctx, "edit", map[string]any{"cups": 40})
	if refusal, ok := errors.AsType[*client.StatusError](err); ok {
		fmt.Println(refusal.Status, refusal.Title)
	}
	if input, ok := errors.AsType[*transition.InputError](err); ok { // refused by either side
		for _, field := range input.Fields {
			fmt.Println(field.Field, field.Message)
		}
	}
	// Output:
	// 422 We cannot make that
	// cups must be at most 12
}
