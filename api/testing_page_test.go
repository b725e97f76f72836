package api_test

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/verbose-go/hypermedia/api"
	"github.com/verbose-go/hypermedia/server/servertest"
	"github.com/verbose-go/hypermedia/validate"
)

// The test in this file is that of docs/api.md.

func TestTheAnswersOfAnAPILint(t *testing.T) {
	a := api.New(api.Options{})
	api.Resource(a, "/tasks/{id}", loadTask).List(listOf)
	handler, err := a.Handler()
	if err != nil {
		t.Fatal(err)
	}

	linted := servertest.Options{
		AsServed: true,
		Strict:   true,
		Linter:   validate.Linter{Config: validate.Config{Rels: []string{"tasks", "task"}}},
	}.Lint(t, handler)

	for _, format := range []string{"application/vnd.verbose+json", "application/hal+json"} {
		for _, path := range []string{"/", "/tasks", "/tasks/1"} {
			request := httptest.NewRequest(http.MethodGet, path, nil)
			request.Header.Set("Accept", format)
			answer := httptest.NewRecorder()
			linted.ServeHTTP(answer, request)
			if answer.Code != 200 {
				t.Errorf("GET %s: %d %s", path, answer.Code, answer.Body)
			}
		}
	}
}
