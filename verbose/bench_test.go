package verbose_test

import (
	"strconv"
	"testing"

	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/verbose"
)

func onPages(b *testing.B, work func(b *testing.B, data []byte, doc *verbose.Document)) {
	for _, size := range workload.Sizes() {
		b.Run(strconv.Itoa(size), func(b *testing.B) {
			data := workload.Page(size, 1)
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			work(b, data, parse(b, string(data)))
		})
	}
}

func BenchmarkParse(b *testing.B) {
	onPages(b, func(b *testing.B, data []byte, _ *verbose.Document) {
		for b.Loop() {
			if _, err := verbose.Parse(data); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkMarshal(b *testing.B) {
	onPages(b, func(b *testing.B, _ []byte, doc *verbose.Document) {
		for b.Loop() {
			if _, err := verbose.Marshal(doc); err != nil {
				b.Fatal(err)
			}
		}
	})
}
