package e2e

import (
	"encoding/json"
	"net/http/httptest"
	"slices"
	"testing"

	"github.com/verbose-go/hypermedia/examples/shop/api"
	"github.com/verbose-go/hypermedia/server"
)

type order struct {
	Number, Quantity                   int
	SKU, Status, Email, Shipping, Note string
}

// walk is what peers/ketting.js prints.
type walk struct {
	Served  []string
	Pages   [][]order
	Product struct{ Name string }
	Created order
}

func TestKettingWalksTheShop(t *testing.T) {
	for _, format := range []struct {
		name, mediaType string
		links, forms    bool // what Ketting can use in the format, beyond paging and items
	}{
		{"HAL", "application/hal+json", true, false},
		{"HAL-FORMS", "application/prs.hal-forms+json", true, true},
		{"Siren", "application/vnd.siren+json", true, true},
		{"Collection+JSON", "application/vnd.collection+json", true, false},
		{"JSON:API", "application/vnd.api+json", false, false},
	} {
		t.Run(format.name, func(t *testing.T) {
			shop := httptest.NewServer(api.New(server.Options{}))
			defer shop.Close()
			var seen walk
			if err := json.Unmarshal([]byte(run(t, "node", "peers/ketting.js", shop.URL+"/", format.mediaType)), &seen); err != nil {
				t.Fatal(err)
			}

			if !slices.Equal(seen.Served, []string{format.mediaType}) {
				t.Errorf("the shop answered in %q", seen.Served)
			}
			var sizes []int
			for _, page := range seen.Pages {
				sizes = append(sizes, len(page))
			}
			if want := []int{10, 10, 4}; !slices.Equal(sizes, want) {
				t.Fatalf("pages of %v orders, want %v", sizes, want)
			}
			for i, o := range slices.Concat(seen.Pages...) {
				if o.Number != i+1 {
					t.Errorf("item %d is order %d", i+1, o.Number)
				}
			}
			if want := (order{1, 2, "assam", "pending", "ada@example.com", "standard", "Ring twice"}); seen.Pages[0][0] != want {
				t.Errorf("the first order is %+v, want %+v", seen.Pages[0][0], want)
			}
			if want := "Assam Breakfast"; format.links && seen.Product.Name != want {
				t.Errorf("the first order links to %q, want %q", seen.Product.Name, want)
			}
			if want := (order{25, 3, "sencha", "pending", "ida@example.com", "express", "Thé & 茶"}); format.forms && seen.Created != want {
				t.Errorf("the form created %+v, want %+v", seen.Created, want)
			}
		})
	}
}
