package client_test

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/wire/conjure"
)

func send(t *testing.T, c *client.Client, method, url, body string, headers ...string) (*client.Resource, error) {
	t.Helper()
	req := must(http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body)))(t)
	for i := 0; i < len(headers); i += 2 {
		req.Header.Add(headers[i], headers[i+1])
	}
	return c.Do(req)
}

func TestBodies(t *testing.T) {
	const document = `{"verbose":{"properties":{"n":9007199254740993}}}`
	for name, c := range map[string]struct {
		answer http.HandlerFunc
		format string
		decode error
	}{
		"a document":            {reply(200, verbose.MediaType+"; charset=utf-8", document), "verbose", nil},
		"a document as JSON":    {reply(200, "application/json", document), "verbose", nil},
		"a document of no type": {reply(200, "", document), "verbose", nil},
		"a document as text":    {reply(200, "text/plain; charset=utf-8", document), "verbose", nil},
		"text":                  {reply(200, "text/plain", "{ not JSON"), "", transition.ErrMediaType},
		"plain JSON":            {reply(200, "application/json", `{"n":9007199254740993}`), "", nil},
		"204 with a type":       {reply(204, verbose.MediaType, ""), "", client.ErrNoDocument},
		"empty with a type":     {reply(200, verbose.MediaType, ""), "", client.ErrNoDocument},
		"a lone newline":        {reply(202, "application/json", "\n"), "", client.ErrNoDocument},
		"an image":              {reply(200, "image/png", "\x89PNG"), "", transition.ErrMediaType},
	} {
		t.Run(name, func(t *testing.T) {
			r := serve(t, routes{"/": c.answer}).enter(t, "/")
			equal(t, []any{r.Response.Format, r.Response.Document != nil}, []any{c.format, c.format != ""})
			var into struct{ N int64 }
			if is(t, r.Decode(&into), c.decode); c.decode == nil {
				equal(t, into.N, 9007199254740993)
			}
		})
	}
	page := serve(t, routes{"/": reply(200, "text/html", "<p>Sign in")}).enter(t, "/")
	equal(t, string(page.Response.Body), "<p>Sign in")
	says(t, errOf(page.Follow(t.Context(), "orders")), `"text/html"`, "no hypermedia document")
}

func TestMalformedDocumentComesWithItsResponse(t *testing.T) {
	s := serve(t, routes{"/": reply(200, verbose.MediaType, `{"verbose":{,}}`)})
	err := errOf(quick(client.Options{}).Get(t.Context(), s.URL))
	equal(t, as[*verbose.SyntaxError](t, err).Column, 13)
	equal(t, string(as[*client.Error](t, err).Response.Body), `{"verbose":{,}}`)
	isNot(t, err, client.ErrResultLost)
	is(t, errOf(send(t, quick(client.Options{}), "POST", s.URL, "")), client.ErrResultLost)
}

func TestRedirectsAndMethods(t *testing.T) {
	for _, method := range []string{"GET", "POST", "PUT", "PATCH", "DELETE"} {
		for _, code := range []int{301, 302, 303, 307, 308} {
			t.Run(fmt.Sprint(method, code), func(t *testing.T) {
				s := serve(t, routes{"/from": redirect(code, "to"), "/to": echo})
				_, err := send(t, quick(client.Options{}), method, s.URL+"/from", "data", "Content-Type", "a/b", "If-Match", `"1"`)
				if method == "POST" && code == 301 {
					equal(t, as[*client.StatusError](t, err).Status, 301)
					s.saw(t, "POST /from")
					return
				}
				is(t, err, nil)
				want := []string{method, "data", "a/b", `"1"`}
				if method != "GET" && code == 303 || method == "POST" && code == 302 {
					want = []string{"GET", "", "", ""}
				}
				second := s.saw(t, method+" /from", want[0]+" /to")[1]
				equal(t, []string{second.body, second.header.Get("Content-Type"), second.header.Get("If-Match"), second.header.Get("Referer")}, append(want[1:], ""))
			})
		}
	}
}

func TestRedirectThatCannotBeFollowed(t *testing.T) {
	s := serve(t, routes{"/nowhere": status(302), "/moved": redirect(307, "/x"), "/busy": status(503)})
	c := quick(client.Options{})
	equal(t, as[*client.StatusError](t, errOf(c.Get(t.Context(), s.URL+"/nowhere"))).Status, 302)
	stream := func(path string) error {
		return errOf(c.Do(must(http.NewRequestWithContext(t.Context(), http.MethodPut, s.URL+path, io.MultiReader(strings.NewReader("once"))))(t)))
	}
	err := stream("/moved")
	says(t, err, "cannot be sent again")
	isNot(t, err, client.ErrUncertain)
	says(t, stream("/busy"), "503")
	equal(t, s.saw(t, "GET /nowhere", "PUT /moved", "PUT /busy")[2].body, "once")
}

func TestCreated(t *testing.T) {
	s := serve(t, routes{
		"/":       echo,
		"/empty":  reply(201, verbose.MediaType, "", "Location", "/new"),
		"/whole":  reply(201, verbose.MediaType, `{"verbose":{"templates":[{"name":"drop","method":"DELETE"}]}}`, "Location", "new", "ETag", `"n"`),
		"/plain":  reply(201, "application/json", `{"id":7}`, "Location", "/new"),
		"/hidden": redirect(201, "/secret"), "/seen": redirect(303, "/secret"), "/secret": status(403),
	})
	c := quick(client.Options{})
	created := must(send(t, c, "POST", s.URL+"/empty", ""))(t)
	equal(t, []any{created.URL(), created.Response.Status, created.Response.Previous.Status}, []any{s.URL + "/new", 200, 201})
	s.saw(t, "POST /empty", "GET /new")

	must(must(send(t, c, "POST", s.URL+"/whole", ""))(t).Submit(t.Context(), "drop", nil))(t)
	equal(t, s.saw(t, "POST /whole", "DELETE /new")[1].header.Get("If-Match"), `"n"`)
	must(must(send(t, c, "POST", s.URL+"/plain", ""))(t).Reload(t.Context()))(t)
	s.saw(t, "POST /plain", "GET /new")

	for _, path := range []string{"/hidden", "/seen"} {
		err := errOf(send(t, c, "POST", s.URL+path, ""))
		is(t, err, client.ErrResultLost)
		says(t, err, "succeeded", "403")
	}
}

func TestErrorsResource(t *testing.T) {
	s := serve(t, routes{"/": echo, "/fail": reply(422, verbose.MediaType, `{"verbose":{`+link("home", "/home")+`,"errors":{
		"properties":{"status":422,"title":"Bad\u001b order","detail":"Two fields"},`+link("help", "help")+`,"includes":[
		{"properties":{"field":"n","rule":"max","message":"must be at most 3"}},{"properties":{"field":"m","rule":"required","message":"is\nrequired"}}]}}}`)})
	err := errOf(send(t, quick(client.Options{}), "POST", s.URL+"/fail", ""))
	refusal := as[*client.StatusError](t, err)
	equal(t, err.Error(), "POST "+s.URL+`/fail: 422 Unprocessable Content: Bad\x1b order: field "n" must be at most 3; field "m" is\nrequired`)
	equal(t, refusal.Detail, "Two fields")
	equal(t, *as[*transition.InputError](t, err).Fields[0], transition.FieldError{Field: "n", Rule: "max", Message: "must be at most 3"})
	must(refusal.Errors.Follow(t.Context(), "help"))(t)
	must(refusal.Resource.Follow(t.Context(), "home"))(t)
	s.saw(t, "POST /fail", "GET /help", "GET /home")
}

func TestProblem(t *testing.T) {
	const problem = "application/problem+json"
	s := serve(t, routes{"/": echo,
		"/a/full": reply(429, problem, `{"type":"slow","title":"Slow down","status":429,"detail":"Wait","instance":"/log/1","left":0,
			"errors":[{"field":"n","rule":"max","message":"is large","pointer":"/n"},{"detail":"is odd","pointer":"#/a~1b%20c/0"}],
			"invalid-params":[{"name":"age","reason":"is negative"}]}`, "Link", "</help>; rel=help", "Retry-After", "120"),
		"/mistyped": reply(400, problem, `{"type":1,"title":[],"status":"400","errors":7}`),
		"/broken":   reply(500, problem, `{"title":`),
		"/html":     reply(500, verbose.MediaType, `<html>`),
		"/conjure": reply(404, "application/json", `{"errorCode":"NOT_FOUND","errorName":"Shop:NoOrder",
			"errorInstanceId":"0b0e5a1c-1111-4222-8333-444455556666","parameters":{"id":7}}`),
	})
	refusal := func(path string) *client.StatusError {
		return as[*client.StatusError](t, errOf(quick(client.Options{}).Get(t.Context(), s.URL+path)))
	}
	full := refusal("/a/full")
	equal(t, *full.Problem, client.Problem{Type: s.URL + "/a/slow", Instance: s.URL + "/log/1", Title: "Slow down", Detail: "Wait", Status: 429, Members: full.Problem.Members})
	equal(t, []any{full.Problem.Members.Get("left").Text(), full.RetryAfter}, []any{"0", 2 * time.Minute})
	equal(t, full.Fields, []*transition.FieldError{{Field: "n", Rule: "max", Message: "is large"}, {Field: "a/b c", Message: "is odd"}, {Field: "age", Message: "is negative"}})
	must(full.Resource.Follow(t.Context(), "help"))(t)

	mistyped := refusal("/mistyped").Problem
	equal(t, *mistyped, client.Problem{Type: "about:blank", Members: mistyped.Members})
	for _, path := range []string{"/broken", "/html"} {
		equal(t, refusal(path).Error(), "GET "+s.URL+path+": 500 Internal Server Error")
	}
	equal(t, as[*conjure.Error](t, refusal("/conjure")).Name, "Shop:NoOrder")
}

func TestRestoreNeedsOnlyAURLAndABody(t *testing.T) {
	r := must(quick(client.Options{}).Restore(client.Response{URL: "http://api.example/a/", Body: []byte(`{"verbose":{"href":"b"}}`)}))(t)
	equal(t, []any{r.URL(), r.Response.Method, r.Response.Status}, []any{"http://api.example/a/b", "GET", 200})
}
