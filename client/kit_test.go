package client_test

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// routes maps the patterns of an http.ServeMux to their handlers.
type routes map[string]http.HandlerFunc

// site is a server on loopback that remembers what it was asked.
type site struct {
	*httptest.Server
	mu       sync.Mutex
	requests []received
}

type received struct {
	line, body string
	header     http.Header
}

func serve(t *testing.T, handlers routes) *site {
	t.Helper()
	mux, s := http.NewServeMux(), new(site)
	for pattern, handler := range handlers {
		mux.Handle(pattern, handler)
	}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		s.mu.Lock()
		s.requests = append(s.requests, received{r.Method + " " + r.RequestURI, string(body), r.Header.Clone()})
		s.mu.Unlock()
		mux.ServeHTTP(w, r)
	}))
	t.Cleanup(s.Close)
	return s
}

// take returns the requests since it was last called.
func (s *site) take() []received {
	s.mu.Lock()
	defer s.mu.Unlock()
	taken := s.requests
	s.requests = nil
	return taken
}

// saw demands exactly these request lines since the last look, and returns the requests.
func (s *site) saw(t *testing.T, want ...string) []received {
	t.Helper()
	taken := s.take()
	var lines []string
	for _, r := range taken {
		lines = append(lines, r.line)
	}
	if !reflect.DeepEqual(lines, want) {
		t.Fatalf("the server saw %q, want %q", lines, want)
	}
	return taken
}

// reply answers with a body, and with headers given as names and values in turn.
func reply(status int, contentType, body string, headers ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		if w.Header()["Content-Type"] = nil; contentType != "" {
			w.Header().Set("Content-Type", contentType)
		}
		for i := 0; i < len(headers); i += 2 {
			w.Header().Add(headers[i], headers[i+1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

// doc answers with a Verbose document whose root has these members.
func doc(members string, headers ...string) http.HandlerFunc {
	return reply(200, verbose.MediaType, `{"verbose":{`+members+`}}`, headers...)
}

func status(code int, headers ...string) http.HandlerFunc { return reply(code, "", "", headers...) }

func redirect(code int, location string) http.HandlerFunc { return status(code, "Location", location) }

func link(rel, href string) string { return `"links":[{"rels":["` + rel + `"],"href":"` + href + `"}]` }

// inTurn answers with each handler once, and from then on with the last.
func inTurn(handlers ...http.HandlerFunc) http.HandlerFunc {
	var mu sync.Mutex
	return func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		next := handlers[0]
		if len(handlers) > 1 {
			handlers = handlers[1:]
		}
		mu.Unlock()
		next(w, r)
	}
}

func hangUp(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }

// quick returns a client that hardly waits between retries.
func quick(options client.Options) *client.Client {
	options.Backoff = time.Microsecond
	return client.New(options)
}

// enter gets a URL with a new client, and forgets that request.
func (s *site) enter(t *testing.T, path string, options ...client.Options) *client.Resource {
	t.Helper()
	r := must(quick(append(options, client.Options{})[0]).Get(t.Context(), s.URL+path))(t)
	s.take()
	return r
}

func must[T any](v T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func errOf[T any](_ T, err error) error { return err }

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func is(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("got the error %v, want %v", err, want)
	}
}

func isNot(t *testing.T, err, other error) {
	t.Helper()
	if err == nil || errors.Is(err, other) {
		t.Errorf("got the error %v, want one other than %v", err, other)
	}
}

func as[E error](t *testing.T, err error) E {
	t.Helper()
	found, ok := errors.AsType[E](err)
	if !ok {
		t.Fatalf("got the error %v, want a %T", err, found)
	}
	return found
}

func says(t *testing.T, err error, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("the error %v does not say %q", err, phrase)
		}
	}
}

type roundTripper func(*http.Request) (*http.Response, error)

func (f roundTripper) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }
