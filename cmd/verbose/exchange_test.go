package main

import (
	"cmp"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

// exchangeCase runs the command beside a loopback server, whose URL "{base}" stands for anywhere in the case.
// The server answers from Routes. Any other GET gets 404, and any other method 204.
type exchangeCase struct {
	Args   []string
	Stdin  json.RawMessage // a string is the text itself
	Routes map[string]exchangeRoute
	Want   struct {
		Exit *int // 0 if it is absent, and any beside Fault
		// Fault begins the pointer of an error or a warning, other than "namespace", in lint's report as JSON.
		Fault *string
		// Requests are those that "request --json" printed, and Writes those but GET that the server received.
		// Each is "METHOD url" and the body: JSON as its value, and anything else as text.
		Requests, Writes [][2]any
		Gets             []string
		Lines            *int           // how many were printed
		At               map[string]any // values of the printed JSON, by JSON Pointer
		Out, Says, Never []string       // on standard output; on standard error, in any case; on neither
	}
}

type exchangeRoute struct {
	Type         string
	Body         json.RawMessage
	Status       int
	Headers      map[string]string
	RefuseAccept string // gives a 406 if Accept contains it
}

func (route exchangeRoute) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if route.RefuseAccept != "" && strings.Contains(r.Header.Get("Accept"), route.RefuseAccept) {
		w.WriteHeader(http.StatusNotAcceptable)
		return
	}
	w.Header().Set("Content-Type", route.Type)
	for name, value := range route.Headers {
		w.Header().Set(name, value)
	}
	w.WriteHeader(cmp.Or(route.Status, http.StatusOK))
	_, _ = w.Write(route.Body)
}

func TestExchangeCases(t *testing.T) {
	var files []string
	for _, pattern := range []string{"edits*.json", "apis*.json", "files*.json"} {
		matches, _ := filepath.Glob("testdata/cases/" + pattern)
		files = append(files, matches...)
	}
	if len(files) == 0 {
		t.Fatal("found no file of cases")
	}
	for _, file := range files {
		for _, text := range decode[[]json.RawMessage](t, testkit.ReadFile(t, file)) {
			name := decode[struct{ Name string }](t, text).Name
			t.Run(name, func(t *testing.T) { runExchange(t, string(text)) })
		}
	}
}

func bodyValue(body string) (value any) {
	if body != "" && json.Unmarshal([]byte(body), &value) != nil {
		return body
	}
	return value
}

func runExchange(t *testing.T, text string) {
	var c exchangeCase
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
		route.ServeHTTP(w, r)
	}))
	defer api.Close()
	c = decode[exchangeCase](t, []byte(strings.ReplaceAll(text, "{base}", api.URL)))
	stdin := string(c.Stdin)
	if strings.HasPrefix(stdin, `"`) {
		stdin = decode[string](t, c.Stdin)
	}

	got := execute(stdin, c.Args...)

	if c.Want.Fault != nil {
		checkFault(t, got.stdout, *c.Want.Fault)
	} else if c.Want.Exit == nil {
		c.Want.Exit = new(0)
	}
	if c.Want.Exit != nil && got.code != *c.Want.Exit {
		t.Fatalf("got %+v, want the exit code %d", got, *c.Want.Exit)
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
	if len(writes)+len(c.Want.Writes) > 0 && !reflect.DeepEqual(writes, c.Want.Writes) {
		t.Errorf("the server got the writes %v, want %v", writes, c.Want.Writes)
	}
	if c.Want.Gets != nil && !slices.Equal(gets, c.Want.Gets) {
		t.Errorf("the server got the GETs %q, want %q", gets, c.Want.Gets)
	}
	c.checkOutput(t, got.stdout, got.stderr)
}

func checkFault(t *testing.T, report, pointer string) {
	for _, f := range decode[[]struct{ Rule, Severity, Pointer string }](t, []byte(report)) {
		if f.Rule != "namespace" && f.Severity != "info" && strings.HasPrefix(f.Pointer, pointer) {
			return
		}
	}
	t.Errorf("got no error or warning at %q in\n%s", pointer, report)
}

func (c exchangeCase) checkOutput(t *testing.T, stdout, stderr string) {
	if lines := strings.Count(stdout, "\n"); c.Want.Lines != nil && lines != *c.Want.Lines {
		t.Errorf("got %d lines, want %d:\n%s", lines, *c.Want.Lines, stdout)
	}
	for pointer, want := range c.Want.At {
		value, found := valueAt(decode[any](t, []byte(stdout)), pointer)
		if !found || !reflect.DeepEqual(value, want) {
			t.Errorf("got %v at %q, want %v, in\n%s", value, pointer, want, stdout)
		}
	}
	for _, words := range c.Want.Out {
		if !strings.Contains(stdout, words) {
			t.Errorf("%q does not print %q", stdout, words)
		}
	}
	for _, words := range c.Want.Says {
		if !strings.Contains(strings.ToLower(stderr), strings.ToLower(words)) {
			t.Errorf("%q does not say %q", stderr, words)
		}
	}
	for _, words := range c.Want.Never {
		if strings.Contains(stdout+stderr, words) {
			t.Errorf("%q says %q", stdout+stderr, words)
		}
	}
}

func valueAt(value any, pointer string) (any, bool) {
	for _, token := range strings.Split(pointer, "/")[1:] {
		token = strings.NewReplacer("~1", "/", "~0", "~").Replace(token)
		found := false
		switch container := value.(type) {
		case map[string]any:
			value, found = container[token]
		case []any:
			index, err := strconv.Atoi(token)
			found = err == nil && index < len(container)
			if found {
				value = container[index]
			}
		}
		if !found {
			return nil, false
		}
	}
	return value, true
}
