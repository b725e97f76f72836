package loadtest

import (
	"testing"

	"github.com/verbose-go/hypermedia/client"
	shop "github.com/verbose-go/hypermedia/examples/shop/api"
)

func TestLoad(t *testing.T) {
	scenario{
		newShop:   shop.New,
		requests:  20_000,
		list:      "/orders?status=pending",
		templates: 1,
		findOrder: func(number int) []client.Step {
			return []client.Step{{To: "home"}, {To: "find-order", Input: map[string]int{"number": number}}}
		},
	}.run(t)
}
