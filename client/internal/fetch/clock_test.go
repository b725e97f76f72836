package fetch

import (
	"context"
	"net/http"
	"net/http/httptest"
	"reflect"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/limits"
)

type mapStore map[string][]byte

func (m mapStore) Get(_ context.Context, key string) ([]byte, bool) { return m[key], m[key] != nil }
func (m mapStore) Set(_ context.Context, key string, value []byte)  { m[key] = value }
func (m mapStore) Delete(_ context.Context, key string)             { delete(m, key) }

// rig is a fetcher whose clock moves only when it sleeps, and a server that always gives one answer.
type rig struct {
	Fetcher
	now   time.Time
	waits []time.Duration
	get   func() *Response
}

func newRig(t *testing.T, status int, header http.Header) *rig {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header()["Date"] = nil
		for name, values := range header {
			w.Header()[name] = values
		}
		w.WriteHeader(status)
	}))
	t.Cleanup(server.Close)
	r := &rig{now: time.Date(2020, 1, 1, 12, 0, 0, 0, time.UTC)}
	r.Fetcher = Fetcher{Cache: mapStore{}, Retries: 6, Backoff: time.Second, Limits: limits.Config{}.WithDefaults(),
		Now: func() time.Time { return r.now },
		Sleep: func(_ context.Context, wait time.Duration) error {
			r.now, r.waits = r.now.Add(wait), append(r.waits, wait)
			return nil
		},
	}
	r.get = func() *Response {
		req, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, server.URL, nil)
		resp, err := r.Do(req, Scope{})
		if err != nil {
			t.Fatal(err)
		}
		return resp
	}
	return r
}

func TestBackoffDoublesUpToItsCeiling(t *testing.T) {
	r := newRig(t, 503, nil)
	r.get()
	for i, n := range []int{1, 2, 4, 8, 10, 10} {
		if most := time.Duration(n) * time.Second; r.waits[i] < most/2 || r.waits[i] > most {
			t.Errorf("wait %d is %v, want from half of %v to all of it", i, r.waits[i], most)
		}
	}
}

func TestRetryAfterSetsTheWait(t *testing.T) {
	for name, header := range map[string]http.Header{
		"seconds":                    {"Retry-After": {"7"}},
		"a date":                     {"Retry-After": {"Wed, 01 Jan 2020 12:00:07 GMT"}},
		"a date by the server's own": {"Retry-After": {"Sunday, 06-Nov-94 08:49:37 GMT"}, "Date": {"Sun, 06 Nov 1994 08:49:30 GMT"}},
	} {
		r := newRig(t, 429, header)
		if r.get(); r.waits[0] != 7*time.Second {
			t.Errorf("%s: it waited %v", name, r.waits[0])
		}
	}
}

func TestResponseIsFreshForWhatIsLeftOfItsLifetime(t *testing.T) {
	for name, c := range map[string]struct {
		header http.Header
		left   int    // seconds
		age    string // a second before the end
	}{
		"max-age":      {http.Header{"Cache-Control": {"max-age=60"}}, 60, "59"},
		"with an Age":  {http.Header{"Cache-Control": {"max-age=60"}, "Age": {"45, 1"}}, 15, "59"},
		"with a Date":  {http.Header{"Cache-Control": {"max-age=60"}, "Age": {"5"}, "Date": {"Wed, 01 Jan 2020 11:59:40 GMT"}}, 40, "59"},
		"a fast clock": {http.Header{"Date": {"Wed, 01 Jan 2020 13:00:00 GMT"}, "Expires": {"Wed, 01 Jan 2020 13:00:30 GMT"}}, 30, "29"},
	} {
		r := newRig(t, 200, c.header)
		r.get()
		r.now = r.now.Add(time.Duration(c.left-1) * time.Second)
		if resp := r.get(); !resp.Cached || resp.Header.Get("Age") != c.age {
			t.Errorf("%s: a second before the end: %+v", name, resp)
		}
		if r.now = r.now.Add(time.Second); r.get().Cached {
			t.Errorf("%s: it is still used at the end", name)
		}
	}
}

func FuzzEntry(f *testing.F) {
	f.Add(`max-age=1, private="a, b"`, []byte("\r\n\r\nbody"))
	f.Fuzz(func(t *testing.T, control string, body []byte) {
		for name := range directives([]string{control}) {
			if !has(directives([]string{"first,", control}), name) {
				t.Errorf("the directive %q is lost after another line", name)
			}
		}
		e := &entry{Status: 200, Header: http.Header{"Link": {"a", "b: c"}}, Requested: time.Unix(1, 2), Received: time.Unix(3, 4), body: append([]byte{}, body...)}
		data := e.encode()
		if got := decodeEntry(data); !reflect.DeepEqual(got, e) {
			t.Errorf("got %+v, want %+v", got, e)
		}
		if decodeEntry(data[:len(data)-1]) != nil {
			t.Error("a torn value was read")
		}
	})
}
