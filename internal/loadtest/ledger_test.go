package loadtest

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"sync"
	"sync/atomic"
)

// ledger stands in front of the shop, and writes down each write that the shop carries out.
type ledger struct {
	shop     http.Handler
	requests atomic.Int64

	mu      sync.Mutex
	applied map[string]int   // how often, by the note of the write
	edits   map[string][]int // by the order's path, the count that each edit stored
}

func (l *ledger) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if l.requests.Add(1); r.Method == http.MethodGet {
		l.shop.ServeHTTP(w, r)
		return
	}
	body, _ := io.ReadAll(r.Body)
	r.Body = io.NopCloser(bytes.NewReader(body))
	var sent order
	_ = json.Unmarshal(body, &sent) // what is no order, the shop refuses
	l.shop.ServeHTTP(witness{w, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.applied[sent.Note]++
		if r.Method != http.MethodPost {
			l.edits[r.URL.Path] = append(l.edits[r.URL.Path], sent.count())
		}
	}}, r)
}

// witness tells of a success before the client can hear of it.
type witness struct {
	http.ResponseWriter
	succeeded func()
}

func (w witness) WriteHeader(status int) {
	if status/100 == 2 {
		w.succeeded()
	}
	w.ResponseWriter.WriteHeader(status)
}
