package client_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/limits"
)

func stall(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }

// begin sends the start of a body, and leaves the rest to another handler.
func begin(then http.HandlerFunc, headers ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		reply(200, "application/json", `{"verbose":{}}`, headers...)(w, r)
		w.(http.Flusher).Flush()
		then(w, r)
	}
}

func zipped(size int) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write(make([]byte, size))
	_ = w.Close()
	return out.String()
}

func TestFaultsEndClearlyAndLeakNothing(t *testing.T) {
	bomb := reply(200, "a/b", zipped(1<<20+1), "Content-Encoding", "gzip")
	brief := limits.Config{Timeout: 50 * time.Millisecond}
	for name, c := range map[string]struct {
		answer   http.HandlerFunc
		limits   limits.Config
		header   http.Header
		cancel   bool
		says     string
		is       error
		limit    limits.Name
		requests int
	}{
		"stalled before the headers": {answer: stall, limits: brief, says: "limit of 50ms", is: context.DeadlineExceeded, limit: limits.Timeout},
		"stalled in the body":        {answer: begin(stall), limits: brief, says: "limit of 50ms", is: context.DeadlineExceeded, limit: limits.Timeout},
		"cut short of its length":    {answer: begin(hangUp, "Content-Length", "100"), says: "cut short", requests: 3},
		"cut between chunks":         {answer: begin(hangUp), says: "cut short", requests: 3},
		"cut inside gzip":            {answer: reply(200, "a/b", zipped(99)[:15], "Content-Encoding", "gzip"), says: "cut short", requests: 3},
		"no response":                {answer: hangUp, says: "closed with no response", requests: 3},
		"gzip past the limit":        {answer: bomb, limits: limits.Config{DocumentBytes: 1 << 20}, says: "1 MiB", limit: limits.DocumentBytes, requests: 1},
		"gzip that the caller asked for": {answer: bomb, limits: limits.Config{DocumentBytes: 1 << 20}, header: http.Header{"Accept-Encoding": {"gzip"}},
			says: "1 MiB", limit: limits.DocumentBytes, requests: 1},
		"announced past the limit": {answer: begin(stall, "Content-Length", "99999999999"), says: "64 MiB", limit: limits.DocumentBytes, requests: 1},
		"nested too deep":          {answer: reply(200, "application/json", strings.Repeat("[", 300)), says: "256", limit: limits.Depth, requests: 1},
		"a redirect loop":          {answer: redirect(302, "/"), says: "loop", limit: limits.Redirects, requests: 11},
		"no redirects allowed":     {answer: redirect(302, "/x"), limits: limits.Config{Redirects: -1}, says: "limit of 0", limit: limits.Redirects, requests: 1},
		"cancelled while waiting":  {answer: stall, cancel: true, says: "canceled", is: context.Canceled, requests: 1},
		"cancelled in the body":    {answer: begin(stall), cancel: true, says: "canceled", is: context.Canceled, requests: 1},
		"cancelled in a back-off":  {answer: status(503, "Retry-After", "20"), cancel: true, says: "canceled", is: context.Canceled, requests: 1},
	} {
		t.Run(name, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			s := serve(t, routes{"/": func(w http.ResponseWriter, r *http.Request) {
				if c.cancel {
					time.AfterFunc(20*time.Millisecond, cancel)
				}
				c.answer(w, r)
			}})
			before, transport := goleak.IgnoreCurrent(), new(http.Transport)
			_, err := quick(client.Options{HTTP: &http.Client{Transport: transport}, Limits: c.limits, Headers: map[string]http.Header{s.URL: c.header}}).Get(ctx, s.URL)
			_ = as[*client.Error](t, err)
			if says(t, err, "GET "+s.URL, c.says); c.is != nil {
				is(t, err, c.is)
			}
			if c.limit != "" {
				equal(t, as[*limits.Error](t, err).Limit, c.limit)
			}
			if c.requests > 0 {
				equal(t, len(s.take()), c.requests)
			}
			transport.CloseIdleConnections()
			goleak.VerifyNone(t, before) // a connection that stayed open would keep its goroutines at both ends
		})
	}
}

func TestJustWithinTheLimits(t *testing.T) {
	s := serve(t, routes{"/2": redirect(302, "/1"), "/1": redirect(302, "/0"), "/0": reply(200, "a/b", zipped(1<<20), "Content-Encoding", "gzip")})
	for _, header := range []http.Header{nil, {"Accept-Encoding": {"gzip"}}} {
		r := s.enter(t, "/2", client.Options{Limits: limits.Config{Redirects: 2, DocumentBytes: 1 << 20}, Headers: map[string]http.Header{s.URL: header}})
		equal(t, len(r.Response.Body), 1<<20)
	}
}

func TestCallersTimeoutHolds(t *testing.T) {
	s := serve(t, routes{"/": stall})
	says(t, errOf(quick(client.Options{HTTP: &http.Client{Timeout: 30 * time.Millisecond}}).Get(t.Context(), s.URL)), "limit of 30ms")

	var left time.Duration
	patient := &http.Client{Timeout: time.Hour, Transport: roundTripper(func(r *http.Request) (*http.Response, error) {
		deadline, _ := r.Context().Deadline()
		left = time.Until(deadline).Round(time.Minute)
		return &http.Response{StatusCode: http.StatusNoContent}, nil
	})}
	for own, want := range map[time.Duration]time.Duration{0: time.Hour, 2 * time.Hour: time.Hour, 5 * time.Minute: 5 * time.Minute} {
		must(quick(client.Options{HTTP: patient, Limits: limits.Config{Timeout: own}}).Get(t.Context(), s.URL))(t)
		equal(t, left, want)
	}
}

func TestOnlyIdempotentRequestsAreRetried(t *testing.T) {
	for method, retried := range map[string]bool{"GET": true, "HEAD": true, "PUT": true, "DELETE": true, "POST": false, "PATCH": false} {
		for fault, first := range map[string]http.HandlerFunc{"408": status(408), "429": status(429, "Retry-After", "0"), "502": status(502), "503": status(503), "504": status(504), "drop": hangUp} {
			t.Run(method+fault, func(t *testing.T) {
				s := serve(t, routes{"/": inTurn(first, status(204))})
				_, err := send(t, quick(client.Options{}), method, s.URL, "data")
				seen := s.take()
				equal(t, []any{err == nil, len(seen) == 2, seen[len(seen)-1].body}, []any{retried, retried, "data"})
			})
		}
	}
}

func TestRetriesEnd(t *testing.T) {
	for name, c := range map[string]struct {
		answer         http.HandlerFunc
		retries, wants int
	}{
		"by default": {status(503), 0, 3}, "as told": {status(503), 4, 5}, "never": {status(503), -1, 1},
		"a fault that lasts": {status(500), 0, 1}, "a wait past the time limit": {status(503, "Retry-After", "31"), 0, 1},
	} {
		s := serve(t, routes{"/": c.answer})
		_ = as[*client.StatusError](t, errOf(quick(client.Options{Retries: c.retries}).Get(t.Context(), s.URL)))
		equal(t, fmt.Sprint(name, len(s.take())), fmt.Sprint(name, c.wants))
	}
}

func TestLostAnswerIsNotTakenForARefusal(t *testing.T) {
	put := func(method string, answers ...http.HandlerFunc) error {
		return errOf(send(t, quick(client.Options{}), method, serve(t, routes{"/": inTurn(answers...)}).URL, "data"))
	}
	for _, err := range []error{put("PUT", hangUp, status(412)), put("PUT", status(504), status(412)), put("DELETE", hangUp, status(404)),
		put("PUT", hangUp), put("PUT", hangUp, status(502)), put("POST", hangUp), put("POST", redirect(302, "/x"), status(404))} {
		is(t, err, client.ErrUncertain)
		isNot(t, err, client.ErrModified)
	}
	is(t, put("PUT", status(503), status(412)), client.ErrModified)
	is(t, put("PUT", begin(hangUp), status(412)), client.ErrResultLost)
	isNot(t, put("GET", hangUp), client.ErrUncertain)

	closed := serve(t, nil)
	closed.Close()
	isNot(t, errOf(send(t, quick(client.Options{}), "POST", closed.URL, "data")), client.ErrUncertain)
}

func TestWriteThatNeverLeftIsNotInDoubt(t *testing.T) {
	s := serve(t, routes{"/": status(204)})
	isNot(t, errOf(send(t, quick(client.Options{}), "POST", s.URL, "data", "X-Bad", "a\nb")), client.ErrUncertain)
	isNot(t, errOf(send(t, quick(client.Options{}), "POST", strings.Replace(s.URL, "http", "https", 1), "data")), client.ErrUncertain)
	s.saw(t)
}

// cut answers with a status and half a body.
func cut(code int, headers ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		reply(code, "application/json", `{"a":`, headers...)(w, r)
		w.(http.Flusher).Flush()
		hangUp(w, r)
	}
}

func TestStatusCountsWithoutItsBody(t *testing.T) {
	s := serve(t, routes{"/412": cut(412), "/502": cut(502), "/404": cut(404, longLived...), "/302": cut(302, "Location", "/204"), "/204": status(204)})
	c := quick(client.Options{})
	is(t, errOf(send(t, c, "PUT", s.URL+"/412", "data")), client.ErrModified)
	is(t, errOf(send(t, c, "POST", s.URL+"/502", "data")), client.ErrUncertain)
	must(c.Get(t.Context(), s.URL+"/302"))(t)
	for range 2 {
		refusal := as[*client.StatusError](t, errOf(c.Get(t.Context(), s.URL+"/404")))
		equal(t, []any{refusal.Method, refusal.URL, refusal.Resource.Response.Cached}, []any{"GET", s.URL + "/404", false})
	}
}

func TestBrokenStreamsOfHTTP2AreRetried(t *testing.T) {
	answer := inTurn(hangUp, cut(200), doc(`"title":"whole"`))
	s := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		equal(t, r.ProtoMajor, 2)
		answer(w, r)
	}))
	s.EnableHTTP2 = true
	s.StartTLS()
	defer s.Close()
	equal(t, must(quick(client.Options{HTTP: s.Client()}).Get(t.Context(), s.URL))(t).Document().Root.Title, "whole")
}

func TestResponseCutInItsHeadIsRetried(t *testing.T) {
	const head = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\n"
	var size atomic.Int32
	s := serve(t, routes{"/": func(w http.ResponseWriter, _ *http.Request) {
		conn, _, _ := http.NewResponseController(w).Hijack()
		_, _ = io.WriteString(conn, head[:size.Load()])
		conn.Close()
	}})
	for n := range len(head) {
		size.Store(int32(n))
		_, err := quick(client.Options{}).Get(t.Context(), s.URL)
		if asked := len(s.take()); err == nil || asked != 3 {
			t.Errorf("%q: %d requests and %v", head[:n], asked, err)
		}
	}
}

func TestBodyThatIsNotTheDocumentItself(t *testing.T) {
	s := serve(t, routes{"/br": reply(200, "application/json", "\x1b\x03", "Content-Encoding", "br"), "/part": reply(206, "application/json", `{"verb`)})
	says(t, errOf(quick(client.Options{}).Get(t.Context(), s.URL+"/br")), `content coding "br"`)
	equal(t, string(s.enter(t, "/part").Response.Body), `{"verb`)
}
