package server_test

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/server"
)

var takesAnything = server.Receive(builder.Action("a", "POST", "/", builder.Text("s"), builder.Array("v")),
	func(*http.Request, map[string]any) (*server.Response, error) { return server.NoContent(), nil })

func TestLimitsOfARequest(t *testing.T) {
	sized := func(n int) string { return "{}" + strings.Repeat(" ", n-2) }
	nested := func(n int) string { return `{"v":` + strings.Repeat("[", n-1) + strings.Repeat("]", n-1) + `}` }
	for name, c := range map[string]struct {
		limits limits.Config
		body   func(int) string
		most   int
		status int
		says   string
	}{
		"size":          {limits.Config{}, sized, 10 << 20, 413, "10 MiB"},
		"size, lowered": {limits.Config{RequestBytes: 100}, sized, 100, 413, "100 bytes"},
		"depth":         {limits.Config{}, nested, 256, 400, "256"},
		"depth, raised": {limits.Config{Depth: 400}, nested, 400, 400, "400"},
	} {
		t.Run(name, func(t *testing.T) {
			handler := server.Options{Limits: c.limits}.Wrap(takesAnything)
			post := func(n int) answer {
				r, w := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(c.body(n))), httptest.NewRecorder()
				r.Header.Set("Content-Type", jsonType)
				handler.ServeHTTP(w, r)
				return answer{t, w.Code, w.Header(), w.Body.String()}
			}
			post(c.most).is(204)
			post(c.most + 1).is(c.status).has("limit of " + c.says)
		})
	}
}

func TestLimitsOfAResponse(t *testing.T) {
	page := server.OK(builder.New().Add(builder.Link("a", "/a"), builder.Link("b", "/b")))
	size := len(start(t, server.Options{}, page).do("GET /", "").body)
	for name, within := range map[limits.Name]func(less int) limits.Config{
		limits.DocumentBytes: func(less int) limits.Config { return limits.Config{DocumentBytes: size - less} },
		limits.Items:         func(less int) limits.Config { return limits.Config{Items: 3 - less} },
		limits.Depth:         func(less int) limits.Config { return limits.Config{Depth: 5 - less} },
	} {
		start(t, server.Options{Limits: within(0)}, page).do("GET /", "").is(200)
		told := make(chan error, 2)
		start(t, server.Options{Limits: within(1), OnError: func(_ *http.Request, err error) { told <- err }}, page).do("GET /", "").is(500)
		if close(told); len(told) == 0 {
			t.Errorf("%s: nobody was told", name)
		} else if past, ok := errors.AsType[*limits.Error](<-told); !ok || past.Limit != name {
			t.Errorf("%s: got %v", name, past)
		}
	}
}

func TestStalledAndEndlessBodies(t *testing.T) {
	const stalled = "Content-Length: 9\r\n\r\n{"
	brief := limits.Config{Timeout: 20 * time.Millisecond}
	for name, c := range map[string]struct {
		handler     http.Handler
		rest        string
		limits      limits.Config
		readTimeout time.Duration
		status      int
		says        string
	}{
		"stalled":                 {takesAnything, stalled, brief, 0, 408, "limit of 20ms"},
		"past the server's own":   {takesAnything, stalled, brief, 300 * time.Millisecond, 408, "limit of 300ms"},
		"stalled, and never read": {failing(server.Errorf(403, "No.")), stalled, brief, 0, 403, "No."},
		"chunked":                 {takesAnything, "Transfer-Encoding: chunked\r\n\r\n9\r\n123456789\r\n0\r\n\r\n", limits.Config{RequestBytes: 8}, 0, 413, "8 bytes"},
	} {
		t.Run(name, func(t *testing.T) {
			s := httptest.NewUnstartedServer(server.Options{Limits: c.limits}.Wrap(c.handler))
			s.Config.ReadTimeout = c.readTimeout
			s.Start()
			defer s.Close()
			conn, err := net.Dial("tcp", s.Listener.Addr().String())
			if err != nil {
				t.Fatal(err)
			}
			defer conn.Close()
			_, _ = io.WriteString(conn, "POST / HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\n"+c.rest)
			response, err := http.ReadResponse(bufio.NewReader(conn), nil)
			if err != nil {
				t.Fatal(err)
			}
			defer response.Body.Close()
			body, _ := io.ReadAll(response.Body)
			answer{t, response.StatusCode, response.Header, string(body)}.is(c.status).has(c.says)
		})
	}
}

func TestTimeLimitOfABodyDoesNotCancelASlowHandler(t *testing.T) {
	slow := server.Receive(builder.Action("a", "POST", "/", builder.Text("s")), func(r *http.Request, _ struct{}) (*server.Response, error) {
		time.Sleep(100 * time.Millisecond)
		return server.NoContent(), r.Context().Err()
	})
	buffering := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { // as one that checks a signature does
		body, _ := io.ReadAll(r.Body)
		r.Body = io.NopCloser(bytes.NewReader(body))
		slow.ServeHTTP(w, r)
	})
	start(t, server.Options{Limits: limits.Config{Timeout: 30 * time.Millisecond}}, buffering).do("POST /", "{}", "Content-Type:"+jsonType).is(204)
}

func TestHandlerThatReadsPastItsOwnBound(t *testing.T) {
	reader := server.HandlerFunc(func(r *http.Request) (*server.Response, error) {
		_, err := io.ReadAll(r.Body)
		return server.NoContent(), err
	})
	start(t, server.Options{}, http.MaxBytesHandler(reader, 3)).do("POST /", "four").is(413).has("3 bytes")
}
