package edn_test

import (
	"fmt"
	"strconv"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/wire/edn"
)

type record struct {
	ID       int64     `edn:"id"`
	Name     string    `edn:"name"`
	Status   string    `edn:"status,keyword"`
	Total    float64   `edn:"total"`
	Paid     bool      `edn:"paid?"`
	Placed   time.Time `edn:"placed-at"`
	Tags     []string  `edn:"tags,set"`
	Customer struct {
		Email string `edn:"email"`
		Age   int    `edn:"age"`
	} `edn:"customer"`
}

func records() []record {
	all := make([]record, 10_000)
	for i := range all {
		r := &all[i]
		r.ID, r.Name, r.Status, r.Total, r.Paid = int64(i), fmt.Sprint("Order number ", i), "order.status/open", float64(i)/4, i%2 == 0
		r.Placed, r.Tags = time.Unix(1.7e9+int64(i), 0).UTC(), []string{"gift", strconv.Itoa(i)}
		r.Customer.Email, r.Customer.Age = fmt.Sprintf("buyer%d@example.com", i), i%90
	}
	return all
}

func benchmark(b *testing.B, run func(data []byte) error) {
	data, err := edn.Marshal(records())
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for err == nil && b.Loop() {
		err = run(data)
	}
	if err != nil {
		b.Fatal(err)
	}
}

func BenchmarkParse(b *testing.B) {
	benchmark(b, func(data []byte) error { _, err := edn.Parse(data); return err })
}

func BenchmarkUnmarshal(b *testing.B) {
	benchmark(b, func(data []byte) error { return edn.Unmarshal(data, new([]record)) })
}

func BenchmarkMarshal(b *testing.B) {
	all := records()
	benchmark(b, func([]byte) error { _, err := edn.Marshal(all); return err })
}

// Only the strings, numbers and collections of a record take memory of their own.
func TestAllocationsForEachRecord(t *testing.T) {
	some := records()[:1000]
	data, err := edn.Marshal(some)
	if err != nil {
		t.Fatal(err)
	}
	testkit.AllocatesAtMost(t, 15*len(some), func() {
		if err := edn.Unmarshal(data, new([]record)); err != nil {
			t.Error(err)
		}
	})
}
