package server_test

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/validate"
)

type object = map[string]any

func reader(id string) *builder.Resource {
	return builder.At("/people/"+id).Identity("people", id).Property("name", "Ann")
}

func post() *builder.Resource {
	return builder.At("/posts/1").Identity("posts", "1").Property("title", "Hi")
}

// resourcesOfManyShapes are sound in Verbose, and each is awkward in some other format.
func resourcesOfManyShapes() map[string]*builder.Resource {
	odd := object{
		"_id": 1, "a.b": 2, "": 3, "type": "x", "id": 4.5, "a b": 5, "$ref": object{"a/b": []any{object{"links": 1}}},
		"_links": "x", "_embedded": 1, "_templates": 1, "links": 1, "@type": "T", "x:y": nil, "list": []any{1, []any{2}},
	}
	fields := []builder.Field{
		builder.Text("q").Pattern(`^\d+$`).Required(), builder.Hidden("h", object{"a": 1}), builder.File("f"),
		builder.Array("tags").Items(builder.Text("").OneOf("a", "b")).Default([]string{"a"}).MinItems(0).Required(),
		builder.Object("o").Members(builder.Text("q"), builder.Integer("n").Min(1).Max(3)), builder.Text("o.q"),
		builder.Boolean("b").Default(true), builder.Date("d").Min("2020-01-01"), builder.Instant("i"),
	}
	return map[string]*builder.Resource{
		"empty":          builder.New(),
		"empty list":     builder.At("/posts").Collection(),
		"empty rel":      post().IncludeList("comments"),
		"next beside":    post().Link("next", "/posts/2").Link("prev", "/posts/0"),
		"odd properties": builder.At("/a").Properties(odd),
		"odd meta":       post().Meta(builder.New().Properties(odd).Link("help", "/h")),
		"odd items": builder.At("/a").
			IncludeList("item", builder.New().Properties(odd), builder.New(), builder.New()),
		"odd rels":     post().Link("a.b", "/1").Link("type", "/2").Link("urn:x:", "/3").Link("title", "/4"),
		"rel curies":   post().Link("curies", "/1"),
		"odd identity": builder.At("/a").Identity("blog/posts.v1", "a b").Property("n", 1),
		"prefixes":     post().Prefix("x", "https://x.example/rels/").Link("x:a", "/a").Include("x:b", reader("1")),
		"shared name":  post().Property("author", "Ann").Include("author", reader("1")),
		"repeated": post().Include("author", reader("1")).
			IncludeList("readers", reader("1"), reader("1"), reader("2")),
		"repeated items": builder.At("/people").IncludeList("item", reader("1"), reader("1").Property("age", 3)),
		"cycle":          post().Include("author", reader("1").IncludeList("posts", post())),
		"item included": builder.At("/people").
			IncludeList("item", reader("1").Include("boss", reader("2")), reader("2")),
		"beside items": builder.At("/posts").IncludeList("item", post()).Include("owner", reader("1")),
		"beside none":  builder.At("/posts").Collection().Include("owner", reader("1")),
		"partial": post().Partial("author", builder.At("/people/1")).
			Partial("note", builder.New().Property("a", 1)),
		"linkage": post().Add(
			builder.Link("author", "/people/1").Linkage("people", "1"), builder.Link("tags", "/t").Linkage("a/b")),
		"templated": post().Add(
			builder.TemplatedLink("search", "/s{?q}"), builder.TemplatedLink("next", "/s{?page}")),
		"query": post().Add(builder.Query("search", "/s", builder.Text("q")), builder.Query("search", "/t")),
		"actions": post().Add(
			builder.Action("edit", "PUT", "/posts/1", fields...), builder.Action("edit", "POST", "/e"),
			builder.Action("", "DELETE", "/posts/1"), builder.Template("change", "PUT", fields...),
			builder.TemplatedAction("move", "POST", "/m/{to}{?q}", builder.Text("why"))),
		"shared field": post().Add(
			builder.TemplatedAction("move", "POST", "/m{?q}").BodyParams(builder.Text("q")).URIParams(builder.Text("q"))),
		"returns": post().Add(
			builder.Link("help", "/h").Returns("text/*"), builder.Link("related", "/r").Returns("application/vnd.api+json")),
		"errors":       builder.New().Errors(builder.New().Properties(object{"status": 409, "code": 7, "field": "a/b"})),
		"odd errors":   builder.New().Errors(builder.New().Properties(odd).Link("about", "/a").Link("help", "/h")),
		"data, errors": post().Errors(builder.New().Property("message", "stale")),
	}
}

func TestAllThatIsServedLintsWithoutError(t *testing.T) {
	handlers := map[string]http.Handler{
		"job": server.Accepted(server.OK(builder.At("/jobs/1").Property("done", false)), time.Second),
	}
	for name, resource := range resourcesOfManyShapes() {
		handlers[name] = server.OK(resource)
	}
	for name, err := range map[string]error{
		"refusal": server.Errorf(http.StatusConflict, "taken").WithLinks(builder.Link("help", "/h")),
		"failure": errors.New("broken"),
	} {
		handlers[name] = server.HandlerFunc(func(*http.Request) (*server.Response, error) { return nil, err })
	}
	for name, handler := range handlers {
		options := server.Options{OnError: func(_ *http.Request, err error) {
			if name != "failure" {
				t.Errorf("%s: %v", name, err)
			}
		}}
		for _, format := range validate.Formats() {
			served, _ := media.Default().Format(format)
			r, w := httptest.NewRequest(http.MethodGet, "/posts/1", nil), httptest.NewRecorder()
			r.Header.Set("Accept", served.MediaType)
			options.Wrap(handler).ServeHTTP(w, r)
			linter, hasRules := validate.Linter{}.ForResponse(w.Header().Get("Content-Type"), w.Body.Bytes())
			if !hasRules { // a problem, in a format that has no errors of its own
				continue
			}
			for _, f := range linter.Lint(w.Body.Bytes()) {
				if f.Severity == validate.Error {
					t.Errorf("%s as %s: %v in\n%s", name, format, f, w.Body)
				}
			}
		}
	}
}
