package main

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

// exchangeCase runs the command beside a loopback server, whose URL "{base}" stands for.
// The server answers from Routes. Any other GET gets 404, and any other method 204.
type exchangeCase struct {
	Name   string
	Args   []string
	Stdin  json.RawMessage
	Routes map[string]struct {
		Type string
		Body json.RawMessage
	}
	Want struct {
		Exit int
		// Requests are those that "request --json" printed, and Writes those but GET that the server received.
		// Each is "METHOD url" and the body: JSON as its value, and anything else as text.
		Requests, Writes [][2]any
		Gets             []string
		Says, Never      []string // on standard error, in any case; on neither stream
	}
}

func TestEditCases(t *testing.T) {
	for _, file := range []string{"edits.json", "edits-more.json"} {
		for _, c := range decode[[]exchangeCase](t, testkit.ReadFile(t, "testdata/cases/"+file)) {
			t.Run(c.Name, c.run)
		}
	}
}

func bodyValue(body string) (value any) {
	if body != "" && json.Unmarshal([]byte(body), &value) != nil {
		return body
	}
	return value
}

func (c exchangeCase) run(t *testing.T) {
	var mu sync.Mutex
	var gets []string
	var writes [][2]any
	api := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		line, status := r.Method+" "+r.RequestURI, http.StatusNotFound
		if r.Method == http.MethodGet {
			gets = append(gets, r.RequestURI)
		} else {
			body, _ := io.ReadAll(r.Body)
			writes, status = append(writes, [2]any{line, bodyValue(string(body))}), http.StatusNoContent
		}
		route, found := c.Routes[line]
		if !found {
			w.WriteHeader(status)
			return
		}
		w.Header().Set("Content-Type", route.Type)
		_, _ = w.Write(route.Body)
	}))
	defer api.Close()
	args := slices.Clone(c.Args)
	for i := range args {
		args[i] = strings.ReplaceAll(args[i], "{base}", api.URL)
	}

	got := execute(string(c.Stdin), args...)

	if got.code != c.Want.Exit {
		t.Fatalf("got %+v, want the exit code %d", got, c.Want.Exit)
	}
	if c.Want.Requests != nil {
		requests := [][2]any{}
		for _, shown := range decode[[]struct{ Method, URL, Body string }](t, []byte(got.stdout)) {
			requests = append(requests, [2]any{shown.Method + " " + shown.URL, bodyValue(shown.Body)})
		}
		if !reflect.DeepEqual(requests, c.Want.Requests) {
			t.Errorf("got the requests\n%v\nwant\n%v", requests, c.Want.Requests)
		}
	}
	mu.Lock()
	defer mu.Unlock()
	if !reflect.DeepEqual(writes, c.Want.Writes) {
		t.Errorf("the server got the writes %v, want %v", writes, c.Want.Writes)
	}
	if c.Want.Gets != nil && !slices.Equal(gets, c.Want.Gets) {
		t.Errorf("the server got the GETs %q, want %q", gets, c.Want.Gets)
	}
	for _, words := range c.Want.Says {
		if !strings.Contains(strings.ToLower(got.stderr), strings.ToLower(words)) {
			t.Errorf("%q does not say %q", got.stderr, words)
		}
	}
	for _, words := range c.Want.Never {
		if strings.Contains(got.stdout+got.stderr, words) {
			t.Errorf("%+v says %q", got, words)
		}
	}
}
