package server_test

import (
	"net/http"
	"testing"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/server/servertest"
)

const collectionType = "application/vnd.collection+json"

func TestETagOfAnyFormatGuardsAnEditAndValidatesOnlyItsOwn(t *testing.T) {
	current := server.OK(builder.At("/orders/1").Name("order").Property("n", 1).Add(builder.Template("edit", "PUT", builder.Number("n"))))
	mux := http.NewServeMux()
	mux.Handle("GET /", current)
	mux.Handle("PUT /", server.HandlerFunc(func(r *http.Request) (*server.Response, error) {
		return server.NoContent(), server.RequireIfMatch(r, current)
	}))
	s, formats := start(t, server.Options{}, servertest.Lint(t, mux)), media.Default().Formats
	for _, read := range formats {
		tag := s.do("GET /", "", "Accept:"+read.MediaType).is(200, "Content-Type:"+read.MediaType).etag()
		for _, other := range formats {
			s.do("PUT /", "", "Accept:"+other.MediaType, "If-Match:"+tag).is(204)
			if again := s.do("GET /", "", "Accept:"+other.MediaType, "If-None-Match:"+tag); (again.status == 304) != (other.Name == read.Name) {
				t.Errorf("the tag of %s gives %d for %s", read.Name, again.status, other.Name)
			}
		}
	}
}

func TestBodiesOfOtherFormats(t *testing.T) {
	declared := builder.Action("a", "POST", "/", builder.Text("name").Required(), builder.Number("n").Max(5))
	s := start(t, server.Options{}, server.Receive(declared, echo[map[string]any]))
	for contentType, wrap := range map[string]func(name, n string) string{
		collectionType: func(name, n string) string {
			return `{"template":{"data":[{"name":"name","value":` + name + `},{"name":"n","value":` + n + `},{"name":"admin","value":true}]}}`
		},
		jsonAPIType: func(name, n string) string {
			return `{"data":{"type":"orders","attributes":{"name":` + name + `,"n":` + n + `,"admin":true}}}`
		},
	} {
		t.Run(contentType, func(t *testing.T) {
			s := site{s.Server, t}
			post := func(body string) answer { return s.do("POST /", body, "Content-Type:"+contentType) }
			post(wrap(`"Ada"`, "2")).is(200).has(`{"n":2,"name":"Ada"}`)
			post(wrap(`""`, "6")).refuses("name:required n:max")
			for _, malformed := range []string{`{`, `[]`, `{"name":"Ada"}`} {
				post(malformed).is(400)
			}
		})
	}
	for parameter, status := range map[string]int{"charset=utf-8": 415, `ext="https://a.example/e"`: 415, `profile="https://a.example/p"`: 200} {
		s.do("POST /", `{"data":{"type":"orders","attributes":{"name":"Ada"}}}`, "Content-Type:"+jsonAPIType+"; "+parameter).is(status)
	}
}
