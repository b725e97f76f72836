package api_test

import (
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/api"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/server/servertest"
	"github.com/verbose-go/hypermedia/validate"
)

func TestEveryKindOfAnswerLintsInEveryFormat(t *testing.T) {
	requests := []string{
		"GET /", "GET /profile", "GET /books", "GET /books/1", "GET /books/3/reviews", "GET /books/1/reviews/1",
		"GET /books?include=author,editors", "GET /books/2?include=editors", "GET /books/2?include=",
		"GET /books/3?include=author&fields[books]=title&fields[writers]=",
		"GET /books/9", "GET /books?sort=zz", "GET /books/1?include=nope", "PUT /books", "PATCH /writers/austen {}",
		`POST /books {"title":"","year":1,"a~/b":1,"shelf":{}}`, `POST /books {`, `POST /books {"title":"x"}`,
		"POST /books/1/scan {}", "GET /scans/1", `POST /books/1/lend {"days":2}`, `POST /books/1/lend {"days":2}`,
	}
	for _, name := range validate.Formats() {
		t.Run(name, func(t *testing.T) {
			format, _ := media.Default().Format(name)
			handler := servertest.Options{AsServed: true}.Lint(t, newLibrary(t, api.Options{}).handler)
			for _, request := range requests {
				method, rest, _ := strings.Cut(request, " ")
				target, body, _ := strings.Cut(rest, " ")
				r := httptest.NewRequest(method, target, strings.NewReader(body))
				r.Header.Set("Accept", format.MediaType)
				r.Header.Set("Content-Type", plainJSON)
				r.Header.Set("Authorization", "Bearer root")
				handler.ServeHTTP(httptest.NewRecorder(), r)
			}
		})
	}
}
