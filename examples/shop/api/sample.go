package api

import "sync"

func catalogue() []product {
	tea := func(sku, name, kind, origin, taste string, price cents, ration int, cup, brew colour) product {
		drawn := picture{"image/png", sync.OnceValue(func() []byte { return drawCup(cup, brew) }), "1"}
		return product{sku, name, kind, origin, taste, price, ration, drawn}
	}
	return []product{
		tea("assam", "Assam Breakfast", "black", "India", "Malt and dark honey", 650, 0, 0xB5472F, 0x7A2E12),
		tea("earl-grey", "Earl Grey", "black", "Sri Lanka", "Bergamot and citrus peel", 720, 0, 0x3F5E9B, 0x96451A),
		tea("darjeeling", "Darjeeling First Flush", "black", "India", "Muscat grape and flowers", 1890, 2, 0xC98A1B, 0xD9962F),
		tea("sencha", "Sencha", "green", "Japan", "Fresh grass and sea air", 980, 0, 0x3E8A5A, 0xB9C651),
		tea("jasmine", "Jasmine Pearls", "green", "China", "Sweet jasmine blossom", 1240, 0, 0x2F8C8C, 0xE0CB6B),
		tea("dong-ding", "Dong Ding", "oolong", "Taiwan", "Toasted nuts and caramel", 1460, 0, 0x7D5BA6, 0xCF8F32),
		tea("silver-needle", "Silver Needle", "white", "China", "Melon and new hay", 2150, 2, 0x6B7C8C, 0xEBDDA2),
		tea("rooibos", "Rooibos Vanilla", "herbal", "South Africa", "Vanilla and red wood", 560, 0, 0xC2557A, 0xA8391B),
	}
}

// sampleOrders returns 24 orders, with every state on the first page.
func sampleOrders(products []product) []order {
	statuses := []string{
		pending, shipped, paid, pending, shipped, cancelled, pending, paid, shipped, pending, shipped, paid,
		pending, shipped, cancelled, paid, pending, shipped, paid, pending, shipped, paid, pending, pending,
	}
	customers := []string{"ada", "bjorn", "chen", "dara", "emile", "farah", "gus"}
	shipping := []string{"standard", "express", "standard", "pickup", "standard"}
	notes := []string{"Ring twice", "", "", "Leave at the side door", "", "For a birthday"}
	orders := make([]order, len(statuses))
	for i, status := range statuses {
		p := products[i*3%len(products)]
		d := details{1 + (i+1)%3, customers[i%len(customers)] + "@example.com", shipping[i%len(shipping)], i%6 == 5, notes[i%len(notes)]}
		if p.ration > 0 {
			d.Quantity = min(d.Quantity, p.ration)
		}
		orders[i] = order{Number: i + 1, Status: status, details: d}.settled(p)
	}
	return orders
}
