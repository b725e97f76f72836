package main

import (
	"context"
	"fmt"

	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// bindSides finds the page's template on every order, fills it from that order's properties, and makes the request.
func bindSides(in input) []side {
	ctx, doc, orders := context.Background(), in.document(), vpath.MustParse("#/includes[rel=item]")
	return []side{newSide(ours, func() (urls []string, _ error) {
		view := transition.NewView(doc, transition.Options{Base: "https://shop.example/orders"})
		for _, order := range must(view.Select(ctx, orders)) {
			request := must(must(order.One(ctx, verbose.ByRel("update"))).Request(ctx, nil))
			urls = append(urls, request.URL.Path)
		}
		if len(urls) != in.orders {
			return nil, fmt.Errorf("%d requests for %d orders", len(urls), in.orders)
		}
		return urls, nil
	}, asJSON).counting(float64(in.orders))}
}
