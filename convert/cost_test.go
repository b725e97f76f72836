package convert_test

import (
	"sync"
	"testing"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/verbose"
)

// pages returns, by format, a page of so many ordinary orders.
func pages(orders int) map[string][]byte {
	return map[string][]byte{
		"hal": []byte(`{"_embedded":{"item":[` + repeat(orders,
			`{"_links":{"self":{"href":"/$i"},"customer":{"href":"/c/$i"}},"number":$i}`) + "]}}"),
		"siren": []byte(`{"entities":[` + repeat(orders,
			`{"rel":["item"],"properties":{"number":$i},"links":[{"rel":["self"],"href":"/$i"}]}`) + "]}"),
		"jsonapi": []byte(`{"data":[` + repeat(orders, `{"type":"orders","id":"$i","attributes":{"number":$i}}`) + "]}"),
	}
}

func TestAPageTakesFewAllocations(t *testing.T) {
	const orders = 200
	for name, source := range pages(orders) {
		f, doc := format(name), stored(t, name, source)
		testkit.AllocatesAtMost(t, 8*orders, func() { _, _ = f.Read(source, convert.Options{}) })
		most := map[string]int{"hal": 2, "siren": 2, "jsonapi": 2 * orders}[name]
		testkit.AllocatesAtMost(t, most, func() { _, _, _ = f.Write(doc, convert.Options{}) })
	}
}

// Readers and writers reuse their memory, so a result must not depend on what came before, or change afterwards.
func TestConversionsShareNothing(t *testing.T) {
	var group sync.WaitGroup
	for orders := 1; orders <= 8; orders++ {
		group.Go(func() {
			for name, source := range pages(10 * orders) {
				var docs []*verbose.Document
				var outputs [][]byte
				for range 5 {
					doc, _ := format(name).Read(source, convert.Options{})
					output, _, _ := format(name).Write(doc, convert.Options{})
					docs, outputs = append(docs, doc), append(outputs, output)
				}
				for i, doc := range docs {
					again, _, err := format(name).Write(doc, convert.Options{})
					if err != nil || string(again) != string(source) || string(outputs[i]) != string(source) {
						t.Errorf("%s: %v\n%s\n%s", name, err, outputs[i], again)
					}
				}
			}
		})
	}
	group.Wait()
}
