package server_test

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestErrorShapes(t *testing.T) {
	refusal := failing(fmt.Errorf("in the store: %w", &server.Error{
		Status: 422, Type: "https://a.example/stock", Title: "Sold out", Detail: "Try later.", Err: errors.New("secret"),
		Fields: []*transition.FieldError{{Field: "a/b c", Rule: "stock", Message: "is gone"}},
		Links:  []builder.Transition{builder.Link("help", "/help/é")},
		Header: http.Header{"retry-after": {"5"}},
	}))
	const summary = `{"type":"https://a.example/stock","status":422,"title":"Sold out","detail":"Try later."`
	const field = `{"field":"a/b c","rule":"stock","message":"is gone"`
	const problem = summary + `,"errors":[` + field + `,"pointer":"#/a~1b%20c"}]}`

	s := start(t, server.Options{BaseURL: "/v1"}, refusal)
	for _, accept := range []string{"*/*", "text/csv", verboseType + ", " + problemType} {
		s.do("GET /", "", "Accept:"+accept, "If-None-Match: *").is(422, "Content-Type:"+verboseType, "Retry-After: 5", "ETag:", "Vary: Accept").
			has(`"errors":{"properties":`+summary+"}", `"properties":`+field+"}", `"href":"/v1/help/é"`)
	}
	s.do("GET /", "", "Accept:"+problemType).is(422, "Content-Type:"+problemType, `Link: </v1/help/%C3%A9>; rel="help"`).has(problem)

	s = start(t, server.Options{Problems: true}, refusal)
	s.do("GET /", "", "Accept:"+verboseType).is(422, "Content-Type:"+problemType).has(problem)
	s.do("GET /", "", "Accept: */*, "+problemType+";q=0").is(422, "Content-Type:"+verboseType)

	mute := &media.Table{Formats: []media.Format{mockFormat(halType, convert.Loss{Pointer: "/verbose/errors"})}}
	start(t, server.Options{Media: mute}, refusal).do("GET /", "").is(422, "Content-Type:"+problemType).has(problem)

	s = start(t, server.Options{}, refusal)
	for _, f := range media.Default().Formats {
		s.do("GET /", "", "Accept:"+f.MediaType).is(422).has("Try later.", "is gone")
	}
}

func TestInternalErrorsStayInside(t *testing.T) {
	secret, long := errors.New("secret"), builder.At("/").Property("secret", strings.Repeat("a", 999))
	for name, c := range map[string]struct {
		options server.Options
		handler http.Handler
		cause   string
	}{
		"plain":                   {handler: failing(secret), cause: "secret"},
		"as a cause":              {handler: failing(&server.Error{Err: secret}), cause: "secret"},
		"joined to a refusal":     {handler: failing(errors.Join(&transition.FieldError{Field: "a"}, secret)), cause: "secret"},
		"another server's fields": {handler: failing(&client.StepError{Err: &transition.FieldError{Field: "secret"}}), cause: "secret"},
		"a limit of its own":      {handler: failing(&limits.Error{Limit: limits.RequestBytes}), cause: "limit"},
		"nil error pointer":       {handler: failing((*server.Error)(nil)), cause: "nil"},
		"no answer":               {handler: failing(nil), cause: "neither"},
		"nil document":            {handler: server.OK((*verbose.Document)(nil)), cause: "nil"},
		"impossible status":       {handler: &server.Response{Status: 42}, cause: "42"},
		"mistake in a link":       {handler: server.OK(builder.New().Link("a", "/{secret}")).WithHeader("X-Done", "yes"), cause: "secret"},
		"mistake in an action":    {handler: server.Receive(builder.Action("a", "secret", "/"), echo[placed]), cause: "secret"},
		"not a struct":            {handler: server.Receive(place, echo[int]), cause: "struct"},
		"bad base":                {server.Options{BaseURL: "ftp://secret/"}, server.NoContent(), "BaseURL"},
		"no formats":              {server.Options{Media: &media.Table{}}, server.OK(long), "no format"},
		"too large":               {server.Options{Limits: limits.Config{DocumentBytes: 999}}, server.OK(long), "999 bytes"},
		"too many items":          {server.Options{Limits: limits.Config{Items: 2}}, server.OK(builder.New().Link("a", "/").Link("b", "/")), "items"},
	} {
		t.Run(name, func(t *testing.T) {
			reported := make(chan error, 2)
			c.options.OnError = func(_ *http.Request, err error) { reported <- err }
			got := start(t, c.options, c.handler).do("GET /", "").is(500, "X-Done:", "Cache-Control: no-store").
				has(`{"status":500,"title":"Internal Server Error"}`)
			if strings.Contains(got.body, "secret") || len(reported) == 0 || !strings.Contains((<-reported).Error(), c.cause) {
				t.Errorf("the cause must reach the hook and only the hook: %s", got.body)
			}
		})
	}
}

func TestUnrouted(t *testing.T) {
	mux := http.NewServeMux()
	mux.Handle("GET /a/{id}", server.NoContent())
	mux.Handle("PUT /a/{id}", server.NoContent())
	mux.Handle("/", server.Unrouted(mux))
	s := start(t, server.Options{}, mux)
	s.do("GET /b", "").is(404, "Content-Type:"+verboseType, "Allow:")
	s.do("DELETE /a/1", "").is(405, "Content-Type:"+verboseType, "Allow: GET, HEAD, PUT, OPTIONS")
	s.do("OPTIONS /a/1", "").is(204, "Allow: GET, HEAD, PUT, OPTIONS")
	s.do("PUT /a/1", "").is(204, "Content-Type:")
}

func TestErrorfWraps(t *testing.T) {
	cause := errors.New("it is taken")
	if e := server.Errorf(409, "The name is refused: %w.", cause); e.Detail != "The name is refused: it is taken." || !errors.Is(e, cause) {
		t.Errorf("got %+v", *e)
	}
}
