package limits_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/verbose-go/hypermedia/limits"
)

func Example() {
	small := limits.Config{DocumentBytes: 1 << 10}
	_, err := small.ReadDocument(strings.NewReader(strings.Repeat(" ", 2000)))
	if past, ok := errors.AsType[*limits.Error](err); ok {
		fmt.Printf("%s: %v\n", past.Limit, past)
	}
	// Output: DocumentBytes: the document is larger than the limit of 1 KiB
}

func TestDefaults(t *testing.T) {
	want := limits.Config{
		DocumentBytes: 64 << 20, RequestBytes: 10 << 20, Depth: 7, Items: 1e6, Elements: 1e7,
		ExpressionBytes: 4096, Digits: 1e4, Results: 1e6, Redirects: 10, Pages: 1000, Timeout: 30 * time.Second,
	}
	if got := (limits.Config{Depth: 7, Items: -1}).WithDefaults(); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got := (limits.Config{Redirects: -1}).WithDefaults().WithDefaults().Redirects; got != -1 {
		t.Errorf("a ban on redirects became %d", got)
	}
}

func TestErrorNamesTheValue(t *testing.T) {
	for want, err := range map[string]*limits.Error{
		"limit of 64 MiB":                        {Limit: limits.DocumentBytes, Max: 64 << 20},
		"limit of 1,500 bytes":                   {Limit: limits.RequestBytes, Max: 1500},
		"limit of 4 KiB":                         {Limit: limits.ExpressionBytes, Max: 4096},
		"limit of 256":                           {Limit: limits.Depth, Max: 256},
		"limit of 10,000 digits":                 {Limit: limits.Digits, Max: 10000},
		"limit of 30s":                           {Limit: limits.Timeout, Max: int64(30 * time.Second)},
		"more items than the limit of 1,000,000": {Limit: limits.Items, Max: 1e6},
	} {
		if !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%q does not end in %q", err, want)
		}
	}
}

func TestReadDocumentAtTheLimit(t *testing.T) {
	data, err := limits.Config{DocumentBytes: 3}.ReadDocument(strings.NewReader("abc"))
	if err != nil || string(data) != "abc" {
		t.Errorf("got %q, %v", data, err)
	}
}

func TestReadDocumentCountsFromWhereAFileStands(t *testing.T) {
	file, _ := fstest.MapFS{"f": {Data: []byte("abcd")}}.Open("f")
	small := limits.Config{DocumentBytes: 3}
	if _, err := small.ReadDocument(file); !errors.As(err, new(*limits.Error)) {
		t.Errorf("got %v", err)
	}
	_, _ = file.Read(make([]byte, 1))
	if data, err := small.ReadDocument(file); err != nil || string(data) != "bcd" {
		t.Errorf("got %q, %v", data, err)
	}
}
